// Numeric columns with gaps, as kernels/wasm/gap-patterns.ts and kept-rows.ts read them.
import { getOrAdd } from '../../base/collections';
import type { Arena } from './heap';

/** The rows that some columns all lack. */
export interface GapPattern {
  /** A bit for each row, padded to whole vectors of 128. */
  mask: Uint8Array;
  gaps: number;
  columns: number[];
}

const SUMMARY_FIELDS = 4;

export function maskBytes(rows: number): number {
  return 16 * Math.ceil(rows / 128);
}

/** Those with the most empty cells come first. */
export function gapPatterns(columns: readonly Float64Array[], rows: number): GapPattern[] {
  const patterns = new Map<string, GapPattern>();
  columns.forEach((column, index) => {
    const mask = Buffer.alloc(maskBytes(rows));
    let gaps = 0;
    for (let row = 0; row < rows; row++) {
      if (!Number.isNaN(column[row])) continue;
      mask[row >> 3] |= 1 << (row & 7);
      gaps++;
    }
    if (gaps > 0) getOrAdd(patterns, mask.toString('latin1'), () => ({ mask, gaps, columns: [] })).columns.push(index);
  });
  return [...patterns.values()].sort((a, b) => b.gaps * b.columns.length - a.gaps * a.columns.length);
}

export function totalGaps(patterns: readonly GapPattern[]): number {
  return patterns.reduce((sum, { gaps }) => sum + gaps, 0);
}

/** Whether every two columns have at least `least` rows in common. */
export function allOverlap(patterns: readonly GapPattern[], rows: number, least: number): boolean {
  const overlap = (a: GapPattern, b: GapPattern): boolean => {
    if (rows - a.gaps - b.gaps >= least) return true;
    let common = 0;
    for (let row = 0; row < rows && common < least; row++)
      common += 1 - (((a.mask[row >> 3] | b.mask[row >> 3]) >> (row & 7)) & 1);
    return common >= least;
  };
  const mostGaps = patterns.reduce((most, { gaps }) => Math.max(most, gaps), 0);
  const sparse = patterns.filter(({ gaps }) => rows - gaps - mostGaps < least);
  return sparse.every((a) => sparse.every((b) => overlap(a, b)));
}

/** What `loadGaps` takes of the kernels' memory. */
export function gapTableBytes(patterns: readonly GapPattern[], variables: number, rows: number): number {
  const patternBytes = 4 * totalGaps(patterns) + patterns.length * maskBytes(rows);
  return 8 * variables * (rows + SUMMARY_FIELDS + 1) + patternBytes;
}

/** The mean of the values that are there. Measuring from the first makes that of a constant exact. */
function centreOf(column: Float64Array): number {
  const origin = column.find((value) => !Number.isNaN(value)) ?? 0;
  let sum = 0;
  let count = 0;
  for (let row = 0; row < column.length; row++) {
    if (Number.isNaN(column[row])) continue;
    sum += column[row] - origin;
    count++;
  }
  return count > 0 ? origin + sum / count : origin;
}

/** Fills a column's gaps with its centre. Returns that, the sum and the squares about it, and the length about the mean. */
function fillGaps(column: Float64Array): number[] {
  const centre = centreOf(column);
  let sum = 0;
  let squares = 0;
  for (let row = 0; row < column.length; row++) {
    if (Number.isNaN(column[row])) column[row] = centre;
    const offset = column[row] - centre;
    sum += offset;
    squares += offset * offset;
  }
  return [centre, sum, squares, Math.sqrt(Math.max(0, squares - sum ** 2 / column.length))];
}

/** Returns the addresses of each column's pattern, the lists of rows, the starts of the lists, and the masks. */
function loadPatterns(arena: Arena, patterns: readonly GapPattern[], variables: number, rows: number): number[] {
  const patternOfColumn = arena.ints(variables).fill(-1);
  const lists = arena.ints(totalGaps(patterns));
  const starts = arena.ints(patterns.length + 1).fill(0);
  const masks = arena.bytes(patterns.length * maskBytes(rows));
  let listed = 0;
  patterns.forEach(({ mask, columns }, pattern) => {
    for (const column of columns) patternOfColumn[column] = pattern;
    for (let byte = 0; byte < mask.length; byte++)
      for (let bits = mask[byte]; bits !== 0; bits &= bits - 1)
        lists[listed++] = 8 * byte + 31 - Math.clz32(bits & -bits);
    starts[pattern + 1] = listed;
    masks.set(mask, pattern * mask.length);
  });
  return [patternOfColumn, lists, starts, masks].map((array) => array.byteOffset);
}

/** Returns the table's address, and its columns with their gaps filled. `shared` ends the table: where tests find moments. */
export function loadGaps(
  arena: Arena,
  { columns, rows }: { columns: readonly Float64Array[]; rows: number },
  patterns: readonly GapPattern[],
  shared: readonly number[],
): { address: number; filled: Float64Array[] } {
  const values = arena.reals(columns.length * rows);
  const summaries = arena.reals(SUMMARY_FIELDS * columns.length);
  const filled = columns.map((column, index) => {
    const copy = values.subarray(index * rows, (index + 1) * rows);
    copy.set(column);
    summaries.set(fillGaps(copy), SUMMARY_FIELDS * index);
    return copy;
  });
  const address = arena.put([
    rows,
    ...loadPatterns(arena, patterns, columns.length, rows),
    values.byteOffset,
    summaries.byteOffset,
    ...shared,
  ]);
  return { address, filled };
}
