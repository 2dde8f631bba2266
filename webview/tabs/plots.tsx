import { batch, signal } from '@preact/signals';
import type { VNode } from 'preact';
import { isLatestCopy } from '../../src/graph/lags';
import { spellEdge } from '../../src/graph/mixed-graph';
import type { Plots } from '../../src/picture/plots';
import type { PlotRequest } from '../../src/protocol/jobs';
import type { ModelView } from '../../src/protocol/server';
import { Button, Choice, IconButton, type Options } from '../controls';
import { Fetched } from '../fetched';
import { call } from '../host';
import { answerPlots, attempt, lastEdge, shownRun, view } from '../store';
import { View } from '../view/view';
import { HistogramChart, ScatterChart } from '../widgets/charts';
import { Notice } from '../widgets/notice';

type Source = 'data' | 'model';

const MOST_EDGES = 500;

const fetched = new Fetched<Plots>();
const wanted = signal<{ source?: Source; seed: number }>({ seed: 1 });

function want(changes: Partial<typeof wanted.value>): void {
  batch(() => {
    wanted.value = { ...wanted.value, ...changes };
    answerPlots.value = undefined;
  });
}

function Charts({ caption, histograms, scatter }: Plots): VNode {
  return (
    <div class="plots">
      <p>{caption}</p>
      {scatter && <ScatterChart {...scatter} />}
      <div class="histograms">
        {histograms.map((histogram) => (
          <HistogramChart key={histogram.name} {...histogram} />
        ))}
      </div>
    </div>
  );
}

function OwnPlots({ model }: { model: ModelView }): VNode {
  const { hasData, isGenerative, diagram, broken, searchInputs, digest } = model;
  const { seed, source: chosen = isGenerative ? 'model' : 'data' } = wanted.value;
  const sources: Options<Source> = [
    ...(hasData ? ([['data', 'The data']] as const) : []),
    ...(diagram.nodes.length > 0 ? ([['model', 'Simulated rows']] as const) : []),
  ];
  const [source] = sources.find(([key]) => key === chosen) ?? sources[0];
  const all = [...diagram.edges.map(({ edge }) => edge), ...(shownRun.value?.report.graph.edges ?? [])];
  const edges = new Map(
    all
      .filter((edge) => isLatestCopy(edge))
      .slice(0, MOST_EDGES)
      .map((edge) => [spellEdge(edge), edge]),
  );
  const edge = (lastEdge.value && edges.get(spellEdge(lastEdge.value))) ?? [...edges.values()].at(0);
  const request: PlotRequest = { from: source === 'data' ? source : seed, pair: edge && [edge[0], edge[2]] };
  const key = [request, searchInputs, source === 'model' && digest];
  const { value, error } =
    broken === undefined ? fetched.getOrLatest(key, () => call('plots', request)) : fetched.latest;
  const toolbar = (
    <>
      {sources.length > 1 && (
        <Choice label="Rows" options={sources} value={source} onChange={(rows) => want({ source: rows })} />
      )}
      {edge && (
        <Choice
          label="Edge"
          options={[...edges.keys()].map((text) => [text, text])}
          value={spellEdge(edge)}
          onChange={(text) => {
            lastEdge.value = edges.get(text);
          }}
        />
      )}
      {source === 'model' && <IconButton icon="refresh" label="Draw anew" onClick={() => want({ seed: seed + 1 })} />}
    </>
  );
  return (
    <View
      toolbar={toolbar}
      alerts={
        broken !== undefined && <Notice kind="caution">These plots are from before the text broke. {broken}</Notice>
      }
      content={value && <Charts {...value} />}
      empty={error ? <Notice kind="caution">{error}</Notice> : <p>Drawing…</p>}
    />
  );
}

export function PlotsTab(): VNode {
  const model = view.value;
  if (answerPlots.value) {
    const { question, plots } = answerPlots.value;
    const toolbar = (
      <>
        <Button label="Save as a column" onClick={() => attempt(call('saveClusters', { question }))} />
        <Button label="Close" onClick={() => want({})} />
      </>
    );
    return <View toolbar={toolbar} content={<Charts {...plots} />} />;
  }
  if (!model || (!model.hasData && model.diagram.nodes.length === 0))
    return <View empty={<p>Plots need data, equations or a drawn graph to simulate from.</p>} />;
  return <OwnPlots model={model} />;
}
