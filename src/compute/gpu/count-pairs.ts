// Level 0 of a discrete table on kernels/wgsl/count-pairs.wgsl, which gives back one bit for each pair.
import type { Control } from '../../base/control';
import type { CountInput, Work } from '../backend';
import { PairBits } from '../level';
import { CODES_PER_DISPATCH, cellsFor, type DeviceTable, twoTurnsEach } from './count-table';
import { Script, shareOut } from './device';

/** Rows `first` to `end` of the triangle, with at most about `mostPairs` in their rectangle. */
function* bands(size: number, mostPairs: number, control: Control): Generator<{ first: number; end: number }> {
  for (let first = 1, end = 2; first < size && !control.expired; first = end++) {
    while (end < size && (end + 1 - first) * end <= mostPairs) end++;
    yield { first, end };
  }
}

/** It leaves in a pair that is too close to its bound to tell, or for which there was no time. */
export async function pairsAboveOnGpu(
  tables: readonly DeviceTable[],
  input: CountInput,
  bounds: readonly number[],
  { control, onTests }: Work,
): Promise<PairBits> {
  const pairs = new PairBits(input.columns.length);
  const { size, words, wordsPerRow } = pairs;
  words.fill(-1);
  let done = 0;
  const pieces = bands(size, CODES_PER_DISPATCH / (2 * input.rows), control);
  await shareOut(twoTurnsEach(tables), pieces, async ({ device, buffers }, { first, end }) => {
    const script = new Script();
    const bytes = 4 * wordsPerRow * (end - first);
    const bits = script.temporary(bytes);
    const job = script.job([first, wordsPerRow, bounds.length], bounds);
    script.dispatch('countPairs', [...buffers, job, bits], [end - 1, end - first], cellsFor(input, 0));
    script.read(bits, 0, bytes);
    const [read] = await device.run(script, control);
    words.set(new Int32Array(read), first * wordsPerRow);
    done += ((first + end - 1) * (end - first)) / 2;
    onTests?.(done);
  });
  return pairs;
}
