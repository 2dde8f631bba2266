// The rank of a cross-correlation matrix: Bartlett (1941), "The statistical significance of canonical correlations".
// Ranks show separation among latent variables: Sullivant, Talaska and Draisma (2010), "Trek separation for Gaussian
// graphical models".

import type { Measure } from '../../compute/batch';
import type { Block } from '../../data/blocks';
import { dot } from '../../data/moments';
import { eigenvalues } from '../../numeric/eigen';
import { Cholesky, Matrix } from '../../numeric/matrix';
import type { Correlation } from '../../numeric/stacked-regression';
import { chiSquareTail } from '../../numeric/tails';
import type { IndependenceTest } from './independence-test';
import { plainTest } from './independence-test';

/** Added to the diagonals, so that a column on both sides does no harm. */
const RIDGE = 1e-6;

export class RankTest {
  constructor(
    private readonly correlation: Correlation,
    private readonly rows: number,
  ) {}

  private factorOf(columns: readonly number[]): Cholesky {
    const factor = new Cholesky();
    for (const [index, column] of columns.entries())
      factor.add(columns.slice(0, index).map((other) => this.correlation(other, column) / (1 + RIDGE)));
    return factor;
  }

  private squaredCanonicalCorrelations(left: readonly number[], right: readonly number[]): number[] {
    if (left.length > right.length) return this.squaredCanonicalCorrelations(right, left);
    const [leftFactor, rightFactor] = [this.factorOf(left), this.factorOf(right)];
    const half = right.map((b) =>
      leftFactor.forward(left.map((a) => (a === b ? 1 : this.correlation(a, b)) / (1 + RIDGE))),
    );
    const whitened = left.map((_, a) => rightFactor.forward(half.map((column) => column[a])));
    return eigenvalues(Matrix.symmetric(left.length, (a, b) => dot(whitened[a], whitened[b]))).map((value) =>
      Math.max(0, Math.min(1 - 1e-15, value)),
    );
  }

  /** Entry r tests "the rank is at most r". */
  measures(left: readonly number[], right: readonly number[]): Measure[] {
    const squares = this.squaredCanonicalCorrelations(left, right);
    const scale = this.rows - 1 - (left.length + right.length + 1) / 2;
    return squares.map((_, rank) => ({
      statistic: scale > 0 ? squares.slice(rank).reduce((sum, square) => sum - scale * Math.log1p(-square), 0) : NaN,
      df: (left.length - rank) * (right.length - rank),
    }));
  }

  /** The least rank that is not rejected. */
  estimate(left: readonly number[], right: readonly number[], alpha: number): number {
    const measures = this.measures(left, right);
    const rank = measures.findIndex(
      ({ statistic, df }) => !Number.isNaN(statistic) && chiSquareTail(statistic, df) > alpha,
    );
    return rank < 0 ? measures.length : rank;
  }
}

/** Each given block lends half of its columns to each side, and an observed variable stands on both. */
export function blockTest(ranks: RankTest, blocks: readonly Block[]): IndependenceTest {
  const half = ({ columns }: Block, parity: number): number[] =>
    columns.length === 1 ? columns : columns.filter((_, index) => index % 2 === parity);
  return plainTest({
    deepest: Infinity,
    measure(x, y, set) {
      const given = Array.from(set, (variable) => blocks[variable]);
      const [left, right] = [Math.min(x, y), Math.max(x, y)].map((end, side) => [
        ...blocks[end].columns,
        ...given.flatMap((block) => half(block, 1 - side)),
      ]);
      const total = given.reduce((sum, { columns, rank }) => sum + (columns.length === 1 ? 1 : rank), 0);
      return (
        (given.some(isTooSmallToGive) ? undefined : ranks.measures(left, right)[total]) ?? { statistic: NaN, df: 0 }
      );
    },
    pValue: chiSquareTail,
  });
}

export function isTooSmallToGive({ columns, rank }: Block): boolean {
  return columns.length > 1 && columns.length < 2 * rank;
}
