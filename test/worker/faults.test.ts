import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { range } from '../../src/base/collections';
import { Cancelled, Control } from '../../src/base/control';
import { Random } from '../../src/numeric/random';
import { WorkerClient } from '../../src/worker/client';
import { CLI, causal, DIST, dataLine, file, folder, search, session, sourceOf } from '../support/engine';
import { randomDag } from '../support/graphs';
import { living } from '../support/processes';
import { csv, ENDLESS, linearRows } from '../support/tables';

const cohort = readFileSync('examples/cohort.csv');
const path = join(folder, 'model.causal');
const job = (text, overrides = {}) => ({ file: { path, text }, index: 0, overrides, defaults: {} });
const quick = job(dataLine(cohort));
const endless = job(dataLine(ENDLESS.csv, ENDLESS.options));
const edgesFrom = async (worker) => (await worker.run('search', quick)).report.graph.edges;
const expected = (await search(quick.file.text)).report.graph.edges;

function startWorker(options = {}) {
  const worker = new WorkerClient(DIST, options);
  onTestFinished(() => worker.dispose());
  return worker;
}

function inMidSearch(act) {
  return ({ message }) => /Level [3-9]/.test(message) && act();
}

describe('the worker', () => {
  it('says that it was killed, and the next job works', async () => {
    const worker = startWorker();
    const onProgress = inMidSearch(() => process.kill(worker.pid, 'SIGKILL'));
    await expect(worker.run('search', endless, { onProgress })).rejects.toThrow(/ended unexpectedly \(SIGKILL\)/);
    expect(await edgesFrom(worker)).toEqual(expected);
  });

  it('says that it ran out of memory, and the next job works', async () => {
    const worker = startWorker({ execArgv: ['--max-old-space-size=40'] });
    const names = range(1200).map((index) => `v${index}`);
    const huge = job(`{${names.slice(0, 600)}} -> {${names.slice(600)}}`, { test: 'oracle' });
    await expect(worker.run('search', huge)).rejects.toThrow(/ran out of memory/);
    expect(await edgesFrom(worker)).toEqual(expected);
  });

  it('stops a cancelled search, and still explains the previous result', async () => {
    const worker = startWorker();
    const { id } = await worker.run('search', quick);
    const abort = new AbortController();
    const options = { signal: abort.signal, onProgress: inMidSearch(() => abort.abort()) };
    await expect(worker.run('search', endless, options)).rejects.toThrow(Cancelled);
    expect((await worker.run('why', { result: id, a: 'smoking', b: 'tar' })).join()).toMatch(/p = /);
    expect(await edgesFrom(worker)).toEqual(expected);
  });

  it('runs two searches that start at once', async () => {
    const worker = startWorker();
    const other = job(quick.file.text, { depth: 0 });
    const [first, second] = await Promise.all([edgesFrom(worker), worker.run('search', other)]);
    expect(first).toEqual(expected);
    expect(second.report.graph.edges).toEqual((await search(quick.file.text, { depth: 0 })).report.graph.edges);
  });

  it('leaves no half-written file when it is killed while writing', async () => {
    const worker = startWorker();
    const out = file('killed/rows.csv', 'old');
    const rows = { file: { path, text: 'A -> B' }, options: { rows: 1e9 }, path: out };
    const failure = worker.run('simulate', rows).catch((error) => error);
    await expect.poll(() => readdirSync(dirname(out)), { timeout: 30_000 }).toHaveLength(2);
    process.kill(worker.pid, 'SIGKILL');
    expect(await failure).toMatchObject({ code: 'worker-ended' });
    expect(readdirSync(dirname(out))).toEqual(['rows.csv']);
    expect(readFileSync(out, 'utf8')).toBe('old');
  });

  it('does not grow over a hundred searches, each of a new table', async () => {
    const worker = startWorker({ execArgv: ['--max-old-space-size=64', '--max-semi-space-size=2'] });
    const random = new Random(5);
    // The table and the kernels' copy of it take 2 MB, so keeping either would add over 70 MB.
    const table = csv(linearRows(random, randomDag(random, 60, 0.04), 2000));
    const sizes = [];
    for (const round of range(100)) {
      await worker.run('search', job(`data ${JSON.stringify(file('round.csv', table + '\n'.repeat(round)))}`));
      sizes.push(living(worker.pid).megabytes);
    }
    expect(Math.min(...sizes.slice(85)) - Math.max(...sizes.slice(10, 25))).toBeLessThan(15);
  });
});

