// Runs a file's searches, and keeps the latest results with the tests or scores that they need to give their reasons.

import { present } from '../base/collections';
import type { Control } from '../base/control';
import { type OptionSpecs, valuesOf } from '../base/options';
import { resamplesOf } from '../search/bootstrap';
import type { SearchJob, Setup } from '../search/job';
import { SETUP_OPTIONS } from '../search/options';
import type { SearchResult } from '../search/report';
import type { SearchOrigin } from '../search/result';
import { runSearch, setUpSearch } from '../search/run';
import { algorithmNamed } from '../search/settings';

export interface SearchOrder {
  /** Results are kept by this: a newer one replaces the older. */
  owner: string;
  job: SearchJob;
  /** Equal for two jobs only if they read the same data, or the same graph as their oracle. */
  inputKey: unknown;
  /** Give back a kept result of the very same job. */
  reuse: boolean;
}

export interface KeptSearch {
  id: string;
  result: SearchResult;
  setup: Setup;
  /** Absent if no other job can be told to be the same. */
  keys?: { setup: string; job: string };
}

const MOST_KEPT = 4;

function keysOf({ job: { settings, dataset, blocks, rules }, inputKey }: SearchOrder): KeptSearch['keys'] {
  const specs: OptionSpecs = { ...SETUP_OPTIONS, ...algorithmNamed(settings.algorithm).needs.options };
  // A file that an option names may have changed since it was read.
  const readsFile = Object.entries(specs).some(([key, { type }]) => type === 'path' && settings[key] !== undefined);
  if (readsFile) return undefined;
  const ofBlocks = blocks.length > 0 && [blocks, settings.alpha];
  const named = [...(dataset?.named ?? [])];
  const setup = JSON.stringify([inputKey, named, settings.algorithm, valuesOf(specs, settings), ofBlocks]);
  const plainRules = rules.map((rule) => ({ ...rule, source: rule.source.text }));
  return { setup, job: JSON.stringify([setup, settings, plainRules]) };
}

export class Searches {
  private readonly kept = new Map<string, KeptSearch>();
  private readonly origins = new WeakMap<SearchResult, SearchOrigin>();
  private serial = 0;

  find(id: string): KeptSearch | undefined {
    return [...this.kept.values()].find((search) => search.id === id);
  }

  /** Of any result that `run` gave, kept or not. */
  originOf(result: SearchResult): SearchOrigin {
    return present(this.origins.get(result));
  }

  async run(order: SearchOrder, running: Control): Promise<KeptSearch> {
    const { job } = order;
    const started = performance.now();
    const control = running.within(job.settings.timeout);
    const keys = keysOf(order);
    const withSame = (key: 'setup' | 'job'): KeptSearch | undefined =>
      keys && [...this.kept.values()].find((search) => search.keys?.[key] === keys[key]);
    const same = order.reuse && withSame('job');
    if (same) return same;
    // A malformed shard is refused before the search, and not after it.
    if (job.settings.shard !== undefined) resamplesOf(job.settings);

    const setup = withSame('setup')?.setup ?? (await setUpSearch(job, control));
    try {
      const result = await runSearch(job, setup, control, started);
      const search = { id: `${process.pid}.${this.serial++}`, result, setup, keys };
      this.origins.set(result, { job, setup });
      this.keep(order.owner, search);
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

  private release(setup: Setup): void {
    if (![...this.kept.values()].some((search) => search.setup === setup)) setup.dispose();
  }
}
