import type { VNode } from 'preact';
import { pinFor } from '../../src/picture/arrangement';
import { wordsOn } from '../../src/picture/edge-words';
import type { ModelView } from '../../src/protocol/server';
import { Button, IconButton } from '../controls';
import { call } from '../host';
import type { Gestures, Manner } from '../stage/gestures';
import type { Hit } from '../stage/picking';
import { attempt, edit, file, selection, showTab, view } from '../store';
import { stage } from '../view/picture';
import { select } from '../view/stage-host';
import { View } from '../view/view';
import { Notice } from '../widgets/notice';
import { judged, toggleAdjusted, Verdict } from './adjustment';
import { Findings, toggleFinding, Watched, withBeliefs } from './beliefs';
import { changeEdge, inspectorOf, renameNode, reverseEdge } from './inspector';
import { runAgain } from './runs';

function addNode(): void {
  attempt(call('name', {}));
}

/** A plain click on a node only looks. */
function chooseIn(model: ModelView, hit: Hit, manner: Manner): void {
  const { node, state } = hit;
  if (node && state && manner !== 'quiet') {
    toggleFinding({ name: node.name, state, kind: manner === 'shift' ? 'not' : 'is' });
    return;
  }
  select(hit);
  const isCovariate = node && !node.classes.some((role) => ['exposure', 'outcome', 'latent'].includes(role));
  if (model.bias && manner === 'shift' && isCovariate) toggleAdjusted(node.name, model);
}

const DRAWING: Partial<Gestures> = {
  connect: (from, to) => edit({ type: 'addEdge', edge: [from, '->', to] }),
  add: (at) => {
    // A lone pin would mean nothing among places that the layout chooses.
    const isPinned = view.value?.diagram.nodes.some(({ pinned }) => pinned);
    attempt(call('name', { at: isPinned && stage.arrangement ? pinFor(stage.arrangement, at) : undefined }));
  },
  key(key) {
    const { edge, nodes: [name] = [] } = selection.value ?? {};
    if (edge && key === 'r') reverseEdge(edge);
    else if (edge && key !== 'F2') changeEdge(edge);
    else if (!edge && name !== undefined && key === 'F2') renameNode(name);
    else if (!edge && name !== undefined && key !== 'r') edit({ type: 'deleteNode', name });
  },
};

function hintFor({ beliefs, bias, editable }: ModelView): string {
  if (beliefs && stage.isFolded.value) return 'Click a node to see its beliefs, and then a state to observe it.';
  if (beliefs) return 'Click a state to observe it, and again to retract. Shift-click rules it out.';
  if (bias) return `Shift-click a node to ${editable ? 'adjust' : 'try adjusting'} for it.`;
  return editable ? 'Drag from the dot under a node to draw an edge. Double-click for a new node.' : '';
}

function Blank({ model: { hasData, editable } }: { model: ModelView }): VNode {
  return (
    <>
      <p>The file draws no graph yet. Type an edge such as smoking -&gt; cancer, or:</p>
      <div class="row">
        {hasData && <Button label="Run Search" onClick={runAgain} primary />}
        {hasData && <Button label="Show the data" onClick={() => showTab('data')} />}
        {editable && <Button label="Add a variable" onClick={addNode} />}
      </div>
    </>
  );
}

export function ModelTab(): VNode {
  const model = view.value;
  if (!model)
    return <View empty={<p>{file.value ? 'Reading the file…' : 'Open a .causal file to see its graph.'}</p>} />;
  const { editable, broken, losses } = model;
  const isBlank = model.diagram.nodes.length === 0;
  const alerts = broken !== undefined && (
    <Notice kind="caution">{isBlank ? broken : `Showing the last picture that could be read. ${broken}`}</Notice>
  );
  if (isBlank) return <View alerts={alerts} empty={<Blank model={model} />} />;
  const judgement = judged(model);
  const { diagram, note } = withBeliefs(judgement.diagram, model);
  const toolbar = (
    <>
      {editable ? (
        <IconButton icon="add" label="Add a variable" onClick={addNode} />
      ) : (
        <Button label="Import as .causal" onClick={() => attempt(call('importFile', {}))} />
      )}
      <span class="hint" title={hintFor(model)}>
        {hintFor(model)}
      </span>
    </>
  );
  return (
    <View
      picture={{ key: 'model', subject: 'the model', diagram, isWritten: editable }}
      gestures={{
        ...(editable && DRAWING),
        choose: (hit, manner) => chooseIn(model, hit, manner),
        explain: async ({ edge }) => wordsOn(diagram, edge),
      }}
      toolbar={toolbar}
      alerts={alerts}
    >
      <Verdict judged={judgement} model={model} />
      <Watched diagram={diagram} />
      <Findings model={model} />
      {note}
      {inspectorOf(diagram, model)}
      {losses.map((loss) => (
        <Notice key={loss} kind="caution">
          {loss}
        </Notice>
      ))}
    </View>
  );
}
