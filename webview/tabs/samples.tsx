import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { spell, splitLag } from '../../src/base/names';
import { counted } from '../../src/base/wording';
import { type GraphKind, KIND_NAMES } from '../../src/graph/kinds';
import type { GraphData } from '../../src/graph/marks';
import { isAncestral, NO_DAGS } from '../../src/graph/meanings';
import { spellEdge } from '../../src/graph/mixed-graph';
import type { Diagram, DiagramEdge } from '../../src/picture/diagram';
import { nodesNamed, percent } from '../../src/picture/result-diagram';
import type { Gallery } from '../../src/questions/classes/gallery';
import { Button, Choice, IconButton } from '../controls';
import { Fetched } from '../fetched';
import { call } from '../host';
import { choose, edit, shownRun, view } from '../store';
import { View } from '../view/view';
import { Notice, Paragraphs } from '../widgets/notice';
import { Section } from '../widgets/section';
import { Table } from '../widgets/table';
import { NoResult, pictureOf, StaleNotice, styledNodes } from './runs';
import { TrustBanner } from './trust';

const DRAWS = 50;
const MOST_CONFLICTS = 20;
const CLASSES = [
  ['result', 'Of the result'],
  ['model', 'Of the drawn model'],
] as const;

const gallery = new Fetched<Gallery>();
const wanted = signal({ ofModel: false, seed: 1, step: 0, repairOf: '' });

function want(changes: Partial<typeof wanted.value>): void {
  wanted.value = { ...wanted.value, ...changes };
}

/** One member. Each edge that the class leaves open says how often it points this way. */
function memberDiagram({ pattern, draws, shares }: Gallery, step: number): Diagram {
  let open = 0;
  const edges = pattern.edges.map((edge): DiagramEdge => {
    if (edge[1] !== '--') return { edge, classes: [] };
    const isForward = draws[step][open] === '1';
    const share = shares[open++];
    return {
      edge: isForward ? [edge[0], '->', edge[2]] : [edge[2], '->', edge[0]],
      classes: ['chosen'],
      label: percent(isForward ? share : 1 - share),
    };
  });
  const meanings = { label: 'DAGs of the class with the edge this way' };
  return { nodes: nodesNamed(pattern.nodes, styledNodes()), edges, meanings };
}

function Changes({ changes }: { changes: NonNullable<Gallery['changes']> }): VNode {
  const rows = changes.map(({ before, after }) => ({
    cells: [before, after].map(spellEdge),
    choose: () => choose({ nodes: [before[0], before[2]] }, { edges: [after] }),
  }));
  return (
    <Section id="repair" title={`The repair changed ${counted(changes.length, 'edge')}`}>
      <Table caption="Changed edges" head={['before', 'after']} rows={rows} />
    </Section>
  );
}

function insert({ nodes, edges }: GraphData): void {
  const joined = new Set(edges.flatMap(([from, , to]) => [from, to]));
  const lone = nodes.filter((name) => !joined.has(name) && splitLag(name).lag === 0);
  const lines = [...lone.map((name) => `node ${spell(name)}`), ...edges.map(spellEdge)];
  edit({ type: 'replaceGraph', text: lines.join('\n') });
}

function NoDags({ kind, isResult }: { kind: GraphKind; isResult: boolean }): VNode {
  const subject = isResult ? 'The result' : 'The drawn graph';
  return (
    <p>
      {subject} is {KIND_NAMES[kind]}. {NO_DAGS}
    </p>
  );
}

export function SamplesTab(): VNode {
  const { ofModel, seed, step, repairOf } = wanted.value;
  const { diagram: drawn = { nodes: [], edges: [] }, searchInputs, editable } = view.value ?? {};
  const hasModel = drawn.edges.length > 0;
  const run = ofModel && hasModel ? undefined : shownRun.value;
  if (!run && !hasModel) return <NoResult />;
  const classChoice = hasModel && shownRun.value && (
    <Choice
      label="Class"
      options={CLASSES}
      value={run ? 'result' : 'model'}
      onChange={(of) => want({ ofModel: of === 'model' })}
    />
  );
  const kind = run ? run.report.method.gives : drawn.meanings?.kind;
  if (kind && isAncestral(kind))
    return <View toolbar={classChoice} empty={<NoDags kind={kind} isResult={run !== undefined} />} />;
  const subject =
    run?.id ?? JSON.stringify([drawn.edges.map(({ edge }) => edge), drawn.nodes.map(({ name }) => name), searchInputs]);
  const request = { run: run?.id, draws: DRAWS, seed, repair: repairOf === subject };
  const { value, error } = gallery.get([subject, request], () => call('gallery', request));
  const turn = (by: number) => (): void => want({ step: (step + by + DRAWS) % DRAWS });
  const toolbar = (
    <>
      <IconButton icon="chevron-left" label="Previous DAG" disabled={!!error} onClick={turn(-1)} />
      <span class="draw">{`Draw ${step + 1} of ${DRAWS}`}</span>
      <IconButton icon="chevron-right" label="Next DAG" disabled={!!error} onClick={turn(1)} />
      <IconButton
        icon="refresh"
        label="Draw anew"
        disabled={!!error}
        onClick={() => want({ seed: seed + 1, step: 0 })}
      />
      {classChoice}
    </>
  );
  if (error) {
    const conflicts = run?.report.conflicts.slice(0, MOST_CONFLICTS).map(({ message }) => message) ?? [];
    const refusal = (
      <>
        <Notice kind="caution">{error}</Notice>
        {!request.repair && (
          <Button label="Repair to a nearby valid class" onClick={() => want({ repairOf: subject })} primary />
        )}
      </>
    );
    return (
      <View toolbar={toolbar} empty={refusal}>
        {conflicts.length > 0 ? <Paragraphs lines={conflicts} /> : undefined}
      </View>
    );
  }
  if (!value) return <View toolbar={toolbar} empty={<p>Counting…</p>} />;
  const diagram = memberDiagram(value, step);
  const graph = { nodes: value.pattern.nodes, edges: diagram.edges.map(({ edge }) => edge) };
  const pattern = { ...diagram, edges: value.pattern.edges.map((edge) => ({ edge, classes: [] })) };
  const frame = run ? pictureOf(run, diagram) : { key: 'class', diagram, basis: pattern };
  const precision = value.estimatedFrom ? `estimated from ${counted(value.estimatedFrom, 'draw')}` : 'exact';
  return (
    <View
      picture={{ ...frame, subject: 'the sampled DAG', other: { graph } }}
      toolbar={toolbar}
      banner={run && <TrustBanner run={run} />}
      alerts={run && <StaleNotice run={run} />}
    >
      <p class="count">{`The class holds ${value.count}. The percentages are ${precision}.`}</p>
      {value.changes && <Changes changes={value.changes} />}
      {editable && <Button label="Put this DAG in the file" onClick={() => insert(graph)} />}
    </View>
  );
}
