// The cells of a cross-table that rows occupy. Empty cells are never stored, however many there are.
import { getOrAdd, range } from '../base/collections';
import type { Control } from '../base/control';
import type { Study, Variable } from './study';

/** A variable of which every value is a category. */
export interface Coded {
  variable: Variable;
  /** Those that occur, in ascending order. */
  values: Float64Array;
  /** For each row, or each cell, the position of its value. */
  codes: Int32Array;
}

/** A split of rows or cells by the values of some variables, made by splitting a coarser one by one more. */
export class Grouping {
  /** For each row or cell. */
  readonly groups: Int32Array;
  private readonly numbers = new Map<number, number>();
  private codesByGroup?: number[][];

  /** With no variable, there is one group. */
  constructor(
    size: number,
    private readonly split?: { coarser: Grouping; by: Coded },
  ) {
    this.groups = new Int32Array(size);
    if (!split) return;
    const { groups } = split.coarser;
    const { codes, values } = split.by;
    const next = (): number => this.numbers.size;
    for (let item = 0; item < size; item++)
      this.groups[item] = getOrAdd(this.numbers, groups[item] * values.length + codes[item], next);
  }

  get count(): number {
    return this.split ? this.numbers.size : 1;
  }

  /** The group of some codes, of which `codeAt` gives that of each variable, from the last. Nothing if it is empty. */
  find(codeAt: (fromLast: number) => number, fromLast = 0): number | undefined {
    if (!this.split) return 0;
    const coarser = this.split.coarser.find(codeAt, fromLast + 1);
    return coarser === undefined ? coarser : this.numbers.get(coarser * this.split.by.values.length + codeAt(fromLast));
  }

  /** The codes of the last variable that occur in a group of the coarser split, in ascending order. */
  codesIn(coarserGroup: number): readonly number[] {
    if (!this.split) return [];
    if (!this.codesByGroup) {
      const width = this.split.by.values.length;
      this.codesByGroup = range(this.split.coarser.count).map(() => []);
      for (const key of Float64Array.from(this.numbers.keys()).sort())
        this.codesByGroup[Math.floor(key / width)].push(key % width);
    }
    return this.codesByGroup[coarserGroup];
  }

  totals(amounts: Float64Array): Float64Array {
    const totals = new Float64Array(this.count);
    for (let item = 0; item < amounts.length; item++) totals[this.groups[item]] += amounts[item];
    return totals;
  }
}

function coded(variable: Variable): Coded {
  const values = Float64Array.from(new Set(variable.values)).sort();
  const positions = new Map(Array.from(values, (value, code) => [value, code]));
  const codes = new Int32Array(variable.values.length);
  for (let row = 0; row < codes.length; row++) codes[row] = positions.get(variable.values[row]) ?? 0;
  return { variable, values, codes };
}

export interface Cells {
  /** Of the rows, by all the variables. */
  cells: Grouping;
  /** By name, with a code for each cell. */
  columns: ReadonlyMap<string, Coded>;
}

/** How many cells have rows, and how many of them a single case. */
export async function countThinCells(
  { rows, counts }: Pick<Study, 'rows' | 'counts'>,
  variables: readonly Variable[],
  control: Control,
): Promise<{ occupied: number; single: number }> {
  const { cells } = await cellsOf(rows, variables, control);
  const cases = cells.totals(counts ?? new Float64Array(rows).fill(1));
  return { occupied: cells.count, single: cases.filter((count) => count <= 1).length };
}

export async function cellsOf(rows: number, variables: readonly Variable[], control: Control): Promise<Cells> {
  let cells = new Grouping(rows);
  const byRow: Coded[] = [];
  for (const variable of variables) {
    const by = coded(variable);
    byRow.push(by);
    cells = new Grouping(rows, { coarser: cells, by });
    await control.pause();
  }
  const byCell = byRow.map((column): [string, Coded] => {
    const codes = new Int32Array(cells.count);
    for (let row = 0; row < rows; row++) codes[cells.groups[row]] = column.codes[row];
    return [column.variable.name, { ...column, codes }];
  });
  return { cells, columns: new Map(byCell) };
}
