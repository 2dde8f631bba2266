// Counting, with a Dirichlet weight on each row: Spiegelhalter and Lauritzen (1990), "Sequential updating of conditional
// probabilities on directed graphical structures".

import { range } from '../base/collections';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { normalizedRows } from './factor';
import type { Link, SliceTable } from './unroll';

/** A table with the number of cases that each row is worth. */
export interface Experienced {
  values: Float64Array;
  experience: Float64Array;
}

/** What the cases say of one node. */
export interface Observations {
  /** A state for each case, or -1. */
  states: Int32Array;
  /** By case, the likelihoods of a value that leaves several states open. */
  uncertain: ReadonlyMap<number, Float64Array>;
}

export interface LearningNode extends Observations {
  name: string;
  size: number;
  /** A lag counts cases back: the cases of a lagged network are its steps in time. */
  parents: readonly Link[];
  /** A decision is a condition of its case, and has no probabilities to learn. */
  isDecision: boolean;
  /** As it stands. NaN is not filled in. */
  table?: Float64Array;
  /** The table for the first step of a lagged network, which is never learned. */
  first?: SliceTable;
  /** What counts are added to. A node without it keeps its table. */
  prior?: Experienced;
}

export interface Learned {
  /** By node, of those for which some case counted. */
  tables: Map<number, Experienced>;
  /** How many cases counted for some table. */
  cases: number;
}

/** Uniform rows, with the same count for each state. */
export function freshTable(rows: number, states: number, count: number): Experienced {
  return {
    values: new Float64Array(rows * states).fill(1 / states),
    experience: new Float64Array(rows).fill(count * states),
  };
}

/** The rows that have experience, and fresh ones in place of the others. */
export function priorOf({ values, experience }: Experienced, count: number): Experienced {
  const states = values.length / experience.length;
  const prior = freshTable(experience.length, states, count);
  for (const row of range(experience.length)) {
    const own = values.subarray(row * states, (row + 1) * states);
    if (Number.isNaN(own[0]) || Number.isNaN(experience[row])) continue;
    prior.values.set(own, row * states);
    prior.experience[row] = experience[row];
  }
  return prior;
}

/** Adds weighted counts, one for each entry, to the table of the node `name`. */
export function revised({ values, experience }: Experienced, counts: Float64Array, name: string): Experienced {
  const states = values.length / experience.length;
  const result = { values: values.slice(), experience: experience.slice() };
  for (let row = 0; row < experience.length; row++) {
    const added = counts.subarray(row * states, (row + 1) * states);
    if (added.every((count) => count === 0)) continue;
    const sums = added.map((count, state) => count + values[row * states + state] * experience[row]);
    if (sums.some((sum) => sum < -1e-6 * (1 + experience[row])))
      throw new Fault(
        'bad-cases',
        `Unlearning these cases would take more from the table of ${spell(name)} than it has learned.`,
        [name],
      );
    const total = added.reduce((sum, count) => sum + count, experience[row]);
    const kept = sums.map((sum) => Math.max(0, sum));
    result.experience[row] = Math.max(0, total);
    result.values.set(normalizedRows(kept, states), row * states);
  }
  return result;
}

/** The entry of a node's table that a case falls in, or -1 if it lacks the node or a parent. */
function entryOf(nodes: readonly LearningNode[], family: readonly Link[], row: number): number {
  let entry = 0;
  for (const { node, lag } of family) {
    const state = nodes[node].states[row - lag];
    if (state < 0) return -1;
    entry = entry * nodes[node].size + state;
  }
  return entry;
}

export interface Counted extends Learned {
  /** By node, how many cases were skipped for a gap. */
  skipped: Map<number, number>;
}

/** How many cases a row of this weight stands for. */
export type CaseCount = (weight: number) => number;

export const ONE_CASE: CaseCount = () => 1;

/**
 * A case counts for a node only if it has the node and all its parents. If the cases are several series, `steps` says
 * how far into its own each is.
 */
export function learnByCounting(
  nodes: readonly LearningNode[],
  weights: Float64Array,
  steps?: Int32Array,
  casesIn = ONE_CASE,
): Counted {
  const learned: Counted = { tables: new Map(), skipped: new Map(), cases: 0 };
  const used = new Uint8Array(weights.length);
  for (const [node, { name, parents, prior }] of nodes.entries()) {
    if (!prior) continue;
    const family = [...parents, { node, lag: 0 }];
    const reach = family.reduce((most, { lag }) => Math.max(most, lag), 0);
    const counts = new Float64Array(prior.values.length);
    let skipped = 0;
    for (let row = reach; row < weights.length; row++) {
      if (weights[row] === 0 || (steps && steps[row] < reach)) continue;
      const entry = entryOf(nodes, family, row);
      if (entry < 0) skipped += casesIn(weights[row]);
      else {
        counts[entry] += weights[row];
        used[row] = 1;
      }
    }
    if (counts.every((count) => count === 0)) continue;
    learned.tables.set(node, revised(prior, counts, name));
    learned.skipped.set(node, skipped);
  }
  return { ...learned, cases: weights.reduce((sum, weight, row) => (used[row] ? sum + casesIn(weight) : sum), 0) };
}

/** Cases as both methods take them. */
export interface Arranged {
  nodes: readonly LearningNode[];
  weights: Float64Array;
  steps?: Int32Array;
}

/** The cases in the order of `runs`, each of which is a series of its own. */
export function inRuns({ nodes, weights }: Arranged, runs: readonly number[][]): Arranged {
  const order = runs.flat();
  const positions = new Int32Array(order.length);
  for (const [position, row] of order.entries()) positions[row] = position;
  return {
    nodes: nodes.map((node) => ({
      ...node,
      states: Int32Array.from(order, (row) => node.states[row]),
      uncertain: new Map([...node.uncertain].map(([row, likelihoods]) => [positions[row], likelihoods])),
    })),
    weights: Float64Array.from(order, (row) => weights[row]),
    steps: Int32Array.from(runs.flatMap(({ length }) => range(length))),
  };
}
