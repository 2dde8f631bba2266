// The tables of frequencies that a plan reads, as inputs on a tape, and the limit on their size.
import { getOrAdd, present } from '../base/collections';
import { Fault } from '../base/fault';
import { LIMITS } from '../base/limits';
import { spell } from '../base/names';
import { grouped } from '../base/wording';
import { type Cells, type Coded, Grouping } from './cells';
import type { Plan, Slot } from './formula-plan';
import { Tape } from './tape';

/** Splits of the cells by some variables in order. */
interface Table {
  grouping: Grouping;
  finer: Map<string, Table>;
  /** Where its groups' masses, and their sums of the outcome, start on the tape. */
  starts: [mass?: number, outcome?: number];
}

export const MASS = 0;
export const OUTCOME = 1;
type Amount = typeof MASS | typeof OUTCOME;

export class FormulaTables {
  readonly tape = new Tape();
  private readonly all: Table[];
  private readonly bySlots = new Map<readonly Slot[], Table>();
  private size = 0;

  /** `amounts` holds each cell's mass, and its sum of mass times outcome. */
  constructor(
    private readonly occupied: Cells,
    private readonly amounts: readonly [Float64Array, Float64Array],
  ) {
    this.all = [{ grouping: new Grouping(occupied.cells.count), finer: new Map(), starts: [] }];
  }

  column({ name }: Slot): Coded {
    return present(this.occupied.columns.get(name));
  }

  private reserve(cells: number): void {
    this.size += cells;
    if (this.size <= LIMITS.formulaCells) return;
    const { variable, values } = [...this.occupied.columns.values()].reduce((a, b) =>
      b.values.length > a.values.length ? b : a,
    );
    const widest = `Every value counts as a category, and ${spell(variable.name)} has the most: ${grouped(values.length)}.`;
    throw new Fault(
      'too-large',
      `The formula may need more than ${grouped(LIMITS.formulaCells)} cells. ${widest} Group the values, or use another method.`,
      [variable.name],
    );
  }

  private tableOf(slots: readonly Slot[]): Table {
    const split = (coarser: Table, slot: Slot): Table =>
      getOrAdd(coarser.finer, slot.name, () => {
        const { count } = this.occupied.cells;
        this.reserve(count);
        const grouping = new Grouping(count, { coarser: coarser.grouping, by: this.column(slot) });
        const table: Table = { grouping, finer: new Map(), starts: [] };
        this.all.push(table);
        return table;
      });
    return getOrAdd(this.bySlots, slots, () => slots.reduce(split, this.all[0]));
  }

  groupingOf(slots: readonly Slot[]): Grouping {
    return this.tableOf(slots).grouping;
  }

  /** The group that the slots' codes pick; nothing if it is empty. */
  groupOf(slots: readonly Slot[]): number | undefined {
    return this.groupingOf(slots).find((fromLast) => slots[slots.length - 1 - fromLast].code);
  }

  /** The position on the tape of an amount in the cell that the slots' codes pick; nothing if it is empty. */
  read(slots: readonly Slot[], amount: Amount): number | undefined {
    const group = this.groupOf(slots);
    if (group === undefined) return undefined;
    const { grouping, starts } = this.tableOf(slots);
    starts[amount] ??= Array.from(grouping.totals(this.amounts[amount]), (total) => this.tape.input(total))[0];
    return starts[amount] + group;
  }

  /** From derivatives in everything on the tape, those in each cell's amount. */
  byCell(derivatives: Float64Array, amount: Amount): Float64Array {
    const totals = new Float64Array(this.occupied.cells.count);
    for (const { grouping, starts } of this.all) {
      const start = starts[amount];
      if (start === undefined) continue;
      for (let cell = 0; cell < totals.length; cell++) totals[cell] += derivatives[start + grouping.groups[cell]];
    }
    return totals;
  }

  /** Refuses a plan that may be too much work, before any is done. It is asked for at most `calls` settings. */
  refuseTooLarge(plan: Plan, calls: number): void {
    const settings = (slots: readonly Slot[]): number =>
      slots.reduce((all, slot) => all * this.column(slot).values.length, 1);
    if (plan.kind === 'sum') {
      const { over, body, guide } = plan;
      const unguided = body.free.filter((slot) => !guide?.free.includes(slot));
      const occupied = (guide ? this.groupingOf(guide.free).count : 1) * settings(unguided);
      this.refuseTooLarge(body, Math.min(calls * settings([over]), occupied));
    } else if (plan.kind === 'product') for (const factor of plan.factors) this.refuseTooLarge(factor, calls);
    else if (plan.kind === 'ratio') for (const side of [plan.above, plan.below]) this.refuseTooLarge(side, calls);
    else this.reserve(calls);
  }
}
