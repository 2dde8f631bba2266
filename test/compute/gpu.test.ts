import { afterAll, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Machine } from '../../src/compute/machine';
import { Random } from '../../src/numeric/random';
import { Session } from '../../src/session/session';
import { DIST, dataLine, search } from '../support/engine';
import { dawn, meddled, twoAdapters } from '../support/gpu';
import { randomDag } from '../support/graphs';
import { withAdapter } from '../support/needs';
import { slowFisher, slowG2 } from '../support/statistics';
import { csv, discretized, linearRows, withColumns } from '../support/tables';

const sessions = [];
afterAll(() => Promise.all(sessions.map((session) => session.close())));

function sessionWith(...offers) {
  sessions.push(new Session(new Machine(DIST, () => offers)));
  return sessions.at(-1);
}

function rowsOf(seed, size, density, count) {
  const random = new Random(seed);
  return linearRows(random, randomDag(random, size, density), count);
}

async function expectSame(model, settings, using, backend = 'gpu') {
  const everything = (result) => [
    result.report.graph,
    result.report.untestable,
    [...result.separations()],
    [...result.strengths()],
    [...result.triples()],
  ];
  const expected = everything(await search(model, { ...settings, backend: 'cpu' }));
  const result = await search(model, { ...settings, backend: 'gpu' }, using);
  expect(result.report.backend).toBe(backend);
  expect(everything(result)).toEqual(expected);
  return result.report;
}

withAdapter('the WGSL kernels', () => {
  it("give the CPU's graph, sets and p-values for Fisher's z", async () => {
    await expectSame(dataLine(csv(rowsOf(1, 70, 0.06, 1500))), { alpha: 0.05 });
    const { levels } = await expectSame(
      `${dataLine(csv(rowsOf(2, 16, 0.6, 3000)))}tier 1: V00, V01\ntier 2: V02, V03\nrequire V04 -> V05`,
      { alpha: 0.3 },
    );
    expect(levels.length).toBeGreaterThan(5);
  });

  it("give the CPU's PAG, with sets from Possible-D-SEP", async () => {
    const model = dataLine(csv(withColumns(rowsOf(4, 24, 0.2, 500), range(18))));
    const { notices } = await expectSame(model, { algorithm: 'fci', alpha: 0.1, depth: 3 });
    expect(notices.map(({ code }) => code)).toContain('chance-removals');
  });

  it.each([
    ['g2', 'adjusted'],
    ['chi2', 'plain'],
  ])("give the CPU's for %s with %s degrees of freedom", async (test, df) => {
    const rows = discretized(rowsOf(3, 14, 0.35, 2001)).map((row, index) =>
      row.map((cell, column) => (index > 0 && (index + column) % 97 === 0 ? '' : cell)),
    );
    await expectSame(dataLine(csv(rows)), { test, df, alpha: 0.1, 'missing-rows': 'testwise', memory: 1 });
  });

  it('leave a test on the very threshold to the CPU', async () => {
    const rows = rowsOf(4, 4, 1, 60);
    for (const [table, slow] of [
      [rows, slowFisher],
      [discretized(rows), slowG2],
    ]) {
      for (const set of [[], ['V02']]) {
        const { p } = slow(table, 'V00', 'V01', set);
        for (const nudge of [1 - 1e-10, 1 + 1e-10]) await expectSame(dataLine(csv(table)), { alpha: p * nudge });
      }
    }
  });

  it('agree on nearly and exactly collinear columns', async () => {
    const rows = rowsOf(5, 8, 0.5, 500).map((row, index) => [
      ...row,
      ...(index === 0 ? ['sum', 'near'] : [row[0] + row[1], row[2] + 1e-4 * Math.sin(index)]),
    ]);
    await expectSame(dataLine(csv(rows)), { alpha: 0.4 });
  });

  it('share a level between two devices', async () => {
    const used = new Set();
    const counting = meddled(
      'Dawn',
      (request, channel) => {
        if (request.commands?.some(({ kernel }) => kernel === 'fisher')) used.add(request.device);
        return channel.request(request);
      },
      twoAdapters,
    );
    await expectSame(
      dataLine(csv(rowsOf(6, 150, 0.01, 200))),
      { devices: 2, depth: 2, alpha: 0.2, colliders: 'sepsets' },
      sessionWith(counting),
    );
    expect([...used].sort()).toEqual([0, 1]);
  });
});

withAdapter('choosing a host', () => {
  const model = dataLine(csv(rowsOf(7, 20, 0.2, 400)));
  const unreadable = meddled('Dawn under Electron', async (request, channel) =>
    request.commands?.some(({ op }) => op === 'read')
      ? { error: 'External buffers are not allowed' }
      : channel.request(request),
  );

  it('falls through a host whose read-back throws', async () => {
    expect((await expectSame(model, {}, sessionWith(unreadable, dawn))).backendReason).toMatch(/^Dawn on /);
    await expect(search(model, { backend: 'gpu' }, sessionWith(unreadable))).rejects.toThrow(
      'No GPU can be used (Dawn under Electron: External buffers are not allowed)',
    );
  });

  const failures = {
    'runs out of memory': (request, channel) =>
      channel.request({ ...request, commands: [{ op: 'create', buffer: -1, bytes: 2 ** 40 }, ...request.commands] }),
    'loses its process': (request, channel) => channel.close() ?? channel.request(request),
  };
  it.each(
    Object.keys(failures).flatMap((failure) => ['marginal', 'fisher', 'counts'].map((kernel) => [failure, kernel])),
  )('goes on on the CPU when the GPU %s in %s', async (failure, kernel) => {
    const failing = meddled('Dawn', (request, channel) =>
      request.commands?.some((command) => command.kernel === kernel)
        ? failures[failure](request, channel)
        : channel.request(request),
    );
    const report = await expectSame(
      kernel === 'counts' ? dataLine(csv(discretized(rowsOf(8, 9, 0.3, 400)))) : model,
      kernel === 'counts' ? { test: 'g2' } : {},
      sessionWith(failing),
      'cpu',
    );
    expect(report.backendReason).toContain('began on the GPU and went on on the CPU');
  });

  it("goes to the CPU when the data passes the adapter's limits", async () => {
    const tiny = meddled('Dawn', async (request, channel) => {
      const reply = await channel.request(request);
      return reply.info ? { info: { ...reply.info, largestBuffer: 256 } } : reply;
    });
    expect((await expectSame(model, {}, sessionWith(tiny), 'cpu')).backendReason).toContain('would not fit');
  });
});

it('gives the same bits on any number of threads, on a job large enough to use them', async () => {
  const model = dataLine(csv(rowsOf(9, 301, 0.015, 700)));
  const results = [];
  for (const threads of range(3))
    results.push([...(await search(model, { threads: threads + 1, depth: 3 })).strengths()]);
  expect(results[1]).toEqual(results[0]);
  expect(results[2]).toEqual(results[0]);
});
