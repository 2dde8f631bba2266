import { afterAll, describe, expect, it } from 'vitest';
import { countLanes } from '../../bench/lanes-sources';
import { range } from '../../src/base/collections';
import { Cancelled, Control } from '../../src/base/control';
import { CANDIDATE, OPEN, SEPARATED } from '../../src/compute/level';
import { Machine } from '../../src/compute/machine';
import { Adjacency } from '../../src/graph/adjacency';
import { Matrix } from '../../src/numeric/matrix';
import { Random } from '../../src/numeric/random';
import { Session } from '../../src/session/session';
import { DIST, dataLine, search, sourceOf } from '../support/engine';
import { dawn, meddled } from '../support/gpu';
import { randomDag } from '../support/graphs';
import { withAdapter } from '../support/needs';
import { csv, ENDLESS, linearRows } from '../support/tables';

// One device serves every test, since compiling the shaders takes longer than running them.
let shared: ReturnType<typeof dawn.connect>;
let opened: ReturnType<typeof shared.request>;
const plainly = (request, channel) => channel.request(request);
let meddle = plainly;
const lasting = {
  connect() {
    shared ??= dawn.connect();
    opened ??= shared.request({ type: 'open', device: 0 });
    return { close() {}, request: (request) => (request.type === 'open' ? opened : shared.request(request)) };
  },
};
const machineOf = () => new Machine(DIST, () => [meddled('Dawn', (...call) => meddle(...call), lasting)]);
const session = new Session(machineOf());
afterAll(async () => {
  await session.close();
  shared?.close();
});

/** In a session of its own, as a session keeps its set-ups and a host's failure. */
async function meddling(how, test) {
  const own = new Session(machineOf());
  meddle = how;
  try {
    await test(own);
  } finally {
    meddle = plainly;
    await own.close();
  }
}

function everything(result) {
  const { graph, untestable } = result.report;
  return [graph, untestable, [...result.separations()], [...result.strengths()], [...result.triples()]];
}

async function expectSame(model, settings, using = session, backend = 'gpu') {
  const expected = everything(await search(model, { ...settings, backend: 'cpu' }));
  const result = await search(model, { ...settings, backend: 'gpu' }, using);
  expect(result.report.backend).toBe(backend);
  expect(everything(result)).toEqual(expected);
  return result;
}

function rowsOf(seed, size, density, count) {
  const random = new Random(seed);
  return linearRows(random, randomDag(random, size, density), count);
}

function matrixLine(size, rows, entry) {
  const names = range(size).map((index) => `v${index + 10}`);
  const body = range(size).map((x) => range(size).map((y) => (x === y ? 1 : entry(Math.min(x, y), Math.max(x, y)))));
  return dataLine(csv([names, ...body]), `(kind = correlation, rows = ${rows})`);
}

const work = { control: new Control() };

async function withKernels(input, test) {
  const backend = await session.machine.backendFor({ backend: 'gpu', devices: 1 }, undefined, work.control);
  const kernels = await backend.correlations(input, work.control);
  await test(kernels);
  expect(backend.report().backend).toBe('gpu');
  kernels.dispose();
}

/** A level in which only x tests y. */
function onePair(variables, x, y, candidates) {
  const graph = Adjacency.ofPairs(
    variables,
    [y, ...candidates].flatMap((node) => [x, node]),
  );
  const slot = graph.slot(x, y);
  return { graph, slot, roles: new Uint8Array(graph.neighbors.length).fill(CANDIDATE).fill(OPEN, slot, slot + 1) };
}

