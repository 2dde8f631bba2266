import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Adjacency } from '../../src/graph/adjacency';
import { Random } from '../../src/numeric/random';
import { NONE, UnshieldedTriples } from '../../src/search/algorithms/pc/unshielded';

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
