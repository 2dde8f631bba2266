// Meek (1995), "Causal inference and causal explanation with background knowledge".
import type { Pdag } from './pdag';

export interface MeekStep {
  rule: 1 | 2 | 3 | 4;
  from: number;
  to: number;
  /** The other nodes of the rule's pattern. */
  via: number[];
}

export interface MeekPolicy {
  /** Whether an unshielded triple may be relied on not to be a collider. */
  isNoncollider?(a: number, middle: number, b: number): boolean;
  /** Asked before each step; a refused step is not taken. */
  accept?(step: MeekStep): boolean;
}

/** The rule, if any, that directs the undirected edge `from -- to` that way. */
function ruleFor(graph: Pdag, from: number, to: number, policy: MeekPolicy): MeekStep | undefined {
  const { skeleton } = graph;
  const passesThrough = (a: number, b: number): boolean =>
    !skeleton.adjacent(a, b) && (policy.isNoncollider?.(a, from, b) ?? true);

  const cause = graph.parents(from).find((parent) => passesThrough(parent, to));
  if (cause !== undefined) return { rule: 1, from, to, via: [cause] };

  const shared = graph.parents(to).filter((parent) => skeleton.adjacent(from, parent));
  const between = shared.find((parent) => graph.directs(from, parent));
  if (between !== undefined) return { rule: 2, from, to, via: [between] };

  const beside = shared.filter((parent) => graph.joins(from, parent));
  for (const first of beside) {
    const second = beside.find((other) => other > first && passesThrough(first, other));
    if (second !== undefined) return { rule: 3, from, to, via: [first, second] };
  }
  for (const parent of shared) {
    const before = graph.parents(parent).find((other) => graph.joins(from, other) && passesThrough(other, to));
    if (before !== undefined) return { rule: 4, from, to, via: [before, parent] };
  }
  return undefined;
}

/** Applies the four rules until none fires, looking again only near each new arrow. The order is fixed. */
export function applyMeekRules(graph: Pdag, policy: MeekPolicy = {}): void {
  const { offsets, neighbors, twins } = graph.skeleton;
  const waiting = new Uint8Array(graph.skeleton.size);
  const queue: number[] = [];
  const revisit = (node: number): void => {
    if (!waiting[node]) queue.push(node);
    waiting[node] = 1;
  };
  const tryDirecting = (from: number, to: number, slot: number): void => {
    const step = graph.isUndirected(slot) ? ruleFor(graph, from, to, policy) : undefined;
    if (!step || policy.accept?.(step) === false) return;
    graph.heads[slot] = 1;
    revisit(from);
    revisit(to);
    for (let next = offsets[to]; next < offsets[to + 1]; next++) if (graph.isOut(next)) revisit(neighbors[next]);
  };
  graph.skeleton.forEachSlot((node, _neighbor, slot) => {
    if (graph.isIn(slot)) revisit(node);
  });
  for (const node of queue) {
    waiting[node] = 0;
    for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
      tryDirecting(node, neighbors[slot], slot);
      tryDirecting(neighbors[slot], node, twins[slot]);
    }
  }
}

/** Why a step had to be taken, for a person; `name` spells a node. */
export function explainMeekStep({ rule, from, to, via }: MeekStep, name: (node: number) => string): string {
  const [a, b, c, d] = [from, to, ...via].map(name);
  const because = {
    1: `${c} -> ${a}, and ${a} is no collider between ${c} and ${b}`,
    2: `${a} -> ${c} -> ${b}, so the other way would close a cycle`,
    3: `${c} -> ${b} <- ${d}, and ${a} is no collider between ${c} and ${d}`,
    4: `${c} -> ${d} -> ${b}, and ${a} is no collider between ${c} and ${b}`,
  };
  return `Meek's rule ${rule}: ${because[rule]}`;
}
