import { TestBatch } from '../../../compute/batch';
import type { Adjacency } from '../../../graph/adjacency';
import { SetCursor } from './set-cursor';

/** Short groups let threads share the sets of one hub. */
const MOST_IN_A_GROUP = 1024;

/** Tests that are run together, with the pair that each group belongs to. A pair's groups follow one another. */
export interface Round {
  batch: TestBatch;
  owners: number[];
}

function emptyRound(): Round {
  return { batch: new TestBatch(), owners: [] };
}

/** Each of `pairs` given every subset of either end's neighbours, in batches of about `most` tests. */
export function* subsetBatches(
  pairs: readonly number[],
  ends: Int32Array,
  graph: Adjacency,
  deepest: number,
  most: number,
): Generator<Round> {
  const around = Array.from({ length: graph.size }, (_, node) => graph.around(node));
  let next = emptyRound();
  for (const pair of pairs) {
    const x = ends[2 * pair];
    const y = ends[2 * pair + 1];
    for (let size = 0; size <= Math.min(deepest, Math.max(around[x].length, around[y].length)); size++) {
      for (const cursor = new SetCursor(x, y, around[x], around[y], size); !cursor.done; ) {
        next.batch.startGroup(x, y, size);
        next.owners.push(pair);
        cursor.addTo(next.batch, MOST_IN_A_GROUP);
        if (next.batch.testCount < most) continue;
        yield next;
        next = emptyRound();
      }
    }
  }
  yield next;
}
