// Tells ratings from codes by how columns on one range go together: ratings rise and fall with each other, and the
// states of a nominal variable do not. The share of the correlation ratio that a straight line explains is the
// measure, as in the test of linearity in an analysis of variance.
import { type DiscreteColumn, MISSING_CODE } from '../table';

const ROWS_SAMPLED = 1000;
const NEIGHBOURS = 5;
const COLUMNS_PROBED = 40;
const LONG_SCALE = 7;
/** Chi-square on one degree of freedom, at p = 0.001. */
const CLEAR_TREND = 10.8;

type Association = 'monotone' | 'other' | 'none';

/** A column at the sampled rows. */
interface Sampled {
  codes: Uint8Array;
  levels: number;
}

/** The sampled cases of two columns, by the levels of one. */
interface Margin {
  counts: Int32Array;
  /** The sums of the other column's codes. */
  totals: Int32Array;
}

function sampled({ codes, levels }: DiscreteColumn): Sampled {
  const stride = Math.ceil(codes.length / ROWS_SAMPLED);
  const picked = new Uint8Array(Math.ceil(codes.length / stride));
  for (let at = 0; at < picked.length; at++) picked[at] = codes[at * stride];
  return { codes: picked, levels: levels.length };
}

function marginOf({ codes, levels }: Sampled, others: Uint8Array): Margin {
  const counts = new Int32Array(levels);
  const totals = new Int32Array(levels);
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] === MISSING_CODE || others[row] === MISSING_CODE) continue;
    counts[codes[row]]++;
    totals[codes[row]] += others[row];
  }
  return { counts, totals };
}

function momentsOf({ counts }: Margin): { cases: number; mean: number; variance: number } {
  let cases = 0;
  let sum = 0;
  let squares = 0;
  for (let level = 0; level < counts.length; level++) {
    cases += counts[level];
    sum += counts[level] * level;
    squares += counts[level] * level ** 2;
  }
  return { cases, mean: sum / cases, variance: squares / cases - (sum / cases) ** 2 || 1 };
}

/** How the other column's mean moves with the level: a chi-square for its line, and whether it bends away from that. */
function trendOf(margin: Margin, otherMargin: Margin): { line: number; isBent: boolean } {
  const { counts, totals } = margin;
  const own = momentsOf(margin);
  const other = momentsOf(otherMargin);
  let products = 0;
  let between = 0;
  for (let level = 0; level < counts.length; level++) {
    const excess = totals[level] - counts[level] * other.mean;
    products += excess * level;
    between += excess ** 2 / (counts[level] * other.variance) || 0;
  }
  const line = products ** 2 / (own.cases * own.variance * other.variance);
  const df = counts.length - 2;
  // Many states hardly fall into line by chance, so a long scale may curve more.
  const curve = (counts.length >= LONG_SCALE ? 0.5 : 0.15) * line;
  return { line, isBent: between - line > df + 3 * Math.sqrt(2 * df) + curve };
}

/** A noisy copy of a nominal variable has a straight trend too, but its near misses are no commoner than far ones. */
function isNoisyCopy(a: Sampled, b: Sampled, rows: Margin, columns: Margin): boolean {
  const distance = (x: number, y: number): number => Math.min(Math.abs(x - y), 2);
  const observed = [0, 0, 0];
  const expected = [0, 0, 0];
  for (let row = 0; row < a.codes.length; row++) {
    if (a.codes[row] !== MISSING_CODE && b.codes[row] !== MISSING_CODE)
      observed[distance(a.codes[row], b.codes[row])]++;
  }
  for (let x = 0; x < a.levels; x++) {
    for (let y = 0; y < b.levels; y++) expected[distance(x, y)] += rows.counts[x] * columns.counts[y];
  }
  const [same, near, far] = observed.map((count, index) => count / expected[index]);
  return same > 1.5 * near && near <= 1.3 * far;
}

function associationOf(a: Sampled, b: Sampled): Association {
  const rows = marginOf(a, b.codes);
  const columns = marginOf(b, a.codes);
  const { line, isBent } = trendOf(rows, columns);
  if (isBent || trendOf(columns, rows).isBent) return 'other';
  if (!(line > CLEAR_TREND)) return 'none';
  return isNoisyCopy(a, b, rows, columns) ? 'other' : 'monotone';
}

function monotoneMembers(columns: readonly DiscreteColumn[]): DiscreteColumn[] {
  const samples = columns.map(sampled);
  const votes = columns.map(() => 0);
  const pairs = { monotone: 0, other: 0, none: 0 };
  for (let a = 0; a < columns.length; a++) {
    for (let b = a + 1; b <= a + NEIGHBOURS && b < columns.length; b++) {
      const association = associationOf(samples[a], samples[b]);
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
