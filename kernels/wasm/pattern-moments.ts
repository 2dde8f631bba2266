// The moments of all columns over each pattern's rows, summed once. With them a test need visit only the rows that
// lack more than one of its variables, by inclusion and exclusion.
import { variables } from './correlation';
import { gapCount, gapList } from './gap-patterns';
import { intAt, realAt, rowOf, setReal } from './memory';
import { evenWidth, sumRows } from './row-sums';

/** For each pattern, a packed lower triangle of products and then the sums. 0 if they were not worth keeping. */
export let patternMoments: usize = 0;

export function usePatternMoments(table: usize): void {
  patternMoments = intAt(table, 9) as usize;
}

function packedRow(pattern: i32, row: i32): usize {
  return rowOf(patternMoments, pattern, (variables * (variables + 3)) >> 1) + (((row * (row + 1)) as usize) << 2);
}

/** `sources` and `origins` are those of all the columns. */
export function sumPattern(pattern: i32, sources: usize, origins: usize, gathered: usize, moments: usize): void {
  const width = evenWidth(variables);
  sumRows(sources, origins, width, gapList(pattern), gapCount(pattern), gathered, moments);
  for (let a = 0; a < variables; a++) memory.copy(packedRow(pattern, a), rowOf(moments, a, width), rowOf(0, 1, a + 1));
  memory.copy(packedRow(pattern, variables), rowOf(moments, width, width), rowOf(0, 1, variables));
}

function totalOf(patterns: usize, patternCount: i32, row: i32, column: i32): f64 {
  const entry = packedRow(0, row) + ((column as usize) << 3);
  const stride = (variables * (variables + 3)) >> 1;
  let total = 0.0;
  for (let index = 0; index < patternCount; index++) total += load<f64>(rowOf(entry, intAt(patterns, index), stride));
  return total;
}

/** Turns the moments of the rows that the patterns repeat into those of the patterns' union. */
export function completeUnion(columns: usize, count: i32, patterns: usize, patternCount: i32, moments: usize): void {
  const width = evenWidth(count);
  const sums = rowOf(moments, width, width);
  for (let a = 0; a < count; a++) {
    const column = intAt(columns, a);
    const row = rowOf(moments, a, width);
    for (let b = 0; b <= a; b++) {
      const other = intAt(columns, b);
      const total = inline.always(totalOf(patterns, patternCount, max(column, other), min(column, other)));
      setReal(row, b, total - realAt(row, b));
    }
    setReal(sums, a, totalOf(patterns, patternCount, variables, column) - realAt(sums, a));
  }
}
