// The correlation matrix on a device, where it stays for every level.
import type { Control } from '../../base/control';
import type { CorrelationKernels, NumericInput } from '../backend';
import { TestBatch } from '../batch';
import { PairBits } from '../level';
import { type GpuDevice, Script, shareOut } from './device';

/** WGSL may round towards zero, so this is twice the usual unit. */
export const ROUNDING = 2 ** -23;
/** A correlation is held as a whole number of these. */
export const UNIT = 2 ** -30;
/** As in kernels/wgsl/correlation.wgsl. */
const TILE = 64;
const ROWS_PER_SUM = 16;
const ROWS_PER_BLOCK = 256;
/** 2³⁰ products: short enough for a display's watchdog on a slow integrated GPU. */
const WORKGROUPS_PER_DISPATCH = 1024;
const DISPATCHES_PER_TRIP = 8;
const MOST_COLUMN_BYTES = 2 ** 27;

/** The kernels that give each correlation in 64 bits. */
export interface ExactCorrelations extends CorrelationKernels {
  input: NumericInput;
  variables: number;
  singles(): Float32Array;
}

export interface DeviceMatrix {
  device: GpuDevice;
  /** The pairs y < x, row by row. */
  triangle: number;
  rows: number;
  /** No entry, once it is a 32-bit float, is further than this from its 64-bit value. */
  error: number;
}

function pairsOf(count: number): number {
  return (count * (count - 1)) / 2;
}

/** The correlation of each pair whose ends are listed, in 64 bits. */
export async function correlationsOf(
  exact: CorrelationKernels,
  ends: ArrayLike<number>,
  control: Control,
): Promise<Float64Array> {
  const none: number[] = [];
  const batch = new TestBatch(ends.length / 2);
  for (let end = 0; end < ends.length; end += 2) {
    batch.startGroup(ends[end], ends[end + 1], 0);
    batch.add(none);
  }
  return (await exact.run(batch, { control: control.withoutDeadline() })).statistics;
}

/** For a matrix that is given, or is so small that the CPU computes it sooner than it could send the columns. */
async function exactTriangle(exact: ExactCorrelations, control: Control): Promise<Int32Array> {
  const { input, variables } = exact;
  const triangle = new Int32Array(pairsOf(variables));
  if ('columns' in input) {
    const pairs = new PairBits(variables);
    pairs.words.fill(-1);
    const values = await correlationsOf(exact, pairs.ends(), control);
    return triangle.map((_, pair) => values[pair] / UNIT);
  }
  const { values } = input.correlations;
  for (let x = 1, pair = 0; x < variables; x++)
    for (let y = 0; y < x; y++) triangle[pair++] = values[x * variables + y] / UNIT;
  return triangle;
}

/** Some rows of each column, one column after another. */
function rowsOf(columns: Float32Array, rows: number, first: number, count: number): Float32Array {
  if (count === rows) return columns;
  const part = new Float32Array((columns.length / rows) * count);
  for (let column = 0; column * rows < columns.length; column++)
    part.set(columns.subarray(column * rows + first, column * rows + first + count), column * count);
  return part;
}

/** The scripts that add the products of some columns to the triangle. */
function* products(columns: number, triangle: number, variables: number, rows: number): Generator<Script> {
  const tiles = pairsOf(Math.ceil(variables / TILE) + 1);
  const blocks = Math.ceil(rows / ROWS_PER_BLOCK);
  const blockStep = Math.min(blocks, WORKGROUPS_PER_DISPATCH);
  const tileStep = Math.floor(WORKGROUPS_PER_DISPATCH / blockStep);
  let script = new Script();
  let dispatches = 0;
  for (let block = 0; block < blocks; block += blockStep) {
    for (let tile = 0; tile < tiles; tile += tileStep) {
      const job = script.job([variables, rows, ROWS_PER_BLOCK, tile, block]);
      const groups: [number, number] = [Math.min(tileStep, tiles - tile), Math.min(blockStep, blocks - block)];
      script.dispatch('correlation', [job, columns, triangle], groups);
      if (++dispatches % DISPATCHES_PER_TRIP > 0) continue;
      yield script;
      script = new Script();
    }
  }
  if (script.commands.length > 0) yield script;
}

export async function uploadMatrix(
  device: GpuDevice,
  exact: ExactCorrelations,
  owned: number[],
  control: Control,
): Promise<DeviceMatrix> {
  const { input, variables } = exact;
  const { rows } = input;
  if ('correlations' in input || variables <= TILE) {
    const triangle = await device.allocate('the correlations', await exactTriangle(exact, control), owned, control);
    return { device, triangle, rows, error: UNIT + ROUNDING };
  }
  const triangle = await device.allocate('the correlations', 4 * pairsOf(variables), owned, control);
  const singles = exact.singles();
  const partRows = Math.max(1, Math.floor(Math.min(MOST_COLUMN_BYTES, device.info.largestBuffer) / (4 * variables)));
  let sums = 0;
  for (let first = 0; first < rows; first += partRows) {
    const count = Math.min(partRows, rows - first);
    const columns = await device.allocate('the columns', rowsOf(singles, rows, first, count), owned, control);
    // Naming the device twice keeps two trips under way.
    await shareOut([device, device], products(columns, triangle, variables, count), async (_, script) => {
      await device.run(script, control);
    });
    device.release([columns]);
    sums += Math.ceil(count / ROWS_PER_SUM);
  }
  // The columns have length 1, so the sizes of the products add up to at most 1. Each is rounded once with its columns
  // and at most 16 times in its sum (Higham 2002, section 3.1), and the total once more when it is read.
  return { device, triangle, rows, error: 1.01 * ((1 + ROWS_PER_SUM + 1) * ROUNDING + (sums * UNIT) / 2) };
}
