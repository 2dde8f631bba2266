// The nonlinear test on the threads: see kernels/wasm/nonlinear.
import { getOrAdd, range } from '../../base/collections';
import type { Control } from '../../base/control';
import { counted } from '../../base/wording';
import { RankTransform, TESTED_DEGREE } from '../../data/rank-functions';
import { MOST_RESPONSE_LEVELS } from '../../data/trends';
import type { Family } from '../../numeric/function-families';
import type { Kernels, RegressionInput, Screening, Work } from '../backend';
import { type Measure, type Measures, NOT_RUN, TestBatch } from '../batch';
import { Arena } from './heap';
import { type Resources, requireRoom } from './loaded';
import { costOf, paddedRows, scratchBytes, type Task, tasksOf } from './nonlinear-tasks';
import { degreeFor, type Member, type Terms, termsFor } from './nonlinear-terms';
import type { Job } from './pool';

/** What a thread keeps of residuals, unless those of two variables take more. */
const KEPT_BYTES = 2 ** 26;
const MOST_VARIABLES = 32;
/** More would be slow, and would not be fitted well. */
const MOST_TERMS = 2000;
/** With screening, so many of each group's tests are run first, and in each later wave twice as many as in all before. */
const FIRST_WAVE = 4;

export class CpuNonlinear implements Kernels {
  private readonly arena: Arena;
  private header = 0;
  private readonly members: Member[] = [];
  private readonly terms = new Map<string, Terms>();
  /** The most numbers that a task keeps for a row of one variable: its functions and its index. */
  private readonly keptPerVariable: number;
  private readonly mostVariables: number;

  constructor(
    private readonly resources: Resources,
    private readonly input: RegressionInput,
  ) {
    this.arena = new Arena(resources.pool.heap);
    const hasCategories = input.columns.some((column) => column.type === 'discrete' && !column.ordered);
    this.keptPerVariable = hasCategories ? MOST_RESPONSE_LEVELS : TESTED_DEGREE + 1;
    const room = Math.min(KEPT_BYTES, resources.memoryBytes / (4 * resources.threads));
    const fitting = Math.floor(room / (8 * this.keptPerVariable * paddedRows(input.rows)));
    this.mostVariables = Math.max(2, Math.min(MOST_VARIABLES, input.columns.length, fitting));
  }

  async load(control: Control): Promise<void> {
    const { rows, columns } = this.input;
    const ofThreads = this.resources.threads * scratchBytes(rows, 0, this.mostVariables * this.keptPerVariable);
    const what = `For the nonlinear test, ${counted(columns.length, 'variable')} with ${counted(rows, 'row')}`;
    requireRoom(this.resources, 24 * paddedRows(rows) * columns.length + ofThreads, what);
    const transform = new RankTransform(rows, degreeFor(rows, 1));
    const records: number[] = [];
    for (const column of columns) {
      await control.pause();
      const { tested, given, scores } = transform.functionsOf(column);
      this.members.push({ functions: given.coefficients.length, needsAll: given.kind === 'contrasts' });
      records.push(...this.record(tested), ...this.record(given), this.putReals(scores, paddedRows(rows), 0));
    }
    this.header = this.arena.put([rows, this.arena.put(records)]);
  }

  private putReals(values: ArrayLike<number>, length: number, padding: number): number {
    const copy = this.arena.reals(length).fill(padding, values.length);
    copy.set(values);
    return copy.byteOffset;
  }

  /** The fields of a `Family` in kernels/wasm/nonlinear/functions.ts. */
  private record({ kind, values, coefficients }: Family): number[] {
    return [
      Number(kind === 'contrasts'),
      coefficients.length,
      this.putReals(values, paddedRows(values.length), -1),
      this.putReals(coefficients.flat(), 3 * coefficients.length, 0),
    ];
  }

  private termsOf(set: readonly number[]): Terms {
    const members = set.map((variable) => this.members[variable]);
    return getOrAdd(this.terms, JSON.stringify(members), () => termsFor(this.input.rows, members));
  }

