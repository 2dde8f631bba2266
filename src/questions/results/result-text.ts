// A search's report as a model, and as `.causal` text.

import { spell } from '../../base/names';
import { counted, rounded } from '../../base/wording';
import { isLatestCopy } from '../../graph/lags';
import { type Edge, ENDS, pairKey, spellMark } from '../../graph/marks';
import { printModel } from '../../language/print';
import { modelOfGraph } from '../../model/drawn';
import type { Model } from '../../model/model';
import { NOWHERE } from '../../model/problem';
import type { OrientationReport } from '../../search/pc/orient-alone';
import type { SearchReport, Stability, Validity } from '../../search/report';

export function describeValidity({ kind, reason }: Validity): string {
  if (kind === 'cpdag') return 'It is a valid CPDAG.';
  if (kind === 'knowledge') return 'It is a valid class under the knowledge.';
  return `It is neither a valid CPDAG nor a valid class under the knowledge. ${reason?.split(/ (?=Write|Add a chord)/)[0] ?? ''}`.trim();
}

/** For an edge: the share of resamples that join its pair at all, and that have just this edge. */
export function frequencyFinder({ pairs, resamples }: Stability): (edge: Edge) => { adjacent: number; same: number } {
  const byPair = new Map(pairs.map(({ pair, counts }) => [pairKey(...pair), counts]));
  return ([from, mark, to]) => {
    const counts = byPair.get(pairKey(from, to)) ?? {};
    const key = from < to ? mark : spellMark(ENDS[mark][1], ENDS[mark][0]);
    const total = Math.max(1, resamples.length);
    return {
      adjacent: Object.values(counts).reduce((sum, count) => sum + count, 0) / total,
      same: (counts[key] ?? 0) / total,
    };
  };
}

export function resultModel(report: OrientationReport & Partial<SearchReport>): Model {
  const { graph, validity, stability } = report;
  const lags = report.settings?.lags ?? 0;
  const model = modelOfGraph({ ...graph, edges: graph.edges.filter((edge) => lags === 0 || isLatestCopy(edge)) });
  // Arrows that the knowledge or a conflict left would be misread without this line.
  if (graph.edges.every(([, mark]) => mark !== '<->'))
    model.kind = { kind: validity.kind === 'cpdag' && lags === 0 ? 'cpdag' : 'pdag', span: NOWHERE };
  if (lags > 0) model.lags = { lags, initial: 1, span: NOWHERE };
  model.triples = report.ambiguous.map((nodes) => ({ kind: 'ambiguous', nodes, span: NOWHERE }));
  const frequencies = stability && frequencyFinder(stability);
  for (const drawn of frequencies ? model.edges : [])
    drawn.attributes = new Map(Object.entries(frequencies?.(drawn.edge) ?? {}));
  return model;
}

export function describeSearch(report: SearchReport): string[] {
  const { settings, graph, ending, stability } = report;
  const rows = report.rows > 0 ? ` and ${counted(report.rows, 'row')}` : '';
  const threshold = report.test === 'bayes' || report.test === 'oracle' ? '' : `, alpha = ${settings.alpha}`;
  const endings = {
    complete: '',
    rows: ' It ran out of rows for larger sets.',
    timeout: ' It timed out.',
    depth: ` It stopped at depth ${settings.depth}, with larger sets untried.`,
  };
  return [
    `PC on ${counted(graph.nodes.length, 'variable')}${rows}: ${counted(graph.edges.length, 'edge')}.${endings[ending]}`,
    `Test: ${report.test}, because ${report.testReason}${threshold}; colliders = ${settings.colliders}.`,
    describeValidity(report.validity),
    ...(stability
      ? [
          `Of ${counted(stability.resamples.length, 'resample')}, "adjacent" is the share with any edge on the pair, and "same" the share with this one.`,
        ]
      : []),
  ];
}

const MOST_CONFLICTS = 20;

function conflictLines({ conflicts, conflictCount }: OrientationReport): string[] {
  const more = conflictCount - MOST_CONFLICTS;
  return [
    ...conflicts.slice(0, MOST_CONFLICTS).map(({ message }) => message),
    ...(more > 0 ? [`${counted(more, 'more conflict')}; the question \`conflicts\` lists them.`] : []),
  ];
}

function stabilityLines({ pairs, resamples }: Stability): string[] {
  return pairs.map(({ pair: [a, b], counts }) => {
    const kinds = Object.entries(counts).map(([mark, count]) => `${mark} ${rounded(count / resamples.length)}`);
    return `# ${spell(a)}, ${spell(b)}: ${kinds.join(', ')}\n`;
  });
}

/** It holds no times and nothing of the machine, so equal results give equal text. */
export function resultText(report: SearchReport, base: Partial<Model> = {}): string {
  const text = printModel({ ...resultModel(report), ...base }, [...describeSearch(report), ...conflictLines(report)]);
  return report.stability
    ? `${text}\n# The share of resamples with each kind of edge:\n${stabilityLines(report.stability).join('')}`
    : text;
}

export function orientationText(report: OrientationReport): string {
  return printModel(resultModel(report), [describeValidity(report.validity), ...conflictLines(report)]);
}
