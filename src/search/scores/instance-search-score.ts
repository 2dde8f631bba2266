// The `instanceScore` of discrete.ts, for a search. A node's rows are grouped once by its parents in the population.
// Only the strata that agree with the instance then give up rows, and one pass over those serves every candidate.
import { getOrAdd, range } from '../../base/collections';
import type { DiscreteColumn } from '../../data/table';
import { configurations, type InstanceSettings, type Stratum, scoreOf, structurePrior } from './discrete';
import { FamilyMap } from './family-map';
import { InstanceMatches } from './instance-matches';
import type { SearchScore } from './score';
import { rowsAt, splitBy } from './split-rows';

/** Roughly, of a list of rows without its contents. */
const CELL_BYTES = 120;

/** The rows of one level of the node within a stratum. `inside` are those that match the instance on its own parents. */
interface Cell {
  level: number;
  size: number;
  inside: Int32Array;
}

/** One of the population's strata. It `agrees` if it has the instance's levels of the parents that the two graphs share. */
interface UsualStratum {
  agrees: boolean;
  cells: Cell[];
}

/** Given how many rows of each cell are the instance's, in the order of the cells. */
type Scorer = (insideOf: (cell: number) => number) => number;

/** The columns must have no gaps. */
export class InstanceSearchScore implements SearchScore {
  private readonly allRows: Int32Array;
  private readonly matches: InstanceMatches;
  /** Each stratum has the rows of each of its cells. */
  private readonly strata: FamilyMap<Int32Array[][]>;

  constructor(
    private readonly columns: readonly DiscreteColumn[],
    private readonly settings: InstanceSettings,
  ) {
    this.allRows = Int32Array.from(range(columns[0].codes.length));
    this.matches = new InstanceMatches(columns, settings.instance);
    const bytesOf = (strata: Int32Array[][]): number => this.allRows.byteLength + CELL_BYTES * strata.flat().length;
    this.strata = new FamilyMap((node, parents) => this.strataOf(node, parents), bytesOf);
  }

  private strataOf(node: number, parents: readonly number[]): Int32Array[][] {
    const { columns } = this;
    let strata = [this.allRows];
    for (const parent of parents) strata = strata.flatMap((rows) => splitBy(columns[parent], rows));
    return strata.map((rows) => splitBy(columns[node], rows));
  }

  private rowsLike(rows: Int32Array, variables: readonly number[]): Int32Array {
    const { columns, settings } = this;
    return variables.reduce((kept, variable) => rowsAt(columns[variable], settings.instance[variable], kept), rows);
  }

  private split(node: number, own: readonly number[]): UsualStratum[] {
    const { columns, settings } = this;
    const shared = own.filter((parent) => settings.parents[node].includes(parent));
    const extra = own.filter((parent) => !shared.includes(parent));
    const none = this.allRows.subarray(0, 0);
    return this.strata.get(node, settings.parents[node]).map((cells) => {
      const agrees = shared.every((parent) => columns[parent].codes[cells[0][0]] === settings.instance[parent]);
      const cellOf = (rows: Int32Array): Cell => ({
        level: columns[node].codes[rows[0]],
        size: rows.length,
        inside: agrees ? this.rowsLike(rows, extra) : none,
      });
      return { agrees, cells: cells.map(cellOf) };
    });
  }

  /** For the instance's own stratum and `strata`, with the prior and the price of the whole family. */
  private scorerOf(node: number, own: readonly number[], strata: readonly UsualStratum[]): Scorer {
    const { columns, settings } = this;
    const usual = settings.parents[node];
    const extra = own.filter((parent) => !usual.includes(parent));
    const dropped = usual.filter((parent) => !own.includes(parent));
    const [count, splits] = [configurations(columns, usual), configurations(columns, extra)];
    const emptied = splits === 1 ? configurations(columns, dropped) : 0;
    const prior = structurePrior(node, own, settings);
    const inside: Stratum = { counts: columns[node].levels.map(() => 0), weight: 1 / configurations(columns, own) };
    const outside = strata.map(
      ({ agrees }): Stratum => ({ counts: [], weight: (1 - Number(agrees) / splits) / count }),
    );
    const all = [inside, ...outside];
    return (insideOf) => {
      inside.counts.fill(0);
      for (let stratum = 0, cell = 0; stratum < strata.length; stratum++) {
        const { cells } = strata[stratum];
        for (let index = 0; index < cells.length; index++) {
          const moved = insideOf(cell++);
          inside.counts[cells[index].level] += moved;
          outside[stratum].counts[index] = cells[index].size - moved;
        }
      }
      return prior + scoreOf(all, 1 + count - emptied, columns[node], settings);
    };
  }

  /** Of strata that keep all their rows, less the price of `count` strata. */
  private fitOf(node: number, strata: readonly UsualStratum[], count: number): number {
    const weight = 1 / configurations(this.columns, this.settings.parents[node]);
    const whole = strata.map(({ cells }) => ({ counts: cells.map(({ size }) => size), weight }));
    return scoreOf(whole, count, this.columns[node], this.settings);
  }

  local(node: number, own: readonly number[]): number {
    const { columns, settings } = this;
    const strata = this.split(node, own);
    if (own.length === 0)
      return (
        structurePrior(node, own, settings) + this.fitOf(node, strata, configurations(columns, settings.parents[node]))
      );
    const cells = strata.flatMap((stratum) => stratum.cells);
    return this.scorerOf(node, own, strata)((cell) => cells[cell].inside.length);
  }

  gains(node: number, own: readonly number[]): Float64Array {
    const { columns, settings } = this;
    const strata = this.split(node, own);
    const agreeing = strata.filter(({ agrees }) => agrees);
    const untouched = strata.filter(({ agrees }) => !agrees);
    const [before, rest] = [this.local(node, own), this.fitOf(node, untouched, 0)];
    const counts = agreeing.flatMap(({ cells }) => cells.map(({ inside }) => this.matches.countIn(inside)));
    // The prior and the weights go only by a candidate's number of levels, and by whether its edge would be reversed.
    const scorers = new Map<number, Scorer>();
    return Float64Array.from(columns, ({ levels }, added) => {
      if (added === node || own.includes(added)) return 0;
      if (settings.parents[node].includes(added)) return this.local(node, [...own, added]) - before;
      const kind = 2 * levels.length + Number(settings.parents[added].includes(node));
      const scorer = getOrAdd(scorers, kind, () => this.scorerOf(node, [...own, added], agreeing));
      return rest + scorer((cell) => counts[cell][added]) - before;
    });
  }
}
