// The engine with its files and its warm threads. The command, the worker process and the API each hold one.

import type { Control } from '../base/control';
import type { OptionValues } from '../base/options';
import { valuesOf } from '../base/options';
import { Machine } from '../compute/machine';
import { namesOf } from '../data/table';
import type { Source } from '../formats/open';
import { check } from '../language/check';
import { drawnOf } from '../model/drawn';
import { NOWHERE, type Problem } from '../model/problem';
import { answerLine } from '../questions/ask';
import { Context } from '../questions/context';
import type { SimulateOptions } from '../questions/simulation';
import type { SearchJob } from '../search/job';
import type { SearchSettings } from '../search/options';
import type { SearchResult } from '../search/report';
import { ALGORITHM_CHOICE, algorithmNamed, settingsFrom } from '../search/settings';
import { ORACLE } from '../search/tests/setup';
import { casesFor } from './case-files';
import { backendsOf } from './devices';
import { besideFile, Files } from './files';
import { Inputs } from './inputs';
import { givenOptions, jobInputOf, oracleKeyOf, type SearchedTable } from './search-input';
import { type KeptSearch, Searches } from './searches';
import { simulatedInput, truthOf } from './simulated-input';
import type { LoadedTable } from './tables';

export interface SearchChoice {
  /** Of the saved search. */
  index?: number;
  /** Give back a kept result of the very same job. */
  reuse?: boolean;
  /** Options that count where neither the saved search nor the overrides have them. */
  defaults?: OptionValues;
  /** Search simulated rows, and not the data. */
  simulated?: SimulateOptions;
}

const WORTH_THREADS_BYTES = 2 ** 20;

export class Session extends Inputs {
  readonly searches = new Searches();

  constructor(
    readonly machine: Machine,
    files = new Files(),
  ) {
    super(machine.assets, files);
  }

  /** `assets` is the folder that holds the built kernels. */
  static at(assets: string): Session {
    return new Session(new Machine(assets));
  }

  /** Threads take a while to start, and a large file a while to read: let both happen at once. */
  private async warmUp({ path, model }: Source, settings: SearchSettings): Promise<void> {
    // A file that cannot be opened is reported when it is read.
    const file = model.data && (await this.files.open(besideFile(path, model.data.path)).catch(() => undefined));
    if (file && file.size > WORTH_THREADS_BYTES) this.machine.warmUp(settings, file.size);
  }

  /** Nothing for the oracle. */
  private async tableToSearch(
    source: Source,
    settings: SearchSettings,
    simulated: SimulateOptions | undefined,
    control: Control,
  ): Promise<SearchedTable | undefined> {
    if (settings.test === ORACLE || simulated) this.accept(source);
    if (settings.test === ORACLE) return undefined;
    if (simulated) return simulatedInput(this, source, simulated, algorithmNamed(settings.algorithm).gives, control);
    await this.warmUp(source, settings);
    return this.table(source, control);
  }

  async search(
    source: Source,
    overrides: OptionValues,
    control: Control,
    { index = 0, reuse = false, defaults, simulated }: SearchChoice = {},
  ): Promise<KeptSearch & { table?: LoadedTable }> {
    const { model } = source;
    this.remarksOn(source).mute('ignored-option');
    this.accept(source, source.problems);
    const given = givenOptions(model, overrides, index);
    const drawnLags = simulated && { lags: drawnOf(model).window?.lags };
    const settings = settingsFrom({ ...defaults, ...drawnLags, ...given });
    const started = performance.now();
    const table = await this.tableToSearch(source, settings, simulated, control);
    const added = settings.knowledge === undefined ? undefined : await this.linkedModel(source, settings.knowledge);
    const read = (performance.now() - started) / 1000;

    const job: SearchJob = {
      ...jobInputOf(model, table, added),
      settings,
      given: Object.keys(given),
      backends: backendsOf(this.machine, settings),
      cases: (path) => casesFor(this, source, path, control),
    };
    const owner = reuse ? `${source.path} ${index}` : source.path;
    const search = await this.searches.run({ owner, job, inputKey: table?.key ?? oracleKeyOf(model), reuse }, control);
    const { report, graph } = search.result;
    report.seconds.read = read;
    if (simulated) report.truth = truthOf(model, graph.names, report.method.gives);
    return { ...search, table };
  }

  /** `shown` replaces the drawn graph as the one that questions are about, and `latest` the first search as `result`. */
  context(source: Source, control: Control, shown?: SearchResult, latest?: () => Promise<SearchResult>): Context {
    // `result` is the first search of the model, so the latest stands as a nameless one before the file's own.
    const model = latest
      ? {
          ...source.model,
          searches: [{ settings: valuesOf(ALGORITHM_CHOICE, {}), span: NOWHERE }, ...source.model.searches],
        }
      : source.model;
    const saved = async (index: number): Promise<SearchResult> =>
      (await this.search(source, {}, control, { index, reuse: true })).result;
    let table: Promise<LoadedTable> | undefined;
    const engine = {
      dataset: async () => {
        table ??= this.table(source, control);
        return (await table).dataset;
      },
      search: async (index: number) => {
        const result = await (!latest ? saved(index) : index === 0 ? latest() : saved(index - 1));
        // An option that has no effect is marked on its line, or was told of when the program gave it.
        const notices = result.report.notices.filter(({ code }) => code !== 'ignored-option');
        for (const { code, message } of notices) this.remarksOn(source).say(code, `In the search: ${message}`);
        return result;
      },
      originOf: (result: SearchResult) => this.searches.originOf(result),
      cases: (path?: string) => casesFor(this, source, path, control),
      backends: backendsOf(this.machine, settingsFrom({})),
    };
    const services = {
      engine,
      openModel: (path: string) => this.linkedModel(source, path),
      columnNames: async () => namesOf((await engine.dataset()).data),
    };
    return new Context(model, services, control, shown);
  }

  /** Every problem of a file, with its questions answered and its assertions checked. */
  async check(source: Source, control: Control): Promise<Problem[]> {
    const problems = [
      ...check(source, await this.summary(source, control)),
      ...(await this.sources.linkProblems(source)),
    ];
    const context = this.context(source, control);
    for (const line of problems.some(({ severity }) => severity === 'error') ? [] : source.model.questions) {
      const { answer, problem } = await answerLine(line, context);
      problems.push(...(answer?.problems ?? []), ...(problem ? [problem] : []));
    }
    return problems.sort((a, b) => a.span.start - b.span.start);
  }

  close(): Promise<void> {
    return this.machine.close();
  }
}
