import { getOrAdd } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { options, valuesOf } from '../base/options';
import { closest, didYouMean } from '../base/wording';
import type { Cases } from '../data/cases';
import type { Dataset } from '../data/table';
import type { Model } from '../model/model';
import type { QuestionCall } from '../model/question-call';
import type { Backends } from '../search/backends';
import type { SearchResult } from '../search/report';
import type { SearchOrigin } from '../search/result';
import { Subject } from './subject';

/** What takes time, and so is at hand only in the worker and the command. */
export interface Engine {
  dataset(): Promise<Dataset>;
  /** The saved search at this position in the file, or the default search if the file has none. */
  search(index: number): Promise<SearchResult>;
  originOf(result: SearchResult): SearchOrigin;
  /** Of a file that is given relative to the model's; without one, of the model's data. */
  cases(path?: string): Promise<Cases>;
  backends: Backends;
}

export interface Services {
  /** A path is relative to the model's file. */
  openModel(path: string): Promise<Model>;
  columnNames(): Promise<readonly string[]>;
  engine?: Engine;
}

/** The question is too slow to answer as the user types. */
export class NeedsWorker extends Error {}

export const ON = options({
  on: { type: 'text', help: 'An attached graph, the name of a search, or `result` for the first search.' },
});

const QUICK_LAGGED_NODES = 300;

/** All that a question may use. One context serves several questions, which then share their work. */
export class Context {
  private readonly subjects = new Map<string | undefined, Promise<Subject>>();

  /** `shown` replaces the drawn graph as the one that is asked about. */
  constructor(
    readonly model: Model,
    readonly services: Services,
    readonly control: Control,
    private readonly shown?: SearchResult,
  ) {}

  get engine(): Engine {
    if (!this.services.engine) throw new NeedsWorker();
    return this.services.engine;
  }

  /** Sends the question to the worker if it is slow. */
  slowIf(isSlow: boolean): void {
    if (isSlow && !this.services.engine) throw new NeedsWorker();
  }

  subject({ options }: Pick<QuestionCall, 'options'>): Promise<Subject> {
    return this.subjectNamed(valuesOf(ON, options).on);
  }

  /** For questions about paths, which in a time-lag graph may run back any number of steps. */
  async endlessSubject(call: QuestionCall): Promise<Subject> {
    const subject = await this.subject(call);
    this.slowIf(subject.drawn.window !== undefined && subject.graph.size > QUICK_LAGGED_NODES);
    return subject.endless([...call.first, ...call.second, ...call.given]);
  }

  subjectNamed(name: string | undefined): Promise<Subject> {
    return getOrAdd(this.subjects, name, () => this.findSubject(name));
  }

  /** For questions that only a search can answer; without `on`, the first search. */
  async result({ options }: Pick<QuestionCall, 'options'>): Promise<{ subject: Subject; result: SearchResult }> {
    const { on } = valuesOf(ON, options);
    const subject = await this.subjectNamed(on ?? (this.shown ? undefined : 'result'));
    if (!subject.result)
      throw new Fault('bad-question', `This question is about a search, and ${on} is an attached graph.`);
    return { subject, result: subject.result };
  }

  private async findSubject(name: string | undefined): Promise<Subject> {
    const { model } = this;
    if (name === undefined) return this.shown ? Subject.ofResult(this.shown, model) : Subject.ofModel(model);
    const attachment = model.attachments.find((attached) => attached.name === name);
    if (attachment) return Subject.ofModel(await this.services.openModel(attachment.path));
    const index = model.searches.findIndex(({ settings }) => settings.name === name);
    if (index >= 0 || name === 'result') return Subject.ofResult(await this.engine.search(Math.max(index, 0)), model);
    const known = [
      'result',
      ...model.attachments.map((attached) => attached.name),
      ...model.searches.flatMap(({ settings }) => settings.name ?? []),
    ];
    throw new Fault(
      'unknown-name',
      `${spell(name)} is neither an attached graph nor a search.${didYouMean(closest(name, known))}`,
    );
  }
}
