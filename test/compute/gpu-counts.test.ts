import { afterAll, beforeEach, expect, it, vi } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { NOT_RUN, TestBatch } from '../../src/compute/batch';
import { CpuCounts } from '../../src/compute/cpu/counts';
import { countOnGpu } from '../../src/compute/gpu/count-batch';
import { pairsAboveOnGpu } from '../../src/compute/gpu/count-pairs';
import { uploadTable } from '../../src/compute/gpu/count-table';
import { GpuDevice, Script } from '../../src/compute/gpu/device';
import { Machine } from '../../src/compute/machine';
import { survey } from '../../src/compute/survey';
import { Random } from '../../src/numeric/random';
import { chiSquareTail } from '../../src/numeric/tails';
import { trialOf } from '../../src/search/trials';
import { Session } from '../../src/session/session';
import { DIST, dataLine, search, session } from '../support/engine';
import { dawn, meddled, twoAdapters } from '../support/gpu';
import { randomDag } from '../support/graphs';
import { withAdapter } from '../support/needs';
import { csv, discretized, linearRows } from '../support/tables';

const control = new Control();
const channel = dawn.connect();
/** Every dispatch passes `watch`, which may give the reply in its place. */
let watch = () => {};
const watching = (request, real) =>
  (request.commands ?? [])
    .filter(({ op }) => op === 'dispatch')
    .map((command) => watch(command, request))
    .find(Boolean) ?? real.request(request);
const watched = new Session(new Machine(DIST, () => [meddled('Dawn', watching, twoAdapters)]));
beforeEach(() => {
  watch = () => {};
});
afterAll(() => channel.close() ?? watched.close());

function rowsOf(seed, size, density, count) {
  const random = new Random(seed);
  return linearRows(random, randomDag(random, size, density), count);
}

/** The search on the GPU, once it is seen to match the CPU's, with the tests that each side ran. */
async function compared(table, settings, lose = () => false) {
  const model = dataLine(csv(table));
  const everything = (result) => [
    ...['graph', 'ambiguous', 'stability'].map((key) => result.report[key]),
    settings.test === 'fisher-z' || result.report.levels.map(({ tests, removed }) => [tests, removed]),
    ...['separations', 'strengths', 'triples'].map((list) => [...result[list]()]),
  ];
  const expected = everything(await search(model, { ...settings, backend: 'cpu' }));
  const ran = { dispatches: [], devices: new Set(), onGpu: 0 };
  watch = ({ kernel, groups }, { device }) => {
    if (kernel === 'selfTest') return undefined;
    ran.dispatches.push(kernel);
    ran.devices.add(device);
    if (kernel === 'counts') ran.onGpu += groups[0];
    return lose(ran) && Promise.resolve({ error: 'the device was lost' });
  };
  const onCpu = vi.spyOn(CpuCounts.prototype, 'run');
  const result = await search(model, { ...settings, backend: 'gpu' }, watched);
  const repeated = onCpu.mock.calls.reduce((sum, [batch]) => sum + batch.testCount, 0);
  onCpu.mockRestore();
  expect(everything(result)).toEqual(expected);
  return { ...ran, dispatches: [...ran.dispatches], repeated, report: result.report };
}

/** Skewed, with gaps, and some columns nearly copies of the one before. */
function randomColumns(random, rows, levelCounts) {
  const columns = [];
  for (const levels of levelCounts) {
    const [kept, gaps] = [[0, 0, 0.02, 0.95][random.below(4)], [0, 0.1][random.below(2)]];
    const codes = new Uint8Array(rows).map((_, row) => {
      if (random.uniform() < gaps) return 255;
      const before = columns.at(-1)?.codes[row] ?? 0;
      return random.uniform() < kept ? before % levels : Math.floor(levels * random.uniform() ** 2);
    });
    columns.push({ levels: range(levels).map(String), codes, missing: codes.filter((code) => code === 255).length });
  }
  return columns;
}

