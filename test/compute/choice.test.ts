// Which backend a job gets, on made-up hosts and clocks.
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Cancelled, Control } from '../../src/base/control';
import { VERSION } from '../../src/base/version';
import { dawnAdapters } from '../../src/compute/dawn-adapters';
import { cacheFolder, DeviceRecords } from '../../src/compute/device-records';
import { GpuHost } from '../../src/compute/gpu/host';
import { Machine } from '../../src/compute/machine';
import { describeSurvey, survey } from '../../src/compute/survey';
import { settingsFrom } from '../../src/search/settings';
import { backendsOf } from '../../src/session/devices';
import { DIST, file, folder } from '../support/engine';

const CARD = { name: 'acme fast', details: 'driver 1', software: false };
const DAY = 24 * 3600 * 1000;
const [TRIAL, MEDIUM, LARGE] = [1000, 5000, 50_000];

/** A computer whose GPU takes 0.5 s to open. Each `process()` is a new run of the program on it. */
function computer(changes = {}) {
  const state = {
    adapters: [CARD],
    seconds: { correlations: { cpu: 0.1, gpu: 0.05 }, counts: { cpu: 0.1, gpu: 0.2 } },
    cache: mkdtempSync(join(folder, 'cache-')),
    now: 0,
    starts: 0,
    running: 0,
    searches: 0,
    ...changes,
  };
  const answer = async ({ type, device }) => {
    if (state.adapters.length === 0) return { error: 'no WebGPU adapter was found' };
    if (type === 'adapters') return { adapters: state.adapters };
    if (type === 'execute') return { reads: [Float32Array.of(42).buffer] };
    state.now += 500;
    return { info: { ...state.adapters[device], largestBuffer: 2 ** 30 } };
  };
  const connect = () => {
    state.starts++;
    state.running++;
    return { request: state.answer ?? answer, close: () => state.running-- };
  };
  const trialOf = (kind) => ({
    kind,
    title: `some ${kind}`,
    work: TRIAL,
    prepare: () => async (backend) => {
      const { backend: name } = backend.report();
      state.searches++;
      state.now += 1000 * state.seconds[kind][name];
      if (state.failsInTrial && name === 'gpu') backend.report = () => ({ backend: 'cpu' });
    },
  });
  const trials = { correlations: trialOf('correlations'), counts: trialOf('counts') };
  const process = () => {
    const clocks = { elapsed: () => state.now, date: () => state.now };
    const offers = () => [{ name: 'Dawn', comesAndGoes: state.comesAndGoes, connect }];
    const machine = new Machine(DIST, offers, new DeviceRecords(() => state.cache), clocks);
    return {
      machine,
      async choose(work, { kind = 'correlations', ...settings } = {}, control = new Control()) {
        const backends = backendsOf(machine, settingsFrom({ threads: 2, ...settings }), trials);
        return (await backends.best(kind, work, control)).report();
      },
      survey: (bench) =>
        survey(
          machine,
          { hardware: Object.values(trials), software: Object.values(trials) },
          { bench, threads: 2 },
          new Control(),
        ),
    };
  };
  return Object.assign(state, { process, choose: (...job) => process().choose(...job) });
}

