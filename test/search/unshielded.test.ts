import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { valuesOf } from '../../src/base/options';
import { Adjacency } from '../../src/graph/adjacency';
import { Random } from '../../src/numeric/random';
import { normalTwoSided } from '../../src/numeric/tails';
import { collidersInOrder } from '../../src/search/algorithms/pc/collider-order';
import { ORIENTATION_OPTIONS } from '../../src/search/algorithms/pc/options';
import { NONE, UnshieldedTriples } from '../../src/search/algorithms/pc/unshielded';
import { Verdicts } from '../../src/search/algorithms/pc/verdicts';
import { UNKNOWN } from '../../src/search/algorithms/pc/witnesses';

it('lists in order, finds and groups the triples that three nested loops give', () => {
  const random = new Random(1);
  for (let size = 0; size < 24; size++) {
    const nodes = range(size);
    const ends = nodes.flatMap((x) => range(x).flatMap((y) => (random.uniform() < 0.4 ? [x, y] : [])));
    const graph = Adjacency.ofPairs(size, ends);
    const wanted = Uint8Array.from(nodes, () => Number(size % 2 === 0 || random.uniform() < 0.6));
    const paths = nodes
      .flatMap((x) => nodes.flatMap((middle) => nodes.map((y) => [x, middle, y])))
      .filter(([x, middle, y]) => x < y && graph.adjacent(x, middle) && graph.adjacent(middle, y));
    const expected = paths.filter(([x, middle, y]) => !graph.adjacent(x, y) && wanted[middle] && wanted[x] + wanted[y]);

    const triples = new UnshieldedTriples(graph, wanted);
    expect(range(triples.count).map((triple) => triples.nodes(triple))).toEqual(expected);
    expect(paths.map(([x, middle, y]) => triples.find(y, middle, x))).toEqual(
      paths.map((path) => expected.indexOf(path)),
    );
    const pairKeys = expected.map(([x, , y]) => x * size + y);
    const earlier = pairKeys.map((key, triple) => (triple === 0 ? NONE : pairKeys.lastIndexOf(key, triple - 1)));
    expect([...triples.previous]).toEqual(earlier);
    expect([...triples.last]).toEqual([...new Set(pairKeys)].map((key) => pairKeys.lastIndexOf(key)));
  }
});

it.each([
  { statistics: [0.5, -0.1, 0.1], order: [1, 2, 0] },
  // These differ, but each has a p-value of 1.
  { statistics: [3e-17, 0.2, 1e-17], order: [0, 2, 1] },
])('puts the largest p-value first, and ties in name order: $statistics', ({ statistics, order }) => {
  const verdicts = new Verdicts(new UnshieldedTriples(Adjacency.ofPairs(4, [0, 3, 1, 3, 2, 3])));
  verdicts.statistics = Float64Array.from(statistics);
  verdicts.findPValue = (pair) => normalTwoSided(statistics[pair]);
  for (const pair of range(3)) verdicts.judgeBySet(pair, verdicts.sets.add([], 0, 0, UNKNOWN));
  expect([...collidersInOrder(verdicts, valuesOf(ORIENTATION_OPTIONS, {}))]).toEqual(order);
});
