// The probability of a case as a product of entries of tables, in parts that share no gap.

import { getOrAdd, range } from '../base/collections';
import { Fault } from '../base/fault';
import { grouped } from '../base/wording';
import type { LearningNode } from './learning';
import type { Link } from './unroll';

/** A node in one of the cases: the case's position times the number of nodes, plus the node's. */
export type Cell = number;

export interface Term {
  /** A node, for its table; or numbers that never change. */
  table: number | Float64Array;
  axes: Cell[];
}

/** The cases from `from` up to `to`, which depend on no others: one case, or in a lagged network a run of steps. */
export interface Episode {
  from: number;
  to: number;
  weight: number;
}

export function episodesOf(nodes: readonly LearningNode[], weights: Float64Array, steps?: Int32Array): Episode[] {
  const isLagged = nodes.some(({ parents }) => parents.some(({ lag }) => lag > 0));
  const episodes: Episode[] = [];
  for (const [row, weight] of weights.entries()) {
    const last = episodes.at(-1);
    if (weight < 0)
      throw new Fault('bad-cases', `Case ${grouped(row + 1)} has a negative weight. Only counting can unlearn.`);
    if (weight === 0) continue;
    if (!isLagged || last?.to !== row || steps?.[row] === 0) episodes.push({ from: row, to: row + 1, weight });
    else if (last.weight === weight) last.to++;
    else
      throw new Fault(
        'bad-cases',
        `The cases of a lagged network are one series, but case ${grouped(row + 1)} has another weight than the one before. Give them the same weight, or learn by counting.`,
      );
  }
  return episodes;
}

export class CaseTerms {
  /** For each node, the table that makes its states equally likely. */
  private readonly even: Float64Array[];

  constructor(private readonly nodes: readonly LearningNode[]) {
    this.even = nodes.map(({ size }) => new Float64Array(size).fill(1 / size));
  }

  nodeOf(cell: Cell): LearningNode {
    return this.nodes[cell % this.nodes.length];
  }

  rowOf(cell: Cell): number {
    return Math.floor(cell / this.nodes.length);
  }

  /** -1 for a gap. */
  stateOf(cell: Cell): number {
    return this.nodeOf(cell).states[this.rowOf(cell)];
  }

  /** P(cell | parents). A decision, and a step too early for its table, have no term if they are known. */
  private termOf(cell: Cell, from: number): Term | undefined {
    const { parents, isDecision, first } = this.nodeOf(cell);
    const [row, own] = [this.rowOf(cell), cell % this.nodes.length];
    const axesOf = (links: readonly Link[]): Cell[] => [
      ...links.map(({ node, lag }) => (row - lag) * this.nodes.length + node),
      cell,
    ];
    if (!isDecision && parents.every(({ lag }) => row - lag >= from)) return { table: own, axes: axesOf(parents) };
    if (this.stateOf(cell) >= 0) return undefined;
    return first && row === from
      ? { table: first.table, axes: axesOf(first.parents) }
      : { table: this.even[own], axes: [cell] };
  }

  /** A gap with nothing seen below it sums to 1, and has no term. */
  termsOf({ from, to }: Episode): Term[] {
    const cells = range((to - from) * this.nodes.length).map((offset) => from * this.nodes.length + offset);
    const likelihoodOf = (cell: Cell): Float64Array | undefined => this.nodeOf(cell).uncertain.get(this.rowOf(cell));
    const needed = new Set(cells.filter((cell) => this.stateOf(cell) >= 0 || likelihoodOf(cell)));
    // A set also visits what is added to it on the way.
    for (const cell of needed) for (const axis of this.termOf(cell, from)?.axes ?? []) needed.add(axis);
    const terms: Term[] = [];
    for (const cell of cells.filter((each) => needed.has(each))) {
      const [term, likelihood] = [this.termOf(cell, from), likelihoodOf(cell)];
      if (term) terms.push(term);
      if (likelihood) terms.push({ table: likelihood, axes: [cell] });
    }
    return terms;
  }

  /** The terms that have a gap, in groups that share none. */
  linkedGroups(terms: readonly Term[]): Term[][] {
    const leaders = new Map<Cell, Cell>();
    const leaderOf = (gap: Cell): Cell => {
      let cell = gap;
      for (let next = leaders.get(cell); next !== undefined; next = leaders.get(cell)) {
        leaders.set(cell, leaders.get(next) ?? next);
        cell = next;
      }
      return cell;
    };
    const gaps = terms.map(({ axes }) => axes.filter((cell) => this.stateOf(cell) < 0));
    for (const [one, ...others] of gaps)
      for (const other of others) if (leaderOf(other) !== leaderOf(one)) leaders.set(leaderOf(other), leaderOf(one));
    const groups = new Map<Cell, Term[]>();
    for (const [index, [gap]] of gaps.entries())
      if (gap !== undefined) getOrAdd(groups, leaderOf(gap), () => []).push(terms[index]);
    return [...groups.values()];
  }
}
