// Runs a batch of discrete tests on kernels/wgsl/counts.wgsl. The batch's arrays are sent as they are.
import type { Control } from '../../base/control';
import type { CountInput, Work } from '../backend';
import { GROUP_FIELDS, type Measures, type TestBatch, unmeasured } from '../batch';
import { CODES_PER_DISPATCH, cellsFor, type DeviceTable, MOST_WORKGROUPS, twoTurnsEach } from './count-table';
import { Script, shareOut } from './device';

/** Statistic, degrees of freedom and error. */
const MEASURE_FIELDS = 3;

export interface RoughMeasures extends Measures {
  /** How far each statistic may be from the CPU's. */
  errors: Float64Array;
}

/** Tests `first` to `end`, and the groups that hold the first and the last of them. */
interface Stretch {
  first: number;
  end: number;
  firstGroup: number;
  lastGroup: number;
}

function* stretches(batch: TestBatch, length: number, control: Control): Generator<Stretch> {
  let group = 0;
  const groupOf = (test: number): number => {
    while (batch.endTest(group) <= test) group++;
    return group;
  };
  for (let first = 0; first < batch.testCount && !control.expired; first += length) {
    const end = Math.min(batch.testCount, first + length);
    yield { first, end, firstGroup: groupOf(first), lastGroup: groupOf(end - 1) };
  }
}

function scriptFor({ buffers }: DeviceTable, batch: TestBatch, stretch: Stretch, cells: number): Script {
  const { first, end, firstGroup, lastGroup } = stretch;
  const firstMember = batch.setStart(firstGroup, first);
  const script = new Script();
  const job = script.job([first, firstMember, lastGroup + 1 - firstGroup]);
  const groups = script.input(batch.groups.subarray(GROUP_FIELDS * firstGroup, GROUP_FIELDS * (lastGroup + 1)));
  const members = script.input(batch.members.subarray(firstMember, batch.setStart(lastGroup, end)));
  const bytes = 4 * MEASURE_FIELDS * (end - first);
  const results = script.temporary(bytes);
  script.dispatch('counts', [...buffers, job, groups, members, results], [end - first, 1], cells);
  script.read(results, 0, bytes);
  return script;
}

/** A test is not run if its table does not fit in workgroup memory, or if there is no time. */
export async function countOnGpu(
  tables: readonly DeviceTable[],
  input: CountInput,
  batch: TestBatch,
  { control, onTests }: Work,
): Promise<RoughMeasures> {
  const { statistics, dfs } = unmeasured(batch.testCount);
  const errors = new Float64Array(batch.testCount);
  const cells = cellsFor(input, batch.largestSet);
  const inTime = CODES_PER_DISPATCH / (input.rows * (batch.largestSet + 2));
  const length = Math.ceil(Math.min(MOST_WORKGROUPS, inTime, batch.testCount / tables.length));
  let done = 0;
  await shareOut(twoTurnsEach(tables), stretches(batch, length, control), async (table, stretch) => {
    const [read] = await table.device.run(scriptFor(table, batch, stretch, cells), control);
    const values = new Float32Array(read);
    for (let test = stretch.first, at = 0; test < stretch.end; test++, at += MEASURE_FIELDS) {
      statistics[test] = values[at];
      dfs[test] = values[at + 1];
      errors[test] = values[at + 2];
    }
    done += stretch.end - stretch.first;
    onTests?.(done);
  });
  return { statistics, dfs, errors };
}
