import type { Control } from '../../base/control';
import type { Notice } from '../../base/notice';
import type { Screening, Tallying, Work } from '../../compute/backend';
import { type Measure, type Measures, type TestBatch, unmeasured } from '../../compute/batch';
import type { Level, LevelOutcome, PairBits } from '../../compute/level';

/** A test of conditional independence between numbered variables. */
export interface IndependenceTest {
  /** The largest set for which there are enough rows. */
  readonly deepest: number;
  /** If set, a p-value above this separates, whatever alpha is. */
  readonly cutoff?: number;
  /** Whether even one test may take so long that it should be `run`, on the threads, where it can be cancelled. */
  readonly isCostly?: boolean;
  measure(x: number, y: number, set: ArrayLike<number>): Measure;
  /** With `screening`, as `Kernels.run` says. */
  run(batch: TestBatch, work: Work, screening?: Screening): Promise<Measures>;
  /** As `Kernels.runForTally` says. Nothing if only `run` can do it. */
  runForTally?(batch: TestBatch, work: Work, tallying: Tallying): Promise<Measures> | undefined;
  /** For equal degrees of freedom, it falls as the statistic grows in size. */
  pValue(statistic: number, df: number): number;
  /** Why its p-values may be wrong, on these rows and with sets of up to this size. */
  doubts?(largestSet: number): Notice[];
  /** A quick sieve for level 0: every pair that it leaves out is independent. */
  doubtfulPairs?(alpha: number, work: Work): Promise<PairBits> | undefined;
  /** For a costly test: a quick one that mostly agrees with it, by which the sets can be ranked. */
  guide?(control: Control): Promise<IndependenceTest>;
  /** Faster ways to run a whole level. */
  readonly levels?: {
    /** `retests` is as in `CorrelationKernels`. */
    dependentPairs(alpha: number, work: Work, retests?: boolean): Promise<PairBits>;
    scan(level: Level, alpha: number, work: Work): Promise<LevelOutcome>;
  };
  dispose(): void;
}

/** NaN if the test cannot be computed. */
export function pValueOf(test: IndependenceTest, x: number, y: number, set: ArrayLike<number>): number {
  const { statistic, df } = test.measure(x, y, set);
  return Number.isNaN(statistic) ? NaN : test.pValue(statistic, df);
}

/** A test that has no kernel, and so runs on the calling thread. */
export function plainTest(parts: Omit<IndependenceTest, 'run' | 'dispose'> & { dispose?(): void }): IndependenceTest {
  return {
    dispose() {},
    ...parts,
    async run(batch, { control, onTests }, screening) {
      const measures = unmeasured(batch.testCount);
      let done = 0;
      for (let group = 0; group < batch.groupCount; group++) {
        for (let test = batch.firstTest(group); test < batch.endTest(group) && !control.expired; test++) {
          const { statistic, df } = parts.measure(batch.x(group), batch.y(group), batch.set(group, test));
          measures.statistics[test] = statistic;
          measures.dfs[test] = df;
          if (++done % 8 === 0) await control.pause();
          if (screening && !Number.isNaN(statistic) && parts.pValue(statistic, df) > screening.alpha) break;
        }
        onTests?.(done);
      }
      return measures;
    },
  };
}

/** Says whether a result separates. It remembers the statistics on each side of the threshold, so few p-values are computed. */
export class Judge implements Screening {
  readonly alpha: number;
  /** By degrees of freedom. */
  private readonly known: { separating: number; dependent: number }[] = [];

  constructor(
    private readonly test: IndependenceTest,
    alpha: number,
  ) {
    this.alpha = test.cutoff ?? alpha;
  }

  readonly pValue = (statistic: number, df: number): number => this.test.pValue(statistic, df);

  separates(statistic: number, df: number): boolean {
    const size = Math.abs(statistic);
    this.known[df] ??= { separating: -1, dependent: Infinity };
    const known = this.known[df];
    if (size <= known.separating) return true;
    if (!(size < known.dependent)) return false;
    const separates = this.pValue(size, df) > this.alpha;
    known[separates ? 'separating' : 'dependent'] = size;
    return separates;
  }
}
