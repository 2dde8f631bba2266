import type { DataSummary } from '../data/summary';
import type { Model } from '../model/model';
import type { Problem } from '../model/problem';
import { checkBlocks } from './checks/blocks';
import { checkEquations } from './checks/equations';
import { checkGraph } from './checks/graph';
import { checkKnowledge } from './checks/knowledge';
import { checkData, checkNames } from './checks/names';
import { checkNetwork } from './checks/network';
import type { Parsed } from './parsed';

/** A model, with its text if it is in this language. */
export interface Checkable {
  model: Model;
  /** Those met in reading it. */
  problems: readonly Problem[];
  parsed?: Parsed;
}

function keepsGaps({ searches }: Model): boolean {
  return searches.length > 0 && searches.every(({ settings }) => settings['missing-rows'] === 'testwise');
}

/** Every problem but those of questions, in the order of the text. Without a summary, nothing is said about the data. */
export function check({ model, problems, parsed }: Checkable, summary?: DataSummary): Problem[] {
  const columns = summary?.columns?.map(({ name }) => name) ?? [];
  return [
    ...problems,
    ...checkGraph(model, parsed),
    ...checkKnowledge(model, columns, parsed),
    ...checkBlocks(model, columns),
    ...checkData(model, summary, parsed).filter(({ code }) => code !== 'sparse-column' || !keepsGaps(model)),
    ...checkNetwork(model, parsed),
    ...(parsed ? [...checkNames(parsed, summary), ...checkEquations(parsed)] : []),
  ].sort((a, b) => a.span.start - b.span.start);
}
