// Deals a batch of nonlinear tests into tasks. Most of a test's cost is in its set's factor and its variables' residuals,
// so a task has the tests of one set, and as many variables as a thread can keep the residuals of.
import { ascending, getOrAdd } from '../../base/collections';
import type { TestBatch } from '../batch';

/** As in kernels/wasm/nonlinear/strips.ts. */
export const BLOCK_ROWS = 112;
/** As in kernels/wasm/nonlinear/task.ts. */
const SPARE_STRIPS = 50;

type Test = [x: number, y: number, inBatch: number];

export interface Task {
  set: number[];
  variables: number[];
  /** Each is two places in `variables`, and the test's number in the batch. */
  tests: Test[];
}

export function paddedRows(rows: number): number {
  return BLOCK_ROWS * Math.ceil(rows / BLOCK_ROWS);
}

/** What `useTask` in kernels/wasm/nonlinear/task.ts takes. `kept` counts the variables and their functions. */
export function scratchBytes(rows: number, terms: number, kept: number): number {
  const sums = (terms + kept + 2) * (terms + 4) + (SPARE_STRIPS + 4) ** 2;
  return 8 * (6 * kept + sums + (SPARE_STRIPS + terms) * BLOCK_ROWS + kept * paddedRows(rows));
}

/** Roughly, in nanoseconds. */
export function costOf({ variables, tests }: Task, rows: number, terms: number): number {
  const fits = terms === 1 ? 0 : terms ** 2 / 2 + variables.length * (10 * terms + 400);
  return (rows * (fits + 250 * tests.length)) / 4;
}

/** Tests in one square of the table of pairs share their variables. */
function inSquares(tests: Test[], side: number): Test[] {
  const squareOf = (variable: number): number => Math.floor(variable / side);
  return tests.sort(([x, y], [otherX, otherY]) => squareOf(x) - squareOf(otherX) || squareOf(y) - squareOf(otherY));
}

function tasksOfSet(set: number[], tests: Test[], mostVariables: number): Task[] {
  const tasks: Task[] = [];
  const places = new Map<number, number>();
  for (const [x, y, inBatch] of inSquares(tests, Math.floor(mostVariables / 2))) {
    const added = Number(!places.has(x)) + Number(!places.has(y));
    if (tasks.length === 0 || places.size + added > mostVariables) {
      tasks.push({ set, variables: [], tests: [] });
      places.clear();
    }
    const task = tasks[tasks.length - 1];
    const placeOf = (variable: number): number => getOrAdd(places, variable, () => task.variables.push(variable) - 1);
    task.tests.push([placeOf(x), placeOf(y), inBatch]);
  }
  return tasks;
}

/** The pair and the set are put in order, so that a test has the same bits however it is asked. */
export function tasksOf(
  batch: TestBatch,
  isWanted: (group: number, test: number) => boolean,
  mostVariables: number,
): Task[] {
  const bySet = new Map<string, { set: number[]; tests: Test[] }>();
  for (let group = 0; group < batch.groupCount; group++) {
    const [x, y] = [batch.x(group), batch.y(group)].sort(ascending);
    for (let test = batch.firstTest(group); test < batch.endTest(group); test++) {
      if (!isWanted(group, test)) continue;
      const set = [...batch.set(group, test)].sort(ascending);
      getOrAdd(bySet, String(set), () => ({ set, tests: [] })).tests.push([x, y, test]);
    }
  }
  return [...bySet.values()].flatMap(({ set, tests }) => tasksOfSet(set, tests, mostVariables));
}
