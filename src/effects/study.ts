// What an estimator of an effect is given, and what it hands back. It knows columns of numbers, and no graph or file.

/** A measurement, or a category whose values are the positions of its levels. */
export interface Variable {
  name: string;
  values: Float64Array;
  levels?: readonly string[];
}

/** A further column for the models: a product of whole powers of the exposure and the set. */
export type Product = readonly { name: string; power: number }[];

export type Scale = 'difference' | 'ratio' | 'odds-ratio';

/** Complete rows, none of which weighs 0. */
export interface Study {
  rows: number;
  /** Sampling weights, whose unit is immaterial. Absent if all are 1. */
  weights?: Float64Array;
  /** How often each row occurs. Absent if all are 1. */
  counts?: Float64Array;
  exposure: Variable;
  /** The two of the exposure's `values` that are compared. A slope for one unit goes from 0 to 1. */
  from: number;
  to: number;
  /** A measurement, or 1 for the event and 0 otherwise. */
  outcome: Variable;
  isBinary: boolean;
  /** The adjustment set, in order of name. */
  given: readonly Variable[];
  terms: readonly Product[];
  scale: Scale;
  target: 'all' | 'treated';
  errors: 'classical' | 'robust';
  /** Of the interval. */
  level: number;
}

/** Each pair is for `from` and then for `to`. */
export interface Overlap {
  least: number;
  most: number;
  effectiveRows: [number, number];
  /** The share of each arm's weight in each of 20 equal stretches of the propensity, from 0 to 1. */
  shares: [number[], number[]];
}

/** Standardised differences between the arms, without and with the weights. */
export interface Balance {
  name: string;
  level?: string;
  before: number;
  after: number;
}

export interface Estimate {
  estimate: number;
  /** For a ratio, that of its logarithm. */
  standardError: number;
  interval: [number, number];
  means?: [number, number];
  overlap?: Overlap;
  balance?: Balance[];
  eValue?: { estimate: number; interval: number };
  robustness?: { partialR2: number; estimate: number; interval: number };
  firstStageF?: number;
}