withAdapter('discrete tests on a GPU', () => {
  it.each([
    ['g2', 'adjusted', 37],
    ['g2', 'plain', 20_001],
    ['chi2', 'adjusted', 3002],
  ])('keep %s with %s freedom on %d rows within its stated error', async (statistic, df, rows) => {
    const random = new Random(rows);
    const input = { rows, statistic, df, columns: randomColumns(random, rows, [2, 2, 3, 1, 5, 2, 100, 30, 4]) };
    const exact = await session.machine.cpu({}, '').counts(input, control);
    const tables = [await uploadTable(await GpuDevice.open(channel, 0, control), input, [], control)];
    const batch = new TestBatch();
    for (const size of range(40).map(() => random.below(4))) {
      const [x, y, ...others] = range(9)
        .map((column) => [random.uniform(), column])
        .sort()
        .map(([, column]) => column);
      batch.startGroup(x, y, size);
      for (const start of range(random.below(4))) batch.add(others.slice(start, start + size));
    }
    // Given twice, the table's batch is cut in the midst of a group.
    const rough = await countOnGpu([...tables, ...tables], input, batch, { control });
    const { statistics, dfs } = await exact.run(batch, { control });
    const fitted = range(batch.testCount).filter((test) => rough.dfs[test] !== NOT_RUN);
    expect(fitted.length).toBeGreaterThan(30);
    expect(fitted.length).toBeLessThan(batch.testCount);
    for (const test of fitted) {
      expect(rough.dfs[test]).toBe(dfs[test]);
      expect(Math.abs(rough.statistics[test] - statistics[test])).toBeLessThanOrEqual(rough.errors[test]);
    }
    const bounds = range(20).map((freedom) => 2 * freedom);
    const sieved = [
      await pairsAboveOnGpu(tables, input, bounds, { control }),
      await exact.pairsAbove(bounds, { control }),
    ];
    // The columns with one level have a statistic of exactly their bound, which the GPU leaves in doubt.
    const [onGpu, onCpu] = sieved.map((pairs) =>
      range(9).map((x) => pairs.row(x).filter((y) => exact.measure(x, y, []).df > 0)),
    );
    expect(onGpu).toEqual(onCpu);
    exact.dispose();
  });

  const table = discretized(rowsOf(11, 13, 0.3, 900));

  it.each([
    [{ colliders: 'max-p' }, 0.5],
    [{ colliders: 'max-p', 'max-p-margin': 0.2, verbose: true, test: 'chi2' }, 0.5],
    [{ colliders: 'conservative', devices: 2 }, 0.02],
    [{ colliders: 'majority', df: 'plain', memory: 0.05 }, 0.02],
  ])('judge colliders there with %j', async (rule, mostRepeated) => {
    const settings = { test: 'g2', alpha: 0.1, ...rule };
    const skeleton = await compared(table, { ...settings, colliders: 'sepsets', 'max-p-margin': undefined });
    const whole = await compared(table, settings);
    const tests = whole.onGpu - skeleton.onGpu;
    expect(tests).toBeGreaterThan(300);
    expect(whole.repeated - skeleton.repeated).toBeLessThan(mostRepeated * tests);
    expect(whole).toMatchObject({ report: { backend: 'gpu' }, devices: new Set(range(rule.devices ?? 1)) });
    expect(whole.dispatches[0]).toBe('countPairs');
  });

  it.each(['strict', 'adjusted'])('agree on a sparse table with copies and ties, under df = %s', async (df) => {
    const sparse = discretized(rowsOf(12, 9, 0.5, 40)).map((row, index) => [...row, index === 0 ? 'copy' : row[2]]);
    for (const colliders of ['max-p', 'majority']) await compared(sparse, { test: 'g2', df, colliders, alpha: 0.6 });
  });

  it("leave a collider's test on the very threshold to the CPU", async () => {
    const input = {
      rows: 5000,
      statistic: 'g2',
      df: 'adjusted',
      columns: randomColumns(new Random(3), 5000, [3, 3, 3]),
    };
    const backend = await watched.machine.backendFor({ backend: 'gpu', devices: 1 }, undefined, control);
    const kernels = await backend.counts(input, control);
    const { statistic, df } = kernels.measure(0, 2, [1]);
    const foundAt = async (alpha) =>
      (await kernels.runForTally(TestBatch.of(0, 2, [1]), { control }, { alpha, pValue: chiSquareTail })).statistics[0];
    for (const nudge of [1 - 1e-10, 1 + 1e-10])
      expect(await foundAt(nudge * chiSquareTail(statistic, df))).toBe(statistic);
    expect(await foundAt(chiSquareTail(statistic, df) / 10)).not.toBe(statistic);
    kernels.dispose();
  });

  it.each(['max-p', 'majority'])('go on on the CPU if it is lost among the tests of %s', async (colliders) => {
    const { dispatches } = await compared(table, { test: 'g2', colliders: 'sepsets' });
    const lost = await compared(table, { test: 'g2', colliders }, (ran) => ran.dispatches.length > dispatches.length);
    expect(lost.report.backendReason).toContain('went on on the CPU: the device was lost');
  });
});

withAdapter('the bootstrap', () => {
  it.each([
    ['g2', discretized(rowsOf(13, 7, 0.4, 400))],
    ['fisher-z', rowsOf(13, 7, 0.4, 400)],
  ])('runs the resamples of %s on the GPU, and the rest on the CPU once that is lost', async (test, table) => {
    const once = (await compared(table, { test })).dispatches;
    const all = await compared(table, { test, bootstrap: 3 });
    const firsts = ({ dispatches }) => dispatches.filter((kernel) => kernel === once[0]).length;
    expect(firsts(all)).toBe(4 * firsts({ dispatches: once }));
    expect(all.report.backend).toBe('gpu');
    const lost = await compared(table, { test, bootstrap: 3 }, (ran) => ran.dispatches.length > once.length);
    expect(firsts(lost)).toBe(firsts({ dispatches: once }) + 1);
    expect(lost.report).toMatchObject({ backend: 'cpu', notices: [{ code: 'not-on-gpu' }] });
  });
});

withAdapter('a device', () => {
  it('runs scripts that are under way at once in order, on the bytes as they were given', async () => {
    const device = await GpuDevice.open(channel, 0, control);
    const numbers = Float32Array.of(0, 2, 0);
    const buffer = await device.allocate('numbers', numbers, [], control);
    const scripts = range(20).map((turn) => {
      const script = new Script();
      script.read(buffer, 8, 4);
      script.write(buffer, 0, numbers.fill(turn + 1, 0, 1).subarray(0, 1));
      script.dispatch('selfTest', [buffer], [1, 1]);
      return script;
    });
    const reads = await Promise.all(scripts.map((script) => device.run(script, control)));
    expect(reads.map(([bytes]) => new Float32Array(bytes)[0])).toEqual(range(20).map((turn) => 2 * turn));
  });
});

withAdapter('a trial', () => {
  it('runs a search of each kind on the adapter', async () => {
    const kernels = new Set();
    watch = ({ kernel }) => void kernels.add(kernel);
    const trials = [trialOf('correlations', 12, 200), trialOf('counts', 8, 400)];
    const found = await survey(watched.machine, { hardware: [], software: trials }, { bench: true }, control);
    expect(found).toMatchObject({ chosen: 'CPU', timings: trials.map(({ kind }) => ({ kind, software: true })) });
    expect([...kernels]).toEqual(expect.arrayContaining(['fisher', 'countPairs', 'counts']));
  });
});
