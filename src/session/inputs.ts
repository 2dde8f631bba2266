// What a job reads: model files and tables, with the remarks that reading them gave rise to.

import type { Code } from '../base/codes';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import type { DataSummary } from '../data/summary';
import type { Source } from '../formats/open';
import { check } from '../language/check';
import type { Model } from '../model/model';
import type { Problem } from '../model/problem';
import { besideFile, type Files } from './files';
import { type ProblemListener, Remarks, warningsAmong } from './remarks';
import { refuseErrors, Sources } from './sources';
import { type LoadedTable, Tables } from './tables';

/** Edges are beliefs and never constrain a search, so what is wrong with them does not stop one. */
const ABOUT_THE_DRAWING = new Set([
  'cycle',
  'wrong-kind',
  'not-a-class',
  'empty-class',
  'no-equation',
  'missing-row',
  'bad-order',
]);

/** A search or a question says which rows and columns it lost to gaps. */
const TOLD_BY_THE_RESULT: readonly Code[] = ['sparse-column'];

const ABOUT_COUNTS: readonly Code[] = ['bad-count', 'looks-like-counts'];

export class Inputs {
  readonly sources: Sources;
  readonly tables: Tables;
  /** Told of each remark as it is made. */
  onProblems: ProblemListener = () => {};
  private readonly remarks = new WeakMap<Source, Remarks>();

  /** `assets` is the folder that holds the built kernels. */
  constructor(
    assets: string,
    readonly files: Files,
  ) {
    this.sources = new Sources(files);
    this.tables = new Tables(files, assets);
  }

  /** What has been assumed, lost or ignored in the work on this source. Each job has a source of its own. */
  remarksOn(source: Source): Remarks {
    const remarks = this.remarks.get(source) ?? new Remarks(source, this.onProblems);
    this.remarks.set(source, remarks);
    return remarks;
  }

  /** Throws a `SourceFault` if there are errors among the problems, and remarks on the warnings. */
  accept(source: Source, problems: readonly Problem[] = check(source)): void {
    // A warning may name the cause of the errors, as a guessed encoding does.
    this.remarksOn(source).add(warningsAmong(source.problems));
    refuseErrors(source, problems);
    this.remarksOn(source).add(warningsAmong(problems));
  }

  /** The model in a file that the source names. */
  async linkedModel(source: Source, path: string): Promise<Model> {
    const other = await this.sources.linked(source, path);
    this.remarksOn(source).add(warningsAmong(other.problems), other);
    return other.model;
  }

  protected summary({ path, model: { data } }: Source, control: Control): Promise<DataSummary> | undefined {
    return data && this.tables.summary(besideFile(path, data.path), data.options, control, false);
  }

  /**
   * Throws a `SourceFault` if the file or its data has errors. A copy of the file names the codes that are of no concern
   * to it, and gets the rows as they are written, whatever their counts.
   */
  async table(source: Source, control: Control, unheededByCopy?: readonly Code[]): Promise<LoadedTable> {
    const { data } = source.model;
    const unheeded = [...TOLD_BY_THE_RESULT, ...(unheededByCopy ? [...ABOUT_COUNTS, ...unheededByCopy] : [])];
    const problems = check(source, await this.summary(source, control))
      .filter(({ code }) => !ABOUT_THE_DRAWING.has(code) && !unheeded.includes(code))
      .map((problem): Problem => (problem.code === 'bad-count' ? { ...problem, severity: 'error' } : problem));
    this.accept(source, problems);
    if (!data) throw new Fault('no-data', 'The file has no data. Add a line such as: data "measurements.csv"');
    this.remarksOn(source).add(problems);
    const path = besideFile(source.path, data.path);
    if (!unheededByCopy) return this.tables.load(path, data.options, control);
    return this.tables.loadAsWritten(path, data.options, control);
  }
}
