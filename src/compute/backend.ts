// The one interface behind which the kernels run. A job that is stopped by its deadline returns what it has.
import type { Control } from '../base/control';
import type { Column, DiscreteColumn } from '../data/table';
import type { Matrix } from '../numeric/matrix';
import type { Measure, Measures, TestBatch } from './batch';
import type { FamilyKernels, LinearFamilies, ParentGains } from './families';
import type { Level, LevelOutcome, PairBits } from './level';
import type { OrderKernels } from './orders';

export interface ColumnInput {
  rows: number;
  columns: readonly Float64Array[];
}

/** Columns without missing values, or their correlations. */
export type NumericInput = ColumnInput | { rows: number; correlations: Matrix };

export interface CountInput {
  rows: number;
  columns: readonly DiscreteColumn[];
  statistic: 'g2' | 'chi2';
  df: 'adjusted' | 'plain';
}

export interface RegressionInput {
  rows: number;
  columns: readonly Column[];
}

export interface Work {
  control: Control;
  /** Told now and then how many tests this call has run. */
  onTests?(count: number): void;
}

/** Says which tests of a batch matter, so that a backend may spare or approximate the rest. */
export interface Screening {
  alpha: number;
  pValue(statistic: number, df: number): number;
}

/** For a collider rule, which needs every test's verdict but few of their values. */
export interface Tallying extends Screening {
  /**
   * If given, all that matters is each pair's best separating test with each of these variables in its set, and the
   * best without. Those are exact, and any other statistic may be NaN. A pair's groups follow one another.
   */
  middlesOf?(group: number): readonly number[];
}

export interface Kernels {
  /** The pairs that are left once those whose marginal statistic is at most `bounds[df]` have been sieved out. */
  pairsAbove?(bounds: readonly number[], work: Work): Promise<PairBits>;
  /** In 64 bits, and the same on every backend. */
  measure(x: number, y: number, set: ArrayLike<number>): Measure;
  /**
   * Without `screening`, every test as `measure` gives it. With it, a group's tests after the first that separates
   * may be left out, and a value may be rough if that changes neither a verdict nor the group's largest p-value.
   */
  run(batch: TestBatch, work: Work, screening?: Screening): Promise<Measures>;
  /** Every test, with a rough value wherever that does not change its verdict. */
  runForTally?(batch: TestBatch, work: Work, tallying: Tallying): Promise<Measures>;
  dispose(): void;
}

/** The statistic is the partial correlation, and `critical` is the largest square of it that separates. */
export interface CorrelationKernels extends Kernels {
  correlation(x: number, y: number): number;
  /** `retests` warns that pairs two steps apart will be tested again, which may make it pay to prepare more now. */
  dependentPairs(critical: number, work: Work, retests?: boolean): Promise<PairBits>;
  scan(level: Level, critical: number, work: Work): Promise<LevelOutcome>;
  /** Only the CPU searches over orders. */
  orders?(): OrderKernels;
  /** Only the CPU values parents. It is disposed of with the kernels. */
  parentGains?(families: LinearFamilies, control: Control): Promise<ParentGains>;
}

/** The rows that have all of some columns. A column that is constant on them has only zeros, on the diagonal too. */
export interface KeptRows {
  rows: number;
  correlations: Matrix;
}

/**
 * For columns with gaps. The statistic is Fisher's z on the rows that have all of a test's variables.
 * Whole levels go by the partial correlation that would have the same z on all the rows.
 */
export interface TestwiseKernels extends Kernels, Pick<CorrelationKernels, 'dependentPairs' | 'scan'> {
  /** Of `dependentPairs`: roughly, in nanoseconds on one core. */
  readonly firstLevelCost: number;
  keptRows(columns: readonly number[]): KeptRows;
  /** Whether every two columns have so many rows in common. */
  allPairsHave(rows: number): boolean;
}

/** The kinds of job that a GPU can run. */
export type WorkKind = 'correlations' | 'counts';

export interface BackendReport {
  backend: 'cpu' | 'gpu';
  /** What ran, and why. */
  reason: string;
}

/** Whether every correlation will be read, which is the default, or only those that the tests need. */
export type CorrelationNeed = 'all' | 'some';

export interface Backend {
  correlations(input: NumericInput, control: Control, need?: CorrelationNeed): Promise<CorrelationKernels>;
  /** Only the CPU's count for scores. */
  counts(input: CountInput, control: Control): Promise<Kernels & Partial<FamilyKernels>>;
  report(): BackendReport;
}

/** A backend that has the kernels that no GPU runs. */
export interface FullBackend extends Backend {
  /** A gap is NaN. */
  testwise(input: ColumnInput, control: Control): Promise<TestwiseKernels>;
  /**
   * The statistic is a χ², and NaN if it would have no degrees of freedom. Columns may have gaps.
   * With screening, one that lies far beyond the threshold may be rough even if it is its group's weakest.
   */
  regressions(input: RegressionInput, control: Control): Promise<Kernels>;
  /** The statistic is a χ², and NaN if the set determines a variable or the rows are too few. Columns have no gaps. */
  nonlinear(input: RegressionInput, control: Control): Promise<Kernels>;
}
