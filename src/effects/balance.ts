// Standardised differences between the arms, without and with the weights, after Austin and Stuart (2015), "Moving
// towards best practice when using inverse probability of treatment weighting".
import type { Frame } from './frame';
import { inStretches, sumOf } from './rows';
import type { Balance, Study, Variable } from './study';
import type { Weighting } from './weighting';

/** Sums over the rows of one arm: of the masses or of a column times them, without and with the weights. */
interface Sums {
  plain: number;
  weighted: number;
  squares: number;
}

/** The rows of one arm within a stretch, with their masses. */
interface Members {
  rows: Int32Array;
  plain: Float64Array;
  weighted: Float64Array;
}

/** Adds up one variable. It has sums for each arm, and in those for each level, or just once for a measurement. */
interface Tally {
  sums: Sums[][];
  add(arm: number, members: Members): void;
}

function membersOf({ arms, factors, matrix: { masses } }: Weighting, arm: number, start: number, end: number): Members {
  const rows = new Int32Array(end - start + 1);
  let count = 0;
  for (let row = start; row < end; row++) {
    rows[count] = row;
    count += Number(arms[row] === arm);
  }
  const [plain, weighted] = [new Float64Array(count), new Float64Array(count)];
  for (let index = 0; index < count; index++) {
    plain[index] = masses[rows[index]];
    weighted[index] = plain[index] * factors[rows[index]];
  }
  return { rows: rows.subarray(0, count), plain, weighted };
}

function addLevels(sums: Sums[], values: Float64Array, { rows, plain, weighted }: Members): void {
  for (let index = 0; index < rows.length; index++) {
    const own = sums[values[rows[index]] | 0];
    own.plain += plain[index];
    own.weighted += weighted[index];
    own.squares = own.plain;
  }
}

function addMeasurement(sums: Sums, values: Float64Array, shift: number, scale: number, members: Members): void {
  let { plain, weighted, squares } = sums;
  const { rows, plain: masses, weighted: tilted } = members;
  for (let index = 0; index < rows.length; index++) {
    const value = (values[rows[index]] - shift) * scale;
    plain += masses[index] * value;
    weighted += tilted[index] * value;
    squares += masses[index] * value * value;
  }
  Object.assign(sums, { plain, weighted, squares });
}

function tallyOf(variable: Variable, frame: Frame): Tally {
  const { values, levels } = variable;
  const sums = [0, 1].map(() => (levels ?? ['']).map((): Sums => ({ plain: 0, weighted: 0, squares: 0 })));
  if (levels) return { sums, add: (arm, members) => addLevels(sums[arm], values, members) };
  const { mean, fromMean } = frame.spreadOf(variable);
  return { sums, add: (arm, members) => addMeasurement(sums[arm][0], values, mean, 1 / fromMean, members) };
}

/** Both lists are by arm. */
function differences(
  sums: readonly Sums[],
  totals: readonly Omit<Sums, 'squares'>[],
): Pick<Balance, 'before' | 'after'> {
  const means = sums.map(({ plain }, arm) => plain / totals[arm].plain);
  const weightedMeans = sums.map(({ weighted }, arm) => weighted / totals[arm].weighted);
  const variances = sums.map(({ squares }, arm) => squares / totals[arm].plain - means[arm] ** 2);
  const deviation = Math.sqrt((variances[0] + variances[1]) / 2);
  return { before: (means[1] - means[0]) / deviation, after: (weightedMeans[1] - weightedMeans[0]) / deviation };
}

export async function balanceOf(weighting: Weighting, { rows, given }: Study): Promise<Balance[]> {
  const { frame, control } = weighting.matrix;
  const tallies = given.map((variable) => tallyOf(variable, frame));
  const totals = [0, 1].map(() => ({ plain: 0, weighted: 0 }));
  await inStretches(rows, control, (start, end) => {
    for (const [arm, total] of totals.entries()) {
      const members = membersOf(weighting, arm, start, end);
      total.plain += sumOf(members.plain);
      total.weighted += sumOf(members.weighted);
      for (const tally of tallies) tally.add(arm, members);
    }
  });
  return given.flatMap(({ name, levels }, index): Balance[] => {
    const [from, to] = tallies[index].sums;
    if (!levels) return [{ name, ...differences([from[0], to[0]], totals) }];
    const occurring = [...levels.keys()].filter((level) => from[level].plain + to[level].plain > 0);
    if (occurring.length === 1) return [{ name, level: levels[occurring[0]], before: 0, after: 0 }];
    return occurring.map((level) => ({ name, level: levels[level], ...differences([from[level], to[level]], totals) }));
  });
}
