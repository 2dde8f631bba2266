import type { DiscreteColumn } from '../../data/table';

/** Rows of one level keep their order. */
function sortedBy({ levels, codes }: DiscreteColumn, rows: Int32Array): Int32Array {
  const starts = new Int32Array(levels.length + 1);
  for (let index = 0; index < rows.length; index++) starts[codes[rows[index]] + 1]++;
  for (let level = 1; level < levels.length; level++) starts[level] += starts[level - 1];
  const sorted = new Int32Array(rows.length);
  for (let index = 0; index < rows.length; index++) sorted[starts[codes[rows[index]]]++] = rows[index];
  return sorted;
}

/** The rows of each level that has some, in order of the levels. The column must have no gaps. */
export function splitBy(column: DiscreteColumn, rows: Int32Array): Int32Array[] {
  const { codes } = column;
  const sorted = sortedBy(column, rows);
  const groups: Int32Array[] = [];
  for (let start = 0, end = 1; end <= sorted.length; end++) {
    if (end < sorted.length && codes[sorted[end]] === codes[sorted[start]]) continue;
    groups.push(sorted.subarray(start, end));
    start = end;
  }
  return groups;
}
