// Ways to solve a row for its variables. The shocks are those of Fisher (1970), "A correspondence principle for
// simultaneous equation models".

import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { grouped } from '../base/wording';
import { Random } from '../numeric/random';
import type { Block } from './block';
import { findRoot } from './surface';

export const METHODS = [
  'auto',
  'recursive',
  'fisher',
  'avoid-infinity',
  'minimize-surface',
  'n-steps',
  'time-series',
  'record',
] as const;
export type Method = Exclude<(typeof METHODS)[number], 'auto'>;

export interface MethodSettings {
  interval: number;
  epsilon: number;
  iid: boolean;
  steps: number;
}

const MOST_RETRIES = 100;
const MOST_STARTS = 20;
const RUNAWAY = 1e6;

/** The variable that moved most in a pass, and by how much. */
interface Movement {
  variable: number;
  size: number;
}

export class Solver {
  /** Rows that were recorded while still moving, and rows whose noise was drawn again. */
  unsettled = 0;
  redrawn = 0;
  private readonly order: number[];
  private readonly next: Float64Array;
  private readonly previous: Float64Array;

  constructor(
    private readonly block: Block,
    private readonly settings: MethodSettings,
  ) {
    this.order = block.components.flatMap(({ members }) => members);
    this.next = new Float64Array(this.order.length);
    this.previous = new Float64Array(this.order.length);
  }

  solve(method: Method, count: number): void {
    if (method === 'recursive') {
      this.inCausalOrder(0, count);
      return;
    }
    const hasLoop = this.block.components.some(({ isLoop }) => isLoop);
    for (let row = 0; row < count; row++) {
      if (method === 'time-series' && !hasLoop) this.inCausalOrder(row, row + 1);
      else if (method === 'fisher' || method === 'time-series') this.shock(row);
      else if (method === 'minimize-surface') this.minimize(row);
      else this.retry(row, method);
    }
  }

  private inCausalOrder(from: number, to: number, variables: readonly number[] = this.order): void {
    const { block } = this;
    for (const variable of variables) {
      const [values, column] = [block.equations[variable](from, to), block.columns[variable]];
      for (let row = from; row < to; row++) column[row] = block.checked(variable, row, values[row]);
    }
  }

  private clear(row: number): void {
    for (const column of this.block.columns) column[row] = 0;
  }

  /** Updates every variable once: each from the newest values, or all at once from the old ones. */
  private pass(row: number, atOnce: boolean): Movement {
    const { block, next } = this;
    const moved = { variable: 0, size: 0 };
    for (const variable of this.order) {
      next[variable] = block.valueOf(variable, row);
      const size = Math.abs(next[variable] - block.columns[variable][row]);
      // The first NaN stays the culprit.
      if (!(size <= moved.size) && !Number.isNaN(moved.size)) [moved.variable, moved.size] = [variable, size];
      if (!atOnce) block.columns[variable][row] = block.checked(variable, row, next[variable]);
    }
    if (atOnce) for (const variable of this.order) block.columns[variable][row] = next[variable];
    return moved;
  }

  private diverges(variable: number, row: number, how: string): Fault {
    const name = this.block.names[variable];
    return new Fault(
      'diverges',
      `${spell(name)} does not settle in row ${grouped(this.block.before + row + 1)}: ${how}`,
      [name],
    );
  }

  private shock(row: number): void {
    const { block, previous, settings } = this;
    this.clear(row);
    this.pass(row, true);
    block.columns.forEach((column, variable) => {
      column[row] = (Number.isFinite(column[row]) ? column[row] : 0) + (settings.iid ? 0 : previous[variable]);
    });
    let [early, moved] = [0, { variable: 0, size: Infinity }];
    for (let sweep = 0; sweep < settings.interval && moved.size > settings.epsilon; sweep++) {
      moved = this.pass(row, false);
      if (sweep < Math.max(5, settings.interval / 2)) early = Math.max(early, moved.size);
      else if (moved.size > 2 * early)
        throw this.diverges(
          moved.variable,
          row,
          'its feedback grows with each sweep. Weaken the loop, or use the method minimize-surface.',
        );
    }
    if (moved.size > Math.max(settings.epsilon, 1e-6 * early)) this.unsettled++;
    for (const variable of this.order) previous[variable] = block.columns[variable][row];
  }

  /** Iterates from 0. Gives the variable that spoils the row, if one does. */
  private iterate(row: number, method: Method): number | undefined {
    const { columns } = this.block;
    const steps = method === 'n-steps' ? this.settings.steps : method === 'record' ? 10_000 : 5000;
    let moved = { variable: 0, size: 0 };
    this.clear(row);
    for (let step = 0; step < steps; step++) {
      moved = this.pass(row, true);
      if (moved.size <= this.settings.epsilon) return undefined;
      // Until the zeros have been passed down the graph, a wild value may still go away.
      const isWild =
        !Number.isFinite(moved.size) ||
        (method === 'avoid-infinity' && Math.abs(columns[moved.variable][row]) >= RUNAWAY);
      if (isWild && step > this.order.length) return moved.variable;
    }
    return method === 'n-steps'
      ? this.order.find((variable) => !Number.isFinite(columns[variable][row]))
      : moved.variable;
  }

  private retry(row: number, method: Method): void {
    for (let attempt = 0; ; attempt++) {
      const culprit = this.iterate(row, method);
      if (culprit === undefined) return;
      if (method === 'record') throw this.diverges(culprit, row, 'iteration finds no finite value for these errors.');
      if (attempt === MOST_RETRIES)
        throw this.diverges(
          culprit,
          row,
          `it ran away or became NaN in each of ${MOST_RETRIES} new draws of the noise. Weaken the loop, or use the method minimize-surface.`,
        );
      if (attempt === 0) this.redrawn++;
      this.block.draw(row, row + 1, 'retries');
    }
  }

  private minimize(row: number): void {
    const { block } = this;
    for (const { members, isLoop } of block.components) {
      if (!isLoop) {
        this.inCausalOrder(row, row + 1, members);
        continue;
      }
      const residualsAt = (point: Float64Array): Float64Array => {
        for (const [index, variable] of members.entries()) block.columns[variable][row] = point[index];
        return point.map((value, index) => value - block.valueOf(members[index], row));
      };
      let root = findRoot(residualsAt, new Float64Array(members.length));
      for (let attempt = 1; !root && attempt <= MOST_STARTS; attempt++) {
        const random = new Random(block.seed, attempt);
        root = findRoot(
          residualsAt,
          Float64Array.from(members, () => attempt * random.normal()),
        );
      }
      if (!root)
        throw this.diverges(
          members[0],
          row,
          `no equilibrium was found from ${MOST_STARTS} starting points. Check that the loop's equations have a solution.`,
        );
      residualsAt(root);
    }
  }
}