describe('backend = auto', () => {
  it('takes the GPU for the kind of work whose trial it won, and keeps each verdict', async () => {
    const pc = computer();
    for (const starts of [2, 3]) {
      expect(await pc.choose(LARGE)).toEqual({
        backend: 'gpu',
        reason: 'Dawn on acme fast: a trial took 0.05 s on the GPU and 0.1 s on the CPU.',
      });
      expect(await pc.choose(LARGE, { kind: 'counts' })).toEqual({
        backend: 'cpu',
        reason: 'WebAssembly on 2 threads: a trial took 0.2 s on the GPU and 0.1 s on the CPU.',
      });
      expect(pc).toMatchObject({ starts, searches: 8, running: starts - 1 });
    }
  });

  it('starts nothing for a job that is not much larger than a trial, unless it is repeated', async () => {
    const pc = computer();
    expect((await pc.choose(MEDIUM)).reason).toContain('too small');
    expect((await pc.choose(TRIAL - 1, { bootstrap: 1000 })).reason).toContain('too small');
    expect((await pc.choose(MEDIUM, { bootstrap: 10, shard: '1/10' })).reason).toContain('too small');
    expect(pc.starts).toBe(0);
    expect((await pc.choose(MEDIUM, { bootstrap: 10 })).backend).toBe('gpu');
  });

  it('weighs the time saved against the measured time to start', async () => {
    const pc = computer();
    await pc.process().survey(true);
    expect((await pc.choose(MEDIUM)).reason).toContain('would save about 0.25 s and takes 0.5 s to start');
    expect(pc.starts).toBe(1);
    const editor = pc.process();
    expect((await editor.choose(11 * TRIAL)).backend).toBe('gpu');
    expect((await editor.choose(MEDIUM)).backend).toBe('gpu');
    expect(pc).toMatchObject({ starts: 2, searches: 8 });
  });

  it('tries again for other threads, more adapters or another driver', async () => {
    const pc = computer({ adapters: [CARD, { ...CARD, name: 'acme slow' }] });
    await pc.choose(LARGE);
    await pc.choose(LARGE, { threads: 3 });
    await pc.choose(LARGE, { devices: 2 });
    expect(pc.searches).toBe(12);
    pc.adapters = [{ ...CARD, details: 'driver 2' }];
    pc.seconds.correlations.gpu = 1;
    expect((await pc.choose(LARGE)).backend).toBe('cpu');
    pc.now += 8 * DAY;
    expect((await pc.choose(LARGE)).backend).toBe('cpu');
    expect(pc).toMatchObject({ starts: 5, searches: 16 });
  });

  it.each([
    ['no adapter', { adapters: [] }, 'no WebGPU adapter was found'],
    ['a software adapter', { adapters: [{ ...CARD, software: true }] }, 'a software adapter'],
    ['a GPU that fails', { failsInTrial: true }, 'failed in its trial'],
  ])('with %s, looks again only after a week or a survey', async (_, changes, words) => {
    for (const renew of [(pc) => (pc.now += 8 * DAY), (pc) => pc.process().survey(false)]) {
      const pc = computer(changes);
      expect(await pc.choose(LARGE)).toMatchObject({ backend: 'cpu', reason: expect.stringContaining(words) });
      Object.assign(pc, { adapters: [CARD], failsInTrial: false });
      expect((await pc.choose(LARGE)).reason).toMatch(new RegExp(`${words}.*causal devices looks again`));
      expect(pc.starts).toBe(1);
      await renew(pc);
      expect((await pc.choose(LARGE)).backend).toBe('gpu');
    }
  });

  it('does not hold it against the panel that it was closed', async () => {
    const pc = computer({ adapters: [], comesAndGoes: true });
    await pc.choose(LARGE);
    pc.adapters = [CARD];
    expect((await pc.choose(LARGE)).backend).toBe('gpu');
  });

  it('can be cancelled while a host does not answer, and remembers nothing of that', async () => {
    const pc = computer({ answer: () => new Promise(() => {}) });
    const abort = new AbortController();
    const chosen = pc.choose(LARGE, {}, new Control(abort.signal));
    abort.abort();
    await expect(chosen).rejects.toThrow(Cancelled);
    expect([pc.running, readdirSync(pc.cache)]).toEqual([0, []]);
  });
});

