// The close calls of a batch: the tests whose last digits matter, which the CPU then repeats in 64 bits.
import type { Measures, TestBatch } from '../batch';
import type { Brackets } from './count-brackets';

/** Told of each close call, in the order of the tests. */
export type OnCall = (group: number, test: number) => void;

/** Those that could change a group's first separating set or, if it has none, its largest p-value. */
export function callsOnWeakest(batch: TestBatch, brackets: Brackets, alpha: number, onCall: OnCall): void {
  for (let group = 0; group < batch.groupCount; group++) {
    const first = batch.firstTest(group);
    let end = first;
    let best = 0;
    while (end < batch.endTest(group) && best <= alpha) best = Math.max(best, brackets.least(end++));
    const separates = best > alpha;
    // A marginal test has no rival for the weakest.
    const hasWeakest = !separates && batch.setSize(group) > 0;
    for (let test = first; test < (separates ? end - 1 : end); test++) {
      const most = brackets.most(test);
      if (most > alpha || (hasWeakest && most > 0 && most >= best)) onCall(group, test);
    }
  }
}

export function callsOnVerdicts(batch: TestBatch, brackets: Brackets, alpha: number, onCall: OnCall): void {
  for (let group = 0; group < batch.groupCount; group++) {
    for (let test = batch.firstTest(group), end = batch.endTest(group); test < end; test++)
      if (brackets.most(test) > alpha && brackets.least(test) <= alpha) onCall(group, test);
  }
}

/** Twice the middle's position, and one more if the test's set holds it. */
function sideOf(batch: TestBatch, group: number, test: number, middles: readonly number[], position: number): number {
  const start = batch.setStart(group, test);
  for (let at = start, end = start + batch.setSize(group); at < end; at++)
    if (batch.members[at] === middles[position]) return 2 * position + 1;
  return 2 * position;
}

/** Those that could be a pair's best separating test with one of its middles, or without it. The others become NaN. */
export function callsOnSides(
  batch: TestBatch,
  brackets: Brackets,
  alpha: number,
  middlesOf: (group: number) => readonly number[],
  { statistics }: Measures,
  onCall: OnCall,
): void {
  for (let first = 0, end = 0; first < batch.groupCount; first = end) {
    while (end < batch.groupCount && batch.x(end) === batch.x(first) && batch.y(end) === batch.y(first)) end++;
    const middles = middlesOf(first);
    const floors = floorsOfSides(batch, brackets, alpha, middles, first, end);
    for (let group = first; group < end; group++) {
      for (let test = batch.firstTest(group); test < batch.endTest(group); test++) {
        const most = brackets.most(test);
        let mayBeBest = false;
        for (let position = 0; position < middles.length && most > alpha && !mayBeBest; position++)
          mayBeBest = most >= floors[sideOf(batch, group, test, middles, position)];
        if (mayBeBest) onCall(group, test);
        else statistics[test] = NaN;
      }
    }
  }
}

/** For each side, a p-value that its best test in the groups from `first` to `end` surely reaches. */
function floorsOfSides(
  batch: TestBatch,
  brackets: Brackets,
  alpha: number,
  middles: readonly number[],
  first: number,
  end: number,
): number[] {
  const floors = new Array<number>(2 * middles.length).fill(alpha);
  for (let group = first; group < end; group++) {
    for (let test = batch.firstTest(group); test < batch.endTest(group); test++) {
      const least = brackets.least(test);
      for (let position = 0; position < middles.length && least > alpha; position++) {
        const side = sideOf(batch, group, test, middles, position);
        floors[side] = Math.max(floors[side], least);
      }
    }
  }
  return floors;
}
