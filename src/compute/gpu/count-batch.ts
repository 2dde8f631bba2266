// Runs a batch of discrete tests on kernels/wgsl/counts.wgsl; the CPU repeats those whose last digits matter.
import type { Control } from '../../base/control';
import type { CountInput, Kernels, Screening, Work } from '../backend';
import { type Measures, NOT_RUN, TestBatch, unmeasured } from '../batch';
import { type GpuDevice, Script, shareOut } from './device';
import { ROUNDING } from './matrix';

const MOST_CELLS = 3584;
const TESTS_PER_DISPATCH = 65535;
/** Short enough for a display's watchdog. */
const CODES_PER_DISPATCH = 2 ** 28;

export interface DeviceTable {
  device: GpuDevice;
  codes: number;
  levels: number;
}

interface Dispatch {
  tests: number[];
  cells: number[];
  starts: number[];
  axes: number[];
}

export async function uploadTable(
  device: GpuDevice,
  { rows, columns }: CountInput,
  owned: number[],
  control: Control,
): Promise<DeviceTable> {
  const stride = 4 * Math.ceil(rows / 4);
  const packed = new Uint8Array(stride * columns.length);
  columns.forEach((column, index) => {
    packed.set(column.codes, index * stride);
  });
  const codes = await device.allocate('the table', packed, owned, control);
  const levels = await device.allocate(
    'the table',
    Uint32Array.from(columns, (column) => column.levels.length),
    owned,
    control,
  );
  return { device, codes, levels };
}

/** Tests whose tables do not fit in workgroup memory are left out. */
function* dispatches(batch: TestBatch, { rows, columns }: CountInput, control: Control): Generator<Dispatch> {
  const empty = (): Dispatch => ({ tests: [], cells: [], starts: [0], axes: [] });
  let next = empty();
  for (let group = 0; group < batch.groupCount && !control.expired; group++) {
    for (let test = batch.firstTest(group); test < batch.endTest(group); test++) {
      const axes = [...batch.set(group, test), batch.x(group), batch.y(group)];
      const cells = axes.reduce((product, axis) => product * columns[axis].levels.length, 1);
      if (cells > MOST_CELLS) continue;
      next.tests.push(test);
      next.cells.push(cells);
      next.starts.push(next.axes.push(...axes));
      if (next.tests.length < TESTS_PER_DISPATCH && next.axes.length * rows < CODES_PER_DISPATCH) continue;
      yield next;
      next = empty();
    }
  }
  if (next.tests.length > 0) yield next;
}

/** The tests of a group that could change its first separating set or its largest p-value. */
function closeCalls(
  batch: TestBatch,
  group: number,
  rough: Measures,
  errors: Float64Array,
  { alpha, pValue }: Screening,
): number[] {
  const calls: { test: number; most: number }[] = [];
  let best = 0;
  for (let test = batch.firstTest(group); test < batch.endTest(group) && best <= alpha; test++) {
    const [statistic, df] = [rough.statistics[test], rough.dfs[test]];
    if (df === NOT_RUN) calls.push({ test, most: 1 });
    else {
      const least = pValue(statistic + errors[test], df);
      if (least <= alpha) calls.push({ test, most: pValue(Math.max(0, statistic - errors[test]), df) });
      best = Math.max(best, least);
    }
  }
  const alone = batch.endTest(group) - batch.firstTest(group) === 1 && batch.setSize(group) === 0;
  return calls.filter(({ most }) => most > alpha || (!alone && most > 0 && most >= best)).map(({ test }) => test);
}

export async function countOnGpu(
  tables: readonly DeviceTable[],
  exact: Kernels & { input: CountInput },
  batch: TestBatch,
  work: Work,
  screening: Screening,
): Promise<Measures> {
  const { rows, columns, statistic, df } = exact.input;
  const measures = unmeasured(batch.testCount);
  const errors = new Float64Array(batch.testCount);
  let done = 0;
  await shareOut(
    tables,
    dispatches(batch, exact.input, work.control),
    async ({ device, codes, levels }, { tests, cells, starts, axes }) => {
      const script = new Script();
      const results = script.temporary(16 * tests.length);
      const job = script.job([rows, Math.ceil(rows / 4), statistic === 'chi2' ? 1 : 0]);
      const lists = [starts, axes].map((list) => script.input(Uint32Array.from(list)));
      script.dispatch('counts', [job, codes, levels, ...lists, results], [tests.length, 1]);
      script.read(results, 0, 16 * tests.length);
      const values = new Float32Array((await device.run(script, work.control))[0]);
      tests.forEach((test, index) => {
        const [height, width] = axes
          .slice(starts[index + 1] - 2, starts[index + 1])
          .map((axis) => columns[axis].levels.length);
        measures.statistics[test] = Math.max(0, values[4 * index]);
        measures.dfs[test] =
          df === 'plain' ? (cells[index] / height / width) * (height - 1) * (width - 1) : values[4 * index + 1];
        // Each term is off by a few units for each row that it counts, and each addition by one unit of the total size.
        errors[test] = ROUNDING * (64 * rows + 2 * (cells[index] + 80) * values[4 * index + 2]);
      });
      done += tests.length;
      work.onTests?.(done);
    },
  );

  const repeats = new TestBatch();
  const repeated: number[] = [];
  for (let group = 0; group < batch.groupCount; group++) {
    const calls = closeCalls(batch, group, measures, errors, screening);
    if (calls.length > 0) repeats.startGroup(batch.x(group), batch.y(group), batch.setSize(group));
    for (const test of calls) {
      repeats.add(batch.set(group, test));
      repeated.push(test);
    }
  }
  const settled = await exact.run(repeats, { control: work.control }, screening);
  repeated.forEach((test, index) => {
    measures.statistics[test] = settled.statistics[index];
    measures.dfs[test] = settled.dfs[index];
  });
  return measures;
}
