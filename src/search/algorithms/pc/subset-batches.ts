import { TestBatch } from '../../../compute/batch';
import type { Adjacency } from '../../../graph/adjacency';
import { SetCursor } from './set-cursor';
import type { Ends } from './triples';

/** Short groups let threads share the sets of one hub. */
const MOST_IN_A_GROUP = 1024;

/** Tests that are run together, with the pair that each group belongs to and the pairs that they finish. */
export interface Round<Owner> {
  batch: TestBatch;
  owners: Owner[];
  completed: Owner[];
}

function emptyRound<Owner>(): Round<Owner> {
  return { batch: new TestBatch(), owners: [], completed: [] };
}

/** Each pair given every subset of either end's neighbours, in batches of about `most` tests. */
export function* subsetBatches<Owner extends { ends: Ends }>(
  owners: readonly Owner[],
  graph: Adjacency,
  deepest: number,
  most: number,
): Generator<Round<Owner>> {
  let next = emptyRound<Owner>();
  for (const owner of owners) {
    const { x, y } = owner.ends;
    const [aroundX, aroundY] = [graph.around(x), graph.around(y)];
    for (let size = 0; size <= Math.min(deepest, Math.max(aroundX.length, aroundY.length)); size++) {
      for (const cursor = new SetCursor(x, y, aroundX, aroundY, size); !cursor.done; ) {
        next.batch.startGroup(x, y, size);
        next.owners.push(owner);
        cursor.addTo(next.batch, MOST_IN_A_GROUP);
        if (next.batch.testCount < most) continue;
        yield next;
        next = emptyRound();
      }
    }
    next.completed.push(owner);
  }
  yield next;
}
