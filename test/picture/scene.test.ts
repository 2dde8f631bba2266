import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { arrange, moved } from '../../src/picture/arrangement';
import { FULL_DETAIL } from '../../src/picture/node-shape';
import { sceneOf } from '../../src/picture/scene';
import { forSeeds } from '../support/graphs';
import { CLEAN, diagramFrom, faultsOf, overlapping, PANE, pointsOf, randomDiagram } from './drawings';

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

function sceneAt(points, edges) {
  const places = new Map(Object.entries(points).map(([name, [x, y]]) => [name, { x, y }]));
  return sceneOf(diagramFrom([...places.keys()], edges), { places, detail: FULL_DETAIL });
}

it('keeps edges clear of nodes wherever one is dragged', async () => {
  const diagram = randomDiagram(new Random(1), 30);
  const arrangement = await arrange(diagram, { pane: PANE });
  const { left, top, width, height } = sceneOf(diagram, arrangement).bounds;
  let checked = 0;
  forSeeds(20, (random) => {
    const to = { x: left + random.below(width), y: top + random.below(height) };
    const scene = sceneOf(diagram, moved(arrangement, diagram.nodes[random.below(30)].name, to));
    expect(JSON.stringify(scene)).not.toMatch(/NaN|null/);
    if (overlapping(scene.nodes).length > 0) return;
    expect(faultsOf(scene)).toEqual(CLEAN);
    checked++;
  });
  expect(checked).toBeGreaterThan(3);
});

it('goes round a wall that no single curve clears', () => {
  const wall = Object.fromEntries(range(15).map((index) => [`w${index}`, [48 * (index - 7), 50]]));
  const scene = sceneAt({ a: [0, 0], b: [0, 100], ...wall }, [['a', '->', 'b']]);
  expect(faultsOf(scene)).toEqual(CLEAN);
});

it('draws nodes that lie on one spot', () => {
  expect(JSON.stringify(sceneAt({ a: [0, 0], b: [0, 0] }, [['a', 'o->', 'b']]))).not.toMatch(/NaN|null/);
});

it.each([{}, { between: [0, 100] }, { between_and_very_wide_as_well: [0, 40] }])(
  'keeps the edges of one pair apart, with %o',
  (others) => {
    const pair = [
      ['a', '->', 'b'],
      ['b', '->', 'a'],
      ['a', '<->', 'b'],
    ];
    const { edges } = sceneAt({ a: [0, 0], b: [0, 200], ...others }, pair);
    for (const [index, { middle }] of edges.entries()) {
      const elsewhere = edges.toSpliced(index, 1).flatMap(pointsOf);
      expect(Math.min(...elsewhere.map((point) => distance(point, middle)))).toBeGreaterThan(3);
    }
  },
);

it('spreads arrowheads that come from one side', () => {
  const causes = Object.fromEntries(range(6).map((index) => [`c${index}`, [50 * index, -600]]));
  const arrows = Object.keys(causes).map((cause) => [cause, '->', 'effect']);
  const bases = sceneAt({ effect: [0, 0], ...causes }, arrows).edges.map(({ curves }) => curves.at(-1)[3]);
  for (const [index, base] of bases.slice(1).entries()) expect(distance(base, bases[index])).toBeGreaterThan(8);
});

it('keeps labels off nodes and each other', async () => {
  const { nodes, edges } = randomDiagram(new Random(2), 16);
  const diagram = { nodes, edges: edges.map((edge) => ({ ...edge, label: '26%' })) };
  const scene = sceneOf(diagram, await arrange(diagram, { pane: PANE }));
  const labels = scene.edges.map(({ key, middle }) => ({ name: key, ...middle, width: 25, height: 11 }));
  expect(overlapping([...scene.nodes, ...labels])).toEqual([]);
});

it('moves no line when the arrows are turned round', async () => {
  const diagram = randomDiagram(new Random(3), 16);
  const arrangement = await arrange(diagram, { pane: PANE });
  const edges = diagram.edges.map(({ edge, classes }) => ({ edge: edge.toReversed(), classes }));
  const [before, after] = [diagram, { ...diagram, edges }].map((one) => sceneOf(one, arrangement).edges);
  for (const [index, { middle }] of before.entries()) expect(distance(middle, after[index].middle)).toBeLessThan(0.01);
});

it('finds a place for a node that the arrangement lacks', async () => {
  const arrangement = await arrange(diagramFrom(['a', 'b'], [['a', '->', 'b']]));
  const scene = sceneOf(diagramFrom(['a', 'b', 'c'], [['a', '->', 'c']]), arrangement);
  expect(faultsOf(scene)).toEqual(CLEAN);
  expect(scene.nodes[2].y).toBeGreaterThan(scene.nodes[0].y);
});
