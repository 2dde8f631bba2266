// Counting for scores: a node's cells with its parents.

export type FamilyKernelName = 'startTerms' | 'indicateLevels' | 'fitFamily' | 'fitWithEach';

/** A fit is a log-likelihood of a node's column, given its parents' columns. */
export interface FamilyFits {
  fit(node: number, parents: readonly number[]): number;
  /** By variable, the fit with that one as a further parent. The entries of the family's own members mean nothing. */
  fitsWithEach(node: number, parents: readonly number[]): Float64Array;
}

export interface FamilyKernels {
  /**
   * The likelihood is the greatest; or with `priorSize` the marginal one, under a prior that is spread evenly over the
   * cells. The columns must have no gaps. It is disposed of with the kernels.
   */
  families(priorSize?: number): FamilyFits;
}
