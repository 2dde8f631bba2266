// Jacobi (1846), for small symmetric matrices: Golub and Van Loan (2013), "Matrix Computations", 8.5.

import { range } from '../base/collections';
import type { Matrix } from './matrix';
import { subsets } from './subsets';

const MOST_SWEEPS = 60;

/** The eigenvalues, largest first. */
export function eigenvalues({ size, values }: Matrix): number[] {
  const a = values.slice();
  const rotate = (first: number, second: number, step: number, cos: number, sin: number): void => {
    for (let offset = 0; offset < size * step; offset += step) {
      const [x, y] = [a[first + offset], a[second + offset]];
      [a[first + offset], a[second + offset]] = [cos * x - sin * y, sin * x + cos * y];
    }
  };
  for (let [sweep, moved] = [0, true]; moved && sweep < MOST_SWEEPS; sweep++) {
    moved = false;
    for (const [p, q] of subsets(range(size), 2)) {
      if (Math.abs(a[p * size + q]) <= 1e-18) continue;
      const tau = (a[q * size + q] - a[p * size + p]) / (2 * a[p * size + q]);
      const tan = (tau < 0 ? -1 : 1) / (Math.abs(tau) + Math.hypot(1, tau));
      const cos = 1 / Math.hypot(1, tan);
      rotate(p, q, size, cos, tan * cos);
      rotate(p * size, q * size, 1, cos, tan * cos);
      moved = true;
    }
  }
  return range(size)
    .map((index) => a[index * size + index])
    .sort((x, y) => y - x);
}
