import { describe, expect, it } from 'vitest';
import { magOf } from '../../src/graph/ancestral';
import { edgeBetween } from '../../src/graph/marks';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { openPath } from '../../src/graph/separation';
import { allSubsets, forSeeds, graphOf, keysOf, randomDag, slowDescendants } from '../support/graphs';

/** Joins the pairs that no subset separates. */
function slowMag(graph, seen, selected) {
  const isAbove = (a, b) => [b, ...selected].some((n) => slowDescendants(graph, [graph.names[a]]).has(graph.names[n]));
  return seen.flatMap((a) =>
    seen
      .filter((b) => a < b)
      .filter((b) =>
        allSubsets(seen.filter((n) => n !== a && n !== b)).every((set) =>
          openPath(graph, [a], [b], [...set, ...selected]),
        ),
      )
      .map((b) => edgeBetween(graph.names[a], Number(!isAbove(a, b)), Number(!isAbove(b, a)), graph.names[b])),
  );
}

function randomMargin(random, graph, hidden, selection) {
  const nodes = [...graph.names.keys()].filter(() => random.uniform() >= hidden);
  const selected = nodes.filter(() => random.uniform() < selection);
  return { seen: nodes.filter((node) => !selected.includes(node)), selected };
}

describe('the MAG of a graph', () => {
  it('joins the pairs that no set separates', () => {
    forSeeds(400, (random, seed) => {
      const graph = randomDag(random, 8, 0.25, [0, 0.1, 0.3][seed % 3]);
      const margin = randomMargin(random, graph, 0.25, seed % 2 ? 0.15 : 0);
      expect(keysOf(magOf(graph, margin).edges)).toBe(keysOf(slowMag(graph, margin.seen, margin.selected)));
    });
  });

  it('is the same in two steps as in one', () => {
    forSeeds(300, (random) => {
      const graph = randomDag(random, 14, 0.15, 0.08);
      const first = randomMargin(random, graph, 0.15, 0.08);
      const mag = magOf(graph, first);
      const second = randomMargin(random, mag, 0.2, 0.08);
      const inGraph = (nodes) => graph.indicesOf(mag.namesOf(nodes));
      const both = { seen: inGraph(second.seen), selected: [...first.selected, ...inGraph(second.selected)] };
      expect(keysOf(magOf(mag, second).edges)).toBe(keysOf(magOf(graph, both).edges));
    });
  });

  it('finds a path that needs the ancestors of both ends', () => {
    const graph = graphOf('A <-> B; B <-> C; C <-> D; B -> D; C -> A');
    const mag = magOf(graph, { seen: [0, 1, 2, 3], selected: [] });
    expect(keysOf(mag.edges)).toBe(keysOf([...graph.edges, ['A', '<->', 'D']]));
  });

  it('gives up on a hidden cause of too many nodes', () => {
    const nodes = Array.from({ length: 2100 }, (_, index) => `V${index}`);
    const graph = new MixedGraph({ nodes: ['U', ...nodes], edges: nodes.map((name) => ['U', '->', name]) });
    expect(magOf(graph, { seen: graph.indicesOf(nodes), selected: [] })).toBeUndefined();
  });
});
