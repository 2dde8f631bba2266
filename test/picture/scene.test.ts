import { expect, it } from 'vitest';
import { MISSING_CODE } from '../../src/data/table';
import { layOut } from '../../src/picture/layout';
import { FULL_DETAIL } from '../../src/picture/node-shape';
import { histogramOf, scatterOf } from '../../src/picture/plots';
import { sceneOf } from '../../src/picture/scene';
import { forSeeds, randomDag } from '../support/graphs';

const overlap = (a, b) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

it('lays nodes apart and within the bounds, with every cause above its effect', () => {
  forSeeds(20, (random, seed) => {
    const { names, edges } = randomDag(random, 2 + seed, 0.15);
    const diagram = {
      nodes: names.map((name) => ({ name, classes: [], description: name })),
      edges: edges.map((edge) => ({ edge, classes: [] })),
    };
    const places = layOut(diagram);
    const { nodes, bounds } = sceneOf(diagram, { places, detail: FULL_DETAIL });
    expect(nodes.filter((a) => nodes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    expect(edges.filter(([from, , to]) => places.get(from).y >= places.get(to).y)).toEqual([]);
    for (const { x, y, width, height } of nodes) {
      expect(Math.min(x - width / 2 - bounds.left, bounds.left + bounds.width - x - width / 2)).toBeGreaterThan(0);
      expect(Math.min(y - height / 2 - bounds.top, bounds.top + bounds.height - y - height / 2)).toBeGreaterThan(0);
    }
  });
});

const numbers = (name, ...values) => ({ type: 'continuous', name, values: Float64Array.from(values) });

it('counts each value that is there once in a histogram', () => {
  const { counts, labels } = histogramOf(numbers('x', 0, 0, 12, 24, NaN));
  expect([counts[0], counts[12], counts[23], counts.reduce((a, b) => a + b), labels]).toEqual([
    2,
    1,
    1,
    4,
    ['0', '24'],
  ]);
  expect(histogramOf(numbers('x', 5, 5)).counts[0]).toBe(2);
  const codes = Uint8Array.of(1, 1, MISSING_CODE, 0);
  expect(histogramOf({ type: 'discrete', name: 'c', levels: ['a', 'b'], codes }).counts).toEqual([1, 2]);
});

it('pairs each row with an earlier one in a lagged scatter plot', () => {
  expect(scatterOf(numbers('x', 1, NaN, 3, 4), numbers('y', 10, 20, 30, 40), 4, 1)).toEqual({
    x: 'x[t-1]',
    y: 'y',
    points: [
      [1, 20],
      [3, 40],
    ],
  });
});
