// The fast scores against the slow ones, which score-values.test.ts holds to their definitions.

import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { Machine } from '../../src/compute/machine';
import { pickRows } from '../../src/data/table';
import { Random } from '../../src/numeric/random';
import { createCountedScore } from '../../src/search/scores/counted';
import { discreteScore, instanceScore } from '../../src/search/scores/discrete';
import { InstanceSearchScore } from '../../src/search/scores/instance-search-score';
import { mixedBic } from '../../src/search/scores/mixed-bic';
import { DIST } from '../support/engine';

const machine = new Machine(DIST);

function inputOf(columns, memory?: number, threads = 1) {
  const rows = (columns[0].codes ?? columns[0].values).length;
  const backends = { cpu: (why) => machine.cpu({ threads, memory }, why) };
  return { data: { kind: 'table', rows, columns }, backends, control: new Control() };
}

function discrete(size, codes) {
  return { type: 'discrete', name: '', levels: range(size).map(String), codes: Uint8Array.from(codes), missing: 0 };
}

/** Even, skewed, stuck at one level, or a function of the column before. */
function randomColumns(random, sizes, rows) {
  let previous = range(rows);
  return sizes.map((size) => {
    const draws = [
      () => random.below(size),
      () => Math.min(random.below(size), random.below(size), random.below(size)),
      () => 0,
      (row) => previous[row] % size,
    ];
    previous = range(rows).map(draws[[0, 0, 1, 1, 2, 3][random.below(6)]]);
    return discrete(size, previous);
  });
}

function randomFamily(random, variables, parentCount) {
  const others = range(variables);
  const [node, ...parents] = range(parentCount + 1).map(() => others.splice(random.below(others.length), 1)[0]);
  return { node, parents, others };
}

function expectClose(actual, expected, scale) {
  if (Number.isFinite(expected)) expect(Math.abs(actual - expected)).toBeLessThan(1e-9 + 1e-12 * Math.abs(scale));
  else expect(actual).toBe(expected);
}

function expectSame(fast, slow, { node, parents, others }) {
  const gains = fast.gains(node, parents);
  const before = slow.local(node, parents);
  expectClose(fast.local(node, parents), before, before);
  for (const added of others) {
    const after = slow.local(node, [...parents, added]);
    expectClose(gains[added], after - before, Math.abs(after) + Math.abs(before) + fast.rows * 10);
  }
}

describe.each([
  { kind: 'bic', penalty: 1.5 },
  { kind: 'bdeu', priorSize: 1 },
  { kind: 'bdeu', priorSize: 50 },
])('counted scores, %j', (settings) => {
  it.each([
    ['a few rows', [2, 3, 1, 4, 2, 5], 3, [0, 1, 2, 4]],
    ['small tables', [2, 3, 1, 4, 2, 5, 2, 2], 257, [0, 1, 2, 3, 5, 6]],
    ['several blocks of indicators', range(70).map((index) => 2 + (index % 7)), 600, [0, 1, 3]],
    ['many levels', [255, 40, 33, 32, 2, 3, 200], 700, [0, 1, 1, 2, 3, 5]],
    ['more weights than tables', range(100).map((index) => index + 2), 40, [1, 2, 1, 3, 2]],
    ['counts beyond the tables', [2, 2, 3, 60], 20_001, [0, 1, 2]],
    ['room for only some indicators', range(20).map(() => 20), 1000, [0, 1], 0.1],
    ['no room for indicators', [2, 3, 4, 2], 1000, [0, 2], 0.01],
  ])('with %s', async (_, sizes, rows, parentCounts, memory = undefined) => {
    const random = new Random(rows);
    const columns = randomColumns(random, sizes, rows);
    const { score, dispose } = await createCountedScore(inputOf(columns, memory), settings);
    const slow = discreteScore(columns, settings);
    for (const count of parentCounts) expectSame({ ...score, rows }, slow, randomFamily(random, sizes.length, count));
    dispose();
  });
});

describe('counted scores', () => {
  const settings = { kind: 'bdeu', priorSize: 1 };

  it('of two tables do not disturb each other', async () => {
    const random = new Random(1);
    const tables = [90, 200].map((rows) => randomColumns(random, [2, 3, 4, 2], rows));
    const made = [];
    for (const columns of tables) made.push(await createCountedScore(inputOf(columns), settings));
    for (const turn of range(6)) {
      const fast = { ...made[turn % 2].score, rows: 200 };
      expectSame(fast, discreteScore(tables[turn % 2], settings), randomFamily(random, 4, 2));
    }
    for (const { dispose } of made) dispose();
  });

  it('give back their memory', async () => {
    const columns = randomColumns(new Random(2), [2, 3, 4], 5000);
    const sizes = new Set();
    for (const _ of range(20)) {
      const { score, dispose } = await createCountedScore(inputOf(columns), settings);
      score.gains(0, [1]);
      dispose();
      sizes.add(machine.pool.heap.blocks.length);
    }
    expect(sizes.size).toBe(1);
  });
});

