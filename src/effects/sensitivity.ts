// How strong a hidden confounder would have to be to explain an effect away.
import { studentCritical } from '../numeric/tails';
import type { Estimate } from './study';

/** VanderWeele and Ding (2017), "Sensitivity analysis in observational research: introducing the E-value". */
export function eValuesOf({ estimate, interval: [low, high] }: Estimate): NonNullable<Estimate['eValue']> {
  const eValue = (ratio: number): number => {
    const away = Math.max(ratio, 1 / ratio);
    return away + Math.sqrt(away) * Math.sqrt(away - 1);
  };
  return { estimate: eValue(estimate), interval: low > 1 ? eValue(low) : high < 1 ? eValue(high) : 1 };
}

/**
 * Cinelli and Hazlett (2020), "Making sense of sensitivity", from the classical t and its degrees of freedom.
 * Nothing for a perfect fit, which has no t.
 */
export function robustnessOf(t: number, df: number, level: number): Estimate['robustness'] {
  if (!Number.isFinite(t)) return undefined;
  const f = Math.abs(t) / Math.sqrt(df);
  const g = df > 1 ? studentCritical(1 - level, df - 1) / Math.sqrt(df - 1) : Infinity;
  // (√(f⁴ + 4f²) − f²)/2, in a form that loses no digits.
  const valueAt = (size: number): number => (size > 0 ? (2 * size) / (size + Math.hypot(size, 2)) : 0);
  const interval = f > g && f * g > 1 ? (f * f - g * g) / (1 + f * f) : valueAt(f - g);
  return { partialR2: (f * f) / (1 + f * f), estimate: valueAt(f), interval };
}
