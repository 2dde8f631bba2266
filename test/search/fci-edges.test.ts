// The edges that FCI and RFCI remove after PC's adjacency search.
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { Knowledge } from '../../src/graph/knowledge';
import { pairKey } from '../../src/graph/marks';
import { Random } from '../../src/numeric/random';
import { subsets } from '../../src/numeric/subsets';
import { AncestralSearch } from '../../src/search/algorithms/fci/search';
import { settingsFrom } from '../../src/search/settings';
import { plainTest } from '../../src/search/tests/independence-test';
import { dataLine, search } from '../support/engine';
import { graphOf, keysOf, randomDag, slowPaths } from '../support/graphs';
import { slowFisher, slowG2 } from '../support/statistics';
import { csv, discretized, linearRows, withColumns } from '../support/tables';

/** By the definition, from PC's result: over the paths on which each inner node is a collider or in a triangle. */
function slowPossibleDSep(pc, x, y) {
  const { graph } = pc;
  const sets = new Map(Array.from(pc.separations(), ({ x: a, y: b, set }) => [pairKey(a, b), set]));
  const hasHead = (from, at) =>
    graph.namesOf(graph.neighbors(graph.index(at))).some((far) => sets.get(pairKey(from, far))?.includes(at) === false);
  const passes = (a, middle, b) => !sets.has(pairKey(a, b)) || (hasHead(a, middle) && hasHead(b, middle));
  const steps = graph.namesOf(graph.neighbors(graph.index(x))).map((next) => `${x} ${next}`);
  for (const step of steps) {
    const [a, middle] = step.split(' ');
    for (const b of graph.namesOf(graph.neighbors(graph.index(middle))))
      if (b !== a && b !== x && passes(a, middle, b) && !steps.includes(`${middle} ${b}`)) steps.push(`${middle} ${b}`);
  }
  const onCycle = new Set(slowPaths(graph, x, y).flatMap((path) => path.map(({ to }) => to)));
  return graph.names.filter((name) => name !== y && onCycle.has(name) && steps.some((step) => step.endsWith(name)));
}

it.each([
  ['fisher-z', (rows) => rows, slowFisher, 60, 40],
  ['g2', discretized, slowG2, 150, 12],
])(
  'FCI with %s removes what a plain search of Possible-D-SEP would, up to the depth',
  async (_, shape, slow, count, seeds) => {
    let removed = 0;
    for (const seed of range(seeds)) {
      const random = new Random(seed);
      const rows = shape(withColumns(linearRows(random, randomDag(random, 12, 0.35), count), range(8)));
      const settings = { alpha: 0.3, depth: 2 + (seed % 2), colliders: 'sepsets' };
      const pc = await search(dataLine(csv(rows)), settings);
      const separates = (x, y) => {
        const candidates = slowPossibleDSep(pc, x, y);
        const sets = range(settings.depth).flatMap((size) => [...subsets(candidates, size + 1)]);
        return sets.some((set) => slow(rows, x, y, set).p > settings.alpha);
      };
      const left = pc.graph.edges.filter(([x, , y]) => !separates(x, y) && !separates(y, x));
      const { graph } = await search(dataLine(csv(rows)), { ...settings, algorithm: 'fci' });
      const pairs = (edges) => edges.map(([x, , y]) => pairKey(x, y)).sort();
      expect(pairs(graph.edges)).toEqual(pairs(left));
      removed += pc.graph.edges.length - left.length;
    }
    expect(removed).toBeGreaterThan(2);
  },
);

describe('RFCI', () => {
  /** With names of one letter. `AB|CD` says that A and B are independent given just C and D. */
  async function rfci(letters, independences) {
    const names = [...letters];
    const spelled = (nodes) =>
      Array.from(nodes, (node) => names[node])
        .sort()
        .join('');
    const test = plainTest({
      deepest: Infinity,
      measure: (x, y, set) => ({
        statistic: Number(!independences.includes(`${spelled([x, y])}|${spelled(set)}`)),
        df: 0,
      }),
      pValue: (statistic) => 1 - statistic,
    });
    const settings = settingsFrom({ algorithm: 'rfci', colliders: 'sepsets' });
    const running = await AncestralSearch.begin(test, new Knowledge(names), settings, new Control());
    const { marking } = await running.rfci();
    const removals = running.skeleton.laterRemovals.map(
      ({ x, y, removal, occasion }) => `${spelled([x, y])}|${spelled(removal.set)} by a ${occasion.is}`,
    );
    return { edges: keysOf(marking.edges(names)), removals };
  }

  it('removes an edge of a triple by a smallest subset, and examines the triples that this makes', async () => {
    // C's neighbours Y and Z separate it from A. They are no neighbours of A, B or M, so PC does not try them there.
    const apart = ['AY|', 'AZ|', 'BY|', 'BZ|', 'MY|', 'MZ|', 'YZ|', 'CM|'];
    const { removals } = await rfci('ABCMYZ', [...apart, 'AC|YZ', 'AB|YZ', 'AB|Z', 'AM|Z']);
    expect(removals).toEqual(['AB|Z by a triple', 'AM|Z by a triple']);
  });

  it('tests a discriminating path before R4 reads it, and then draws the marks anew', async () => {
    const independences = ['BD|', 'CD|AZ', 'DZ|', 'AZ|', 'BZ|'];
    expect(await rfci('ABCDZ', independences)).toEqual({
      edges: keysOf(graphOf('D o-> A; A <-> B; B <-> C; A -> C; Z o-> C').edges),
      removals: [],
    });
    expect(await rfci('ABCDZ', [...independences, 'AB|Z'])).toEqual({
      edges: keysOf(graphOf('A o-o D; A o-> C; B o-> C; Z o-> C').edges),
      removals: ['AB|Z by a path'],
    });
  });
});
