// Chooses the test for a search or a question, and makes it ready.
import type { Control } from '../../base/control';
import { Fault } from '../../base/fault';
import { type OptionValues, options, unionOf, valuesOf } from '../../base/options';
import { type Dataset, namesOf } from '../../data/table';
import { type Backends, onOneThread } from '../backends';
import type { Need, Oracle, SampleJob } from '../job';
import { keysOfOthers } from '../method';
import { ALPHA, DEVICE_OPTIONS } from '../options';
import { prepareSample, type Sample } from '../sample';
import { BLOCK_OPTIONS, blockSample, setUpBlocks } from './block-setup';
import type { TestDefinition, TestSetup } from './definition';
import { oracleTest } from './oracle';
import { TESTS } from './tests';

export const ORACLE = 'oracle';

export const TEST_CHOICE = options({
  test: {
    type: 'choice',
    choices: ['auto', ...TESTS.map(({ name }) => name), ORACLE],
    default: 'auto',
    help: 'The independence test. auto goes by the types of the columns.',
  },
  'missing-rows': {
    type: 'choice',
    choices: ['listwise', 'testwise'],
    default: 'listwise',
    help: 'Drop a row with a missing value from the whole search, or only from the tests that need the value.',
  },
});

/** Those of all the tests together. */
export const TESTS_OPTIONS = unionOf(TESTS);

export function testSample(
  dataset: Dataset,
  settings: OptionValues,
  lags: number,
  only?: readonly string[],
): Sample<TestDefinition> {
  const { test, 'missing-rows': missingRows } = valuesOf(TEST_CHOICE, settings);
  const asked = TESTS.find(({ name }) => name === test);
  return prepareSample(dataset, {
    kind: 'test',
    asked,
    among: TESTS,
    lags,
    keepsGaps: missingRows === 'testwise',
    only,
  });
}

export async function setUpTest(
  sample: Sample<TestDefinition>,
  settings: OptionValues,
  backends: Backends,
  control: Control,
): Promise<TestSetup> {
  control.report({ message: 'Preparing the data' });
  const { data, method, reason } = sample;
  const { name, gives, hasDf, takesGaps } = method;
  // Half-made correlations would be of no use to anyone, so a deadline does not cut this short.
  const input = { data, options: valuesOf(method.options, settings), backends, control: control.withoutDeadline() };
  const { test, backend } = await method.create(input);
  const idle = [
    ...keysOfOthers(method, [...TESTS, { options: BLOCK_OPTIONS }]),
    ...(gives === 'p-value' ? [] : Object.keys(ALPHA)),
    ...(takesGaps ? [] : ['missing-rows']),
  ];
  return {
    test,
    name,
    gives,
    hasDf,
    reason,
    variables: namesOf(data),
    sample,
    idle,
    backend,
    on: (rows, quiet) => setUpTest({ ...sample, data: rows }, settings, backends, quiet),
    dispose: () => test.dispose(),
  };
}

export function setUpOracle(oracle: Oracle): TestSetup {
  const variables = oracle.observed.toSorted();
  return {
    test: oracleTest(oracle, variables),
    name: ORACLE,
    gives: 'truth',
    reason: 'it was asked for',
    variables,
    idle: [...Object.keys({ ...TESTS_OPTIONS, ...BLOCK_OPTIONS, ...ALPHA }), 'missing-rows'],
    backend: onOneThread('the oracle'),
    dispose() {},
  };
}

const BLOCK_SETTINGS = { ...BLOCK_OPTIONS, ...ALPHA };

function sampleOfColumns({ dataset, settings }: SampleJob): Sample<TestDefinition> {
  return testSample(dataset, settings, settings.lags);
}

function sampleOfBlocks({ dataset, settings, blocks }: SampleJob): Sample {
  if (settings.test !== 'auto' || settings.lags > 0)
    throw new Fault(
      'bad-option',
      'A search over blocks uses the rank test, without lags. Drop the option, or the block lines.',
    );
  return blockSample(dataset, blocks, valuesOf(BLOCK_SETTINGS, settings));
}

/** For an algorithm that goes by tests of independence. */
export const A_TEST: Need<TestSetup> = {
  kind: 'test',
  options: { ...TEST_CHOICE, ...TESTS_OPTIONS, ...BLOCK_OPTIONS, ...DEVICE_OPTIONS },
  sample: (job) => (job.blocks.length === 0 ? sampleOfColumns(job) : sampleOfBlocks(job)),
  async setUp({ dataset, settings, blocks, backends, oracle }, control) {
    if (!dataset) return setUpOracle(oracle());
    const job = { dataset, settings, blocks };
    if (blocks.length === 0) return setUpTest(sampleOfColumns(job), settings, backends, control);
    return setUpBlocks(sampleOfBlocks(job), blocks, valuesOf(BLOCK_SETTINGS, settings), backends, control);
  },
};
