import { spell } from '../base/names';
import type { Knowledge } from '../graph/knowledge';
import type { MixedGraph } from '../graph/mixed-graph';
import type { Explanation } from './algorithms/definition';
import type { SearchJob, Setup } from './job';
import type { SearchReport, SearchResult } from './report';

/** What a result came from. The set-up may have been disposed of, but it still has its sample and makes others. */
export interface SearchOrigin {
  job: SearchJob;
  setup: Setup;
}

/** Where an algorithm has no reasons of some kind, the result has an empty list of them. */
export function resultOf(
  report: SearchReport,
  graph: MixedGraph,
  knowledge: Knowledge,
  reasons: Explanation['reasons'],
): SearchResult {
  return {
    report,
    graph,
    knowledge,
    why(a, b) {
      const isInBlock = report.blocks?.some(({ name, columns }) => name === a && columns.includes(b));
      return isInBlock ? [`${spell(b)} is a column of the block ${spell(a)}.`] : reasons.why(a, b);
    },
    separations: (...choice) => reasons.separations?.(...choice) ?? [],
    strengths: () => reasons.strengths?.() ?? [],
    triples: () => reasons.triples?.() ?? [],
    conflicts: () => reasons.conflicts?.() ?? [],
    log: () => reasons.log?.() ?? [],
  };
}
