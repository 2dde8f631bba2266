// The fast scores against the slow ones, which score-values.test.ts holds to their definitions.

import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { Machine } from '../../src/compute/machine';
import { pickRows } from '../../src/data/table';
import { Random } from '../../src/numeric/random';
import { createCountedScore } from '../../src/search/scores/counted';
import { discreteScore } from '../../src/search/scores/discrete';
import { mixedBic } from '../../src/search/scores/mixed-bic';
import { DIST } from '../support/engine';

const machine = new Machine(DIST);

function inputOf(columns, memory?: number) {
  const rows = (columns[0].codes ?? columns[0].values).length;
  const backends = { cpu: (why) => machine.cpu({ threads: 1, memory }, why) };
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
  const gainOf = fast.gains(node, parents);
  const before = slow.local(node, parents);
  expectClose(fast.local(node, parents), before, before);
  for (const added of others) {
    const after = slow.local(node, [...parents, added]);
    expectClose(gainOf(added), after - before, Math.abs(after) + Math.abs(before) + fast.rows * 10);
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

describe('the gains of the mixed score', () => {
  it.each([9, 14, 200])('are differences of its values, on %d rows', async (rows) => {
    const random = new Random(rows);
    const categories = randomColumns(random, [2, 3, 4, 1, 3], rows).map((column) => pickRows(column, range(rows)));
    const measured = range(3).map(() => Float64Array.from(range(rows), () => random.below(1000) / 10));
    const numbers = [...measured, measured[0]].map((values) => ({ type: 'continuous', name: '', values, missing: 0 }));
    const columns = [...categories, categories[1], ...numbers];
    const { score, dispose } = await mixedBic.create({ ...inputOf(columns), options: { penalty: 2 } });
    for (const turn of range(60)) {
      const { node, parents, others } = randomFamily(random, columns.length, turn % 4);
      const gainOf = score.gains(node, parents);
      for (const added of others) {
        const expected = score.local(node, [...parents, added]) - score.local(node, parents);
        expect(gainOf(added)).toEqual(Number.isFinite(expected) ? expect.closeTo(expected, 6) : expected);
      }
    }
    dispose();
  });
});
