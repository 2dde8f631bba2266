// Level 0 with Fisher's z. Only the pairs that are too close to call are computed in 64 bits.
import { range } from '../../base/collections';
import type { Control } from '../../base/control';
import { PairBits } from '../level';
import { Script, shareOut } from './device';
import { correlationsOf, type DeviceMatrix, type ExactCorrelations, UNIT } from './matrix';

const WORDS_PER_DISPATCH = 2 ** 19;
/** Of an entry in `Doubts` of kernels/wgsl/marginal.wgsl, and of the count before them. */
const DOUBT_BYTES = 8;
/** If more words have doubts, they are read in a second trip. */
const LIKELY_DOUBTS = 2048;

/** Marks the sure pairs of some rows in `dependent`. Resolves to the place and the bits of each word with doubts. */
async function screenRows(
  { device, triangle, error }: DeviceMatrix,
  dependent: PairBits,
  [top, rows]: [number, number],
  threshold: number,
  control: Control,
): Promise<Int32Array> {
  const { wordsPerRow } = dependent;
  const words = rows * wordsPerRow;
  const bounds = [Math.ceil((threshold + error) / UNIT), Math.max(0, Math.floor((threshold - error) / UNIT))];
  const script = new Script();
  const marks = script.temporary(4 * words);
  const doubts = script.create(DOUBT_BYTES * (1 + words));
  const job = script.job([top, wordsPerRow, ...bounds]);
  script.dispatch('marginal', [job, triangle, marks, doubts], [Math.ceil(wordsPerRow / 64), rows]);
  script.read(marks, 0, 4 * words);
  script.read(doubts, 0, DOUBT_BYTES * (1 + Math.min(words, LIKELY_DOUBTS)));
  try {
    const [sure, first] = await device.run(script, control);
    dependent.words.set(new Int32Array(sure), top * wordsPerRow);
    const [count] = new Int32Array(first);
    if (count <= LIKELY_DOUBTS) return new Int32Array(first, DOUBT_BYTES, 2 * count);
    const reading = new Script();
    reading.read(doubts, DOUBT_BYTES, DOUBT_BYTES * count);
    return new Int32Array((await device.run(reading, control))[0]);
  } finally {
    device.release([doubts]);
  }
}

export async function dependentOnGpu(
  matrix: DeviceMatrix,
  exact: ExactCorrelations,
  critical: number,
  control: Control,
): Promise<PairBits> {
  const dependent = new PairBits(exact.variables);
  const { size, wordsPerRow } = dependent;
  const band = Math.floor(WORDS_PER_DISPATCH / wordsPerRow);
  const bands = range(Math.ceil(size / band)).map((index): [number, number] => [
    index * band,
    Math.min(band, size - index * band),
  ]);
  const ends: number[] = [];
  // Naming the matrix twice keeps two trips under way.
  await shareOut([matrix, matrix], bands.values(), async (_, rows) => {
    const doubts = await screenRows(matrix, dependent, rows, Math.sqrt(critical), control);
    for (let at = 0; at < doubts.length; at += 2) {
      const x = Math.floor(doubts[at] / wordsPerRow);
      const firstY = 32 * (doubts[at] % wordsPerRow);
      for (let bit = 0; bit < 32; bit++) if ((doubts[at + 1] >>> bit) & 1) ends.push(x, firstY + bit);
    }
  });
  (await correlationsOf(exact, ends, control)).forEach((r, pair) => {
    dependent.set(ends[2 * pair], ends[2 * pair + 1], r * r > critical);
  });
  return dependent;
}
