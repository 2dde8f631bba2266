// A search's report in words.

import { counted } from '../base/wording';
import { compareGraphs, describeComparison } from '../graph/compare';
import type { Ending, SearchReport, Validity } from './report';

/** That the arrows agree with each other says nothing of whether they are true. */
export function describeValidity({ kind, reason }: Validity, ending: Ending = 'complete'): string {
  const caution = 'That does not make them right.';
  if (kind === 'cpdag') return `Its arrows fit together as a class of DAGs, a CPDAG. ${caution}`;
  if (kind === 'knowledge') return `Its arrows fit together, and with the knowledge, as a class of DAGs. ${caution}`;
  if (ending === 'timeout') return 'It is no class of DAGs, as the search did not finish.';
  const finding = ['Its arrows do not fit together as a class of DAGs.', ...(reason ? [reason] : [])].join(' ');
  return `${finding} The question \`repair\` gives a class nearby.`;
}

function describeOutcome({ method, settings, graph, ending, rows }: SearchReport): string {
  const sizes = [counted(graph.nodes.length, 'variable'), ...(rows > 0 ? [counted(rows, 'row')] : [])];
  const endings = {
    complete: '',
    rows: ' It ran out of rows for larger sets.',
    timeout: ' It timed out.',
    depth: ` It stopped at depth ${settings.depth}, with larger sets untried.`,
  };
  return `${method.title} on ${sizes.join(' and ')}: ${counted(graph.edges.length, 'edge')}.${endings[ending]}`;
}

function describeMethod({ method, settings, test, testReason, score, population }: SearchReport): string {
  const choice = `${method.by === 'test' ? 'Test' : 'Score'}: ${test}, because ${testReason}`;
  const threshold = method.usesAlpha ? `, alpha = ${settings.alpha}` : '';
  const stated = method.stated.map((key) => `${key} = ${settings[key]}`);
  const total = score === undefined ? [] : [`the ${population ? "population's " : ''}total is ${score.toFixed(2)}`];
  return `${[choice + threshold, ...stated, ...total].join('; ')}.`;
}

export function describeSearch(report: SearchReport): string[] {
  const { graph, population, truth, stability } = report;
  const lines = [describeOutcome(report), describeMethod(report), describeValidity(report.validity, report.ending)];
  if (population) lines.push(`Against the population: ${describeComparison(compareGraphs(graph, population))}`);
  if (truth) lines.push(`Against the model: ${describeComparison(compareGraphs(graph, truth))}`);
  if (stability) {
    const resamples = counted(stability.resamples.length, 'resample');
    lines.push(
      `Of ${resamples}, "adjacent" is the share with any edge on the pair, and "same" the share with this one.`,
    );
  }
  return lines;
}
