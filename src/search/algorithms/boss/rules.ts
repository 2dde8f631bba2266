// What the knowledge, the lags and the depth leave open to an order search.

import { ascending, range } from '../../../base/collections';
import { splitLag } from '../../../base/names';
import type { OrderedDag } from '../../../compute/orders';
import { Knowledge } from '../../../graph/knowledge';
import { presentRules } from '../../../graph/lags';

const FREE = 0;
const FORBIDDEN = 1;
/** The node is a parent whenever it comes earlier. */
const REQUIRED = 2;

export class ParentRules {
  readonly size: number;
  /** With lags, only what speaks of the present. */
  readonly knowledge: Knowledge;
  /** The nodes of earlier time steps, whose causes are out of view. They stay at the front of every order. */
  readonly past: readonly number[];
  /** A row of possible parents for each node. Empty if all are free. */
  readonly table: Uint8Array;
  /** The most parents that are required of one node. */
  readonly mostRequired: number = 0;

  constructor(
    knowledge: Knowledge,
    lags: number,
    /** Required parents may pass this. */
    readonly mostParents: number,
  ) {
    const { names, rules } = knowledge;
    const size = names.length;
    this.size = size;
    this.knowledge = lags > 0 ? new Knowledge(names, presentRules(rules)) : knowledge;
    this.past = lags > 0 ? range(size).filter((node) => splitLag(names[node]).lag > 0) : [];
    this.table = new Uint8Array(knowledge.isEmpty ? 0 : size * size);
    for (const node of this.past) this.table.fill(FORBIDDEN, node * size, (node + 1) * size);
    const mentioned = range(size).filter((node) => this.knowledge.mentioned[node]);
    for (const node of mentioned) {
      for (const parent of mentioned) {
        if (parent === node) continue;
        if (this.knowledge.opposes(parent, node)) this.table[node * size + parent] = FORBIDDEN;
        else if (this.knowledge.keeps(parent, node)) this.table[node * size + parent] = REQUIRED;
      }
      const required = mentioned.filter((parent) => this.requires(parent, node));
      this.mostRequired = Math.max(this.mostRequired, required.length);
    }
  }

  private ruleOn(parent: number, node: number): number {
    return this.table.length === 0 ? FREE : this.table[node * this.size + parent];
  }

  forbids(parent: number, node: number): boolean {
    return this.ruleOn(parent, node) === FORBIDDEN;
  }

  requires(parent: number, node: number): boolean {
    return this.ruleOn(parent, node) === REQUIRED;
  }

  mustPrecede(first: number, second: number): boolean {
    return this.requires(first, second) && this.forbids(second, first);
  }

  /** The same order with earlier tiers first, so that a search need not find them by itself. */
  byTiers(order: readonly number[]): number[] {
    if (this.table.length === 0) return [...order];
    const isOneWay = (from: number, to: number): boolean => this.forbids(to, from) && !this.forbids(from, to);
    const ranks = range(this.size).map((node) => order.filter((other) => isOneWay(other, node)).length);
    return order.toSorted((a, b) => ranks[a] - ranks[b]);
  }

  /** The same order, but with the past first and each required cause before its effect. */
  private legalOrder(order: readonly number[]): number[] {
    if (this.table.length === 0) return [...order];
    const placed = new Set<number>();
    const place = (node: number): void => {
      if (placed.has(node)) return;
      for (const other of order) if (this.mustPrecede(other, node)) place(other);
      placed.add(node);
    };
    for (const node of [...this.past, ...order]) place(node);
    return [...placed];
  }

  /** The nearest DAG that obeys the rules: with the required parents, and those given that the order and the rules allow. */
  legal({ order: wanted, parents: given }: OrderedDag): OrderedDag {
    const order = this.legalOrder(wanted);
    const places: number[] = [];
    for (const [place, node] of order.entries()) places[node] = place;
    const parents = given.map((own, node) => {
      const earlier = this.mostRequired > 0 ? order.slice(0, places[node]) : [];
      const required = earlier.filter((other) => this.requires(other, node));
      const free = own.filter((other) => places[other] < places[node] && this.ruleOn(other, node) === FREE);
      const room = Math.max(0, this.mostParents - required.length);
      return [...required, ...free.slice(0, room)].sort(ascending);
    });
    return { order, parents };
  }
}
