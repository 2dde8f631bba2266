import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { PairBits } from '../../src/compute/level';
import { Adjacency } from '../../src/graph/adjacency';
import { Random } from '../../src/numeric/random';
import { graphOfPairs } from '../../src/search/algorithms/pc/first-graph';

const arraysOf = ({ offsets, neighbors, twins }: Adjacency) => [offsets, neighbors, twins].map((array) => [...array]);

it.each([1, 2, 32, 33, 70])('makes and thins a graph of %i nodes as listing its edges does', (size) => {
  const random = new Random(size);
  const bits = new PairBits(size);
  // The kernels leave the bits past the diagonal set.
  bits.words.fill(-1);
  const pairs = range(size).flatMap((x) => range(x).map((y) => [x, y]));
  for (const [x, y] of pairs) bits.set(x, y, random.uniform() < 0.3);
  const edges = pairs.filter(([x, y]) => bits.has(x, y));
  const graph = graphOfPairs(bits);
  expect(arraysOf(graph)).toEqual(arraysOf(Adjacency.ofPairs(size, edges.flat())));
  expect([...graph.ends()]).toEqual(edges.flat());

  const flags = Uint8Array.from(graph.neighbors, () => random.below(4));
  const left = edges.filter(([x, y]) => flags[graph.slot(x, y)] !== 2 && flags[graph.slot(y, x)] !== 2);
  expect(arraysOf(graph.without(flags, 2))).toEqual(arraysOf(Adjacency.ofPairs(size, left.flat())));
});
