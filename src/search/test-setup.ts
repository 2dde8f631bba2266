import type { Control } from '../base/control';
import type { Backend, BackendReport } from '../compute/backend';
import { type DiscreteColumn, namesOf, numbersOf } from '../data/table';
import type { BlockReport } from './report';
import type { Sample } from './sample';
import type { TestName, TestSettings } from './settings';
import { bayesTest } from './tests/bayes';
import { contingencyTest } from './tests/contingency';
import { fisherZ, testwiseFisherZ } from './tests/fisher-z';
import type { IndependenceTest } from './tests/independence-test';
import { embed, mixedTest } from './tests/mixed';
import { type Oracle, oracleTest } from './tests/oracle';

/** Where a test may run. */
export interface Backends {
  /** `work` is the job's size in multiply-adds. */
  best(work: number, control: Control): Promise<Backend>;
  cpu(why: string): Backend;
}

/** A test that is ready to run. It can serve many searches, and must be disposed of after the last. */
export interface TestSetup {
  test: IndependenceTest;
  name: TestName | 'rank';
  reason: string;
  /** In name order. */
  variables: readonly string[];
  sample?: Sample;
  /** If the variables are blocks of the sample's columns. */
  blocks?: BlockReport[];
  backend(): BackendReport;
}

export function onOneThread(what: string): () => BackendReport {
  return () => ({ backend: 'cpu', reason: `One thread: ${what} has no kernel.` });
}

export function setUpOracle(oracle: Oracle): TestSetup {
  const variables = oracle.observed.toSorted();
  return {
    test: oracleTest(oracle, variables),
    name: 'oracle',
    reason: 'it was asked for',
    variables,
    backend: onOneThread('the oracle'),
  };
}

async function createTest(
  sample: Sample,
  settings: TestSettings,
  backends: Backends,
  control: Control,
): Promise<Pick<TestSetup, 'test' | 'backend'>> {
  const { data, test } = sample;
  const { rows } = data;
  const count = namesOf(data).length;
  if (data.kind === 'matrix') {
    const backend = await backends.best(count ** 3 / 6, control);
    return { test: fisherZ(await backend.correlations(data, control), rows), backend: () => backend.report() };
  }
  const gappy = data.columns.some((column) => column.missing > 0);
  if (test === 'mixed') {
    const embedding = embed(data.columns);
    const whole = gappy
      ? undefined
      : await backends.cpu('').correlations({ rows, columns: embedding.columns }, control);
    return { test: mixedTest(embedding, rows, whole), backend: onOneThread('the mixed test') };
  }
  if (test === 'bayes') {
    return {
      test: bayesTest(data.columns as DiscreteColumn[], settings['prior-size']),
      backend: onOneThread('the Bayesian test'),
    };
  }
  const numbers = test === 'fisher-z' ? data.columns.map((column) => numbersOf(column) as Float64Array) : [];
  if (test === 'fisher-z' && gappy)
    return { test: testwiseFisherZ(numbers), backend: onOneThread("Fisher's z with testwise deletion") };
  const backend = await backends.best((count ** 2 * rows) / 2, control);
  const ready =
    test === 'fisher-z'
      ? fisherZ(await backend.correlations({ rows, columns: numbers }, control), rows)
      : contingencyTest(
          await backend.counts(
            { rows, columns: data.columns as DiscreteColumn[], statistic: test, df: settings.df },
            control,
          ),
        );
  return { test: ready, backend: () => backend.report() };
}

export async function setUpTest(
  sample: Sample,
  settings: TestSettings,
  backends: Backends,
  control: Control,
): Promise<TestSetup> {
  control.report({ message: 'Preparing the data' });
  // Half-made correlations would be of no use to anyone, so a deadline does not cut this short.
  const created = await createTest(sample, settings, backends, control.withoutDeadline());
  return { ...created, name: sample.test, reason: sample.reason, variables: namesOf(sample.data), sample };
}
