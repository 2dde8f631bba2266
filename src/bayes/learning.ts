// Counting, with a Dirichlet weight on each row: Spiegelhalter and Lauritzen (1990), "Sequential updating of conditional
// probabilities on directed graphical structures".

import { range } from '../base/collections';
import type { Sizes } from './factor';
import { normalizedRows, sizeOfAll } from './factor';

/** A table with the number of cases that each row is worth. */
export interface Experienced {
  values: Float64Array;
  experience: Float64Array;
}

/** Uniform rows, with a count of 1 for each state. */
export function freshTable(rows: number, states: number): Experienced {
  return { values: new Float64Array(rows * states).fill(1 / states), experience: new Float64Array(rows).fill(states) };
}

/** Adds weighted counts, one for each entry. Gives nothing if unlearning would take a count below 0. */
export function revised({ values, experience }: Experienced, counts: Float64Array): Experienced | undefined {
  const states = values.length / experience.length;
  const result = { values: values.slice(), experience: experience.slice() };
  for (let row = 0; row < experience.length; row++) {
    const added = counts.subarray(row * states, (row + 1) * states);
    if (added.every((count) => count === 0)) continue;
    const sums = added.map((count, state) => count + values[row * states + state] * experience[row]);
    if (sums.some((sum) => sum < -1e-6 * (1 + experience[row]))) return undefined;
    result.experience[row] = Math.max(
      0,
      added.reduce((total, count) => total + count, experience[row]),
    );
    result.values.set(
      normalizedRows(
        sums.map((sum) => Math.max(0, sum)),
        states,
      ),
      row * states,
    );
  }
  return result;
}

/** `columns` holds a state for each case, or -1, for each parent and then the node. A case with a gap is skipped. */
export function countCases(columns: readonly Int32Array[], sizes: Sizes, weights: Float64Array): Float64Array {
  const counts = new Float64Array(sizeOfAll(range(sizes.length), sizes));
  for (let row = 0; row < weights.length; row++) {
    let index = 0;
    for (let axis = 0; axis < columns.length && index >= 0; axis++)
      index = columns[axis][row] < 0 ? -1 : index * sizes[axis] + columns[axis][row];
    if (index >= 0) counts[index] += weights[row];
  }
  return counts;
}
