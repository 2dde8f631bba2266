import { present, take } from '../../base/collections';
import type { Control } from '../../base/control';
import { Fault } from '../../base/fault';
import { spell, spellList, splitLag } from '../../base/names';
import { messagesOf, type Notice } from '../../base/notice';
import { options, pick, valuesOf } from '../../base/options';
import { counted, rounded } from '../../base/wording';
import { type Measures, TestBatch } from '../../compute/batch';
import { namesOf } from '../../data/table';
import { matches } from '../../graph/knowledge';
import { lagsIn } from '../../graph/lags';
import type { Model } from '../../model/model';
import { type Problem, warning } from '../../model/problem';
import { holm } from '../../numeric/tails';
import { ALPHA } from '../../search/options';
import { BLOCK_OPTIONS, blockSample, setUpBlocks } from '../../search/tests/block-setup';
import type { TestSetup } from '../../search/tests/definition';
import { type IndependenceTest, plainTest } from '../../search/tests/independence-test';
import { ORACLE, setUpOracle, setUpTest, TEST_CHOICE, TESTS_OPTIONS, testSample } from '../../search/tests/setup';
import { TESTS } from '../../search/tests/tests';
import type { Context } from '../context';
import { ON } from '../context';
import {
  IMPLICATION_OPTIONS,
  type Implication,
  implicationNotices,
  implicationsOf,
  spellImplication,
} from '../graph/implications';
import { refusePeriod } from '../graph/time';
import { type Answer, aligned, type Call, defineQuestion } from '../question';
import { requireColumns } from './columns';

const OPTIONS = options({
  ...TEST_CHOICE,
  ...ALPHA,
  ...pick(BLOCK_OPTIONS, 'disjoint'),
  ...IMPLICATION_OPTIONS,
  ...ON,
});

type TestCall = Call<typeof OPTIONS>;

interface Tested extends Implication {
  statistic: number;
  df: number | null;
  p: number;
}

function blockNamesOf({ blocks }: Model): Set<string> {
  return new Set(blocks.flatMap(({ name }, index) => name ?? `L${index + 1}`));
}

async function setUpBlockTest(names: readonly string[], call: TestCall, context: Context): Promise<TestSetup> {
  const { blocks } = context.model;
  if (call.options.test !== 'auto' || call.options['missing-rows'] !== 'listwise' || lagsIn(names) > 0)
    throw new Fault(
      'bad-option',
      'Blocks are compared by the rank test, on the complete rows and without lags. Drop the option.',
    );
  const settings = valuesOf({ ...BLOCK_OPTIONS, ...ALPHA }, call.options);
  const sample = blockSample(await context.engine.dataset(), blocks, settings);
  const setup = await setUpBlocks(sample, blocks, settings, context.engine.backends, context.control);
  const stranger = names.find((name) => !setup.variables.includes(name));
  if (stranger === undefined) return setup;
  setup.dispose();
  const home = setup.blocks?.find(({ columns }) => columns.includes(stranger));
  const why = home
    ? `is part of the block ${spell(home.name)}. Name the block, or test columns only.`
    : `is neither a block nor a column outside the blocks. They are ${spellList(setup.variables)}.`;
  throw new Fault('unknown-name', `${spell(stranger)} ${why}`, [stranger]);
}

async function setUpFor(names: readonly string[], call: TestCall, context: Context): Promise<TestSetup> {
  if (call.options.test === ORACLE) {
    const subject = await context.endlessSubject(call);
    subject.nodes(names.map((name) => ({ name })));
    const selected = subject.graph.namesOf(subject.withRole('selected')).filter((name) => !names.includes(name));
    return setUpOracle({ graph: subject.separations, selected, observed: names });
  }
  const dataset = await context.engine.dataset();
  const [blocks, columns] = [blockNamesOf(context.model), namesOf(dataset.data)];
  if (names.some((name) => blocks.has(name) && !columns.includes(name))) return setUpBlockTest(names, call, context);
  requireColumns(dataset, names);
  const { cpu } = context.engine.backends;
  const onCpu = { cpu, best: async () => cpu('') };
  return setUpTest(testSample(dataset, call.options, lagsIn(names), names), call.options, onCpu, context.control);
}

/** Each group of the batch is one test. A search's `run` may pass over a test that a question must report. */
function measureAll(test: IndependenceTest, batch: TestBatch, control: Control): Promise<Measures> {
  const { testCount } = batch;
  const onTests = (done: number): void =>
    control.report({ message: `${done} of ${counted(testCount, 'test')} done`, fraction: done / testCount });
  // A deadline would leave tests unrun, and no answer has a place for those.
  const work = { control: control.withoutDeadline(), onTests: test.isCostly ? onTests : undefined };
  return (test.isCostly ? test : plainTest(test)).run(batch, work);
}

