// What the panel shows of a model.

import { createHash } from 'node:crypto';
import { type Trial, withTrials } from '../model/findings';
import { NOWHERE } from '../model/problem';
import { spellFinding } from '../model/states';
import { diagramOf, nodesOf } from '../picture/model-diagram';
import type { ModelView } from '../protocol/server';
import { Context, NeedsWorker } from '../questions/context';
import { effectsIn } from '../questions/effect-view/followed';
import { biasPicture } from '../questions/graph/bias-picture';
import { beliefPicture } from '../questions/network/belief-picture';
import { warningsAmong } from '../session/remarks';
import type { Analysis } from './analysis';

function searchInputs({ source: { model } }: Analysis, stamps: unknown): string {
  const { data, knowledge, searches, edges, blocks } = model;
  const truth = searches.some(({ settings }) => settings.test === 'oracle') ? edges.map(({ edge }) => edge) : [];
  return JSON.stringify([
    stamps,
    data?.path,
    data?.options,
    knowledge.map(({ source, ...rule }) => rule),
    searches.map(({ settings }) => settings),
    truth,
    blocks.map(({ span, ...rule }) => rule),
  ]);
}

function effectInputs({ source: { model, problems } }: Analysis, stamps: unknown): string | undefined {
  const followed = effectsIn(model);
  if (followed.length === 0) return undefined;
  const { data, knowledge, edges, kind, lags, variables } = model;
  const inputs = [
    followed,
    [stamps, data?.path, data?.options],
    [...variables.values()].map(({ name, roles, attributes }) => [name, [...roles], attributes.get('title')]),
    [edges.map(({ edge }) => edge), kind?.kind, lags?.lags, lags?.initial],
    knowledge.map(({ source, ...rule }) => rule),
    problems.map(({ message }) => message),
  ];
  return createHash('sha256').update(JSON.stringify(inputs)).digest('base64');
}

/** But for those of the data itself, which come and go with the inputs of a search. */
function errorsIn({ problems, lines, source }: Analysis): string {
  const errors = problems.filter(({ severity, span }) => severity === 'error' && span !== source.model.data?.span);
  return JSON.stringify(errors.map(({ span, message }) => [lines.position(span.start).line, message]));
}

function quickBeliefs(context: Context, digest: string): ModelView['beliefs'] {
  try {
    return beliefPicture(context);
  } catch (thrown) {
    if (thrown instanceof NeedsWorker) return { slow: digest };
    throw thrown;
  }
}

/** `names` are the nodes of a result that is on show. */
export async function viewOf(
  analysis: Analysis,
  { names, trials = [] }: { names: readonly string[]; trials?: readonly Trial[] },
  stamps: unknown,
): Promise<ModelView> {
  const { problems, parsed, text } = analysis.source;
  const model = withTrials(analysis.source.model, trials);
  const { services, control } = analysis.context;
  const context = trials.length > 0 ? new Context(model, services, control) : analysis.context;
  const layout = parsed?.statements.find(({ keyword }) => keyword === 'layout') ?? NOWHERE;
  const digest = createHash('sha256')
    .update((text.slice(0, layout.start) + text.slice(layout.end)).trim())
    .update(trials.length > 0 ? JSON.stringify(trials) : '')
    .digest('base64');
  const broken = problems.find(({ severity, code }) => severity === 'error' && code !== 'bad-option');
  return {
    title: model.title,
    diagram: diagramOf(model),
    broken: broken && `Line ${analysis.lines.position(broken.span.start).line + 1}: ${broken.message}`,
    editable: parsed !== undefined,
    resultNodes: nodesOf(model, names),
    bias: biasPicture(await context.subjectNamed(undefined)),
    findings: model.findings.map((finding) => ({ name: finding.node.name, text: spellFinding(finding) })),
    searchInputs: searchInputs(analysis, stamps),
    effectInputs: effectInputs(analysis, stamps),
    effectLines: [...new Set(effectsIn(model).flatMap(({ asked }) => asked ?? []))],
    errors: model.data ? errorsIn(analysis) : '',
    searches: model.searches.map(
      ({ settings }, index) => settings.name ?? `${settings.algorithm} (search ${index + 1})`,
    ),
    hasData: model.data !== undefined,
    dataPath: model.data?.path,
    isGenerative: model.equations.size + model.tables.length > 0 || model.template !== undefined,
    digest,
    beliefs: quickBeliefs(context, digest),
    // Only a .causal file has its warnings underlined.
    losses: parsed ? [] : [...new Set(warningsAmong(problems).map(({ message }) => message))],
  };
}
