// The controls for a selected node or edge of the drawn graph. Each is one edit of the text.
import type { ComponentChildren, VNode } from 'preact';
import { spell, splitLag } from '../../src/base/names';
import { type Edge, edgeKey, MARKS } from '../../src/graph/marks';
import { spellEdge } from '../../src/graph/mixed-graph';
import { ROLES } from '../../src/model/model';
import type { Diagram, DiagramNode } from '../../src/picture/diagram';
import { wordsOn } from '../../src/picture/edge-words';
import type { ModelView } from '../../src/protocol/server';
import { Button, Checkbox, Choice, IconButton, Menu } from '../controls';
import { call } from '../host';
import { attempt, edit, selectedName, selection, watched } from '../store';
import { Paragraphs } from '../widgets/notice';
import { toggleAdjusted } from './adjustment';
import { FindingMenus, WatchButton } from './beliefs';

const MOST_TARGETS = 500;

export function changeEdge(edge: Edge, to?: Edge): void {
  edit({ type: 'changeEdge', edge, to });
  selection.value = to && { nodes: [to[0], to[2]], edge: to };
}

export function reverseEdge(edge: Edge): void {
  changeEdge(edge, [edge[2], edge[1], edge[0]]);
}

export function renameNode(name: string): void {
  attempt(call('name', { renaming: splitLag(name).base }));
}

export function Inspector({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <fieldset class="row inspector" aria-label={`Selected: ${title}`}>
      <strong>{title}</strong>
      {children}
    </fieldset>
  );
}

function EdgeControls({ edge }: { edge: Edge }): VNode {
  const [from, mark, to] = edge;
  return (
    <>
      <Button label="Reverse" onClick={() => reverseEdge(edge)} />
      <Choice
        label="Mark"
        options={MARKS.map((each) => [each, each])}
        value={mark}
        onChange={(chosen) => changeEdge(edge, [from, chosen, to])}
      />
      <Button label="Delete" onClick={() => changeEdge(edge)} />
    </>
  );
}

function NodeControls({ node: { name, classes, pinned }, model }: { node: DiagramNode; model: ModelView }): VNode {
  const others = model.diagram.nodes.filter((other) => other.name !== name).slice(0, MOST_TARGETS);
  return (
    <>
      <Menu
        label="Add an edge"
        prompt="Edge to…"
        options={others.map((other) => [other.name, other.name])}
        onChoose={(to) => edit({ type: 'addEdge', edge: [name, '->', to] })}
      />
      <IconButton icon="edit" label="Rename" onClick={() => renameNode(name)} />
      {pinned && <IconButton icon="pinned" label="Unpin" onClick={() => edit({ type: 'unpin', name })} />}
      <IconButton icon="trash" label="Delete" onClick={() => edit({ type: 'deleteNode', name })} />
      <div class="roles">
        {ROLES.map((role) => (
          <Checkbox
            key={role}
            label={role}
            checked={classes.includes(role)}
            onChange={(on) =>
              role === 'adjusted' ? toggleAdjusted(name, model) : edit({ type: 'setRole', name, role, on })
            }
          />
        ))}
      </div>
    </>
  );
}

/** Nothing if nothing that is in the diagram is selected. */
export function inspectorOf(diagram: Diagram, model: ModelView): VNode | undefined {
  const edge = selection.value?.edge;
  if (edge) {
    const isDrawn = diagram.edges.some((drawn) => edgeKey(drawn.edge) === edgeKey(edge));
    return isDrawn ? (
      <>
        <Inspector title={spellEdge(edge)}>{model.editable && <EdgeControls edge={edge} />}</Inspector>
        <div class="reasons">
          <Paragraphs lines={wordsOn(diagram, edge)} />
        </div>
      </>
    ) : undefined;
  }
  const node = diagram.nodes.find(({ name }) => name === selectedName());
  return (
    node && (
      <Inspector key={node.name} title={node.title ? `${spell(node.name)} (${node.title})` : spell(node.name)}>
        <FindingMenus node={node} />
        {node.bars && !watched.value.includes(node.name) && <WatchButton name={node.name} />}
        {model.editable && <NodeControls node={node} model={model} />}
      </Inspector>
    )
  );
}
