// Runs a file's searches, and keeps the latest results with the tests that they need in order to give their reasons.
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spellList } from '../base/names';
import { closest, didYouMean } from '../base/wording';
import type { Machine } from '../compute/machine';
import type { KnowledgeRule } from '../graph/knowledge';
import { namesInKnowledge } from '../language/checks/knowledge';
import type { Model } from '../model/model';
import { oracleOf } from '../questions/oracle';
import { Subject } from '../questions/subject';
import { bootstrap, resamplesOf } from '../search/bootstrap';
import { runPc, searchPc } from '../search/pc/pc';
import type { SearchResult } from '../search/report';
import { prepareSample } from '../search/sample';
import { DEFAULT_SETTINGS, type SearchSettings } from '../search/settings';
import { type Backends, setUpOracle, setUpTest, type TestSetup } from '../search/test-setup';
import type { LoadedTable } from './tables';

export interface SearchJob {
  /** Results are kept by this: a newer one replaces the older. */
  owner: string;
  model: Model;
  settings: SearchSettings;
  /** Absent for the oracle. */
  table?: LoadedTable;
  /** The model named by the `knowledge` option. */
  added?: Model;
}

export interface KeptSearch {
  id: string;
  result: SearchResult;
  setup: TestSetup;
  setupKey: string;
  jobKey: string;
}

const MOST_KEPT = 4;

/** The saved search that `overrides.name` names, or else the one at `index`, with the overrides laid over it. */
export function settingsFor(
  { searches }: Model,
  overrides: Partial<SearchSettings>,
  index = 0,
  defaults: Partial<SearchSettings> = {},
): SearchSettings {
  const { name } = overrides;
  const saved = name === undefined ? searches[index] : searches.find(({ settings }) => settings.name === name);
  if (name !== undefined && !saved) {
    const hint = didYouMean(
      closest(
        name,
        searches.flatMap(({ settings }) => settings.name ?? []),
      ),
    );
    throw new Fault('unknown-name', `The file has no search called ${name}.${hint}`);
  }
  return { ...DEFAULT_SETTINGS, ...defaults, ...saved?.settings, ...overrides };
}

export function rulesOf(model: Model, added: Model | undefined): KnowledgeRule[] {
  const foreign = (added?.knowledge ?? []).map((rule) => ({
    ...rule,
    source: { text: rule.source.text },
    ...(rule.kind === 'tier' && { ladder: 'added' }),
  }));
  return [...model.knowledge, ...foreign];
}

export function backendsOf(machine: Machine, settings: SearchSettings): Backends {
  return {
    best: (work, control) => machine.backendFor(settings, work, control),
    cpu: (why) => machine.cpu(settings, why),
  };
}

export class Searches {
  private readonly kept = new Map<string, KeptSearch>();
  private serial = 0;

  constructor(private readonly machine: Machine) {}

  find(id: string): KeptSearch | undefined {
    return [...this.kept.values()].find((search) => search.id === id);
  }

  /** With `reuse`, a kept result of the very same job is given back. */
  async run(job: SearchJob, running: Control, reuse = false): Promise<KeptSearch> {
    const { model, settings, table } = job;
    const started = performance.now();
    const control = running.within(settings.timeout);
    const rules = rulesOf(model, job.added);
    const { test, df, lags, backend, threads, devices, memory } = settings;
    const truth = table
      ? table.key
      : [
          model.edges.map(({ edge }) => edge),
          [...model.variables.values()].map(({ name, roles }) => [name, ...roles]),
          model.kind?.kind,
          model.lags?.lags,
        ];
    const setupKey = JSON.stringify([
      truth,
      test,
      df,
      settings['missing-rows'],
      settings['prior-size'],
      lags,
      backend,
      threads,
      devices,
      memory,
    ]);
    const jobKey = JSON.stringify([setupKey, settings, rules.map((rule) => ({ ...rule, source: rule.source.text }))]);
    const same = reuse ? [...this.kept.values()].find((search) => search.jobKey === jobKey) : undefined;
    if (same) return same;
    if (settings.shard !== undefined) resamplesOf(settings);

    const backends = backendsOf(this.machine, settings);
    const setup =
      [...this.kept.values()].find((search) => search.setupKey === setupKey)?.setup ??
      (table
        ? await setUpTest(prepareSample(table.dataset, settings), settings, backends, control)
        : setUpOracle(oracleOf(Subject.ofModel(model))));
    try {
      const result = await runPc(setup, rules, settings, control, started);
      const known = new Set(setup.variables);
      const strangers = job.added ? namesInKnowledge(job.added).filter((name) => !known.has(name)) : [];
      if (strangers.length > 0)
        result.report.warnings.push(
          `The knowledge file names ${spellList(strangers)}, which the search does not have.`,
        );
      if (settings.bootstrap > 0) await addStability(result, setup, backends, control);
      const search = { id: `${process.pid}.${this.serial++}`, result, setup, setupKey, jobKey };
      this.keep(job.owner, search);
      return search;
    } catch (error) {
      this.release(setup);
      throw error;
    }
  }

  private keep(owner: string, search: KeptSearch): void {
    const replaced = this.kept.get(owner);
    this.kept.delete(owner);
    this.kept.set(owner, search);
    if (replaced) this.release(replaced.setup);
    if (this.kept.size > MOST_KEPT) this.forget([...this.kept.keys()][0]);
  }

  forget(owner: string): void {
    const search = this.kept.get(owner);
    this.kept.delete(owner);
    if (search) this.release(search.setup);
  }

  private release(setup: TestSetup): void {
    if (![...this.kept.values()].some((search) => search.setup === setup)) setup.test.dispose();
  }
}

async function addStability(
  { report, knowledge }: SearchResult,
  { sample }: TestSetup,
  backends: Backends,
  control: Control,
): Promise<void> {
  const { settings } = report;
  const started = performance.now();
  report.stability = await bootstrap(sample, settings, control, async (resample, quiet) => {
    const setup = await setUpTest(resample, settings, backends, quiet);
    try {
      const { graph, skeleton } = await searchPc(setup, knowledge, settings, quiet);
      return skeleton.ending === 'timeout' ? undefined : graph.edges;
    } finally {
      setup.test.dispose();
    }
  });
  report.seconds.bootstrap = (performance.now() - started) / 1000;
  const [done, wanted] = [report.stability.resamples.length, resamplesOf(settings).length];
  if (done === wanted) return;
  report.ending = 'timeout';
  report.warnings.push(`The time ran out after ${done} of ${wanted} resamples.`);
}
