// What the kernels offer a search over orders by the Gaussian score.
import type { Control } from '../base/control';

/** An order with each node's parents, all of which come before it. */
export interface OrderedDag {
  order: readonly number[];
  /** Ascending. */
  parents: readonly (readonly number[])[];
}

export interface ScoredDag extends OrderedDag {
  /** Comparable only among the results of one climber. */
  score: number;
}

/** Two nodes that trade places. */
export type Kick = readonly [number, number];

/** Each method ends early, with a DAG that obeys the rules, once the deadline has passed. */
export interface Climber {
  /** Chooses parents, beginning with those given, and moves nodes until no move helps. The start must obey the rules. */
  climb(start: OrderedDag): Promise<ScoredDag>;
  /** Makes each kick and climbs from there, and takes back those that end worse. */
  kick(start: ScoredDag, kicks: readonly Kick[]): Promise<ScoredDag>;
  dispose(): void;
}

export interface OrderProblem {
  /** For each node a row with a byte for each parent: 0 free, 1 forbidden, 2 required if it is earlier. Empty if all are free. */
  table: Uint8Array;
  /** The places before this one never change. */
  firstMovable: number;
  mostParents: number;
  /** The most parents that the table requires of one node, which may pass `mostParents`. */
  mostRequired: number;
  /** What the score charges for a parent. */
  price: number;
  /** A node slides no further once the score has fallen by this. */
  patience: number;
}

export interface OrderKernels {
  /** Each variable in turn is the one that those before it explain best. */
  firstOrder(control: Control): Promise<number[]>;
  climber(problem: OrderProblem, control: Control): Climber;
}
