// What the search over orders asks of the code that moves nodes, which the Gaussian score has a kernel for.

/** An order with each node's parents, all of which come before it. */
export interface OrderedDag {
  order: readonly number[];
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
  /** Chooses parents, beginning with those given, and moves nodes until no move helps. */
  climb(start: OrderedDag): Promise<ScoredDag>;
  /** Makes each kick in turn and climbs from there, and takes back those that end worse. */
  kick(start: ScoredDag, kicks: readonly Kick[]): Promise<ScoredDag>;
  dispose(): void;
}
