import erfcinv from '@stdlib/math-base-special-erfcinv';

export function normalQuantile(u: number): number {
  return -Math.SQRT2 * erfcinv(2 * u);
}