/** A test that cannot be computed is left out of the result. */
async function runTests(
  claims: readonly Implication[],
  call: TestCall,
  context: Context,
): Promise<{ tested: Tested[]; setup: TestSetup }> {
  const names = [...new Set(claims.flatMap(({ x, y, given }) => [x, y, ...given]))];
  const setup = await setUpFor(names, call, context);
  const indices = new Map(setup.variables.map((name, index) => [name, index]));
  const indexOf = (name: string): number => present(indices.get(name));
  try {
    const batch = new TestBatch(claims.length);
    for (const { x, y, given } of claims) {
      batch.startGroup(indexOf(x), indexOf(y), given.length);
      batch.add(given.map(indexOf));
    }
    const { statistics, dfs } = await measureAll(setup.test, batch, context.control);
    const tested = claims.flatMap((claim, index): Tested[] => {
      const [statistic, df] = [statistics[index], dfs[index]];
      if (Number.isNaN(statistic)) return [];
      return [{ ...claim, statistic, df: setup.hasDf ? df : null, p: setup.test.pValue(statistic, df) }];
    });
    return { tested, setup };
  } finally {
    setup.dispose();
  }
}

function doubtsOn(tested: readonly Tested[], { test }: TestSetup): Notice[] {
  return test.doubts?.(tested.reduce((largest, { given }) => Math.max(largest, given.length), 0)) ?? [];
}

function powerlessNotices(tested: readonly Tested[]): Notice[] {
  const powerless = tested.filter(({ df }) => df === 0);
  if (powerless.length === 0) return [];
  const which = tested.length === 1 ? 'The test has' : counted(powerless.length, 'test has', 'tests have');
  const message = `${which} no degrees of freedom, and so cannot show a dependence: for each value of the given variables, one of the two is constant.`;
  return [{ code: 'too-few-rows', message }];
}

/** The mixed test takes a category's indicators to be straight lines in the given measurements, which they never are. */
function curveNotices(rejected: readonly Tested[], { name, sample }: TestSetup): Notice[] {
  const columns = name === 'mixed' && sample?.data.kind === 'table' ? sample.data.columns : [];
  const categories = new Set(columns.filter(({ type }) => type === 'discrete').map((column) => column.name));
  const doubtful = rejected.filter(
    ({ x, y, given }) => categories.has(x) && categories.has(y) && given.some((other) => !categories.has(other)),
  );
  if (doubtful.length === 0) return [];
  const message = `For two categories given a measurement, as in ${spellImplication(doubtful[0])}, the mixed test often rejects a true independence. Use test = regression.`;
  return [{ code: 'assumed', message }];
}

async function testOne(call: TestCall, context: Context): Promise<Answer> {
  const names = [...call.first, ...call.second, ...call.given].map(({ name }) => name);
  if (call.first.length !== 1 || call.second.length !== 1 || new Set(names).size < names.length) {
    throw new Fault('bad-question', 'A test takes one variable on each side, and names each variable once.');
  }
  const [x, y, ...given] = names;
  const { tested, setup } = await runTests([{ x, y, given }], call, context);
  if (tested.length === 0) {
    const why = setup.blocks
      ? 'a given block needs twice as many columns as its rank, and each side more columns than the given blocks have dimensions'
      : 'some of its variables determine others, or there are too few rows';
    throw new Fault('collinear-columns', `The test cannot be computed: ${why}. Condition on fewer.`, names);
  }
  const [{ statistic, df, p }] = tested;
  const independent = p > (setup.test.cutoff ?? call.options.alpha);
  const figures =
    setup.gives === 'probability'
      ? `P(independent) = ${rounded(p)}`
      : `p = ${rounded(p)}, statistic ${rounded(statistic, 4)}${df === null ? '' : ` on ${df} df`}`;
  const summary = `${independent ? 'no dependence shown' : 'dependent'}: ${figures} (${setup.name})`;
  const ofSample = [...(setup.sample?.notices ?? []), ...doubtsOn(tested, setup)];
  return {
    json: {
      test: setup.name,
      statistic,
      df,
      p,
      pIndependent: setup.gives === 'probability' ? p : undefined,
      independent,
      rows: setup.sample?.data.rows,
      blocks: setup.blocks?.filter(({ name }) => names.includes(name)),
      warnings: messagesOf(ofSample),
    },
    value: independent,
    summary,
    notices: [...ofSample, ...powerlessNotices(tested), ...curveNotices(independent ? [] : tested, setup)],
    highlight: { nodes: [x, y], given },
  };
}

