// What is derived from the definitions of algorithms, tests and scores.
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { upgraded } from '../../src/protocol/stored-report';
import { ALGORITHMS } from '../../src/search/algorithms/algorithms';
import { describeSearch } from '../../src/search/describe';
import { SCORES } from '../../src/search/scores/scores';
import { optionGroups, optionsOfAlgorithm, SEARCH_OPTIONS } from '../../src/search/settings';
import { TESTS } from '../../src/search/tests/tests';
import { causal, dataLine, file, search } from '../support/engine';
import { graphOf } from '../support/graphs';
import { checkProblems } from '../support/snippets';
import { csv, discretized, linearRows } from '../support/tables';

const rows = linearRows(new Random(1), graphOf('A -> C; B -> C; C -> D'), 400);
const [numbers, categories] = [rows, discretized(rows)].map((table) => dataLine(csv(table)));
const neededBy = ({ name }) => (name === 'instance' ? { algorithm: name, row: 1 } : { algorithm: name });

it('gives a key one type in every definition, and one group', () => {
  const typeOf = ({ help, default: _, ...type }) => type;
  for (const options of [...ALGORITHMS.map(optionsOfAlgorithm), ...[...TESTS, ...SCORES].map((each) => each.options)])
    for (const [key, spec] of Object.entries(options)) expect(typeOf(spec), key).toEqual(typeOf(SEARCH_OPTIONS[key]));
  const grouped = optionGroups().flatMap(({ options }) => Object.keys(options));
  expect(grouped.toSorted()).toEqual(Object.keys(SEARCH_OPTIONS).sort());
});

describe.each(ALGORITHMS)('$name', (algorithm) => {
  it('is resampled, and gives a reason for each pair', async () => {
    const result = await search(categories, { ...neededBy(algorithm), bootstrap: 3 });
    expect(result.report).toMatchObject({ stability: { resamples: range(3) }, notices: [] });
    expect(result.report.stability.pairs.length).toBeGreaterThan(0);
    for (const other of 'BCD') expect(result.why('A', other).length).toBeGreaterThan(0);
  });

  it('takes lags, or says which algorithm does', async () => {
    const lagged = search(categories, { ...neededBy(algorithm), lags: 1 });
    if (algorithm.supports.includes('lags')) expect((await lagged).graph.size).toBe(8);
    else await expect(lagged).rejects.toThrow(`can search with lags; ${algorithm.name} cannot`);
  });

  it('reports every setting that the first release did', async () => {
    const { settings } = (await search(categories, neededBy(algorithm))).report;
    const released =
      'algorithm test alpha depth df missing-rows prior-size stable colliders max-p-margin max-p-order max-p-by-depth bidirected backend devices lags bootstrap seed verbose score penalty k-addition k-deletion k-reorientation disjoint singles';
    expect(Object.keys(settings)).toEqual(expect.arrayContaining(released.split(' ')));
  });
});

describe('an option without effect', () => {
  it.each([
    [numbers, { penalty: 2 }, 'penalty = 2 has no effect: it is for ges'],
    [numbers, { algorithm: 'ges', 'missing-rows': 'testwise' }, 'and ges does not use it'],
    [numbers, { algorithm: 'ges', backend: 'gpu' }, 'backend = gpu has no effect'],
    [numbers, { df: 'plain' }, 'the fisher-z test does not use it'],
    [numbers, { singles: 'exclude' }, 'the fisher-z test does not use it'],
    [numbers, { colliders: 'sepsets', 'max-p-margin': 0.1 }, 'it is for colliders = max-p'],
    [categories, { test: 'bayes', alpha: 0.01 }, 'the bayes test does not use it'],
    [categories, { algorithm: 'ges', penalty: 2 }, 'the bdeu score does not use it'],
    ['A -> B', { test: 'oracle', alpha: 0.01 }, 'the oracle test does not use it'],
  ])('is told of once, and the search runs: %#', async (model, options, said) => {
    const { notices, warnings, graph } = (await search(model, options)).report;
    expect(notices).toEqual([{ code: 'ignored-option', message: expect.stringContaining(said) }]);
    expect(warnings).toEqual([notices[0].message]);
    expect(graph.edges.length).toBeGreaterThan(0);
  });

  it('is marked on its line', () =>
    checkProblems('ignored-option', 'search ges (depth = 2, «alpha = 0.1»)', 'is for pc'));

  it('is printed once by the command', async () => {
    const { stderr, status } = await causal('search', file('.causal', `${numbers}search ges (alpha = 0.1)`));
    expect([status, stderr.match(/has no effect/g)]).toEqual([0, ['has no effect']]);
  });
});

describe('a report of the first release', () => {
  const asReleased = ({ method, notices, ...released }) => released;

  it.each([{}, { test: 'bayes' }, { algorithm: 'ges' }, { algorithm: 'instance', row: 1 }])(
    'reads whole: %j',
    async (options) => {
      const { report } = await search(categories, options);
      const stored = { ...asReleased(report), warnings: ['Dropped 1 of 400 rows.'] };
      expect(upgraded(stored)).toMatchObject({
        ...stored,
        method: report.method,
        notices: [{ message: stored.warnings[0] }],
      });
      expect(describeSearch(upgraded(stored))).toEqual(describeSearch(report));
      const { gives, ...method } = report.method;
      expect(upgraded({ ...report, method }).method).toEqual(report.method);
    },
  );

  it('merges as a shard', async () => {
    const model = file('.causal', numbers);
    const shards = [];
    for (const shard of ['1/2', '2/2']) {
      const { stdout } = await causal('search', model, '--bootstrap', '4', '--shard', shard);
      shards.push(file('.json', JSON.stringify(asReleased(JSON.parse(stdout)))));
    }
    expect((await causal('merge', ...shards)).stdout).toBe((await causal('search', model, '--bootstrap', '4')).stdout);
  });
});
