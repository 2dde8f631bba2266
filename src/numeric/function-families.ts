// Functions of one column that have a mean of 0 and are orthogonal over its rows, as few numbers from which a kernel makes them.
import { range } from '../base/collections';

export interface Family {
  /**
   * With polynomials, each function is (a · value + b) times the last, plus c times the one before, from the constant 1.
   * With contrasts, function j is a where the value is j, b where it is more, and 0 elsewhere.
   */
  kind: 'polynomials' | 'contrasts';
  values: Float64Array;
  coefficients: [a: number, b: number, c: number][];
}

/** A polynomial that is smaller before it is scaled is rounding error: the column has no more different values. */
const LEAST_NORM = 1e-7;

/**
 * Up to `most` polynomials, by the procedure of Stieltjes: Gautschi (1982), "On generating orthogonal polynomials".
 * `weightOf` gives the root mean square of each degree.
 */
export function polynomialsIn(values: Float64Array, most: number, weightOf = (_degree: number): number => 1): Family {
  const rows = values.length;
  const coefficients: Family['coefficients'] = [];
  let [last, before] = [new Float64Array(rows).fill(1), new Float64Array(rows)];
  let [lastNorm, lastWeight, weightBefore] = [0, 1, 1];
  for (let degree = 1; degree <= most; degree++) {
    let centre = 0;
    for (let row = 0; row < rows; row++) centre += values[row] * last[row] * last[row];
    centre /= rows;
    const next = before;
    let squares = 0;
    for (let row = 0; row < rows; row++) {
      next[row] = (values[row] - centre) * last[row] - lastNorm * before[row];
      squares += next[row] * next[row];
    }
    const norm = Math.sqrt(squares / rows);
    if (norm < LEAST_NORM) break;
    for (let row = 0; row < rows; row++) next[row] /= norm;

    const weight = weightOf(degree);
    const slope = weight / (lastWeight * norm);
    coefficients.push([slope, -centre * slope, (-lastNorm * weight) / (weightBefore * norm)]);
    [before, last] = [last, next];
    [lastNorm, weightBefore, lastWeight] = [norm, lastWeight, weight];
  }
  return { kind: 'polynomials', values, coefficients };
}

/** Helmert's contrasts of each level with all the later ones. `values` number the levels from 0, and `counts` are their rows. */
export function contrastsOf(values: Float64Array, counts: readonly number[]): Family {
  let later = values.length;
  const coefficients = range(counts.length - 1).map((level): [number, number, number] => {
    const own = counts[level];
    later -= own;
    const scale = Math.sqrt(values.length / (own * later * (own + later)));
    return [later * scale, -own * scale, 0];
  });
  return { kind: 'contrasts', values, coefficients };
}