describe('the cache', () => {
  it.each([
    ['empty', () => ''],
    ['cut short', (text) => text.slice(0, 40)],
    ['of another version', (text) => text.replace(VERSION, '0.0.0')],
    [
      'of another shape',
      (text) => text.replace(/"gpuSeconds":[\d.]+/, '"gpuSeconds":"0"').replace(/"adapters":\[/, '$&null,'),
    ],
  ])('is made again if its files are %s', async (_, damage) => {
    const pc = computer();
    await pc.choose(LARGE);
    for (const path of readdirSync(pc.cache).map((name) => join(pc.cache, name)))
      writeFileSync(path, damage(readFileSync(path, 'utf8')));
    for (const _ of [1, 2]) expect((await pc.choose(LARGE)).backend).toBe('gpu');
    expect(pc.searches).toBe(8);
  });

  it('lives in memory if it cannot be written', async () => {
    const pc = computer({ cache: join(file('.txt', ''), 'cache') });
    const editor = pc.process();
    for (const _ of [1, 2]) expect((await editor.choose(LARGE, { kind: 'counts' })).backend).toBe('cpu');
    expect(pc).toMatchObject({ starts: 1, searches: 4 });
  });

  it("is in the platform's own place", () => {
    expect(cacheFolder({ XDG_CACHE_HOME: '/x' }, 'linux')).toBe(join('/x', 'causal-graphs'));
    expect(cacheFolder({ XDG_CACHE_HOME: 'relative' }, 'linux')).toMatch(/.\.cache.causal-graphs$/);
    expect(cacheFolder({}, 'darwin')).toMatch(/Library.Caches.causal-graphs$/);
    expect(cacheFolder({ LOCALAPPDATA: '/x' }, 'win32')).toBe(join('/x', 'causal-graphs'));
    expect(cacheFolder().startsWith(folder)).toBe(true);
  });
});

describe('the survey', () => {
  it('prints both times, and what auto makes of them', async () => {
    const pc = computer();
    expect(describeSurvey(await pc.process().survey(false)).at(-1)).toContain('only if a trial shows');
    const found = await pc.process().survey(true);
    expect(describeSurvey(found, true).slice(2)).toEqual([
      'PC on some correlations: 0.1 s on the CPU, and 0.05 s on acme fast, which takes 0.5 s to start.',
      'PC on some counts: 0.1 s on the CPU, and 0.2 s on acme fast, which takes 0.5 s to start.',
      'backend = auto runs large jobs of correlations on Dawn.',
    ]);
    expect(await pc.process().survey(false)).toEqual(found);
    pc.seconds.correlations.gpu = 1;
    expect((await pc.process().survey(true)).chosen).toBe('CPU');
    expect(pc.running).toBe(0);
  });

  it('marks the times of a software adapter, which auto never takes', async () => {
    const pc = computer({ adapters: [{ ...CARD, software: true }] });
    const found = await pc.process().survey(true);
    expect(found).toMatchObject({ chosen: 'CPU', timings: [{ software: true }, { software: true }] });
    expect(describeSurvey(found, true).join()).toContain("say nothing of a GPU's speed");
    expect((await pc.choose(LARGE)).backend).toBe('cpu');
  });
});

describe('backend = gpu', () => {
  it('starts its host while the file is read, and only once', async () => {
    const pc = computer();
    const command = pc.process();
    command.machine.warmUp({ backend: 'gpu' }, 2 ** 24);
    expect(pc.starts).toBe(1);
    expect((await command.choose(1, { backend: 'gpu' })).backend).toBe('gpu');
    expect(pc).toMatchObject({ starts: 1, searches: 0 });
  });

  it('says when there are fewer adapters than were asked for', async () => {
    const pc = computer({ adapters: [CARD, { ...CARD, name: 'acme slow' }] });
    const reason = 'Dawn on acme fast, acme slow: the GPU was asked for.';
    expect((await pc.choose(1, { backend: 'gpu', devices: 2 })).reason).toBe(reason);
    expect((await pc.choose(1, { backend: 'gpu', devices: 3 })).reason).toBe(
      `${reason} 3 devices were asked for, but it offers only 2 distinct adapters.`,
    );
  });
});

describe("a host's adapters", () => {
  const adapterOf = (device) => ({
    info: { vendor: 'acme', device, description: '' },
    limits: {},
    requestDevice: async () => ({ lost: new Promise(() => {}) }),
  });
  /** It chooses as Dawn does: the first whose name holds the option's. */
  const dawnWith = (...names) => ({
    create: ([option = 'adapter=']) => ({
      async requestAdapter() {
        const name = names.find((known) => known.includes(option.slice('adapter='.length)));
        if (name) return adapterOf(name);
        const list = names.map((known) => `\n * backend: 'vulkan', name: '${known}'`);
        throw new Error(`no suitable backends found\nAvailable adapters:${list.join('')}`);
      },
    }),
  });
  const models = async (host) => (await host.handle({ type: 'adapters' })).adapters.map(({ details }) => details);

  it('are found by name in Dawn, without software ones and without one twice', async () => {
    const dawn = dawnWith('X 60 Ti', 'X 60', 'llvmpipe (LLVM 15)', 'Y 7', 'Y 7');
    const host = new GpuHost(dawn.create([]), () => dawnAdapters(dawn));
    expect(await models(host)).toEqual(['X 60 Ti', 'Y 7']);
    expect((await host.handle({ type: 'open', device: 1 })).info.details).toBe('Y 7');
    expect(await host.handle({ type: 'open', device: 2 })).toEqual({ error: 'no WebGPU adapter was found' });
  });

  it('are found by their power in a page', async () => {
    const laptop = { requestAdapter: async ({ powerPreference }) => adapterOf(powerPreference) };
    expect(await models(new GpuHost(laptop))).toEqual(['high-performance', 'low-power']);
    expect(await models(new GpuHost({ requestAdapter: async () => adapterOf('only') }))).toEqual(['only']);
  });
});
