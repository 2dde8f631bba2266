import { type DiscreteColumn, MISSING_CODE } from './table';

export const ANY = -1;
const LARGEST_DENSE = 2 ** 16;

export interface Cell {
  /** A level's position for each variable. */
  levels: number[];
  count: number;
}

/** Counts over discrete variables. Only cells that occur are kept, so the size never passes the number of rows. */
export class CellTable {
  /** In dictionary order of their levels. */
  readonly cells: Cell[];
  readonly total: number;

  private constructor(
    readonly sizes: readonly number[],
    cells: Cell[],
  ) {
    this.cells = cells;
    this.total = cells.reduce((sum, cell) => sum + cell.count, 0);
  }

  /** Rows with a missing value in one of the columns are skipped. */
  static count(columns: readonly DiscreteColumn[], rows?: ArrayLike<number>): CellTable {
    const sizes = columns.map((column) => column.levels.length);
    const rowCount = rows?.length ?? columns[0]?.codes.length ?? 0;
    // Cells are numbered a variable at a time, and renumbered whenever the numbers grow large.
    let keys: Float64Array = new Float64Array(rowCount);
    let keyCount = 1;
    columns.forEach(({ codes }, variable) => {
      if (keyCount * sizes[variable] > Number.MAX_SAFE_INTEGER / 256) ({ keys, keyCount } = compacted(keys));
      for (let index = 0; index < rowCount; index++) {
        const code = codes[rows ? rows[index] : index];
        keys[index] = code === MISSING_CODE ? NaN : keys[index] * sizes[variable] + code;
      }
      keyCount *= sizes[variable];
    });
    if (keyCount > LARGEST_DENSE) ({ keys, keyCount } = compacted(keys));
    const counts = new Int32Array(keyCount);
    const examples = new Int32Array(keyCount);
    for (let index = 0; index < rowCount; index++) {
      if (!Number.isNaN(keys[index]) && counts[keys[index]]++ === 0) examples[keys[index]] = rows ? rows[index] : index;
    }
    const cells: Cell[] = [];
    counts.forEach((count, key) => {
      if (count > 0) cells.push({ levels: columns.map(({ codes }) => codes[examples[key]]), count });
    });
    return new CellTable(sizes, cells);
  }

  /** The count of a cell, summed over the variables given as `ANY`. */
  at(levels: readonly number[]): number {
    const fits = (cell: Cell): boolean =>
      levels.every((level, variable) => level === ANY || level === cell.levels[variable]);
    return this.cells.reduce((sum, cell) => (fits(cell) ? sum + cell.count : sum), 0);
  }

  /** The table of some of the variables, summed over the rest. */
  margin(variables: readonly number[]): CellTable {
    const merged = new Map<string, Cell>();
    for (const cell of this.cells) {
      const levels = variables.map((variable) => cell.levels[variable]);
      const key = String.fromCharCode(...levels);
      merged.set(key, { levels, count: cell.count + (merged.get(key)?.count ?? 0) });
    }
    const cells = [...merged].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, cell]) => cell);
    return new CellTable(
      variables.map((variable) => this.sizes[variable]),
      cells,
    );
  }

  /** The cells, grouped by the levels of the first `count` variables. */
  strata(count: number): Cell[][] {
    const groups: Cell[][] = [];
    for (const cell of this.cells) {
      const last = groups.at(-1);
      if (last?.[0].levels.every((level, variable) => variable >= count || level === cell.levels[variable]))
        last.push(cell);
      else groups.push([cell]);
    }
    return groups;
  }
}

/** Replaces each key by its rank. */
function compacted(keys: Float64Array): { keys: Float64Array; keyCount: number } {
  const distinct = Float64Array.from(new Set(keys))
    .filter((key) => !Number.isNaN(key))
    .sort();
  const ranks = new Map(Array.from(distinct, (key, rank) => [key, rank]));
  return { keys: keys.map((key) => ranks.get(key) ?? NaN), keyCount: distinct.length };
}
