import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { PairBits } from '../../src/compute/level';
import { Adjacency } from '../../src/graph/adjacency';
import { Knowledge, type KnowledgeRule } from '../../src/graph/knowledge';
import { removedPartners } from '../../src/graph/removed-pairs';
import { Random } from '../../src/numeric/random';
import { clearPartners, graphOfPairs } from '../../src/search/algorithms/pc/first-graph';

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

it('clears just the pairs that the knowledge removes', () => {
  const random = new Random(1);
  const names = range(70).map((node) => `X${node}`);
  const some = () =>
    range(1 + random.below(3)).map(() => (random.below(2) ? [names[random.below(70)]] : [`X${random.below(7)}`, '']));
  const source = { text: '' };
  const flip = () => random.below(2) === 0;
  const rule = (): KnowledgeRule =>
    flip()
      ? { kind: 'forbid', from: some(), to: some(), directed: flip(), source }
      : {
          kind: 'tier',
          tier: random.below(4),
          members: some(),
          forbidWithin: flip(),
          causesNextOnly: flip(),
          ladder: flip() ? 'a' : 'b',
          source,
        };
  const pairs = range(70).flatMap((x) => range(x).map((y) => [x, y]));
  for (let trial = 0; trial < 20; trial++) {
    const knowledge = new Knowledge(names, range(trial).map(rule));
    const bits = new PairBits(70);
    bits.words.fill(-1);
    let count = 0;
    for (const [x, partners] of removedPartners(knowledge)) count += clearPartners(bits, x, partners);
    const removed = pairs.filter(([x, y]) => knowledge.removes(x, y));
    expect(pairs.filter(([x, y]) => !bits.has(x, y)).join()).toBe(removed.join());
    expect(count).toBe(removed.length);
  }
});
