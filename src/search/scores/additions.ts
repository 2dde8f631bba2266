/** The further parents that raise a node's score, best first. Gains that differ only by rounding go by name. */
export interface Additions {
  candidates: Int32Array;
  gains: Float64Array;
}

/** Roughly, of two typed arrays without their contents. */
const LIST_BYTES = 400;
const NONE: Additions = { candidates: new Int32Array(0), gains: new Float64Array(0) };

/** Room to sort in. */
let keys = new BigUint64Array(0);
let [words, floats] = [new Int32Array(0), new Float32Array(0)];

/**
 * Overwrites some of `gains`. A key has a candidate in its low half, and in its high half the inverted bits of the gain
 * in 32 bits, which are in the order of the gains. Sorting numbers is several times faster than sorting by a function.
 */
export function additionsAmong(gains: Float64Array, node: number, parents: readonly number[]): Additions {
  gains[node] = 0;
  for (const parent of parents) gains[parent] = 0;
  if (keys.length < gains.length) {
    keys = new BigUint64Array(gains.length);
    [words, floats] = [new Int32Array(keys.buffer), new Float32Array(keys.buffer)];
  }
  let count = 0;
  for (let added = 0; added < gains.length; added++) {
    if (!(gains[added] > 0)) continue;
    words[2 * count] = added;
    floats[2 * count + 1] = gains[added];
    words[2 * count + 1] = ~words[2 * count + 1];
    count++;
  }
  if (count === 0) return NONE;
  keys.subarray(0, count).sort();
  const sorted = { candidates: new Int32Array(count), gains: new Float64Array(count) };
  for (let rank = 0; rank < count; rank++) {
    sorted.candidates[rank] = words[2 * rank];
    sorted.gains[rank] = gains[words[2 * rank]];
  }
  return sorted;
}

export function bytesOf({ candidates, gains }: Additions): number {
  return candidates.length === 0 ? 0 : LIST_BYTES + candidates.byteLength + gains.byteLength;
}
