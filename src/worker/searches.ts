// Runs a file's searches, and keeps the latest results with the tests that they need in order to give their reasons.

import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spellList } from '../base/names';
import { closest, didYouMean } from '../base/wording';
import type { Machine } from '../compute/machine';
import type { KnowledgeRule } from '../graph/knowledge';
import { namesInKnowledge } from '../language/checks/knowledge';
import type { Cases } from '../model/cases';
import type { Model } from '../model/model';
import { resamplesOf } from '../search/bootstrap';
import type { SearchResult } from '../search/report';
import { DEFAULT_SETTINGS, type SearchSettings } from '../search/settings';
import type { Backends, TestSetup } from '../search/test-setup';
import { searchByScore, searchByTests, setUpJob } from './algorithms';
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
  /** The file named by the `instance` option. */
  instanceCases?: Cases;
}

export interface KeptSearch {
  id: string;
  result: SearchResult;
  /** Absent for a search by a score. */
  setup?: TestSetup;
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
      settings.algorithm,
      model.blocks.length > 0 && [model.blocks, settings.alpha, settings.disjoint, settings.singles],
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
    const same =
      reuse && !job.instanceCases ? [...this.kept.values()].find((search) => search.jobKey === jobKey) : undefined;
    if (same) return same;
    if (settings.shard !== undefined) resamplesOf(settings);

    const backends = backendsOf(this.machine, settings);
    const setup =
      settings.algorithm === 'pc'
        ? ([...this.kept.values()].find((search) => search.setupKey === setupKey)?.setup ??
          (await setUpJob(job, backends, control)))
        : undefined;
    try {
      const result = await (setup
        ? searchByTests(job, setup, rules, backends, control, started)
        : searchByScore(job, rules, backends, control));
      const known = new Set(result.graph.names);
      const strangers = job.added ? namesInKnowledge(job.added).filter((name) => !known.has(name)) : [];
      if (strangers.length > 0)
        result.report.warnings.push(
          `The knowledge file names ${spellList(strangers)}, which the search does not have.`,
        );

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

  private forget(owner: string): void {
    const search = this.kept.get(owner);
    this.kept.delete(owner);
    if (search) this.release(search.setup);
  }

  private release(setup: TestSetup | undefined): void {
    if (![...this.kept.values()].some((search) => search.setup === setup)) setup?.test.dispose();
  }
}
