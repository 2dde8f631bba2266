// What the panel shows of a model.
import { edgeKey } from '../graph/marks';
import { diagramOf, nodesOf } from '../picture/model-diagram';
import type { ModelView } from '../protocol/server';
import { biasPicture } from '../questions/graph/bias-picture';
import type { Analysis } from './analysis';

function searchInputs({ source: { model } }: Analysis, stamps: unknown): string {
  const { data, knowledge, searches, edges } = model;
  const truth = searches.some(({ settings }) => settings.test === 'oracle') ? edges.map(({ edge }) => edge) : [];
  return JSON.stringify([
    stamps,
    data?.path,
    data?.options,
    knowledge.map(({ source, ...rule }) => rule),
    searches.map(({ settings }) => settings),
    truth,
  ]);
}

/** `names` are the nodes of a result that is on show. */
export async function viewOf(analysis: Analysis, names: readonly string[], stamps: unknown): Promise<ModelView> {
  const { model, problems, parsed } = analysis.source;
  const diagram = diagramOf(model);
  const bias = biasPicture(await analysis.context.subjectNamed(undefined));
  for (const kind of ['causal', 'biasing'] as const) {
    const keys = new Set(bias?.[kind].map(edgeKey));
    for (const { edge, classes } of keys.size > 0 ? diagram.edges : []) if (keys.has(edgeKey(edge))) classes.push(kind);
  }
  const broken = problems.find(({ severity, code }) => severity === 'error' && code !== 'bad-option');
  return {
    diagram,
    broken: broken && `Line ${analysis.lines.position(broken.span.start).line + 1}: ${broken.message}`,
    editable: parsed !== undefined,
    resultNodes: nodesOf(model, names),
    verdict: bias && { text: bias.verdict, biased: bias.biased },
    searchInputs: searchInputs(analysis, stamps),
    searches: model.searches.map(
      ({ settings }, index) => settings.name ?? `${settings.algorithm} (search ${index + 1})`,
    ),
    hasData: model.data !== undefined,
  };
}
