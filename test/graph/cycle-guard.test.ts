import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Adjacency } from '../../src/graph/adjacency';
import { CycleGuard } from '../../src/graph/cycle-guard';
import { Pdag } from '../../src/graph/pdag';
import { Random } from '../../src/numeric/random';

function isAncestor(graph: Pdag, ancestor: number, node: number): boolean {
  const found = new Set([node]);
  for (const each of found) for (const parent of graph.parents(each)) found.add(parent);
  return found.has(ancestor);
}

it('admits just the arrows that close no cycle, even as others become <->', () => {
  const random = new Random(1);
  let refused = 0;
  for (let trial = 0; trial < 60; trial++) {
    const size = 3 + trial;
    const pairs = range(size).flatMap((x) => range(x).map((y) => [x, y]));
    const graph = new Pdag(Adjacency.ofPairs(size, pairs.filter(() => random.uniform() < 8 / size).flat()));
    const { neighbors, twins } = graph.skeleton;
    const guard = new CycleGuard(graph);
    for (const _ of neighbors) {
      const slot = Math.floor(random.uniform() * neighbors.length);
      if (graph.isIn(slot) && random.uniform() < 0.2) graph.heads[slot] = 1;
      if (!graph.isUndirected(slot)) continue;
      const [from, to] = [neighbors[twins[slot]], neighbors[slot]];
      const isAdmitted = guard.admits(from, to);
      expect(isAdmitted).toBe(!isAncestor(graph, to, from));
      if (!isAdmitted) refused++;
      else if (random.uniform() < 0.8) graph.heads[slot] = 1;
    }
  }
  expect(refused).toBeGreaterThan(100);
});

it('stays right when its ranks run out of digits', () => {
  // Each node is squeezed between the one before it and the sink.
  const [size, sink] = [200, 0];
  const chain = range(size - 2).map((step) => [step + 1, step + 2]);
  const ends = [
    [1, sink],
    ...chain.flatMap(([from, to]) => [
      [from, to],
      [to, sink],
    ]),
  ];
  const graph = new Pdag(Adjacency.ofPairs(size, [...ends.flat(), size - 1, 1]));
  const guard = new CycleGuard(graph);
  for (const [from, to] of ends) {
    expect(guard.admits(from, to)).toBe(true);
    graph.addHead(from, to);
  }
  expect(guard.admits(size - 1, 1)).toBe(false);
  expect(guard.admits(1, size - 1)).toBe(true);
});
