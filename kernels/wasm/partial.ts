import { correlationOf } from './correlation';
import { intAt, realAt, rowOf, setReal } from './memory';

/** As `SINGULAR` in src/numeric/matrix.ts. */
export const SINGULAR = 1e-10;

/**
 * The correlation of x and y given a set, or NaN if some of them are collinear. Every decision about a test is
 * made from this value, whichever kernel proposed the test. It needs (size + 2)² numbers of scratch.
 */
export function partialCorrelation(x: i32, y: i32, set: usize, size: i32, scratch: usize): f64 {
  const width = size + 2;
  for (let a = 0; a < width; a++) {
    const variable = a === 0 ? min(x, y) : a === 1 ? max(x, y) : intAt(set, a - 2);
    const row = rowOf(scratch, a, width);
    for (let b = 0; b < a; b++) {
      setReal(
        row,
        b,
        inline.always(correlationOf(variable, b === 0 ? min(x, y) : b === 1 ? max(x, y) : intAt(set, b - 2))),
      );
    }
    setReal(row, a, 1);
  }
  return inline.always(conditionOnRest(scratch, width));
}

/** The same for the first two variables of a correlation matrix, whose lower triangle it overwrites. */
export function conditionOnRest(scratch: usize, width: i32): f64 {
  for (let pivot = width - 1; pivot >= 2; pivot--) {
    const pivotRow = rowOf(scratch, pivot, width);
    const variance = realAt(pivotRow, pivot);
    if (!(variance > SINGULAR)) return NaN;
    const inverse = 1 / variance;
    for (let a = 0; a < pivot; a++) {
      const row = rowOf(scratch, a, width);
      const weight = realAt(pivotRow, a) * inverse;
      for (let b = 0; b <= a; b++) setReal(row, b, realAt(row, b) - weight * realAt(pivotRow, b));
    }
  }
  const first = realAt(scratch, 0);
  const second = realAt(scratch, width + 1);
  return first > SINGULAR && second > SINGULAR ? realAt(scratch, width) / Math.sqrt(first * second) : NaN;
}
