import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { magOf } from '../../src/graph/ancestral';
import { memberOfPag, statedBy } from '../../src/graph/ancestral-checks';
import { kindFault } from '../../src/graph/kinds';
import { Knowledge } from '../../src/graph/knowledge';
import { CIRCLE } from '../../src/graph/marks';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { pagOfMag } from '../../src/graph/pag';
import { hasMarksOf, randomMag, rulesOfMag, sharedMarks, slowMagClass } from '../support/ancestral';
import { edgeRule, forSeeds, graphOf, keysOf, randomDag } from '../support/graphs';

describe('the PAG of a MAG', () => {
  it('has the marks that the class shares, and under knowledge none that a member lacks', () => {
    let narrowedCount = 0;
    forSeeds(50, (random) => {
      const mag = randomMag(random, 5, 0.45, 0.2);
      if (mag.edges.length > 7) return;
      const members = slowMagClass(mag);
      const pag = pagOfMag(mag);
      expect(keysOf(pag.edges)).toBe(keysOf(sharedMarks(members).edges));

      const knowledge = new Knowledge(mag.names, rulesOfMag(random, mag, 0.3));
      const isStated = statedBy(knowledge, mag);
      const respects = (member) => {
        let agrees = true;
        mag.adjacency.forEachSlot((a, b, slot) => {
          if (isStated(a, b, slot) && member.near[slot] !== mag.near[slot]) agrees = false;
        });
        return agrees;
      };
      const narrowed = pagOfMag(mag, isStated);
      expect(members.filter(respects).every((member) => hasMarksOf(member, narrowed))).toBe(true);
      expect(kindFault(narrowed, 'pag', knowledge)).toBeUndefined();
      expect(kindFault(narrowed, 'pag') === undefined).toBe(narrowed.equals(pag));
      expect(members.some((member) => member.equals(memberOfPag(narrowed)))).toBe(true);
      if (!narrowed.equals(pag)) narrowedCount++;
    });
    expect(narrowedCount).toBeGreaterThan(10);
  });

  it('is a PAG, and no longer one when a settled mark becomes a circle', () => {
    forSeeds(150, (random, seed) => {
      const graph = randomDag(random, 12, 0.25, 0.05);
      const selected = seed % 3 === 0 ? [0] : [];
      const pag = pagOfMag(magOf(graph, { seen: range(12).slice(2), selected }));
      expect(kindFault(pag, 'pag')).toBeUndefined();
      const arrow = pag.edges.find(([, mark]) => mark === '->');
      if (!arrow) return;
      const edges = pag.edges.map((edge) => (edge === arrow ? [arrow[0], 'o->', arrow[2]] : edge));
      expect(kindFault(new MixedGraph({ nodes: pag.names, edges }), 'pag')?.code).toBe('wrong-kind');
    });
  });

  it('is found round a hub, and in a clique', () => {
    const leaves = range(5000).map((index) => `V${index}`);
    const star = new MixedGraph({ nodes: ['H', ...leaves], edges: leaves.map((name) => ['H', '->', name]) });
    for (const mag of [star, MixedGraph.complete(leaves.slice(0, 150), '<->')])
      expect(pagOfMag(mag).near.every((end) => end === CIRCLE)).toBe(true);
  });
});

describe('a graph that is no PAG', () => {
  it.each([
    ['A -> B; B -> C; C -> A', 'the cycle A -> B -> C -> A'],
    ['A -> B; B -> C; C o-> A', 'by A -> B -> C, which its arrowhead denies'],
    ['A o-o B; B o-o C; C o-o D; D o-o A', 'has no chord'],
    ['A o-> B; B o-o C; D o-> C', 'makes a collider of'],
    ['A o-o B; A o-> B', 'only one edge between A and B'],
    ['A o-> B', 'has A o-o B, not A o-> B. If knowledge'],
    ['D o-> A; B o-> A; A -> C; B o-> C', 'depend on a circle of B o-> C'],
  ])('is told why: %s', (edges, message) => {
    expect(kindFault(graphOf(edges), 'pag')?.message).toContain(message);
  });

  it('is one under the knowledge that explains its marks, and no other', () => {
    const faultOf = (edges, ...rules) => {
      const graph = graphOf(edges);
      return kindFault(graph, 'pag', new Knowledge(graph.names, rules));
    };
    expect(faultOf('A o-> B; B -> C', edgeRule('forbid', 'B', 'A'))).toBeUndefined();
    expect(faultOf('A -> B; B -> C', edgeRule('require', 'A', 'B'))).toBeUndefined();
    expect(faultOf('A -> B; B -> C', edgeRule('forbid', 'B', 'A'))?.message).toContain('A o-> B, not A -> B');
  });
});
