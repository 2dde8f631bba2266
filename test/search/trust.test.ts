// The parts of `trust`: the rule, the draws and the checks.
import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { Random } from '../../src/numeric/random';
import { checkAssumptions } from '../../src/search/trust/alarms';
import { GroupedColumn } from '../../src/search/trust/category-checks';
import { LinearFit } from '../../src/search/trust/linear-fit';
import { halfOfRows, stretchesOfRows } from '../../src/search/trust/resamples';
import { judgeEdges, missingPairs, verdictOf } from '../../src/search/trust/verdicts';
import { graphOf, randomDag } from '../support/graphs';
import { linearRows } from '../support/tables';

const numbers = (count, valueAt) => Float64Array.from(range(count), valueAt);
const measured = (name, values) => ({ type: 'continuous', name, values: Float64Array.from(values), missing: 0 });
const category = (name, codes) => {
  const levels = range(Math.max(...codes) + 1).map(String);
  return { type: 'discrete', name, levels, codes: Uint8Array.from(codes), missing: 0 };
};

async function alarmsOn(graph, columns, judged = []) {
  const rows = (columns[0].values ?? columns[0].codes).length;
  const sample = { data: { kind: 'table', rows, columns }, method: { takes: 'both' } };
  const { alarms } = await checkAssumptions({ graph, sample }, judged, 0, new Control());
  return alarms.map(({ code, names }) => `${code} ${names}`);
}

it.each([
  [27, 'silent', true, 'firm'],
  [27, 'silent', false, 'stable'],
  [26, 'silent', true, 'unsure'],
  [24, 'agrees', true, 'firm'],
  [24, 'agrees', false, 'stable'],
  [23, 'agrees', true, 'unsure'],
  [30, 'disagrees', true, 'doubtful'],
  [0, 'disagrees', false, 'doubtful'],
])('judges %i of 30, where the second opinion %s and soundness is %s, as %s', (count, opinion, isSound, verdict) => {
  expect(verdictOf(count / 30, opinion, isSound)).toBe(verdict);
});

it.each([
  ['A -> B', 'A -> B', 'firm'],
  ['A -> B', 'B -> A', 'doubtful'],
  ['A -> B', 'A -- B', 'doubtful'],
  ['A <-> B', 'A -> B', 'doubtful'],
  ['A -- B', 'B -- A', 'firm'],
  ['A -- B', 'A -> B', 'unsure'],
  ['A -- B', 'A -> C', 'doubtful'],
])('judges %s in 8 of 10 resamples, against %s, as %s', (own, other, verdict) => {
  const edge = own.split(' ');
  const stability = { resamples: range(10), pairs: [{ pair: ['A', 'B'], counts: { [edge[1]]: 8, '<-': 1 } }] };
  expect(judgeEdges([edge], { stability, second: [other.split(' ')], isSound: true })).toEqual([
    { edge, adjacent: 0.9, same: 0.8, verdict },
  ]);
});

it('misses the pairs that half of the resamples or the second opinion join', () => {
  const joined = (pair, count) => ({ pair: [...pair], counts: { '->': count - 1, '--': 1 } });
  const pairs = [joined('AB', 10), joined('AC', 4), joined('AD', 5), joined('BC', 4)];
  const second = ['C -> B', 'D -- C', 'B -> A'].map((edge) => edge.split(' '));
  expect(missingPairs([['A', '->', 'B']], { stability: { resamples: range(10), pairs }, second })).toEqual([
    { pair: ['A', 'D'], adjacent: 0.5, inSecondOpinion: false },
    { pair: ['B', 'C'], adjacent: 0.4, inSecondOpinion: true },
    { pair: ['C', 'D'], adjacent: 0, inSecondOpinion: true },
  ]);
});

it('draws half of the rows once each, or all in stretches', () => {
  expect(new Set(halfOfRows(101, new Random(1))).size).toBe(51);
  const drawn = stretchesOfRows(1000, new Random(1));
  const distinct = new Set(drawn);
  expect(drawn).toHaveLength(1000);
  expect([...distinct].filter((row) => !distinct.has((row + 1) % 1000)).length).toBeLessThanOrEqual(100);
});

