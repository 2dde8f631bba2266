import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { type Edge, type GraphData, hasCircle } from '../../src/graph/marks';
import { settlings } from '../../src/graph/meanings';
import { spellEdge } from '../../src/graph/mixed-graph';
import type { Action } from '../../src/language/actions';
import { wordsOn } from '../../src/picture/edge-words';
import { overlay, percent, resultDiagram } from '../../src/picture/result-diagram';
import type { Run } from '../../src/protocol/panel';
import { frequencyFinder } from '../../src/search/bootstrap-shares';
import type { ResultKind } from '../../src/search/report';
import { Button, Choice, IconButton, Menu } from '../controls';
import { Fetched } from '../fetched';
import { call } from '../host';
import { attempt, chosenRun, edit, runs, selection, shownRun, view } from '../store';
import { View } from '../view/view';
import { Notice, Paragraphs } from '../widgets/notice';
import { AlphaSlider } from './alpha-slider';
import { Inspector } from './inspector';
import { RunFacts } from './run-facts';
import { NoResult, pictureOf, StaleNotice, styledNodes } from './runs';
import { TrustBanner, TrustDetails, verdictLines } from './trust';

const reasons = new Fetched<string[]>();
/** `own` for the graph that came with the run, `model`, or the id of another run. */
const comparedWith = signal('own');

function references(run: Run): { key: string; label: string; graph: GraphData }[] {
  const { nodes = [], edges = [] } = view.value?.diagram ?? {};
  const drawn = { nodes: nodes.map(({ name }) => name), edges: edges.map(({ edge }) => edge) };
  const { truth, population, method } = run.report;
  const second = run.trust?.secondOpinion;
  return [
    ...(truth ? [{ key: 'own', label: `Against the model's ${method.gives.toUpperCase()}`, graph: truth }] : []),
    ...(population ? [{ key: truth ? 'population' : 'own', label: 'Against the population', graph: population }] : []),
    ...(second
      ? [{ key: 'second', label: `Against the second opinion, ${second.algorithm}`, graph: second.graph }]
      : []),
    ...(edges.length > 0 ? [{ key: 'model', label: 'Over the drawn model', graph: drawn }] : []),
    ...runs.value
      .filter(({ id }) => id !== run.id)
      .map(({ id, label, report }) => ({ key: id, label: `Against ${label}`, graph: report.graph })),
  ];
}

function resampleLines(run: Run, edge: Edge | undefined): string[] {
  const { stability } = run.report;
  const verdict = edge ? verdictLines(run, edge) : [];
  if (verdict.length > 0) return [verdict.join(' ')];
  if (!stability || !edge) return [];
  const { adjacent, same } = frequencyFinder(stability)(edge);
  return [`${percent(adjacent)} of the resamples join this pair, and ${percent(same)} have ${spellEdge(edge)}.`];
}

/** A circle would make a PAG of the drawn graph, and so change what all its arrows say. The user settles it instead. */
function Accept({ edge, gives }: { edge: Edge; gives: ResultKind }): VNode | null {
  const accept = (chosen: Edge): void => edit({ type: 'addEdge', edge: chosen, replace: true });
  const drawn = view.value?.diagram.meanings?.kind;
  // Outside a MAG or PAG, the line that means selection would be read as an open direction.
  const isMisread = ([, mark]: Edge): boolean => mark === '--' && gives === 'pag' && drawn !== 'mag';
  const choices = settlings(edge).filter((choice) => !isMisread(choice));
  if (drawn !== 'pag' && choices.length === 0) return null;
  if (drawn === 'pag' || !hasCircle(edge)) return <Button label="Accept" onClick={() => accept(edge)} />;
  return (
    <Menu
      label="Accept as"
      prompt="Accept as…"
      options={choices.map((choice, index) => [String(index), spellEdge(choice)])}
      onChoose={(index) => accept(choices[Number(index)])}
    />
  );
}

function KnowledgeButtons({ edge, run: { id: like, report } }: { edge: Edge; run: Run }): VNode {
  const andRun = (action: Action): void => attempt(call('edit', { action }).then(() => call('search', { like })));
  const rule: Edge = edge[1] === '->' ? edge : [edge[0], '--', edge[2]];
  return (
    <>
      <Accept edge={edge} gives={report.method.gives} />
      <Button label="Forbid" onClick={() => andRun({ type: 'addRule', kind: 'forbid', edge: rule })} />
      <Button label="Require" onClick={() => andRun({ type: 'addRule', kind: 'require', edge: rule })} />
    </>
  );
}

/** What the edge says comes first. A search that ends its reasons with that need not say it twice. */
function edgeLines(run: Run, edge: Edge | undefined, why: readonly string[]): string[] {
  const isPagEdge = edge && run.report.method.gives === 'pag';
  const [meaning] = isPagEdge ? wordsOn(resultDiagram(run.report, []), edge) : [];
  if (!edge || meaning === undefined) return [...resampleLines(run, edge), ...why];
  const rest = why.filter((line) => !line.endsWith(meaning));
  return [meaning, ...resampleLines(run, edge), ...rest];
}

function Reasons({ run }: { run: Run }): VNode | null {
  const { edge, nodes = [] } = selection.value ?? {};
  if (nodes.length !== 2) return null;
  const [a, b] = nodes;
  const { value = [], error } = reasons.get([run.id, nodes], () => call('why', { run: run.id, a, b }));
  return (
    <>
      {edge && (
        <Inspector title={spellEdge(edge)}>
          {view.value?.editable && <KnowledgeButtons edge={edge} run={run} />}
        </Inspector>
      )}
      <div class="reasons">
        <Paragraphs lines={[...edgeLines(run, edge, value), ...(error ? [error] : [])]} />
      </div>
    </>
  );
}

export function ResultTab(): VNode {
  const run = shownRun.value;
  if (!run) return <NoResult />;
  const { report, id } = run;
  const offered = references(run);
  const reference = offered.find(({ key }) => key === comparedWith.value);
  const comparison = reference && overlay(report.graph, reference.graph, styledNodes(), report.method.gives);
  const explain = async (edge: Edge): Promise<string[]> =>
    edgeLines(run, edge, await call('why', { run: id, a: edge[0], b: edge[2] }));
  const toolbar = (
    <>
      <AlphaSlider run={run} />
      {runs.value.length > 1 && (
        <Choice
          label="Run"
          options={runs.value.map((other) => [other.id, other.label])}
          value={id}
          onChange={(chosen) => {
            chosenRun.value = chosen;
          }}
        />
      )}
      {offered.length > 0 && (
        <Choice
          label="Compare"
          options={[['', 'No comparison'], ...offered.map(({ key, label }): [string, string] => [key, label])]}
          value={reference?.key ?? ''}
          onChange={(key) => {
            comparedWith.value = key;
          }}
        />
      )}
      <IconButton icon="save" label="Save Result" onClick={() => attempt(call('save', { run: id }))} />
    </>
  );
  return (
    <View
      picture={pictureOf(run, comparison?.diagram)}
      gestures={{ explain: ({ edge }) => explain(edge) }}
      toolbar={toolbar}
      banner={<TrustBanner run={run} />}
      alerts={<StaleNotice run={run} />}
    >
      <Reasons run={run} />
      {comparison && <p class="comparison">{comparison.summary}</p>}
      {run.trust && <TrustDetails trust={run.trust} />}
      {report.warnings.map((warning) => (
        <Notice key={warning} kind="caution">
          {warning}
        </Notice>
      ))}
      <RunFacts run={run} />
    </View>
  );
}