describe('a data file', () => {
  const during = (act) => new Control(undefined, ({ message }) => /Reading/.test(message) && act());

  it.each([
    ['changes', (data) => appendFileSync(data, '\n'), /changed while it was being read/],
    ['vanishes', (data) => rmSync(data, { force: true }), /no such file/],
  ])('that %s while it is read stops the search', async (_, act, message) => {
    const data = file('.csv', cohort);
    const source = sourceOf(`data ${JSON.stringify(data)}`);
    let acts = 0;
    await expect(
      session.search(
        source,
        {},
        during(() => acts++ || act(data)),
      ),
    ).rejects.toThrow(message);
  });

  it('is found through spaces, accents and Windows separators', async () => {
    file('données brutes/año 1.csv', cohort);
    for (const written of ['données brutes\\\\año 1.csv', 'données brutes/año 1.csv'])
      expect((await search(`data "${written}"`)).report.graph.edges).toEqual(expected);
  });

  it('outside the workspace is refused in Restricted Mode, also through a link', async () => {
    const root = join(folder, 'workspace');
    mkdirSync(root);
    symlinkSync(resolve('examples/cohort.csv'), join(root, 'link.csv'));
    file('workspace/own.csv', cohort);
    file('workspace2/near.csv', cohort);
    file('outer.causal', 'tier 1: age');
    const worker = startWorker({ roots: [root] });
    const searching = (text) => worker.run('search', { ...quick, file: { path: join(root, 'model.causal'), text } });
    for (const text of [
      'data "link.csv"',
      'data "../workspace2/near.csv"',
      'data "own.csv"\nsearch pc (knowledge = "../outer.causal")',
    ])
      await expect(searching(text)).rejects.toMatchObject({ code: 'restricted' });
    expect((await searching('data "own.csv"')).report.graph.edges).toEqual(expected);
  });
});

it('reads files that attach each other', async () => {
  file('there.causal', 'B -> A\nattach back "here.causal"');
  const here = file('here.causal', 'A -> B\nattach other "there.causal"\nattach self "here.causal"');
  const { status, stdout } = await causal('ask', here, 'compare other', 'compare self', '--json');
  expect(status).toBe(0);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).shd),
  ).toEqual([1, 0]);
});

describe('the command', () => {
  const model = file('.causal', 'A -> B');

  function start(...words) {
    const child = spawn(process.execPath, [CLI, ...words]);
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    onTestFinished(() => child.kill('SIGKILL'));
    return { child, ended: once(child, 'close').then(([status, signal]) => ({ status, signal, stderr })) };
  }

  it('ends quietly when its output is closed early', async () => {
    const { child, ended } = start('simulate', model, '--rows', '1000000000');
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await ended).toEqual({ status: 0, signal: null, stderr: '' });
  });

  it('keeps the old file after Ctrl-C', async () => {
    const out = file('interrupted/rows.csv', 'old');
    const { child, ended } = start('simulate', model, '--rows', '1000000000', '--out', out);
    await expect.poll(() => readdirSync(dirname(out)), { timeout: 30_000 }).toHaveLength(2);
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: null, signal: 'SIGINT', stderr: 'Interrupted. Nothing was changed.\n' });
    expect(readdirSync(dirname(out))).toEqual(['rows.csv']);
    expect(readFileSync(out, 'utf8')).toBe('old');
  });

  it('ends on Ctrl-C in a search', async () => {
    const rest = `${ENDLESS.options}\ntier 1: none*`;
    const { child, ended } = start('search', file('.causal', dataLine(ENDLESS.csv, rest)));
    // The warning about the wildcard comes just before the search.
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ signal: 'SIGINT' });
  });

  it.each([
    ['in a folder that is not there', join(folder, 'absent/graph.dot'), /no such file or folder/],
    ['over a folder', dirname(file('taken.dot/inner', '')), /it is a folder/],
  ])('says why it cannot write %s', async (_, out, reason) => {
    const before = readdirSync(folder);
    expect(await causal('convert', model, out)).toMatchObject({ status: 1, stderr: expect.stringMatching(reason) });
    expect(readdirSync(folder)).toEqual(before);
  });
});
