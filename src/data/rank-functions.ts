// The forms in which a column enters the nonlinear test. They go by its ranks, so units and outliers do not matter.
import { range } from '../base/collections';
import { contrastsOf, type Family, polynomialsIn } from '../numeric/function-families';
import { normalCritical } from '../numeric/tails';
import type { Column, DiscreteColumn } from './table';
import { MOST_RESPONSE_LEVELS } from './trends';

/** Of a column with an order. */
export const TESTED_DEGREE = 4;
/** Ranks crowd a column's tails together, where curves are steepest, so a given column goes by tanh(normal score / this). */
const TAIL_SCALE = 2.5;

export interface RankFunctions {
  /** Without ties, cos(πju) for the rank u as a share, with a variance of 1/j. */
  tested: Family;
  given: Family;
  /** Normal scores, about their mean. */
  scores: Float64Array;
}

/** How many of the sorted values are less than `value`. */
function countBelow(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each row's midrank less a half, doubled so that it is whole. */
function doubledRanks(values: Float64Array): { ranks: Int32Array; distinct: number } {
  const sorted = values.toSorted();
  const ofFirst = new Int32Array(values.length);
  let distinct = 0;
  for (let first = 0, end = 1; first < sorted.length; first = end++, distinct++) {
    while (end < sorted.length && sorted[end] === sorted[first]) end++;
    ofFirst[first] = first + end;
  }
  return { ranks: ofFirst.map((_, row) => ofFirst[countBelow(sorted, values[row])]), distinct };
}

/** Numbers the levels that occur from the commonest, and equally common ones by their first rows, as labels must not matter. */
function byFrequency({ codes }: DiscreteColumn): { values: Float64Array; counts: number[] } {
  const tally = new Map<number, number>();
  for (const code of codes) tally.set(code, (tally.get(code) ?? 0) + 1);
  const sorted = [...tally].sort(([, a], [, b]) => b - a);
  const places = new Uint8Array(256);
  for (const place of range(sorted.length)) places[sorted[place][0]] = place;
  return { values: Float64Array.from(codes, (code) => places[code]), counts: sorted.map(([, count]) => count) };
}

function centred(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.map((value) => value - mean);
}

/** Makes the functions of columns that have so many rows, and no gaps. */
export class RankTransform {
  /** By doubled rank, or 0 until it is needed. */
  private readonly normalScores: Float64Array;

  constructor(
    private readonly rows: number,
    private readonly givenDegree: number,
  ) {
    this.normalScores = new Float64Array(2 * rows);
  }

  private scoresOf(ranks: Int32Array): Float64Array {
    const { rows, normalScores } = this;
    return new Float64Array(rows).map((_, row) => {
      const rank = ranks[row];
      normalScores[rank] ||= -normalCritical(rank / rows);
      return normalScores[rank];
    });
  }

  private ofCategory(column: DiscreteColumn): RankFunctions {
    const { values, counts } = byFrequency(column);
    const given = contrastsOf(values, counts);
    const tested = { ...given, coefficients: given.coefficients.slice(0, MOST_RESPONSE_LEVELS - 1) };
    return { tested, given, scores: centred(this.scoresOf(doubledRanks(values).ranks)) };
  }

  functionsOf(column: Column): RankFunctions {
    if (column.type === 'discrete' && !column.ordered) return this.ofCategory(column);
    const { ranks, distinct } = doubledRanks(
      column.type === 'discrete' ? Float64Array.from(column.codes) : column.values,
    );
    const scores = this.scoresOf(ranks);
    const cosines = scores.map((_, row) => Math.cos((Math.PI * ranks[row]) / (2 * this.rows)));
    const squeezed = scores.map((score) => Math.tanh(score / TAIL_SCALE));
    return {
      tested: polynomialsIn(cosines, Math.min(TESTED_DEGREE, distinct - 1), (degree) => 1 / Math.sqrt(degree)),
      given: polynomialsIn(squeezed, Math.min(this.givenDegree, distinct - 1)),
      scores: centred(scores),
    };
  }
}
