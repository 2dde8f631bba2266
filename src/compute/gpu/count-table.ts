// A discrete table on a device, as kernels/wgsl/count-table.wgsl reads it.
import type { Control } from '../../base/control';
import type { CountInput } from '../backend';
import type { GpuDevice } from './device';

/** The most workgroups along one side of a dispatch. */
export const MOST_WORKGROUPS = 65535;
/** Short enough for a display's watchdog. */
export const CODES_PER_DISPATCH = 2 ** 28;
/** The larger is what the least workgroup memory holds. */
const [FEW_CELLS, MOST_CELLS] = [256, 3584];

export interface DeviceTable {
  device: GpuDevice;
  /** The first bindings of each kernel. */
  buffers: [shape: number, codes: number];
}

export async function uploadTable(
  device: GpuDevice,
  { rows, columns, statistic, df }: CountInput,
  owned: number[],
  control: Control,
): Promise<DeviceTable> {
  const words = Math.ceil(rows / 4);
  const codes = new Uint8Array(4 * words * columns.length);
  columns.forEach((column, index) => {
    codes.set(column.codes, 4 * words * index);
  });
  const levels = columns.map((column) => column.levels.length);
  const shape = Uint32Array.from([rows, words, Number(statistic === 'chi2'), Number(df === 'plain'), ...levels]);
  const buffers = await Promise.all([
    device.allocate('the table', shape, owned, control),
    device.allocate('the table', codes, owned, control),
  ]);
  return { device, buffers };
}

/** The size of table to compile a kernel for. */
export function cellsFor({ columns }: CountInput, setSize: number): number {
  const levels = columns.reduce((most, column) => Math.max(most, column.levels.length), 1);
  return levels ** (setSize + 2) <= FEW_CELLS ? FEW_CELLS : MOST_CELLS;
}

/** Each device twice, so that it has its next dispatch before the last is read. */
export function twoTurnsEach(tables: readonly DeviceTable[]): DeviceTable[] {
  return [...tables, ...tables];
}
