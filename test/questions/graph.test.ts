import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { CIRCLE } from '../../src/graph/marks';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { ask, file } from '../support/engine';
import { graphOf } from '../support/graphs';

const M_BIAS = 'A -> X\nA -> M <- B -> Y\nX -> Y\n';

describe('questions about a graph', () => {
  it.each([
    [M_BIAS, 'A _||_ B', { answer: true }],
    [M_BIAS, 'A _||_ B | M', { answer: false, path: ['A', 'M', 'B'] }],
    [`${M_BIAS}selected M`, 'A _||_ B', { answer: false }],
    ['A -> B <-> C', 'A _||_ C | B', { answer: false }],
    ['A o-> B <-o C', 'A _||_ C', { answer: true }],
    ['A -- B -- C', 'A _||_ C | B', { answer: true }],
    [M_BIAS, 'sepset A, Y', { set: ['X'] }],
    [M_BIAS, 'sepset A, Y (containing = {M})', { set: ['B', 'M', 'X'] }],
    [M_BIAS, 'paths X, Y', { paths: [{ text: 'X -> Y', open: true, causal: true }, { blockedAt: 'M' }] }],
    [M_BIAS, 'parents Y', { nodes: ['B', 'X'] }],
    [M_BIAS, 'blanket A', { nodes: ['B', 'M', 'X'] }],
    [M_BIAS, 'subgraph X, Y', { graph: { edges: [['X', '->', 'Y']] } }],
    [
      'A -> B <- C',
      'moral',
      {
        graph: {
          edges: [
            ['A', '--', 'B'],
            ['A', '--', 'C'],
            ['B', '--', 'C'],
          ],
        },
      },
    ],
    ['Z -> X -> Y\nX <-> Y', 'instruments X -> Y', { instruments: [{ name: 'Z', given: [] }] }],
    ['A -> B -> C', 'assert count = 3', { holds: true }],
    ['A -> B -> C\ntier 1: A\ntier 2: B', 'count', { count: '1' }],
    ['X[t-1] -> X\nlags 2', 'X[t-2] _||_ X | X[t-1]', { answer: true }],
  ])('%j: %s', async (text, question, answer) => expect(await ask(text, question)).toMatchObject(answer));

  it.each([
    [M_BIAS, 'assert A _||_ B | M', 'A -> M <- B is open'],
    [M_BIAS, 'assert not A _||_ B', 'every path is blocked'],
    [M_BIAS, 'assert A _||_ b', 'b is not in the graph'],
    ['A o-> B', 'count', /is a PAG/],
    ['A -- B -- C -- D -- A', 'count', /chord/],
  ])('%j refuses %s', (text, question, message) => expect(ask(text, question)).rejects.toThrow(message));

  it('compares with an attached graph, which may attach the file in turn', async () => {
    file('model.causal', 'attach other "other é.causal"\nA -> B');
    file('other é.causal', 'attach back "model.causal"\nB -> A\nB -> C');
    expect(await ask('attach truth ".\\other é.causal"\nA -> B', 'compare truth')).toMatchObject({
      shd: 2,
      adjacencies: { precision: 1, recall: 0.5 },
    });
  });

  it('compares PAGs by their tails too, and tells an open end from a wrong one', async () => {
    file('reference.causal', 'graph pag\nA o-> C\nB o-> C\nC -> D\nE o-o F\nG o-> H\nI o-> H');
    const found = 'graph pag\nA o-> C\nB o-> C\nC <-> D\nJ o-> D\nE o-> F\nK o-> F\nH o-> G\nL o-> G';
    const { different, tails, arrowheads } = await ask(found, 'compare "reference.causal"');
    const kinds = different.map(({ found, reversed, byCircles }) => [found.join(' '), reversed, byCircles]);
    expect(kinds.sort()).toEqual([
      ['C <-> D', false, undefined],
      ['E o-> F', false, true],
      ['H o-> G', true, undefined],
    ]);
    expect([tails, arrowheads]).toEqual([
      { precision: null, recall: 0 },
      { precision: 3 / 9, recall: 3 / 5 },
    ]);
  });

  it('answers on a chain of 50,000 nodes', async () => {
    const text = range(49_999)
      .map((node) => `V${node} -> V${node + 1}`)
      .join('\n');
    expect((await ask(text, 'V0 _||_ V49999')).path).toHaveLength(50_000);
    expect((await ask(text, 'adjust V1 -> V49999')).sets).toEqual([[]]);
    expect((await ask(text, 'count')).count).toBe('50000');
    expect((await ask(text, 'sample 1 (as = orders)')).orders[0]).toHaveLength(50_000);
  });
});

describe('the mixed graph', () => {
  const graph = new MixedGraph({
    nodes: [...'ABCD'],
    edges: [
      ['A', 'o->', 'B'],
      ['C', '<->', 'B'],
      ['B', '->', 'D'],
    ],
  });

  it('knows its definite colliders and non-colliders', () => {
    expect([graph.isDefiniteCollider(0, 1, 2), graph.isDefiniteCollider(0, 1, 3)]).toEqual([true, false]);
    expect([graph.isDefiniteNoncollider(0, 1, 2), graph.isDefiniteNoncollider(0, 1, 3)]).toEqual([false, true]);
    expect(graph.degrees(1)).toEqual({ all: 3, in: 0, out: 1 });
  });

  it('is completed, re-marked and compared', () => {
    const complete = MixedGraph.complete([...'ABC'], 'o-o');
    expect(graphOf('A -> B; B -> C; A -> C').remarked(CIRCLE).equals(complete)).toBe(true);
    expect(graphOf('A -> B; B -> C').remarked(CIRCLE).equals(complete)).toBe(false);
  });
});
