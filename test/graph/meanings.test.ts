// What an edge is said to mean.
import { expect, it } from 'vitest';
import { meaningIn, meaningOf, settlings } from '../../src/graph/meanings';
import { spellEdge } from '../../src/graph/mixed-graph';
import { graphOf } from '../support/graphs';

const edgeOf = (text) => graphOf(text).edges[0];

it.each([
  ['A -> B', 'dag', /^A is a direct cause of B\.$/],
  ['A -> B', 'pag', /^A causes B, perhaps not directly\. .* not rule out a hidden common cause/],
  ['A -- B', 'cpdag', /Which one is left open/],
  ['A -- B', 'pag', /both affect which rows are in the sample/],
  ['A <-> B', 'admg', /^A and B share a hidden cause\.$/],
  ['A <-> B', 'mag', /^Neither of A and B causes the other/],
  ['A <-> B', 'cpdag', /so can chance/],
  ['A o-> B', 'pag', /^A causes B, or they share a hidden cause, or both\. B does not cause A\.$/],
  ['A o-- B', 'pag', /^B causes A, or affects which rows/],
])('reads %s in a %s', (text, kind, words) => {
  expect(meaningOf(edgeOf(text), kind)).toMatch(words);
});

it('rules out a hidden common cause only of a visible arrow', () => {
  const graph = graphOf('C -> A; A -> B');
  expect(meaningIn(graph, edgeOf('A -> B'), 'mag')).toMatch(/visible: no hidden cause/);
  expect(meaningIn(graph, edgeOf('C -> A'), 'mag')).toMatch(/does not rule out/);
});

it('claims less of an arrow where the graph shows selection', () => {
  expect(meaningIn(graphOf('A -> B; A -- C'), edgeOf('A -> B'), 'mag')).toMatch(/or affects which rows/);
});

it.each([
  ['A o-> B', ['A -> B', 'A <-> B']],
  ['A o-o B', ['A -> B', 'B -> A', 'A <-> B']],
  ['A o-- B', ['B -> A', 'A -- B']],
  ['A <-> B', ['A <-> B']],
])('settles only the circles of %s', (text, settled) => {
  expect(settlings(edgeOf(text)).map(spellEdge)).toEqual(settled);
});
