import { expect, it } from 'vitest';
import { biconnectedComponents, NO_COMPONENT } from '../../src/graph/biconnected';
import { forSeeds, randomDag, slowPaths } from '../support/graphs';

it('gives two edges one component just where a cycle runs through both', () => {
  let several = 0;
  forSeeds(150, (random) => {
    const whole = randomDag(random, 9, 0.3);
    const skipped = whole.edges.map(() => random.uniform() < 0.15);
    const labels = biconnectedComponents(whole.adjacency, (slot) => !skipped[whole.edgeIndex(slot)]);
    const edges = whole.edges.filter((_, index) => !skipped[index]);
    const labelOf = (a, b) => labels[whole.adjacency.slot(whole.index(a), whole.index(b))];
    for (const edge of edges) {
      const [a, , b] = edge;
      const steps = slowPaths({ edges: edges.filter((other) => other !== edge) }, a, b).flat();
      const isOnCycle = ([c, , d]) => steps.some(({ from, to }) => [c, d].includes(from) && [c, d].includes(to));
      expect(labelOf(b, a)).toBe(labelOf(a, b));
      expect(labelOf(a, b) === NO_COMPONENT).toBe(steps.length === 0);
      if (steps.length === 0) continue;
      const others = edges.filter((other) => other !== edge);
      expect(others.filter(([c, , d]) => labelOf(c, d) === labelOf(a, b))).toEqual(others.filter(isOnCycle));
    }
    several += Number(labels.includes(1));
  });
  expect(several).toBeGreaterThan(3);
});
