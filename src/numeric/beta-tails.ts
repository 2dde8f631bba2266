// Tails that are incomplete beta functions: Abramowitz and Stegun (1964), 26.5.24 and 26.6.2.
import betainc from '@stdlib/math-base-special-betainc';

/** P(F > statistic). */
export function fisherTail(statistic: number, numeratorDf: number, denominatorDf: number): number {
  const share = denominatorDf / (denominatorDf + numeratorDf * statistic);
  return betainc(share, denominatorDf / 2, numeratorDf / 2);
}

/** The probability of at least so many successes. */
export function binomialTail(successes: number, trials: number, chance: number): number {
  return successes === 0 ? 1 : betainc(chance, successes, trials - successes + 1);
}
