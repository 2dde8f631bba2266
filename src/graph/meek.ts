// Meek (1995), "Causal inference and causal explanation with background knowledge".
import { range } from '../base/collections';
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

/** Whether a node has a parent and an undirected edge. Until an arrow is drawn, no rule can start at any other. */
function isFrontier({ heads, skeleton }: Pdag, node: number): boolean {
  const { offsets, twins } = skeleton;
  let hasParent = false;
  let hasUndirected = false;
  for (let slot = offsets[node]; slot < offsets[node + 1]; slot++) {
    if (heads[slot] === 1) continue;
    if (heads[twins[slot]] === 1) hasParent = true;
    else hasUndirected = true;
  }
  return hasParent && hasUndirected;
}

/** The steps that the rules call for, looking again only near each one that the caller has drawn. */
function* meekSteps(graph: Pdag, policy: MeekPolicy): Generator<MeekStep> {
  const { offsets, neighbors, twins, size } = graph.skeleton;
  const queue = range(size).filter((node) => isFrontier(graph, node));
  const waiting = new Uint8Array(size);
  for (const node of queue) waiting[node] = 1;
  const revisit = (node: number): void => {
    if (!waiting[node]) queue.push(node);
    waiting[node] = 1;
  };
  for (const node of queue) {
    waiting[node] = 0;
    for (let edge = offsets[node]; edge < offsets[node + 1]; edge++) {
      if (!graph.isUndirected(edge)) continue;
      for (const slot of [edge, twins[edge]]) {
        const step = ruleFor(graph, neighbors[twins[slot]], neighbors[slot], policy);
        if (step) yield step;
        if (!step || graph.isUndirected(slot)) continue;
        revisit(step.from);
        revisit(step.to);
        for (let next = offsets[step.to]; next < offsets[step.to + 1]; next++)
          if (graph.isOut(next)) revisit(neighbors[next]);
        break;
      }
    }
  }
}

/** Applies the four rules until none fires. The order is fixed. */
export function applyMeekRules(graph: Pdag, policy: MeekPolicy = {}): void {
  for (const step of meekSteps(graph, policy)) if (policy.accept?.(step) !== false) graph.addHead(step.from, step.to);
}

export function firstMeekStep(graph: Pdag): MeekStep | undefined {
  return meekSteps(graph, {}).next().value;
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
