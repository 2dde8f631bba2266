// A search's report in words.

import { counted } from '../base/wording';
import { compareGraphs, describeComparison } from '../graph/compare';
import type { SearchReport, Validity } from './report';

export function describeValidity({ kind, reason }: Validity): string {
  if (kind === 'cpdag') return 'It is a valid CPDAG.';
  if (kind === 'knowledge') return 'It is a valid class under the knowledge.';
  return `It is neither a valid CPDAG nor a valid class under the knowledge. ${reason?.split(/ (?=Write|Add a chord)/)[0] ?? ''}`.trim();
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
    `${{ pc: 'PC', ges: 'GES', instance: 'The search for one instance' }[settings.algorithm]} on ${counted(graph.nodes.length, 'variable')}${rows}: ${counted(graph.edges.length, 'edge')}.${endings[ending]}`,
    report.score !== undefined
      ? `Score: ${report.test}, because ${report.testReason}; the ${report.population ? "population's " : ''}total is ${report.score.toFixed(2)}.`
      : `Test: ${report.test}, because ${report.testReason}${threshold}; colliders = ${settings.colliders}.`,
    describeValidity(report.validity),
    ...(report.population
      ? [`Against the population: ${describeComparison(compareGraphs(graph, report.population))}`]
      : []),
    ...(report.truth ? [`Against the model: ${describeComparison(compareGraphs(graph, report.truth))}`] : []),
    ...(stability
      ? [
          `Of ${counted(stability.resamples.length, 'resample')}, "adjacent" is the share with any edge on the pair, and "same" the share with this one.`,
        ]
      : []),
  ];
}
