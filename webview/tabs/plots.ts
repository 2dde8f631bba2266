import { isLatestCopy } from '../../src/graph/lags';
import { spellEdge } from '../../src/graph/mixed-graph';
import type { Plots } from '../../src/picture/plots';
import { button, choice, iconButton } from '../controls';
import type { Child } from '../dom';
import { h } from '../dom';
import { histogramFigure, scatterFigure } from '../figures';
import { call } from '../host';
import { attempt, Fetched, shownRun, state, update } from '../store';
import type { Page } from './tab';
import { notice } from './tab';

const fetched = new Fetched<Plots>();
const wanted = { source: '' as '' | 'data' | 'model', seed: 1, pair: '' };

function want(changes: Partial<typeof wanted>): void {
  Object.assign(wanted, changes);
  update({ answerPlots: undefined });
}

function figures({ caption, histograms, scatter }: Plots): Child[] {
  return [
    h(
      'div',
      { class: 'plots' },
      h('p', {}, caption),
      scatter && scatterFigure(scatter),
      h('div', { class: 'histograms' }, ...histograms.map(histogramFigure)),
    ),
  ];
}

export function plotsPage(): Page {
  const { view, answerPlots } = state;
  if (answerPlots) {
    const { question, plots } = answerPlots;
    return {
      toolbar: [
        button('Save as a column', () => attempt(call('saveClusters', { question }))),
        button('Close', () => want({})),
      ],
      content: figures(plots),
    };
  }
  if (!view || (!view.hasData && view.diagram.nodes.length === 0))
    return { empty: [h('p', {}, 'Plots need data, equations or a drawn graph to simulate from.')] };
  const sources = [
    ...(view.hasData ? [['data', 'The data']] : []),
    ...(view.diagram.nodes.length > 0 ? [['model', 'Simulated rows']] : []),
  ] as [typeof wanted.source, string][];
  const source =
    sources.find(([key]) => key === (wanted.source || (view.isGenerative ? 'model' : 'data')))?.[0] ?? sources[0][0];
  const edges = [...view.diagram.edges.map(({ edge }) => edge), ...(shownRun()?.report.graph.edges ?? [])]
    .filter((edge) => isLatestCopy(edge))
    .slice(0, 500);
  const options = [...new Map(edges.map((edge) => [spellEdge(edge), edge]))];
  if (state.lastEdge) [wanted.pair, state.lastEdge] = [spellEdge(state.lastEdge), undefined];
  const [label = '', edge = undefined] = options.find(([text]) => text === wanted.pair) ?? options[0] ?? [];
  const request = {
    from: source === 'data' ? source : wanted.seed,
    pair: edge && ([edge[0], edge[2]] as const),
  } as const;
  const { value, error } =
    view.broken === undefined
      ? fetched.get([request, view.searchInputs, source === 'model' && view.digest], () => call('plots', request), true)
      : fetched;
  return {
    toolbar: [
      sources.length > 1 && choice('Rows', sources, source, (chosen) => want({ source: chosen })),
      options.length > 0 &&
        choice(
          'Edge',
          options.map(([text]) => [text, text]),
          label,
          (pair) => want({ pair }),
        ),
      source === 'model' && iconButton('refresh', 'Draw anew', () => want({ seed: wanted.seed + 1 })),
    ],
    notices: [
      view.broken !== undefined && notice('caution', `These plots are from before the text broke. ${view.broken}`),
    ],
    content: value && figures(value),
    empty: [error ? notice('caution', error) : h('p', {}, 'Drawing…')],
  };
}