it('has the RESET of statsmodels 0.15, and none where a square adds nothing', () => {
  const [a, b] = [numbers(60, (row) => Math.sin(row ** 2)), numbers(60, (row) => Math.cos(3 * row))];
  const outcome = numbers(60, (row) => a[row] + b[row] + 0.2 * (a[row] + b[row]) ** 2 + Math.sin(row ** 3));
  const fit = new LinearFit(outcome, [a, b, a]);
  expect(fit.resetP()).toBeCloseTo(0.3788284720986, 10);
  expect(fit.unexplained).toBeCloseTo(0.3698348690148, 10);
  expect(new LinearFit(outcome, []).resetP()).toBeUndefined();
  expect(new LinearFit(outcome, [numbers(60, (row) => row % 2)]).resetP()).toBeUndefined();
});

it('seldom rings on sound continuous tables', async () => {
  let rang = 0;
  for (const seed of range(300)) {
    const random = new Random(seed);
    const dag = randomDag(random, 8, 0.3);
    const [names, ...body] = linearRows(random, dag, 150);
    const valuesOf = (column) => body.map((row) => row[column]);
    const columns = names.map((name, column) => measured(name, valuesOf(column)));
    if ((await alarmsOn(dag, columns)).length > 0) rang++;
  }
  // Three alarms at 0.01 each make 9 of 300.
  expect(rang).toBeLessThan(18);
});

it.each([0.5, 0.05, 0.004])('seldom finds dependent rows in independent ones, with a level of chance %f', (chance) => {
  const random = new Random(1);
  const draw = () => range(500).map((row) => Number(row === 0 || random.uniform() < chance));
  const pValues = range(500).map(() => new GroupedColumn(category('A', draw()), []).repeatsP());
  expect(pValues.filter((p) => p <= 0.01).length).toBeLessThan(10);
});

it('finds categories that stick or alternate, unless their parents account for it', () => {
  const random = new Random(1);
  const batch = range(600).map((row) => Math.floor(row / 200));
  const follower = batch.map((level) => (random.uniform() < 0.6 ? level : random.below(3)));
  const alternating = range(600).map((row) => row % 2);
  expect(new GroupedColumn(category('A', follower), []).repeatsP()).toBeLessThan(1e-6);
  expect(new GroupedColumn(category('A', alternating), []).repeatsP()).toBeLessThan(1e-6);
  expect(new GroupedColumn(category('A', follower), [category('B', batch)]).repeatsP()).toBeGreaterThan(0.01);
});

it('names a determined column, whichever way its arrows point', async () => {
  const random = new Random(1);
  const fine = range(400).map(() => random.below(4));
  const coarse = fine.map((level) => level % 2);
  for (const edge of ['A -> B', 'B -> A'])
    expect(await alarmsOn(graphOf(edge), [category('A', fine), category('B', coarse)])).toEqual(['determined B']);
});

it('calls tiny groups sparse, and not determined', async () => {
  const random = new Random(1);
  const own = random.shuffle(range(200));
  const coin = own.map(() => random.below(2));
  expect(await alarmsOn(graphOf('A -> B'), [category('A', own), category('B', coin)])).toEqual(['sparse-cells A,B']);
});

it('names a category that is cut from a measurement', async () => {
  const random = new Random(1);
  const ages = numbers(400, () => random.normal());
  const groups = (blur) =>
    category(
      'B',
      ages.map((age) => Number(age + blur * random.normal() > 0.5)),
    );
  for (const edge of ['A -> B', 'B -> A']) {
    expect(await alarmsOn(graphOf(edge), [measured('A', ages), groups(0)])).toContain('determined B');
    expect(await alarmsOn(graphOf(edge), [measured('A', ages), groups(0.2)])).not.toContain('determined B');
  }
});

it('finds the cells of a pair sparse that only the judged search joins', async () => {
  const random = new Random(1);
  const columns = [...'AB'].map((name) =>
    category(
      name,
      numbers(300, () => random.below(10)),
    ),
  );
  const apart = graphOf('A -> B').filtered(() => false);
  expect(await alarmsOn(apart, columns)).toEqual([]);
  expect(await alarmsOn(apart, columns, [['A', '--', 'B']])).toEqual(['sparse-cells A,B']);
});
