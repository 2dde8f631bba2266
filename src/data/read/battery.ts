// Tells ratings from codes by how columns on one range go together: ratings rise and fall with each other, and the
// states of a nominal variable do not. The share of the correlation ratio that a straight line explains is the
// measure, as in the test of linearity in an analysis of variance.
import { range } from '../../base/collections';
import { type DiscreteColumn, MISSING_CODE } from '../table';

const ROWS_SAMPLED = 1000;
const NEIGHBOURS = 5;
const COLUMNS_PROBED = 40;
/** Chi-square on one degree of freedom, at p = 0.001. */
const CLEAR_TREND = 10.8;

type Counts = number[][];
type Association = 'monotone' | 'other' | 'none';

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function crossTable(a: DiscreteColumn, b: DiscreteColumn): Counts {
  const counts = a.levels.map(() => b.levels.map(() => 0));
  const stride = Math.ceil(a.codes.length / ROWS_SAMPLED);
  for (let row = 0; row < a.codes.length; row += stride) {
    if (a.codes[row] !== MISSING_CODE && b.codes[row] !== MISSING_CODE) counts[a.codes[row]][b.codes[row]]++;
  }
  return counts;
}

function flipped(counts: Counts): Counts {
  return counts[0].map((_, column) => counts.map((row) => row[column]));
}

/** The positions of the levels, with mean 0 and variance 1 over the cases. */
function standardScores(margin: readonly number[]): number[] {
  const cases = sum(margin);
  const mean = sum(margin.map((count, level) => count * level)) / cases;
  const deviation = Math.sqrt(sum(margin.map((count, level) => count * (level - mean) ** 2)) / cases);
  return margin.map((_, level) => (level - mean) / (deviation || 1));
}

/** How the mean of the columns' score moves with the row: a signed z for its line, and a chi-square for the rest. */
function trendOf(counts: Counts): { z: number; bends: number; df: number } {
  const margin = counts.map(sum);
  const [rowScores, columnScores] = [standardScores(margin), standardScores(flipped(counts).map(sum))];
  const totals = counts.map((row) => sum(row.map((count, column) => count * columnScores[column])));
  const z = sum(totals.map((total, row) => total * rowScores[row])) / Math.sqrt(sum(margin));
  const between = sum(totals.map((total, row) => (margin[row] > 0 ? total ** 2 / margin[row] : 0)));
  return { z, bends: between - z ** 2, df: counts.length - 2 };
}

/** A noisy copy of a nominal variable has a straight trend too, but its near misses are no commoner than far ones. */
function isNoisyCopy(counts: Counts): boolean {
  const [rows, columns] = [counts.map(sum), flipped(counts).map(sum)];
  const [observed, expected] = [range(3).fill(0), range(3).fill(0)];
  for (const a of rows.keys()) {
    for (const b of columns.keys()) {
      const distance = Math.min(Math.abs(a - b), 2);
      observed[distance] += counts[a][b];
      expected[distance] += rows[a] * columns[b];
    }
  }
  const [same, near, far] = observed.map((count, distance) => count / expected[distance]);
  return same > 1.5 * near && near <= 1.3 * far;
}

function associationOf(a: DiscreteColumn, b: DiscreteColumn): Association {
  const counts = crossTable(a, b);
  const trends = [trendOf(counts), trendOf(flipped(counts))];
  const line = trends[0].z ** 2;
  const isBent = trends.some(({ bends, df }) => bends > df + 3 * Math.sqrt(2 * df) + 0.15 * line);
  if (isBent) return 'other';
  if (!(line > CLEAR_TREND)) return 'none';
  return isNoisyCopy(counts) ? 'other' : 'monotone';
}

function monotoneMembers(columns: readonly DiscreteColumn[]): DiscreteColumn[] {
  const votes = columns.map(() => 0);
  const pairs = { monotone: 0, other: 0, none: 0 };
  for (let a = 0; a < columns.length; a++) {
    for (let b = a + 1; b <= a + NEIGHBOURS && b < columns.length; b++) {
      const association = associationOf(columns[a], columns[b]);
      const vote = { monotone: 1, other: -1, none: 0 }[association];
      pairs[association]++;
      votes[a] += vote;
      votes[b] += vote;
    }
  }
  // With four levels, a straight trend comes about by chance too often for one pair to show anything.
  const fewestPairs = columns.some(({ levels }) => levels.length > 4) ? 1 : 3;
  const isBattery = pairs.monotone >= Math.max(fewestPairs, columns.length / 3) && pairs.monotone >= 2 * pairs.other;
  return isBattery ? columns.filter((_, index) => votes[index] > 0) : [];
}

/** Of columns on one range, those whose associations show them to be ratings. */
export function ratingsAmong(columns: readonly DiscreteColumn[]): DiscreteColumn[] {
  const probed = monotoneMembers(columns.slice(0, COLUMNS_PROBED));
  return probed.length > 0 && columns.length > COLUMNS_PROBED ? monotoneMembers(columns) : probed;
}
