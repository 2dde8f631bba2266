import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { subsets } from '../../src/numeric/subsets';
import { chiSquareTail } from '../../src/numeric/tails';
import { ask, dataLine, search } from '../support/engine';
import { withGaps } from '../support/gaps';
import { randomDag } from '../support/graphs';
import { slowFisher, slowG2 } from '../support/statistics';
import { csv, discretized, linearRows } from '../support/tables';

/** PC-stable as the textbooks give it. */
function slowSkeleton(names, pValue, alpha, stable = true) {
  const around = new Map(names.map((name) => [name, names.filter((other) => other !== name)]));
  const [sepsets, largest] = [new Map(), new Map()];
  for (const size of range(names.length)) {
    const frozen = stable ? new Map(around) : around;
    for (const [x, y] of subsets(names, 2)) {
      const sets = around.get(x).includes(y)
        ? [
            [x, y],
            [y, x],
          ].flatMap(([a, b]) => [
            ...subsets(
              frozen.get(a).filter((z) => z !== b),
              size,
            ),
          ])
        : [];
      for (const set of sets) {
        const p = pValue(x, y, set);
        largest.set(`${x} ${y}`, Math.max(p, largest.get(`${x} ${y}`) ?? 0));
        if (p <= alpha) continue;
        sepsets.set(`${x} ${y}`, { set, p });
        for (const [a, b] of [
          [x, y],
          [y, x],
        ])
          around.set(
            a,
            around.get(a).filter((z) => z !== b),
          );
        break;
      }
    }
  }
  return { sepsets, largest };
}

/** Between two measurements, Λ is 1 − r², for their partial correlation r. */
function slowMixed(rows, x, y, set) {
  const freedom = rows.length - 1 - 3 - set.length;
  const r = Math.tanh(slowFisher(rows, x, y, set).statistic / Math.sqrt(freedom));
  return { p: chiSquareTail(-(freedom + 0.5) * Math.log(1 - r * r), 1) };
}

const SLOW = { 'fisher-z': slowFisher, g2: slowG2, mixed: slowMixed };

describe('the adjacency search', () => {
  it.each([
    ['fisher-z', true, 601],
    ['fisher-z', true, 14],
    ['fisher-z', false, 601],
    ['g2', true, 601],
    ['g2', false, 601],
    ['mixed', true, 60],
    ...['a few cells', '2%', 'blocks that are skipped together'].map((gaps) => ['fisher-z', true, 300, gaps]),
    ['fisher-z', false, 300, '2%'],
  ])(
    'finds the sets and p-values of the textbook algorithm: %s, stable = %s, %i rows (%#)',
    async (test, stable, count, gaps) => {
      for (const seed of range(gaps ? 2 : 6)) {
        const random = new Random(seed);
        const dag = randomDag(random, test === 'g2' ? 7 : 10, 0.45);
        const measured = withGaps(linearRows(random, dag, count), gaps, random);
        const rows = test === 'g2' ? discretized(measured) : measured;
        const { sepsets, largest } = slowSkeleton(dag.names, (x, y, set) => SLOW[test](rows, x, y, set).p, 0.1, stable);
        const result = await search(dataLine(csv(rows)), { test, stable, alpha: 0.1, 'missing-rows': 'testwise' });
        const found = [...result.separations()];
        expect(found).toHaveLength(sepsets.size);
        for (const { x, y, set, p } of found)
          expect({ set, p }).toEqual({
            set: sepsets.get(`${x} ${y}`).set,
            p: expect.closeTo(sepsets.get(`${x} ${y}`).p, 8),
          });
        for (const { edge, p } of result.strengths())
          expect(p).toBeCloseTo(largest.get([edge[0], edge[2]].sort().join(' ')), 8);
      }
    },
  );
});

it('finds the sets of the textbook algorithm with a test that has no kernel', async () => {
  for (const seed of range(4)) {
    const random = new Random(seed);
    const dag = randomDag(random, 5, 0.6);
    const [names, ...rows] = linearRows(random, dag, 200);
    const text = dataLine(csv([names, ...rows.map((row) => row.with(0, row[0] > 0 ? 'high' : 'low'))]));
    const claim = (x, y, set) => `test ${x} _||_ ${y} | ${set.toSorted()} (test = mixed)`;
    const pValues = new Map();
    for (const [x, y] of subsets(dag.names, 2)) {
      const others = dag.names.filter((name) => name !== x && name !== y);
      for (const set of range(4).flatMap((size) => [...subsets(others, size)]))
        pValues.set(claim(x, y, set), (await ask(text, claim(x, y, set))).p);
    }
    const { sepsets } = slowSkeleton(dag.names, (x, y, set) => pValues.get(claim(x, y, set)), 0.1);
    const found = [...(await search(text, { test: 'mixed', alpha: 0.1 })).separations()];
    expect(new Map(found.map(({ x, y, set }) => [`${x} ${y}`, set]))).toEqual(
      new Map([...sepsets].map(([pair, { set }]) => [pair, set])),
    );
  }
});

it.each(['fisher-z', 'mixed'])('judges a triple by the largest p-value of all its tests: %s', async (test) => {
  for (const seed of range(6)) {
    const random = new Random(seed);
    const rows = linearRows(random, randomDag(random, 6, 0.4), 80);
    const result = await search(dataLine(csv(rows)), { test, verbose: seed % 2 === 0 });
    const around = (name) => result.graph.namesOf(result.graph.neighbors(result.graph.index(name)));
    for (const { triple, verdict } of result.triples()) {
      const [x, middle, y] = triple;
      const sets = [x, y].flatMap((end) => range(5).flatMap((size) => [...subsets(around(end), size)]));
      const [best] = sets.map((set) => ({ set, ...SLOW[test](rows, x, y, set) })).sort((a, b) => b.p - a.p);
      expect(verdict).toBe(best.p <= 0.05 ? 'ambiguous' : best.set.includes(middle) ? 'noncollider' : 'collider');
    }
  }
});

it('stops at the largest set that the rows allow', async () => {
  const factor = [0, 300, 600, 100, 900];
  const rows = [[...'ABCDE'], ...factor.map((value, row) => range(5).map((column) => value + (row === column) + 0.5))];
  const { report } = await search(dataLine(csv(rows), '(continuous = {A, B, C, D, E})'), { alpha: 0.99 });
  expect([report.ending, report.levels.length]).toEqual(['rows', 2]);
});
