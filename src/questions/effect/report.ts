// The JSON of an answer to `effect`.
import type { Notice } from '../../base/notice';
import type { Estimate, Scale, Study } from '../../effects/study';

export const METHODS = ['regression', 'standardize', 'ipw', 'aipw', 'iv', 'front-door', 'formula'] as const;

export type Method = (typeof METHODS)[number];

/** Two values of the exposure, as they stand in the data or the question. */
export type Compared = [from: string, to: string];

export interface Effect extends Estimate {
  /** The adjustment set. `null` where no causal path leads to the outcome, so that nothing was estimated. */
  given: string[] | null;
  /** Only where the entries differ in what they compare. */
  contrast?: Compared;
  instruments?: string[];
  mediators?: string[];
  /** What `method = formula` evaluated, as `identify` spells it. */
  formula?: string;
}

export interface EffectReport {
  /** One entry; or one for each set of parents in a class; or one for each level against the first. */
  effects: Effect[];
  /** The rows of the file that were used, and those that lacked a value. */
  rows: number;
  dropped: number;
  /** How many cases the rows stand for, where a column counts them. */
  cases?: number;
  method: Method;
  scale: Scale;
  /** Absent for a slope per unit. */
  contrast?: Compared;
  /** The outcome's value that counts as 1, unless the outcome was taken as numbers. */
  event?: string;
  exposure: string;
  outcome: string;
  /** Whether the outcome has two values, or an `event` was given. */
  isBinary: boolean;
  target: Study['target'];
  errors: Study['errors'];
  level: number;
  /** Each as in `age^2` or `arm*age`. */
  terms: string[];
  /** The columns of sampling weights and of counts. */
  weight?: string;
  count?: string;
  /** What was compared, on which scale, in whom and by which method, with the estimate and its interval. */
  sentence: string;
  notices: Notice[];
}
