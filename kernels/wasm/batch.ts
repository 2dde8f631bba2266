// Runs a list of tests, laid out as `TestBatch` in src/compute/batch.ts describes.
import { useCategories } from './categories';
import { statisticAt } from './chi-square';
import { useCorrelations } from './correlation';
import { allowUpperBounds, countStatistic, freedom } from './counts';
import { useColumns } from './glm/columns';
import { allowRoughAbove, regressionFreedom, regressionStatistic } from './glm/symmetric-test';
import { useGaps } from './kept-rows';
import { addTests, intAt, realAt, setInt, setReal, shouldStop } from './memory';
import { partialCorrelation } from './partial';
import { testwiseZ } from './testwise';

const GROUP_FIELDS = 6;
const PEARSON = 1;
const PLAIN_FREEDOM = 2;
const CORRELATION = 4;
const TESTWISE = 8;
const REGRESSION = 16;

/**
 * Whether a χ² statistic lies well below the normal quantile `z`.
 * It only spares later tests: the caller decides, and asks again for any that it still needs.
 */
function seemsIndependent(statistic: f64, df: f64, z: f64): bool {
  return df > 0 && statistic < statisticAt(z, df);
}

function use(header: usize, method: i32): void {
  if (method === CORRELATION) useCorrelations(header);
  else if (method === TESTWISE) useGaps(header);
  else if (method === REGRESSION) useColumns(header);
  else useCategories(header);
}

function measure(x: i32, y: i32, set: usize, size: i32, scratch: usize, method: i32): f64 {
  if (method === CORRELATION) return partialCorrelation(x, y, set, size, scratch);
  if (method === TESTWISE) return testwiseZ(x, y, set, size, scratch);
  if (method === REGRESSION) return regressionStatistic(x, y, set, size, scratch);
  return countStatistic(x, y, set, size, scratch, (method & PEARSON) !== 0, (method & PLAIN_FREEDOM) !== 0);
}

/** Those of the test that was measured last. */
function freedomOf(method: i32): f64 {
  if (method === REGRESSION) return regressionFreedom;
  return method === CORRELATION || method === TESTWISE ? 0 : freedom;
}

/** One test, outside any job. It leaves the degrees of freedom at the start of the scratch area. */
export function runTest(scratch: usize, header: usize, method: i32, x: i32, y: i32, set: usize, size: i32): f64 {
  use(header, method);
  allowRoughAbove(Infinity);
  const statistic = measure(x, y, set, size, scratch, method);
  setReal(scratch, 0, freedomOf(method));
  return statistic;
}

/** `batch` holds the number of groups, the groups for each task, and the addresses of its arrays. */
export function runTests(task: i32, scratch: usize, header: usize, batch: usize, method: i32, stopBelow: f64): void {
  use(header, method);
  allowRoughAbove(stopBelow > -Infinity ? max(stopBelow, 0) : Infinity);
  const share = intAt(batch, 1);
  const members = intAt(batch, 3) as usize;
  const statistics = intAt(batch, 4) as usize;
  const freedoms = intAt(batch, 5) as usize;
  let done = 0;
  for (let index = task * share; index < min(intAt(batch, 0), (task + 1) * share); index++) {
    const group = (intAt(batch, 2) as usize) + (((index * GROUP_FIELDS) as usize) << 2);
    const x = intAt(group, 0);
    const y = intAt(group, 1);
    const size = intAt(group, 2);
    for (let offset = 0; offset < intAt(group, 4) && !shouldStop(); offset++) {
      const test = intAt(group, 3) + offset;
      const set = members + (((intAt(group, 5) + offset * size) as usize) << 2);
      done++;
      const statistic = measure(x, y, set, size, scratch, method);
      setReal(statistics, test, statistic);
      const df = freedomOf(method);
      setReal(freedoms, test, df);
      if (stopBelow === -Infinity) continue;
      if (method === TESTWISE ? abs(statistic) < stopBelow : seemsIndependent(statistic, df, stopBelow)) break;
    }
  }
  addTests(done);
}

/** Clears bit y of row x for each y < x whose marginal statistic is plainly at most `bounds[df]`. */
export function clearIndependent(
  x: i32,
  scratch: usize,
  header: usize,
  method: i32,
  bounds: usize,
  count: i32,
  bits: usize,
  words: i32,
): void {
  useCategories(header);
  allowUpperBounds(true);
  for (let y = 0; y < x && !shouldStop(); y++) {
    const statistic = measure(y, x, 0, 0, scratch, method);
    if (freedom >= (count as f64) || statistic > realAt(bounds, freedom as i32)) continue;
    const word = x * words + (y >> 5);
    setInt(bits, word, intAt(bits, word) & ~(1 << y));
  }
  allowUpperBounds(false);
  addTests(x);
}
