// The `instanceScore` of discrete.ts, for a search. A node's rows are grouped once by its parents in the population.
// Only the strata that agree with the instance then give up rows, and one pass over those serves every candidate.
import { range } from '../../base/collections';
import type { DiscreteColumn } from '../../data/table';
import { configurations, type InstanceSettings, type Stratum, scoreOf, structurePrior } from './discrete';
import { InstanceMatches } from './instance-matches';
import type { SearchScore } from './score';
import { splitBy } from './split-rows';

/** The rows of one level of the node within a stratum. `inside` are those that match the instance on its own parents. */
interface Cell {
  level: number;
  size: number;
  inside: Int32Array;
}

/** The counts that are not zero, as a stratum; or no stratum if there are none. */
function stratumOf(counts: readonly number[], weight: number): Stratum[] {
  const filled = counts.filter((count) => count > 0);
  return filled.length > 0 ? [{ counts: filled, weight }] : [];
}

/** The columns must have no gaps. */
export class InstanceSearchScore implements SearchScore {
  private readonly allRows: Int32Array;
  private readonly matches: InstanceMatches;
  /** A search asks about one node many times in a row. Each stratum has the rows of each of its cells. */
  private grouped?: { node: number; strata: Int32Array[][] };

  constructor(
    private readonly columns: readonly DiscreteColumn[],
    private readonly settings: InstanceSettings,
  ) {
    this.allRows = Int32Array.from(range(columns[0].codes.length));
    this.matches = new InstanceMatches(columns, settings.instance);
  }

  private usualStrata(node: number): Int32Array[][] {
    if (this.grouped?.node === node) return this.grouped.strata;
    const { columns } = this;
    let strata = [this.allRows];
    for (const parent of this.settings.parents[node]) strata = strata.flatMap((rows) => splitBy(columns[parent], rows));
    this.grouped = { node, strata: strata.map((rows) => splitBy(columns[node], rows)) };
    return this.grouped.strata;
  }

  private rowsLike(rows: Int32Array, variables: readonly number[]): Int32Array {
    return variables.reduce((kept, variable) => {
      const [{ codes }, level] = [this.columns[variable], this.settings.instance[variable]];
      return kept.filter((row) => codes[row] === level);
    }, rows);
  }

  /** The population's strata. One `agrees` if it has the instance's levels of the parents that the two graphs share. */
  private split(node: number, own: readonly number[]): { agrees: boolean; cells: Cell[] }[] {
    const { columns, settings } = this;
    const shared = own.filter((parent) => settings.parents[node].includes(parent));
    const extra = own.filter((parent) => !shared.includes(parent));
    const none = this.allRows.subarray(0, 0);
    return this.usualStrata(node).map((cells) => {
      const agrees = shared.every((parent) => columns[parent].codes[cells[0][0]] === settings.instance[parent]);
      const cellOf = (rows: Int32Array): Cell => ({
        level: columns[node].codes[rows[0]],
        size: rows.length,
        inside: agrees ? this.rowsLike(rows, extra) : none,
      });
      return { agrees, cells: cells.map(cellOf) };
    });
  }

  /** The score of the instance's own stratum and of `strata`, with the prior and the price of the whole family. */
  private scoreWith(
    node: number,
    own: readonly number[],
    strata: readonly { agrees: boolean; cells: Cell[] }[],
    insideOf: (cell: Cell) => number,
  ): number {
    const { columns, settings } = this;
    const usual = settings.parents[node];
    const count = configurations(columns, usual);
    const extra = configurations(
      columns,
      own.filter((parent) => !usual.includes(parent)),
    );
    const emptied =
      extra === 1
        ? configurations(
            columns,
            usual.filter((parent) => !own.includes(parent)),
          )
        : 0;
    const inside = columns[node].levels.map(() => 0);
    const outside = strata.flatMap(({ agrees, cells }) => {
      for (const cell of cells) inside[cell.level] += insideOf(cell);
      return stratumOf(
        cells.map((cell) => cell.size - insideOf(cell)),
        (1 - Number(agrees) / extra) / count,
      );
    });
    const all = [...stratumOf(inside, 1 / configurations(columns, own)), ...outside];
    return structurePrior(node, own, settings) + scoreOf(all, 1 + count - emptied, columns[node], settings);
  }

  /** Of strata that keep all their rows, less the price of `count` strata. */
  private fitOf(node: number, strata: readonly (readonly number[])[], count: number): number {
    const weight = 1 / configurations(this.columns, this.settings.parents[node]);
    return scoreOf(
      strata.flatMap((counts) => stratumOf(counts, weight)),
      count,
      this.columns[node],
      this.settings,
    );
  }

  local(node: number, own: readonly number[]): number {
    if (own.length > 0) return this.scoreWith(node, own, this.split(node, own), ({ inside }) => inside.length);
    const { columns, settings } = this;
    const strata = this.usualStrata(node).map((cells) => cells.map((rows) => rows.length));
    const count = configurations(columns, settings.parents[node]);
    return structurePrior(node, own, settings) + this.fitOf(node, strata, count);
  }

  gains(node: number, own: readonly number[]): Float64Array {
    const strata = this.split(node, own);
    const agreeing = strata.filter(({ agrees }) => agrees);
    const untouched = strata.filter(({ agrees }) => !agrees).map(({ cells }) => cells.map(({ size }) => size));
    const before = this.local(node, own);
    const rest = this.fitOf(node, untouched, 0);
    const counts = new Map(
      agreeing.flatMap(({ cells }) => cells).map((cell) => [cell, this.matches.countIn(cell.inside)]),
    );
    return Float64Array.from(this.columns, (_, added) => {
      if (added === node || own.includes(added)) return 0;
      if (this.settings.parents[node].includes(added)) return this.local(node, [...own, added]) - before;
      return rest + this.scoreWith(node, [...own, added], agreeing, (cell) => counts.get(cell)?.[added] ?? 0) - before;
    });
  }
}
