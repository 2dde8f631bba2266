// The graph that `--on` names, or without it the file's own.

import { present } from '../base/collections';
import type { Control } from '../base/control';
import { splitLag } from '../base/names';
import type { Source } from '../formats/open';
import type { Pin } from '../language/pins';
import { modelOfGraph } from '../model/drawn';
import type { Model } from '../model/model';
import { NOWHERE } from '../model/problem';
import { type Figure, figureOf } from '../picture/figure';
import { nodesOf } from '../picture/model-diagram';
import { resultDiagram } from '../picture/result-diagram';
import type { OtherGraph } from '../protocol/jobs';
import { fullDiagram } from '../questions/picture';
import { resultModel } from '../questions/results/result-text';
import type { SearchReport, SearchResult } from '../search/report';
import { warningsAmong } from './remarks';
import type { Session } from './session';

export interface GraphChoice {
  /** As in a question: an attached graph, the name of a search, or `result`. */
  on?: string;
  /** Stands for `result`, in place of the first saved search. */
  latest?: () => Promise<SearchResult>;
  /** What the panel has on show. */
  other?: OtherGraph;
}

export interface ChosenGraph {
  /** The file that draws it, or whose search found it. */
  source: Source;
  report?: SearchReport;
  /** What a format for graphs is to hold. */
  model: Model;
}

export function layoutOf(pins: readonly Pin[] = []): Model['layout'] {
  return new Map(pins.map(([name, at]) => [name, { ...at, span: NOWHERE }]));
}

/** It takes the roles that the file gives its variables. */
function chosenOther(source: Source, other: OtherGraph): ChosenGraph {
  const model = 'report' in other ? resultModel(other.report) : modelOfGraph(other.graph);
  for (const { name, roles } of model.variables.values())
    for (const role of source.model.variables.get(name)?.roles ?? []) roles.add(role);
  model.layout = layoutOf(other.pins?.filter(([name]) => model.variables.has(splitLag(name).base)));
  return { source, model, report: 'report' in other ? other.report : undefined };
}

export async function chosenGraph(
  session: Session,
  source: Source,
  { on, latest, other }: GraphChoice,
  control: Control,
): Promise<ChosenGraph> {
  if (other) return chosenOther(source, other);
  if (on === undefined) return { source, model: source.model };
  const attachment = source.model.attachments.find(({ name }) => name === on);
  if (attachment) {
    const attached = await session.sources.linked(source, attachment.path);
    session.remarksOn(source).add(warningsAmong(attached.problems), attached);
    return { source: attached, model: attached.model };
  }
  const { result } = await session.context(source, control, undefined, latest).subjectNamed(on);
  return chosenOther(source, { report: present(result).report });
}

export async function figureOfChosen(
  session: Session,
  { source, report }: ChosenGraph,
  control: Control,
): Promise<Figure> {
  const { model } = source;
  if (!report) return figureOf(await fullDiagram(session.context(source, control)), model.title);
  const indicators = report.blocks?.flatMap(({ columns }) => columns) ?? [];
  return figureOf(resultDiagram(report, nodesOf(model, [...report.graph.nodes, ...indicators])), model.title);
}