  /** Lays the tasks out as `Task` in kernels/wasm/nonlinear/task.ts reads them, with all their lists in one allocation. */
  private put(tasks: readonly { task: Task; terms: Terms }[], arena: Arena): number {
    const lists = tasks.map(({ task: { set, variables, tests } }) => [set, variables, tests.flat()]);
    const words = arena.ints(lists.flat().reduce((sum, list) => sum + list.length, 0));
    let used = 0;
    const append = (list: readonly number[]): number => {
      words.set(list, used);
      used += list.length;
      return words.byteOffset + 4 * (used - list.length);
    };
    const ofTerms = new Map<Terms, number[]>();
    const records = tasks.flatMap(({ task, terms }, index) => {
      const [set, variables, tests] = lists[index].map(append);
      const { degrees, count, factors, indexDegree } = terms;
      const fields = (): number[] => [
        arena.put(degrees),
        count,
        factors.length,
        arena.put(factors.flat()),
        indexDegree,
      ];
      const shared = getOrAdd(ofTerms, terms, fields);
      return [task.set.length, set, ...shared, task.variables.length, variables, task.tests.length, tests];
    });
    return arena.put(records);
  }

  /** Marks the tests whose terms would use up half of the rows, and returns the job that runs the others. */
  private jobFor(tasks: readonly Task[], { statistics, dfs }: Measures, arena: Arena): Job {
    const { rows } = this.input;
    const runnable: { task: Task; terms: Terms; cost: number }[] = [];
    let bytes = 0;
    for (const task of tasks) {
      const terms = this.termsOf(task.set);
      if (terms.count <= Math.min(MOST_TERMS, rows / 2)) {
        runnable.push({ task, terms, cost: costOf(task, rows, terms.count) });
        bytes = Math.max(bytes, scratchBytes(rows, terms.count, task.variables.length * this.keptPerVariable));
      } else for (const [, , test] of task.tests) [statistics[test], dfs[test]] = [NaN, 0];
    }
    // With the costliest first, the threads finish together.
    runnable.sort((a, b) => b.cost - a.cost);
    return {
      kernel: 'testGivenSet',
      tasks: runnable.length,
      parameters: [this.header, this.put(runnable, arena), statistics.byteOffset, dfs.byteOffset],
      scratchBytes: bytes,
      cost: runnable.reduce((sum, { cost }) => sum + cost, 0),
    };
  }

  measure(x: number, y: number, set: ArrayLike<number>): Measure {
    const { pool } = this.resources;
    const arena = new Arena(pool.heap);
    try {
      const measures = { statistics: arena.reals(1).fill(NaN), dfs: arena.reals(1).fill(0) };
      const tasks = tasksOf(TestBatch.of(x, y, set), () => true, 2);
      const job = this.jobFor(tasks, measures, arena);
      if (job.tasks > 0) pool.kernels.testGivenSet(0, arena.reserve(job.scratchBytes), ...job.parameters);
      return { statistic: measures.statistics[0], df: measures.dfs[0] };
    } finally {
      arena.free();
    }
  }

  async run(batch: TestBatch, { control, onTests }: Work, screening?: Screening): Promise<Measures> {
    const { pool, threads } = this.resources;
    const arena = new Arena(pool.heap);
    try {
      const statistics = arena.reals(batch.testCount).fill(0);
      const dfs = arena.reals(batch.testCount).fill(NOT_RUN);
      const separates = (test: number): boolean =>
        screening !== undefined && dfs[test] > 0 && screening.pValue(statistics[test], dfs[test]) > screening.alpha;
      const open = new Set(range(batch.groupCount));
      let [from, to, done] = [0, screening ? FIRST_WAVE : Infinity, 0];
      for (; open.size > 0 && !control.expired; [from, to] = [to, 3 * to]) {
        const isInWave = (group: number, test: number): boolean =>
          open.has(group) && test >= batch.firstTest(group) + from && test < batch.firstTest(group) + to;
        const job = this.jobFor(tasksOf(batch, isInWave, this.mostVariables), { statistics, dfs }, arena);
        const before = done;
        done += await pool.run(job, threads, { control, onTests: (count) => onTests?.(before + count) });
        for (const group of open) {
          const [first, end] = [batch.firstTest(group), batch.endTest(group)];
          if (first + to >= end || range(to - from).some((step) => separates(first + from + step))) open.delete(group);
        }
      }
      return { statistics: statistics.slice(), dfs: dfs.slice() };
    } finally {
      arena.free();
    }
  }

  dispose(): void {
    this.arena.free();
  }
}
