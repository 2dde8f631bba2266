// What a picture marks, and what its legend says of that.
import { expect, it } from 'vitest';
import { parse } from '../../src/language/parse';
import { wordsOn } from '../../src/picture/edge-words';
import { legendOf } from '../../src/picture/legend';
import { arrowsOnCycles, withLighting } from '../../src/picture/marking';
import { diagramOf } from '../../src/picture/model-diagram';
import { overlay, percent, resultDiagram } from '../../src/picture/result-diagram';
import { withVerdicts } from '../../src/picture/trust-diagram';
import { forSeeds, graphOf, namesOf, slowDescendants } from '../support/graphs';

const drawn = (text) => diagramOf(parse(text, []).model);
const method = { gives: 'cpdag' };
const wordsOf = (diagram) => legendOf(diagram).map(({ text }) => text);

it.each([
  ['A -> B', []],
  ['A <-> B\nselected B', ['hidden common cause', 'sample selected on it']],
  ['A -> B <-> C\nC -- D', ['direction left open', 'hidden common cause']],
  ['graph mag\nA -> B <-> C', ['a cause, perhaps indirect', 'a hidden common cause; neither causes the other']],
  ['graph mag\nA -- B', ['both affect being in the sample']],
  ['A -> B -> A\nlatent A', ['part of a cycle', 'not measured']],
  ['A -> B\nset Habits: A (color = "teal")', ['Habits']],
])('explains just what %j draws', (text, words) => {
  expect(wordsOf(drawn(text))).toEqual(words);
});

it('names the question whose answer is lit', () => {
  const diagram = drawn('A -> B -> C');
  expect(wordsOf(withLighting(diagram, { nodes: ['A'], given: ['B'] }, 'parents B'))).toEqual([
    'parents B',
    'conditioned on',
  ]);
  expect(wordsOf(withLighting(diagram, { edges: [['B', '--', 'A']] }, 'paths A, B'))).toEqual(['paths A, B']);
});

it('marks just the arrows whose head leads back to their tail', () => {
  forSeeds(60, (random) => {
    const names = namesOf(6);
    const all = names.flatMap((from) => names.map((to) => `${from} ${random.uniform() < 0.8 ? '->' : '<->'} ${to}`));
    const isLoop = (text) => text.slice(0, 3) === text.slice(-3);
    const graph = graphOf(['V00 -> V01', ...all.filter((text) => !isLoop(text) && random.uniform() < 0.2)].join(';'));
    const slow = graph.edges.filter(([from, mark, to]) => mark === '->' && slowDescendants(graph, [to]).has(from));
    expect(arrowsOnCycles(graph)).toEqual(slow);
  });
});

it('labels a resampled arrow by its direction, and draws its adjacency as thickness', () => {
  const pairs = [
    { pair: ['A', 'B'], counts: { '<-': 13, '->': 26, '--': 10 } },
    { pair: ['A', 'C'], counts: { '--': 50 } },
    { pair: ['B', 'C'], counts: { '->': 30 } },
  ];
  const edges = [
    ['B', '->', 'A'],
    ['A', '--', 'C'],
  ];
  const stability = { pairs, resamples: Array.from({ length: 50 }, (_, index) => index) };
  const diagram = resultDiagram({ graph: { nodes: ['A', 'B', 'C'], edges }, stability, method }, []);
  expect(diagram.edges.map(({ label, weight, classes }) => [label, weight, classes])).toEqual([
    ['26%', 0.98, []],
    ['100%', 1, []],
    [undefined, 0.6, ['faint']],
  ]);
  expect(wordsOf(diagram)).toEqual([
    'direction not decided by the data',
    'not in the result, but joined in half the resamples or more',
    'resamples with this edge and this direction',
    'thicker: joined in more resamples',
  ]);
});

it('rounds to 0% and 100% only none and all', () => {
  expect([0, 0.004, 0.005, 0.994, 0.995, 0.9999, 1].map(percent).join(' ')).toBe('0% <1% 1% 99% >99% >99% 100%');
});

it('gives each edge its verdict, and draws a pair that may be missing', () => {
  const graph = graphOf('A -> B; C -- B').toJSON();
  const edges = [
    { edge: ['B', '--', 'C'], verdict: 'doubtful' },
    { edge: ['A', '->', 'B'], verdict: 'firm' },
  ];
  const diagram = withVerdicts(resultDiagram({ graph, method }, []), { edges, missing: [{ pair: ['A', 'C'] }] });
  expect(diagram.edges.map(({ edge, classes }) => `${edge[1]} ${classes}`)).toEqual([
    '-> firm',
    '-- doubtful',
    '-- faint',
  ]);
  expect(wordsOf(diagram).join('; ')).toMatch(/; firm; doubtful: .*; not in the result, but may belong there$/);
});

it('takes no line that only marks a lack for selection in a PAG', () => {
  const graph = graphOf('A o-> B; C o-> B').toJSON();
  const result = resultDiagram({ graph, method: { gives: 'pag' } }, []);
  const judged = withVerdicts(result, { edges: [], missing: [{ pair: ['A', 'C'] }] });
  const compared = overlay(graph, graphOf('A -> B; C -> B; A -- C').toJSON(), [], 'pag').diagram;
  for (const diagram of [judged, compared]) {
    expect(wordsOf(diagram).join()).not.toMatch(/sample|selection/);
    expect(wordsOn(diagram, ['A', '--', 'C'])).toEqual([]);
    expect(wordsOn(diagram, ['A', 'o->', 'B']).join()).toMatch(/^A causes B, or they share a hidden cause/);
  }
});
