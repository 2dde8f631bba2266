import { edgeKey } from '../../src/graph/marks';
import type { Diagram } from '../../src/picture/diagram';
import type { ModelView } from '../../src/protocol/server';
import { button, checkbox, iconButton } from '../controls';
import { type Child, h } from '../dom';
import { call } from '../host';
import type { Gestures } from '../stage/gestures';
import { attempt, edit, state, update } from '../store';
import { toggleFinding, withBeliefs } from './beliefs';
import { changeEdge, edgeInspector, nodeInspector, renameNode, reverseEdge } from './inspector';
import { legend, notice, type Page, runAgain, select } from './tab';

let clickAdjusts = true;

function addNode(): void {
  attempt(call('name', {}));
}

function drawing({ verdict }: ModelView): Partial<Gestures> {
  return {
    choose(hit, { quietly, shift }) {
      const { node } = hit;
      if (node && hit.state && !quietly) return toggleFinding(node.name, hit.state, shift ? 'not' : 'is');
      const isCovariate = node && !node.classes.some((role) => ['exposure', 'outcome', 'latent'].includes(role));
      select(hit);
      if (verdict && clickAdjusts && !quietly && isCovariate)
        edit({ type: 'setRole', name: node.name, role: 'adjusted', on: !node.classes.includes('adjusted') });
    },
    connect: (from, to) => edit({ type: 'addEdge', edge: [from, '->', to] }),
    pin: (name, at) => edit({ type: 'pin', name, at }),
    add: (at) => attempt(call('name', { at })),
    key(key) {
      const { edge, nodes: [name] = [] } = state.selection ?? {};
      if (edge && key === 'r') reverseEdge(edge);
      else if (edge && key !== 'F2') changeEdge(edge);
      else if (!edge && name !== undefined && key === 'F2') renameNode(name);
      else if (!edge && name !== undefined && key !== 'r') edit({ type: 'deleteNode', name });
    },
  };
}

function selected(diagram: Diagram): Child {
  const { edge, nodes = [] } = state.selection ?? {};
  if (edge) return diagram.edges.some((drawn) => edgeKey(drawn.edge) === edgeKey(edge)) && edgeInspector(edge);
  const node = diagram.nodes.find(({ name }) => nodes.length === 1 && name === nodes[0]);
  return node && nodeInspector(node);
}

export function modelPage(): Page {
  const { view } = state;
  if (!view) return { empty: [h('p', {}, state.file ? 'Reading the file…' : 'Open a .causal file to see its graph.')] };
  const { verdict, editable, broken, losses } = view;
  const { diagram, note } = withBeliefs(view);
  const brokenNotice =
    broken !== undefined &&
    notice('caution', diagram.nodes.length > 0 ? `Showing the last picture that could be read. ${broken}` : broken);
  if (diagram.nodes.length === 0) {
    const offers = [
      view.hasData && button('Run Search', runAgain, { primary: true }),
      editable && button('Add a variable', addNode),
    ];
    return {
      notices: [brokenNotice],
      empty: [
        h('p', {}, 'The file draws no graph yet. Type an edge such as smoking -> cancer, or:'),
        h('div', { class: 'row' }, ...offers),
      ],
    };
  }
  const toggle = (on: boolean): void => {
    clickAdjusts = on;
    update();
  };
  const hint = h(
    'p',
    { class: 'hint' },
    view.beliefs
      ? 'Click a state to observe it, and again to retract. Shift-click rules it out. Ctrl+Z undoes.'
      : 'Drag from the dot under a node to draw an edge. Double-click for a new node. Ctrl+Z undoes.',
  );
  return {
    picture: { key: 'model', diagram },
    gestures: editable ? drawing(view) : {},
    toolbar: [
      !editable && button('Import as .causal', () => attempt(call('importFile', {}))),
      editable && iconButton('add', 'Add a variable', addNode),
      verdict && editable && checkbox('Click to adjust', clickAdjusts, toggle),
    ],
    notices: [brokenNotice],
    details: [
      note,
      ...losses.map((loss) => notice('caution', loss)),
      verdict && notice(verdict.biased === false ? 'good' : 'caution', h('span', { class: 'verdict' }, verdict.text)),
      verdict &&
        legend([
          ['causal', 'causal path'],
          ['biasing', 'biasing path'],
          ['exposure', 'exposure'],
          ['outcome', 'outcome'],
          ['adjusted', 'adjusted'],
          ['latent', 'latent'],
        ]),
      editable && (selected(diagram) || hint),
    ],
  };
}
