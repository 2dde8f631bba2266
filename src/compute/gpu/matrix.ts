// The correlation matrix on a device, where it stays for every level.
import type { Control } from '../../base/control';
import type { NumericInput } from '../backend';
import { PairBits } from '../level';
import { type GpuDevice, Script } from './device';

/** WGSL may round towards zero, so this is twice the usual unit. */
export const ROUNDING = 2 ** -23;
const ROWS_PER_BLOCK = 1024;
/** Short enough for a display's watchdog on a slow integrated GPU. */
const PRODUCTS_PER_DISPATCH = 2 ** 30;
const BLOCK_BYTES = 2 ** 24;
const TILE = 64;

export interface DeviceMatrix {
  device: GpuDevice;
  triangle: number;
  /** No entry is further than this from its 64-bit value. */
  error: number;
}

/** `panels` holds the standardised columns, four side by side. */
export async function uploadMatrix(
  device: GpuDevice,
  { input, variables, panels }: { input: NumericInput; variables: number; panels: Float64Array },
  owned: number[],
  control: Control,
): Promise<DeviceMatrix> {
  const entries = (variables * (variables + 1)) / 2;
  if ('correlations' in input) {
    const packed = new Float32Array(entries);
    for (let x = 0; x < variables; x++)
      packed.set(input.correlations.values.subarray(x * variables, x * variables + x + 1), (x * (x + 1)) / 2);
    return { device, triangle: await device.allocate('the correlations', packed, owned, control), error: ROUNDING };
  }
  const triangle = await device.allocate('the correlations', 4 * entries, owned, control);
  const panelCount = Math.ceil(variables / 4);
  const tiles = Math.ceil(variables / TILE);
  const blockRows = Math.min(ROWS_PER_BLOCK, Math.floor(BLOCK_BYTES / (16 * panelCount)));
  const band = Math.max(1, Math.floor(PRODUCTS_PER_DISPATCH / (TILE * variables * blockRows)));
  for (let start = 0; start < input.rows; start += blockRows) {
    const rows = Math.min(blockRows, input.rows - start);
    const block = new Float32Array(4 * panelCount * rows);
    for (let panel = 0; panel < panelCount; panel++) {
      const first = 4 * (panel * input.rows + start);
      block.set(panels.subarray(first, first + 4 * rows), 4 * panel * rows);
    }
    const script = new Script();
    const columns = script.input(block);
    for (let top = 0; top < tiles; top += band) {
      const bottom = Math.min(tiles, top + band);
      script.dispatch('correlation', [script.job([variables, rows, top]), columns, triangle], [bottom, bottom - top]);
    }
    await device.run(script, control);
  }
  // The columns have length 1, so each rounding on the way to a sum adds at most one unit (Higham 2002, section 3.1).
  const roundings = 4 + 16 + blockRows / 16 + input.rows / blockRows + 2;
  return { device, triangle, error: 1.01 * roundings * ROUNDING };
}

/** The pairs that are surely dependent at level 0, and those too close to call. */
export async function screenPairs(
  { device, triangle, error }: DeviceMatrix,
  variables: number,
  critical: number,
  control: Control,
): Promise<{ dependent: PairBits; doubtful: PairBits }> {
  const [dependent, doubtful] = [new PairBits(variables), new PairBits(variables)];
  const words = dependent.wordsPerRow;
  const band = Math.min(65535, Math.floor(2 ** 19 / words));
  const margin = error + 2 * ROUNDING;
  for (let top = 0; top < variables; top += band) {
    const rows = Math.min(band, variables - top);
    const script = new Script();
    const marks = script.temporary(8 * rows * words);
    const job = script.job([top, words], [Math.sqrt(critical) + margin, Math.sqrt(critical) - margin]);
    script.dispatch('marginal', [job, triangle, marks], [Math.ceil(words / 64), rows]);
    script.read(marks, 0, 8 * rows * words);
    const found = new Int32Array((await device.run(script, control))[0]);
    for (let word = 0; word < rows * words; word++) {
      dependent.words[top * words + word] = found[2 * word];
      doubtful.words[top * words + word] = found[2 * word + 1];
    }
  }
  return { dependent, doubtful };
}