function measured(values) {
  return { type: 'continuous', name: '', values: Float64Array.from(values), missing: 0 };
}

/** Tenths, each of which leans on the column before. */
function randomNumbers(random, count, rows) {
  let previous = range(rows).map(() => 0);
  return range(count).map(() => {
    previous = previous.map((value) => Math.round(7 * value + random.below(100)) / 10);
    return measured(previous);
  });
}

describe('the gains of the linear scores', () => {
  it.each([
    [[2, 3, 4, 1, 3], 3, 9],
    [[2, 3, 4, 1, 3], 3, 14],
    [[2, 3, 4, 1, 3], 3, 200],
    [[], 3, 4],
    [[], 20, 50],
    [[], 270, 30],
    [range(40).map((index) => 2 + (index % 16)), 9, 300],
  ])('are differences of their values: levels %j, %d measurements, %d rows', async (sizes, count, rows) => {
    const random = new Random(rows);
    const categories = randomColumns(random, sizes, rows).map((column) => pickRows(column, range(rows)));
    const numbers = randomNumbers(random, count, rows);
    const columns = [...categories, ...categories.slice(1, 2), ...numbers, numbers[0], measured(Array(rows).fill(2))];
    const { score, dispose } = await mixedBic.create({ ...inputOf(columns), options: { penalty: 0.5 } });
    let helpful = 0;
    for (const turn of range(Math.ceil(600 / columns.length) + 5)) {
      const { node, parents, others } = randomFamily(random, columns.length, turn % 4);
      const gains = score.gains(node, parents);
      const differences = others.map((added) => score.local(node, [...parents, added]) - score.local(node, parents));
      helpful += differences.filter((gain) => gain > 0).length;
      expect(others.map((added) => Math.max(0, gains[added]))).toEqual(
        differences.map((gain) => expect.closeTo(Math.max(0, gain || 0), 6)),
      );
    }
    expect(helpful).toBeGreaterThan(0);
    dispose();
  });
});

describe('gains that the threads share', () => {
  const counted = (input) => createCountedScore(input, { kind: 'bdeu', priorSize: 1 });
  const linear = (input) => mixedBic.create({ ...input, options: { penalty: 1 } });
  const sizes = [...range(90).map((index) => 2 + (index % 7)), 40, 200];

  it.each([
    ['counted', counted, (random) => randomColumns(random, sizes, 9000)],
    ['Gaussian', linear, (random) => randomNumbers(random, 1803, 40)],
    ['mixed', linear, (random) => randomColumns(random, sizes.slice(0, 91), 300)],
  ])('have the bits of one thread: %s', async (_, create, columnsOf) => {
    const columns = columnsOf(new Random(1));
    const gainsOn = async (threads) => {
      const random = new Random(2);
      const { score, dispose } = await create(inputOf(columns, undefined, threads));
      const gains = [];
      await score.helpers.during(async () => {
        for (const count of [0, 1, 2, 3, 6, 16, 16, 2]) {
          await new Promise((resume) => setTimeout(resume, 10));
          const { node, parents } = randomFamily(random, columns.length, count);
          gains.push([...score.gains(node, parents)]);
        }
      });
      dispose();
      expect(score.helpers.size).toBe(threads);
      return gains;
    };
    expect(await gainsOn(3)).toEqual(await gainsOn(1));
  });

  it('let another job have its turn', async () => {
    const input = inputOf(randomColumns(new Random(1), sizes, 9000), undefined, 2);
    const first = await counted(input);
    const second = await first.score.helpers.during(() => counted(input));
    expect(second.score.gains(0, [1])).toEqual(first.score.gains(0, [1]));
    for (const { dispose } of [first, second]) dispose();
  });
});

describe.each([
  { kind: 'bic', penalty: 1.5 },
  { kind: 'bdeu', priorSize: 2 },
])("the instance's score for a search, %j", (kind) => {
  it.each([5, 60, 1200])('is the one counted row by row, on %d rows', (rows) => {
    const random = new Random(rows);
    const sizes = [2, 3, 1, 4, 2, 9, 2];
    const columns = randomColumns(random, sizes, rows);
    const parents = sizes.map((_, node) => range(node).filter(() => random.below(2)));
    const settings = {
      ...kind,
      instance: columns.map(({ codes }) => codes[0]),
      parents,
      children: sizes.map((_, node) => range(sizes.length).filter((child) => parents[child].includes(node))),
      factors: { added: 0.1, deleted: 0.5, reversed: 2 },
    };
    const [fast, slow] = [new InstanceSearchScore(columns, settings), instanceScore(columns, settings)];
    for (const turn of range(40))
      expectSame(Object.assign(fast, { rows }), slow, randomFamily(random, sizes.length, turn % 4));
  });
});