withAdapter("Fisher's z on the GPU", () => {
  // Beyond 64 variables the device computes the correlations itself.
  describe.each([8, 70])('with %i variables', (variables) => {
    it('separates a pair exactly when the CPU does, however near the threshold and to collinear', async () => {
      const random = new Random(variables);
      const rows = 300;
      for (const noise of [1, 0.1, 0.03, 0.01, 1e-3]) {
        const common = range(rows).map(() => random.normal());
        const columns = range(variables).map(() =>
          Float64Array.from(common, (value) => value + noise * random.normal()),
        );
        await withKernels({ rows, columns }, async (kernels) => {
          for (const size of [0, 1, 2, 3, 0, 1, 2, 3]) {
            const [x, y, ...rest] = random.shuffle(range(variables));
            const set = rest.slice(0, size).sort((a, b) => a - b);
            const { slot, ...level } = onePair(variables, x, y, set);
            const separates = async (critical) =>
              size === 0
                ? !(await kernels.dependentPairs(critical, work)).has(x, y)
                : (await kernels.scan({ ...level, size }, critical, work)).outcomes[slot] === SEPARATED;
            const { statistic } = kernels.measure(x, y, set);
            const squared = statistic * statistic;
            expect([await separates(squared), await separates(squared * (1 - 1e-15))]).toEqual([true, false]);
          }
        });
      }
    });

    it('agrees on copies, sums and near copies of columns', async () => {
      const [names, ...body] = rowsOf(variables, variables, 3 / variables, 300);
      const wobble = (row, size) => size * Math.sin(row * row);
      const rows = body.map((row, index) => [
        ...row,
        row[0],
        3 - 2 * row[1],
        row[2] + row[3],
        ...[1e-2, 1e-3, 1e-5, 1e-7].map((size, offset) => row[4 + offset] + wobble(index, size)),
      ]);
      const added = range(7).map((index) => `W${index}`);
      const { report } = await expectSame(dataLine(csv([[...names, ...added], ...rows])), { alpha: 0.05, depth: 3 });
      expect(report.untestable).toBeGreaterThan(0);
    });
  });

  it('takes the first of tied sets, even when the ties do not fit in their list', async () => {
    await expectSame(
      matrixLine(28, 1000, () => 0.5),
      { depth: 2 },
    );
    // Within a group any three others separate a pair.
    const { report } = await expectSame(
      matrixLine(14, 150, (x, y) => (x % 2 === y % 2 ? 0.5 : 0.25)),
      { depth: 3, alpha: 0.01 },
    );
    expect(report.levels.at(-1).removed).toBeGreaterThan(0);
  });

  it('settles every pair of level 0 if all lie on the threshold', () =>
    withKernels({ rows: 100, correlations: Matrix.symmetric(400, (x, y) => (x === y ? 1 : 0.25)) }, async (kernels) => {
      const dependent = async (critical) => (await kernels.dependentPairs(critical, work)).ends().length / 2;
      expect([await dependent(0.0625), await dependent(0.0625 - 1e-16)]).toEqual([0, (400 * 399) / 2]);
    }));

  it('leaves an edge to the CPU if its sets are too many to rank', () => {
    // The ninth of 300 candidates lies between the pair, and there are 2e10 sets of 5.
    const chain = [0, 10, 1];
    const entry = (x, y) =>
      chain.includes(x) && chain.includes(y) ? 0.5 ** Math.abs(chain.indexOf(x) - chain.indexOf(y)) : Number(x === y);
    return withKernels({ rows: 100, correlations: Matrix.symmetric(302, entry) }, async (kernels) => {
      const { slot, ...level } = onePair(302, 0, 1, range(302).slice(2));
      const { outcomes, sets } = await kernels.scan({ ...level, size: 5 }, 0.01, work);
      expect([outcomes[slot], ...sets.subarray(5 * slot, 5 * slot + 5)]).toEqual([SEPARATED, 2, 3, 4, 5, 10]);
    });
  });

  it("names the weaker end's set where both have the least p-value above 0", async () => {
    const links = [0.5, 0.5, 0.5002];
    const chain = matrixLine(4, 6388, (x, y) => links.slice(x, y).reduce((product, link) => product * link));
    const middle = [...(await expectSame(chain, {})).strengths()][1];
    expect(middle).toMatchObject({ set: ['v13'], p: expect.toSatisfy((p) => p > 0 && p < 1e-322) });
  });

  it('sends columns in parts where they do not fit in one buffer', () =>
    meddling(
      async (request, channel) => {
        const reply = await channel.request(request);
        return reply.info ? { info: { ...reply.info, largestBuffer: 30_000 } } : reply;
      },
      (own) => expectSame(dataLine(csv(rowsOf(1, 70, 0.04, 300))), { depth: 0 }, own),
    ));

  it('goes on on the CPU whichever request fails', async () => {
    const model = dataLine(csv(rowsOf(2, 66, 0.03, 100)));
    const isWork = ({ commands = [] }) =>
      commands.some(({ op }) => op !== 'destroy') && !commands.some(({ kernel }) => kernel === 'selfTest');
    const failingFrom = (last, seen) => async (request, channel) =>
      isWork(request) && seen.push(request) > last ? { error: 'the device was lost' } : channel.request(request);
    const all = [];
    await meddling(failingFrom(Infinity, all), (own) => expectSame(model, { depth: 2 }, own));
    // Three for the matrix, one for each level, and one for max-p.
    expect(all.length).toBe(7);
    for (const last of range(all.length))
      await meddling(failingFrom(last, []), (own) => expectSame(model, { depth: 2 }, own, 'cpu'));
  });

  it('gives the same in the short trips that a deadline asks for', async () => {
    const model = dataLine(csv(rowsOf(3, 36, 0.4, 2000)));
    await expectSame(model, { depth: 3, timeout: 1000 });
  });

  it('reports progress, and stops at a deadline or when it is cancelled', async () => {
    const endless = dataLine(ENDLESS.csv, ENDLESS.options);
    const { report } = await search(endless, { backend: 'gpu', timeout: 0.5 }, session);
    expect(report).toMatchObject({ ending: 'timeout', backend: 'gpu' });

    const abort = new AbortController();
    const control = new Control(abort.signal, ({ message, fraction }) => {
      if (message.startsWith('Level 2') && fraction > 0 && fraction < 1) abort.abort();
    });
    await expect(session.search(sourceOf(endless), { backend: 'gpu', timeout: 1000 }, control)).rejects.toThrow(
      Cancelled,
    );
  });

  it('keeps over half of the lanes busy, and reads about a record for each edge in one trip', async () => {
    const model = sourceOf(dataLine(csv(rowsOf(4, 120, 0.04, 400))));
    let levels = [];
    const scans = await countLanes(DIST, async (own, control) => {
      ({ levels } = (await own.search(model, { backend: 'gpu', depth: 2 }, control)).result.report);
    });
    expect(scans.map(({ sizes, trips }) => [sizes, trips])).toEqual([
      [[1], 1],
      [[2], 1],
      [[1, 2], 1],
    ]);
    for (const { busySteps, laneSteps } of scans) {
      expect(busySteps).toBeGreaterThan(laneSteps / 2);
      expect(busySteps).toBeLessThan(laneSteps);
    }
    const edges = levels[0].tests - levels[0].removed;
    expect(scans[0].records).toBeLessThan(1.05 * edges);
  });
});
