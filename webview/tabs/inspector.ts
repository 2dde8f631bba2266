// The controls for a selected node or edge of the drawn graph. Each is one edit of the text.

import { spell, splitLag } from '../../src/base/names';
import { type Edge, ENDS, type Mark } from '../../src/graph/marks';
import { spellEdge } from '../../src/graph/mixed-graph';
import { ROLES } from '../../src/model/model';
import type { DiagramNode } from '../../src/picture/diagram';
import { button, checkbox, choice } from '../controls';
import { type Child, h } from '../dom';
import { call } from '../host';
import { attempt, edit, state, update } from '../store';
import { findingControls } from './beliefs';

export function changeEdge(edge: Edge, to?: Edge): void {
  edit({ type: 'changeEdge', edge, to });
  update({ selection: to && { nodes: [to[0], to[2]], edge: to } });
}

export function reverseEdge(edge: Edge): void {
  changeEdge(edge, [edge[2], edge[1], edge[0]]);
}

export function renameNode(name: string): void {
  attempt(call('name', { renaming: splitLag(name).base }));
}

export function inspector(title: string, ...controls: Child[]): HTMLElement {
  return h(
    'div',
    { class: 'inspector', role: 'group', 'aria-label': `Selected: ${title}` },
    h('strong', {}, title),
    ...controls,
  );
}

export function edgeInspector(edge: Edge): HTMLElement {
  const marks = (Object.keys(ENDS) as Mark[]).map((mark): [Mark, string] => [mark, mark]);
  return inspector(
    spellEdge(edge),
    button('Reverse', () => reverseEdge(edge)),
    choice('Mark', marks, edge[1], (mark) => changeEdge(edge, [edge[0], mark, edge[2]])),
    button('Delete', () => changeEdge(edge)),
  );
}

export function nodeInspector(node: DiagramNode): HTMLElement {
  const { name, classes, pinned } = node;
  const others = (state.view?.diagram.nodes ?? [])
    .filter((other) => other.name !== name)
    .map((other): [string, string] => [other.name, other.name]);
  return inspector(
    spell(name),
    ...findingControls(node),
    button('Rename', () => renameNode(name)),
    choice('Add an edge', [['', 'Edge to…'], ...others.slice(0, 500)], '', (to) =>
      edit({ type: 'addEdge', edge: [name, '->', to] }),
    ),
    pinned && button('Unpin', () => edit({ type: 'pin', name })),
    button('Delete', () => edit({ type: 'deleteNode', name })),
    h(
      'div',
      { class: 'roles' },
      ...ROLES.map((role) => checkbox(role, classes.includes(role), (on) => edit({ type: 'setRole', name, role, on }))),
    ),
  );
}