/** On the first line that draws each of the two variables. */
function contradictionProblems(model: Model, rejected: readonly (Tested & { adjusted: number })[]): Problem[] {
  return rejected.slice(0, 100).flatMap((claim) => {
    const message = `The data contradicts ${spellImplication(claim)} (p = ${rounded(claim.adjusted)} after Holm's correction). An edge or a common cause may be missing.`;
    return [claim.x, claim.y].flatMap((name) => {
      const variable = model.variables.get(splitLag(name).base);
      return variable ? warning('contradicted', variable.span, message) : [];
    });
  });
}

async function testAll(call: TestCall, context: Context): Promise<Answer> {
  const columns = new Set(namesOf((await context.engine.dataset()).data));
  const subject = await context.subject(call);
  const asked = TESTS.find(({ name }) => name === call.options.test);
  if (call.options.test === ORACLE || (asked && asked.gives !== 'p-value'))
    throw new Fault('bad-option', `Holm's correction needs p-values, which ${call.options.test} does not give.`);
  refusePeriod(subject, 'test');
  const blocks = blockNamesOf(context.model);
  const inBlocks = (name: string): boolean =>
    context.model.blocks.some(({ members }) => members.some((pattern) => matches(pattern, name)));
  // A graph that draws a block is about the blocks, and no longer about their columns.
  const drawsBlocks = subject.graph.names.some((name) => blocks.has(name) && !columns.has(name));
  const isMeasured = (name: string): boolean => {
    if (drawsBlocks && (blocks.has(name) || inBlocks(name))) return blocks.has(name);
    return columns.has(name) && subject.isObserved(subject.graph.index(name));
  };
  const { items: claims, more } = take(
    implicationsOf(subject, call.options.sets === 'all', isMeasured),
    call.options.limit,
  );
  const notices = implicationNotices(subject);
  if (claims.length === 0)
    return {
      json: { tests: [], more },
      value: true,
      summary: 'the graph implies no independence among the columns',
      notices,
    };
  const { tested, setup } = await runTests(claims, call, context);
  if (tested.length === 0)
    throw new Fault(
      'collinear-columns',
      `None of the ${counted(claims.length, 'implication')} can be tested: some variables determine others, or there are too few rows.`,
    );
  const tests = holm(tested.map(({ p }) => p))
    .map((adjusted, index) => ({
      ...tested[index],
      adjusted,
      contradicted: adjusted <= call.options.alpha,
    }))
    .sort((a, b) => a.p - b.p);
  const rejected = tests.filter(({ contradicted }) => contradicted);
  const skipped = claims.length > tests.length ? `; ${claims.length - tests.length} could not be computed` : '';
  const worst = rejected.length > 0 ? `, most of all ${spellImplication(rejected[0])}` : '';
  const summary = `the data contradicts ${rejected.length || 'none'} of ${more ? 'the first ' : ''}${counted(tests.length, 'implication')}${worst}${skipped}`;
  const rows = tests.map((test) => [
    spellImplication(test),
    rounded(test.p),
    rounded(test.adjusted),
    test.contradicted ? 'contradicted' : '',
  ]);
  return {
    json: { test: setup.name, tests, more },
    value: rejected.length === 0,
    summary,
    details: () => [`${summary} (${setup.name})`, ...aligned([['implication', 'p', 'Holm', ''], ...rows])],
    notices: [
      ...notices,
      ...(setup.sample?.notices ?? []),
      ...doubtsOn(tested, setup),
      ...powerlessNotices(tested),
      ...curveNotices(rejected, setup),
    ],
    highlight: { nodes: rejected.flatMap(({ x, y }) => [x, y]) },
    problems: call.options.on === undefined && !subject.result ? contradictionProblems(context.model, rejected) : [],
  };
}

export const test = defineQuestion({
  name: 'test',
  usage: 'test X _||_ Y | A',
  help: "One independence test on the data, of columns or of blocks; with no variables, every implication of the graph, with Holm's correction.",
  form: 'independence',
  optional: true,
  given: true,
  yields: 'truth',
  options: { ...OPTIONS, ...TESTS_OPTIONS },
  run: (call, context) => (call.first.length + call.given.length > 0 ? testOne(call, context) : testAll(call, context)),
});
