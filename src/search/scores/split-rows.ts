import type { DiscreteColumn } from '../../data/table';

/** The rows of each level that has some, in order of the levels. The column must have no gaps. */
export function splitBy({ levels, codes }: DiscreteColumn, rows: Int32Array): Int32Array[] {
  const places = new Int32Array(levels.length + 1);
  for (let index = 0; index < rows.length; index++) places[codes[rows[index]] + 1]++;
  const sorted = new Int32Array(rows.length);
  const groups: Int32Array[] = [];
  for (let level = 0; level < levels.length; level++) {
    places[level + 1] += places[level];
    if (places[level + 1] > places[level]) groups.push(sorted.subarray(places[level], places[level + 1]));
  }
  for (let index = 0; index < rows.length; index++) sorted[places[codes[rows[index]]]++] = rows[index];
  return groups;
}

export function rowsAt({ codes }: DiscreteColumn, level: number, rows: Int32Array): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    kept[count] = rows[index];
    count += Number(codes[rows[index]] === level);
  }
  return kept.subarray(0, count);
}
