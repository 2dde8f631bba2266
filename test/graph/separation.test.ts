import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { directedCycles } from '../../src/graph/cycles';
import { kindFault, separationGraph } from '../../src/graph/kinds';
import { ARROW, CIRCLE, edgeBetween, TAIL } from '../../src/graph/marks';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { pagOfMag } from '../../src/graph/pag';
import { simplePaths } from '../../src/graph/paths';
import { blanket, blockerOf, openPath } from '../../src/graph/separation';
import { Separators } from '../../src/graph/separators';
import {
  allSubsets,
  forSeeds,
  graphOf,
  hasCycle,
  keysOf,
  minimalAmong,
  randomDag,
  setTexts,
  slowDescendants,
  slowPaths,
  slowSeparated,
} from '../support/graphs';

describe('separation', () => {
  it('agrees with path enumeration, and shows a real open path', () => {
    forSeeds(150, (random) => {
      const graph = randomDag(random, 7, 0.3, 0.1);
      for (const given of allSubsets([2, 3, 4, 5, 6])) {
        const path = openPath(graph, [0], [1], given);
        expect(!path).toBe(slowSeparated(graph, graph.names[0], graph.names[1], graph.namesOf(given)));
        if (!path) continue;
        expect(blockerOf(graph, path, given)).toBeUndefined();
        expect(new Set(graph.nodesOf(path)).size).toBe(path.slots.length + 1);
      }
    });
  });

  it('lists each minimal separator once', () => {
    forSeeds(300, (random) => {
      const graph = randomDag(random, 9, 0.28, 0.04);
      const including = random.uniform() < 0.3 ? [2] : [];
      const separating = allSubsets([3, 4, 5, 6, 7])
        .map((set) => [...including, ...set])
        .filter((set) => !openPath(graph, [0], [1], set));
      const found = [
        ...new Separators(graph, { xs: [0], ys: [1], including, allowed: (node) => node > 2 && node < 8 }).all(),
      ];
      expect(setTexts(found)).toEqual(setTexts(minimalAmong(separating)));
    });
  });

  it('lists every path once', () => {
    forSeeds(100, (random) => {
      const graph = randomDag(random, 7, 0.4, 0.1);
      const found = [...simplePaths(graph, [0], [1])].map((path) => graph.namesOf(graph.nodesOf(path)).slice(1).join());
      expect(found.sort()).toEqual(
        slowPaths(graph, graph.names[0], graph.names[1])
          .map((path) => path.map(({ to }) => to).join())
          .sort(),
      );
    });
  });

  it('finds the blanket: the nodes that all the others do not separate', () => {
    forSeeds(60, (random) => {
      const graph = randomDag(random, 7, 0.25, 0.15);
      const others = range(6).map((node) => node + 1);
      expect(blanket(graph, [0])).toEqual(
        others.filter(
          (node) =>
            !slowSeparated(
              graph,
              graph.names[0],
              graph.names[node],
              graph.namesOf(others.filter((other) => other !== node)),
            ),
        ),
      );
    });
  });
});

it('puts every edge that is on a directed cycle on a reported one', () => {
  forSeeds(200, (random) => {
    const { names, edges } = randomDag(random, 8, 0.3);
    const graph = new MixedGraph({
      nodes: names,
      edges: edges.map(([a, mark, b]) => (random.uniform() < 0.3 ? [b, mark, a] : [a, mark, b])),
    });
    const reported = new Set([...directedCycles(graph)].flatMap((cycle) => graph.edgesOf(cycle)));
    expect(keysOf([...reported])).toBe(
      keysOf(graph.edges.filter(([from, , to]) => slowDescendants(graph, [to]).has(from))),
    );
  });
});

describe('ancestral graphs', () => {
  const pairs = (size) => range(size).flatMap((x) => range(x).map((y) => [x, y]));
  const independences = (graph) =>
    pairs(graph.size)
      .flatMap(([x, y]) =>
        allSubsets(range(graph.size).filter((z) => z !== x && z !== y)).map((given) =>
          openPath(graph, [x], [y], given) ? 1 : 0,
        ),
      )
      .join('');
  const markings = (edges) =>
    edges.reduce(
      (all, [a, , b]) =>
        all.flatMap((some) =>
          [
            [a, '->', b],
            [b, '->', a],
            [a, '<->', b],
            [a, '--', b],
          ].map((edge) => [...some, edge]),
        ),
      [[]],
    );

  it('gives the PAG whose marks are those shared by all equivalent MAGs', () => {
    let classes = 0;
    forSeeds(14, (random) => {
      const { names, edges } = randomDag(random, 5, 0.6);
      if (edges.length > 6) return;
      const mags = markings(edges)
        .map((marked) => new MixedGraph({ nodes: names, edges: marked }))
        .filter((graph) => !hasCycle(graph) && !kindFault(graph, 'mag'));
      const byModel = new Map();
      for (const mag of mags) byModel.set(independences(mag), [...(byModel.get(independences(mag)) ?? []), mag]);
      for (const [model, members] of byModel) {
        const end = (at, other) => {
          const seen = new Set(members.map((mag) => mag.near[mag.adjacency.slot(mag.index(at), mag.index(other))]));
          return seen.size > 1 ? CIRCLE : seen.has(ARROW) ? ARROW : TAIL;
        };
        const pag = new MixedGraph({
          nodes: names,
          edges: edges.map(([a, , b]) => edgeBetween(a, end(a, b), end(b, a), b)),
        });
        expect(keysOf(pagOfMag(members.at(-1)).edges)).toBe(keysOf(pag.edges));
        expect(kindFault(pag, 'pag')).toBeUndefined();
        expect(independences(separationGraph(pag, 'pag'))).toBe(model);
        classes++;
      }
    });
    expect(classes).toBeGreaterThan(100);
  });

  it.each([
    ['mag', 'A -> B; B -> C; A <-> C', 'ancestor of the other'],
    ['mag', 'A -> B; B -- C', 'an arrowhead meets B -- C'],
    ['mag', 'A <-> B; B <-> C; C <-> D; B -> D; C -> A', 'no set separates A and D'],
    ['pag', 'A o-> B; B o-o C', 'the class that it describes has'],
    ['dag', 'A <-> B', 'cannot have A <-> B'],
    ['cpdag', 'A -> B', 'Nothing compels A -> B'],
  ])('refuses as a %s: %s', (kind, edges, message) => {
    expect(kindFault(graphOf(edges), kind)?.message).toContain(message);
  });
});

describe('the mixed graph', () => {
  const graph = graphOf('A -> B; A <-> B; C o-> B; B -> D; D o-o E; E o-o F');
  const [a, b, c, d, e, f] = range(6);

  it('knows degrees and definite triples', () => {
    expect(graph.degrees(b)).toEqual({ all: 4, in: 1, out: 1 });
    expect([graph.isDefiniteCollider(a, b, c), graph.isDefiniteCollider(a, b, d)]).toEqual([true, false]);
    expect([
      graph.isDefiniteNoncollider(a, b, d),
      graph.isDefiniteNoncollider(d, e, f),
      graph.isDefiniteNoncollider(a, b, c),
    ]).toEqual([true, true, false]);
  });

  it('is re-marked, completed and compared', () => {
    expect(graph.subgraph(['A', 'B', 'C']).remarked(CIRCLE).equals(graphOf('B o-o A; B o-o C'))).toBe(true);
    expect(MixedGraph.complete(['A', 'B', 'C']).equals(graphOf('A -- B; C -- B; A -- C'))).toBe(true);
    expect(graphOf('A -> B').equals(graphOf('B -> A'))).toBe(false);
  });
});
