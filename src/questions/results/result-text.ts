// A search's report as a model, and as `.causal` text.

import { spell } from '../../base/names';
import { counted, rounded } from '../../base/wording';
import { compareGraphs } from '../../graph/compare';
import type { GraphKind } from '../../graph/kinds';
import { isLatestCopy } from '../../graph/lags';
import { keyOf } from '../../graph/meanings';
import { spellEdge } from '../../graph/mixed-graph';
import { printModel } from '../../language/print';
import { modelOfGraph } from '../../model/drawn';
import type { Model } from '../../model/model';
import { NOWHERE } from '../../model/problem';
import type { OrientationReport } from '../../search/algorithms/pc/orient-alone';
import { frequencyFinder } from '../../search/bootstrap-shares';
import { describeSearch, describeValidity } from '../../search/describe';
import type { SearchReport, Stability } from '../../search/report';

type AnyReport = OrientationReport & Partial<SearchReport>;

/** The `graph` line without which the marks would be misread. */
function declaredKind({ graph, validity, method, settings }: AnyReport): GraphKind | undefined {
  if (method?.gives === 'pag') return 'pag';
  if (graph.edges.some(([, mark]) => mark === '<->')) return undefined;
  return validity.kind === 'cpdag' && !settings?.lags ? 'cpdag' : 'pdag';
}

export function resultModel(report: AnyReport): Model {
  const { graph, stability } = report;
  const lags = report.settings?.lags ?? 0;
  const model = modelOfGraph({ ...graph, edges: graph.edges.filter((edge) => lags === 0 || isLatestCopy(edge)) });
  const kind = declaredKind(report);
  if (kind) model.kind = { kind, span: NOWHERE };
  if (lags > 0) model.lags = { lags, initial: 1, span: NOWHERE };
  model.triples = report.ambiguous.map((nodes) => ({ kind: 'ambiguous', nodes, span: NOWHERE }));
  for (const { name, columns, rank } of report.blocks?.filter((block) => block.columns.length > 1) ?? []) {
    model.blocks.push({ name, rank, members: columns.map((column) => [column]), span: NOWHERE });
    model.variables.get(name)?.roles.add('latent');
  }
  const frequencies = stability && frequencyFinder(stability);
  for (const drawn of frequencies ? model.edges : [])
    drawn.attributes = new Map(Object.entries(frequencies?.(drawn.edge) ?? {}));
  return model;
}

const MOST_CONFLICTS = 20;

function pointerLines({ conflictCount, rows, ending }: SearchReport): string[] {
  const conflicts = `The tests conflict, so ${counted(conflictCount, 'orientation was', 'orientations were')} skipped or overruled.`;
  return [
    ...(conflictCount > 0 ? [`${conflicts} The question \`conflicts\` has them.`] : []),
    ...(rows > 0 && ending !== 'timeout' ? ['The question `trust` says which edges to believe.'] : []),
  ];
}

function asComments(lines: readonly string[]): string {
  return lines.length > 0 ? `\n${lines.map((line) => `# ${line.replace(/[\r\n]+/g, ' ')}\n`).join('')}` : '';
}

function keyLines({ graph, method }: SearchReport): string[] {
  const key = method.gives === 'pag' ? keyOf(graph.edges, 'pag') : [];
  return key.map(({ edge, meaning }) => `${edge.padEnd('A <-> B'.length)}  ${meaning}`);
}

function differenceLines({ graph, population, instanceScore }: SearchReport): string[] {
  const { extra = [], missing = [], different = [] } = population ? compareGraphs(graph, population) : {};
  return [
    ...(instanceScore === undefined
      ? []
      : [`The instance's total is ${instanceScore.toFixed(2)}, with its structure prior.`]),
    ...extra.map((edge) => `Only the instance has ${spellEdge(edge)}.`),
    ...missing.map((edge) => `Only the population has ${spellEdge(edge)}.`),
    ...different.map(
      ({ found, reference }) => `The instance has ${spellEdge(found)}, and the population ${spellEdge(reference)}.`,
    ),
  ];
}

function stabilityLines({ pairs, resamples }: Stability): string[] {
  const lines = pairs.map(({ pair: [a, b], counts }) => {
    const kinds = Object.entries(counts).map(([mark, count]) => `${mark} ${rounded(count / resamples.length)}`);
    return `${spell(a)}, ${spell(b)}: ${kinds.join(', ')}`;
  });
  return ['The share of resamples with each kind of edge:', ...lines];
}

/** A few lines, the graph, and then any lists. It holds nothing of the machine, so equal results give equal text. */
export function resultText(report: SearchReport, base: Partial<Model> = {}): string {
  const text = printModel({ ...resultModel(report), ...base }, [...describeSearch(report), ...pointerLines(report)]);
  const shares = report.stability ? stabilityLines(report.stability) : [];
  return text + asComments(keyLines(report)) + asComments(differenceLines(report)) + asComments(shares);
}

/** No question can be put to an orientation alone, so its conflicts are listed. */
export function orientationText(report: OrientationReport): string {
  const { conflicts, conflictCount, validity } = report;
  const more = conflictCount - MOST_CONFLICTS;
  const listed = conflicts.slice(0, MOST_CONFLICTS).map(({ message }) => message);
  const rest = more > 0 ? [`${counted(more, 'more conflict')}; --json has them all.`] : [];
  return printModel(resultModel(report), [describeValidity(validity)]) + asComments([...listed, ...rest]);
}
