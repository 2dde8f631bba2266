// What the kernels offer a score: a node with its parents, which is a family, and with each further parent.

export type FamilyKernelName =
  'startTerms' | 'indicateLevels' | 'fitFamily' | 'factorFamily' | 'shareSlices' | 'standBy';

export interface Helpers {
  /** The threads that share the work, with the calling one. */
  readonly size: number;
  /** Keeps the threads standing by for `work`, which had better give them no other job. No result depends on it. */
  during<Result>(work: () => Promise<Result>): Promise<Result>;
}

export interface ParentGains {
  readonly helpers: Helpers;
  /**
   * By variable, what it adds as a further parent. The entries of the family's own members mean nothing, and the next
   * call overwrites them all.
   */
  gainsOfEach(node: number, parents: readonly number[]): Float64Array;
}

/** Regressions of a variable's columns on those of its parents. */
export interface LinearFamilies {
  /** For each variable, its number of columns. They lie side by side. */
  widths: readonly number[];
  /** Of one coefficient. A gain is in log-likelihood less these prices, and one that is not above 0 may be given as 0. */
  price: number;
}

/** A fit is a log-likelihood of a node's column, given its parents' columns. The gains are in fit. */
export interface FamilyFits extends ParentGains {
  fit(node: number, parents: readonly number[]): number;
}

export interface FamilyKernels {
  /**
   * The likelihood is the greatest; or with `priorSize` the marginal one, under a prior that is spread evenly over the
   * cells. The columns must have no gaps. It is disposed of with the kernels.
   */
  families(priorSize?: number): FamilyFits;
}
