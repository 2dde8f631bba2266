import { expect, it } from 'vitest';
import { applyEdits } from '../../src/base/text';
import { editsFor } from '../../src/language/actions';
import { open } from '../support/snippets';

const edge = (text) => text.split(' ');

it.each([
  ['A -> B\nask count', { type: 'addEdge', edge: edge('B -> C') }, 'A -> B\nB -> C\nask count'],
  ['A -- B # why', { type: 'addEdge', edge: edge('B -> A'), replace: true }, 'B -> A # why'],
  ['A -> B -> C -> D', { type: 'changeEdge', edge: edge('B -> C') }, 'A -> B\nC -> D'],
  [
    '{A, B} -> C (w = 1)',
    { type: 'changeEdge', edge: edge('B -> C'), to: edge('B <-> C') },
    'A -> C (w = 1)\nB <-> C (w = 1)',
  ],
  ['A -> B\n', { type: 'changeEdge', edge: edge('A -> B') }, 'node A, B\n'],
  ['exposure B\nA -> B -> C\nA -> C', { type: 'deleteNode', name: 'B' }, 'A -> C'],
  ['A -> B\r\n', { type: 'addNode', name: 'new one' }, 'A -> B\r\nnode "new one"\r\n'],
  ['adjusted A\nA -> B', { type: 'setRole', name: 'B', role: 'adjusted', on: true }, 'adjusted A, B\nA -> B'],
  ['adjusted A, B\nA -> B', { type: 'setRole', name: 'A', role: 'adjusted', on: false }, 'adjusted B\nA -> B'],
  ['A -> B\n', { type: 'pin', pins: [['A', { x: 1, y: 2 }]] }, 'A -> B\n\nlayout {\n  A: 1, 2\n}\n'],
  ['node A\nlayout { A: 1, 2 }', { type: 'pin', pins: [['A', { x: 5, y: 6 }]] }, 'node A\nlayout { A: 5, 6 }'],
  [
    'A -> B -> C\r\nlayout {\r\n  A: 1.0, 2 # mine\r\n  B: 0, 0\r\n}',
    { type: 'pin', pins: Object.entries({ A: { x: 1, y: 2 }, B: { x: 3, y: 4 }, C: { x: 5, y: 6 } }) },
    'A -> B -> C\r\nlayout {\r\n  A: 1.0, 2 # mine\r\n  B: 3, 4\r\n  C: 5, 6\r\n}',
  ],
  ['A -> B\nlayout {\n  A: 1, 2\n  B: 3, 4\n}\n', { type: 'unpin', name: 'A' }, 'A -> B\nlayout {\n  B: 3, 4\n}\n'],
  ['A -> B\nlayout {\n  A: 1, 2\n  B: 3, 4\n}\n', { type: 'unpin' }, 'A -> B\n'],
  [
    'A -> B\nexposure A\nask adjust',
    { type: 'setAdjusted', names: ['B'] },
    'A -> B\nexposure A\nadjusted B\nask adjust',
  ],
  [
    'A -> B -> C\nadjusted A # why\nadjusted B\n',
    { type: 'setAdjusted', names: ['C'] },
    'A -> B -> C\nadjusted C # why\n',
  ],
  ['A -> B\nadjusted A\n', { type: 'setAdjusted', names: [] }, 'A -> B\n'],
  [
    'A -> B\nsearch pc',
    { type: 'acceptEdges', edges: ['A -- B', 'B -> C', 'C -- D'].map(edge) },
    'A -> B\nB -> C\nC -- D\nsearch pc',
  ],
  [
    'A -> B -> C\n',
    { type: 'acceptEdges', edges: ['B -> A', 'B -> C', 'C -> D'].map(edge) },
    'B -> C\nB -> A\nC -> D\n',
  ],
  [
    'tier 1: A\nsearch pc',
    { type: 'addRule', kind: 'forbid', edge: edge('A -- B') },
    'tier 1: A\nforbid A -- B\nsearch pc',
  ],
  ['# mine\nA -> B\ntier 1: A\nB -> C\n', { type: 'replaceGraph', text: 'A -- C\n' }, '# mine\nA -- C\ntier 1: A\n'],
  [
    'search pc (depth = 2)',
    { type: 'setSearchOption', index: 0, key: 'alpha', value: '0.1' },
    'search pc (depth = 2, alpha = 0.1)',
  ],
])('%j with %j', (before, action, after) => {
  expect(applyEdits(before, editsFor(open(before).document, action))).toBe(after);
});

it('accepts circles only into a PAG, or a file that draws nothing', () => {
  const accepted = (text) =>
    applyEdits(text, editsFor(open(text).document, { type: 'acceptEdges', edges: [edge('B o-> C')] }));
  expect(accepted('A o-> C\n')).toBe('A o-> C\nB o-> C\n');
  expect(accepted('search pc\n')).toContain('B o-> C');
  expect(() => accepted('A -> B\n')).toThrow(/draws a DAG, which cannot have B o-> C/);
});
