import { expect, it } from 'vitest';
import { Adjustment } from '../../src/graph/adjustment';
import { instrumentFlaw, setForInstruments } from '../../src/graph/instruments';
import { allSubsets, forSeeds, randomDag, slowDescendants, slowSeparated } from '../support/graphs';

/** The three conditions as the paper states them, path by path. */
function slowValid(graph, x, y, instruments, set) {
  const leadsToOutcome = (name) => slowDescendants(graph, [name]).has(y);
  const causal = [...slowDescendants(graph, [x])].filter((name) => name !== x && leadsToOutcome(name));
  const forbidden = slowDescendants(graph, causal);
  const edges = graph.edges.filter(([from, mark, to]) => !(from === x && mark === '->' && causal.includes(to)));
  return (
    [...instruments, ...set].every((name) => !forbidden.has(name)) &&
    instruments.some((name) => !slowSeparated(graph, name, x, set)) &&
    instruments.every((name) => slowSeparated({ edges }, name, y, set))
  );
}

it('judges instruments and their set as the criterion does, and finds only sets that work', () => {
  const seen = { valid: 0, unusable: 0, unrelated: 0, open: 0, found: 0 };
  forSeeds(150, (random) => {
    const graph = randomDag(random, 6, 0.35, 0.12);
    const edge = random.shuffle([...graph.edges]).find(([, mark]) => mark === '->');
    if (!edge) return;
    const x = edge[0];
    const [y] = random.shuffle([...slowDescendants(graph, [edge[2]])]);
    const [exposures, outcomes] = [[graph.index(x)], [graph.index(y)]];
    const adjustment = new Adjustment(graph, {
      exposures,
      outcomes,
      effect: 'total',
      isObserved: () => true,
      selected: [],
    });
    const others = graph.names.filter((name) => name !== x && name !== y);
    for (const instruments of allSubsets(others).slice(1)) {
      const nodes = graph.indicesOf(instruments);
      for (const set of allSubsets(others.filter((name) => !instruments.includes(name)))) {
        const flaw = instrumentFlaw(adjustment, nodes, graph.indicesOf(set));
        expect(flaw === undefined).toBe(slowValid(graph, x, y, instruments, set));
        seen[flaw?.kind ?? 'valid']++;
      }
      const found = setForInstruments(adjustment, nodes);
      if (found) expect(slowValid(graph, x, y, instruments, graph.namesOf(found))).toBe(true);
      if (found?.length) seen.found++;
    }
    for (const { node, given } of adjustment.instruments())
      expect(setForInstruments(adjustment, [node])).toEqual(given);
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
});
