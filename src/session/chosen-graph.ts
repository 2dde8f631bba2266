// The graph that `--on` names, or without it the file's own.

import type { Control } from '../base/control';
import type { Source } from '../formats/open';
import { type Figure, figureOf } from '../picture/figure';
import { nodesOf } from '../picture/model-diagram';
import { resultDiagram } from '../picture/result-diagram';
import { fullDiagram } from '../questions/picture';
import type { SearchReport, SearchResult } from '../search/report';
import { warningsAmong } from './remarks';
import type { Session } from './session';

export interface GraphChoice {
  /** As in a question: an attached graph, the name of a search, or `result`. */
  on?: string;
  /** Stands for `result`, in place of the first saved search. */
  latest?: () => Promise<SearchResult>;
}

export interface ChosenGraph {
  /** The file that draws it, or whose search found it. */
  source: Source;
  report?: SearchReport;
}

export async function chosenGraph(
  session: Session,
  source: Source,
  { on, latest }: GraphChoice,
  control: Control,
): Promise<ChosenGraph> {
  if (on === undefined) return { source };
  const attachment = source.model.attachments.find(({ name }) => name === on);
  if (attachment) {
    const attached = await session.sources.linked(source, attachment.path);
    session.remarksOn(source).add(warningsAmong(attached.problems), attached);
    return { source: attached };
  }
  const { result } = await session.context(source, control, undefined, latest).subjectNamed(on);
  return { source, report: result?.report };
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
