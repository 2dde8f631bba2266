import { expect, it } from 'vitest';
import { focused } from '../../src/picture/focus';
import { forSeeds, graphOf, randomDag, slowDescendants } from '../support/graphs';

function diagramOf({ names, edges }, classes = []) {
  return {
    nodes: names.map((name) => ({ name, classes: [], description: name, pinned: { x: 0, y: 0 } })),
    edges: edges.map((edge, index) => ({ edge, classes: classes[index] ?? [] })),
  };
}

const namesIn = ({ diagram }) => diagram.nodes.map(({ name }) => name).sort();

it('shows the relatives that the definitions give, and marks the nodes at its rim', () => {
  forSeeds(40, (random) => {
    const graph = randomDag(random, 9, 0.25);
    const { names, edges } = graph;
    const parents = (name) => edges.filter(([, , to]) => to === name).map(([from]) => from);
    const children = (name) => edges.filter(([from]) => from === name).map(([, , to]) => to);
    for (const centre of names) {
      const near = [centre, ...parents(centre), ...children(centre)];
      const wanted = {
        neighbours: near,
        blanket: [...near, ...children(centre).flatMap(parents)],
        ancestors: names.filter((name) => slowDescendants(graph, [name]).has(centre)),
        descendants: [...slowDescendants(graph, [centre])],
      };
      for (const [relation, members] of Object.entries(wanted)) {
        const part = focused(diagramOf(graph), { centre, relation });
        expect(namesIn(part)).toEqual([...new Set(members)].sort());
        expect(part.caveat).toBeUndefined();
        for (const { name, classes, pinned } of part.diagram.nodes) {
          const isAtRim = [...parents(name), ...children(name)].some((other) => !members.includes(other));
          expect([classes.includes('partial'), pinned]).toEqual([isAtRim, undefined]);
        }
      }
    }
  });
});

it('says that an undirected edge may hide an ancestor', () => {
  const part = focused(diagramOf(graphOf('A -- B; B -> C; D -> C')), { centre: 'C', relation: 'ancestors' });
  expect(namesIn(part)).toEqual(['B', 'C', 'D']);
  expect(part.caveat).toMatch(/Only arrows are followed/);
});

it('gives the blanket of a graph that no DAG fits, with a word of caution', () => {
  const ring = graphOf('A -- B; B -- C; C -- D; D -- A');
  const part = focused(diagramOf(ring), { centre: 'A', relation: 'blanket' });
  expect(namesIn(part)).toEqual(['A', 'B', 'D']);
  expect(part.caveat).toMatch(/No DAG fits/);
});

it('does not walk along edges that are drawn as absent', () => {
  const diagram = diagramOf(graphOf('A -> B; A -- C; D -> A'), [[], ['faint'], ['missing']]);
  expect(namesIn(focused(diagram, { centre: 'A', relation: 'neighbours' }))).toEqual(['A', 'B']);
});
