import { describe, expect, it } from 'vitest';
import { range, take } from '../../src/base/collections';
import { DagClass } from '../../src/equivalence/dag-class';
import { repairClass } from '../../src/equivalence/repair';
import { Knowledge } from '../../src/graph/knowledge';
import { forbiddenEdges } from '../../src/graph/knowledge-checks';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { patternFault } from '../../src/graph/pattern';
import { Random } from '../../src/numeric/random';
import { chiSquareTail } from '../../src/numeric/tails';
import {
  edgeRule,
  forSeeds,
  graphOf,
  keysOf,
  namesOf,
  randomDag,
  sharedArrows,
  slowClass,
  trueRules,
} from '../support/graphs';

function randomChordal(random, size, keep) {
  const names = random.shuffle(namesOf(size));
  const joined = [[]];
  while (joined.length < size) {
    const anchor = random.below(joined.length);
    joined.push([anchor, ...joined[anchor].filter(() => random.uniform() < keep)]);
  }
  return new MixedGraph({
    nodes: names,
    edges: joined.flatMap((clique, node) => clique.map((other) => [names[other], '--', names[node]])),
  });
}

const listed = (dags) => Array.from(dags.orders.list(), (order) => keysOf(dags.dagOf(order).edges)).sort();

function expectEven(dags, random) {
  const counts = new Map(listed(dags).map((key) => [key, 0]));
  for (const _ of range(100 * counts.size)) {
    const key = keysOf(dags.dagOf(dags.orders.sample(random)).edges);
    counts.set(key, counts.get(key) + 1);
  }
  expect(counts.size).toBe(Number(dags.count));
  expect(
    chiSquareTail(
      [...counts.values()].reduce((sum, count) => sum + (count - 100) ** 2 / 100, 0),
      counts.size - 1,
    ),
  ).toBeGreaterThan(1e-5);
}

describe('clique-picking', () => {
  it('counts and lists what trying all orientations finds', () => {
    forSeeds(160, (random, seed) => {
      const graph = seed % 2 ? randomChordal(random, 7, 0.6) : randomDag(random, 6, 0.5);
      const members = slowClass(graph);
      const dags = new DagClass(graph, seed % 2 ? 'cpdag' : 'dag');
      expect(dags.count).toBe(BigInt(members.length));
      expect(listed(dags)).toEqual(members.map(keysOf).sort());
      expect(keysOf(dags.pattern.edges(graph.names))).toBe(keysOf(sharedArrows(members)));
    });
  });

  it('splits a larger class exactly in two by any edge', () => {
    forSeeds(40, (random) => {
      const graph = randomChordal(random, 16, 0.8);
      const [a, , b] = graph.edges[random.below(graph.edges.length)];
      const count = (...rules) => new DagClass(graph, 'cpdag', new Knowledge(graph.names, rules)).count;
      expect(count(edgeRule('require', a, b)) + count(edgeRule('require', b, a))).toBe(count());
    });
  });

  it('draws every member equally often', () => {
    forSeeds(12, (random) => expectEven(new DagClass(randomChordal(random, 6, 0.7), 'cpdag'), random));
  });

  it('is exact and even far past 2^53, and lists lazily', () => {
    const dags = new DagClass(MixedGraph.complete(namesOf(25)), 'cpdag');
    expect(dags.count).toBe(15511210043330985984000000n);
    expect(new Set(take(dags.orders.list(), 50).items.map(String)).size).toBe(50);
    const random = new Random(1);
    const firsts = range(5000).map(() => dags.orders.sample(random)[0]);
    expect(
      chiSquareTail(
        range(25).reduce((sum, node) => sum + (firsts.filter((first) => first === node).length - 200) ** 2 / 200, 0),
        24,
      ),
    ).toBeGreaterThan(1e-5);
  });
});

describe('under knowledge', () => {
  it('keeps exactly the DAGs that respect it', () => {
    forSeeds(250, (random, seed) => {
      const dag = randomDag(random, 6, 0.62);
      const stray = dag.edges.filter(() => random.uniform() < 0.3).map(([a, , b]) => edgeRule('forbid', a, b));
      const knowledge = new Knowledge(dag.names, seed % 3 ? trueRules(random, dag) : stray);
      const members = slowClass(dag).filter((edges) =>
        edges.every(([from, , to]) => !knowledge.opposes(dag.index(from), dag.index(to))),
      );
      if (members.length === 0)
        expect(() => new DagClass(dag, 'dag', knowledge)).toThrow('No DAG of the class respects the knowledge');
      else expect(listed(new DagClass(dag, 'dag', knowledge))).toEqual(members.map(keysOf).sort());
    });
  });

  it('draws evenly', () => {
    const graph = MixedGraph.complete(['A', 'B', 'C', 'D']);
    expectEven(
      new DagClass(
        graph,
        'cpdag',
        new Knowledge(graph.names, [edgeRule('require', 'A', 'B'), edgeRule('forbid', 'D', 'C')]),
      ),
      new Random(3),
    );
  });

  it('refuses a count past its limit, and does not ignore the knowledge', () => {
    const graph = MixedGraph.complete(namesOf(40));
    expect(() => new DagClass(graph, 'cpdag', new Knowledge(graph.names, [edgeRule('require', 'V00', 'V01')]))).toThrow(
      'takes more than',
    );
  });
});

describe('a graph that is no class', () => {
  const scrambled = (random) => {
    const { names, edges } = randomDag(random, 5, 0.55);
    return new MixedGraph({
      nodes: names,
      edges: edges.map(
        ([a, , b]) =>
          [
            [a, '->', b],
            [a, '->', b],
            [b, '->', a],
            [a, '--', b],
            [a, '--', b],
          ][random.below(5)],
      ),
    });
  };

  it('is told apart from a CPDAG exactly', () => {
    let valid = 0;
    forSeeds(1500, (random) => {
      const graph = scrambled(random);
      const members = slowClass(graph);
      const isCpdag = members.length > 0 && keysOf(sharedArrows(members)) === keysOf(graph.edges);
      valid += Number(isCpdag);
      expect(patternFault(graph, 'cpdag') === undefined).toBe(isCpdag);
    });
    expect(valid).toBeGreaterThan(20);
  });

  it.each([
    ['A -- B; B -- C; C -- D; D -- A', /The cycle (. -- ){4}. has no chord/],
    ['A -> B; B -- C', /B -- C cannot stay undirected/],
    ['A -> B; B -- C; C -- A', /Nothing compels A -> B/],
    ['A <-> B', /A <-> B has no place/],
  ])('is shown where: %s', (edges, message) => {
    expect(() => new DagClass(graphOf(edges), 'cpdag')).toThrow(message);
  });

  it('is repaired to a valid class on its skeleton, with each change listed', () => {
    forSeeds(400, (random) => {
      const graph = scrambled(random);
      const knowledge = new Knowledge(
        graph.names,
        graph.edges.slice(0, 1).map(([a, , b]) => edgeRule('forbid', b, a)),
      );
      const { graph: repaired, changes } = repairClass(graph, knowledge);
      expect(patternFault(repaired, 'cpdag', knowledge)).toBeUndefined();
      expect(forbiddenEdges(repaired, knowledge)).toEqual([]);
      expect(keysOf(graph.edges.map((edge) => changes.find(({ before }) => before === edge)?.after ?? edge))).toBe(
        keysOf(repaired.edges),
      );
      expect(repairClass(repaired, knowledge).changes).toEqual([]);
    });
  });
});
