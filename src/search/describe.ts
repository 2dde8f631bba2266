// A search's report in words.

import { counted } from '../base/wording';
import { compareGraphs, describeComparison } from '../graph/compare';
import type { Ending, ResultKind, SearchReport, Validity } from './report';

/** That the marks agree with each other says nothing of whether they are true. */
const CAUTION = 'That does not make them right.';

function describePagValidity({ kind, reason, isUnchecked }: Validity, ending: Ending): string {
  if (kind === 'pag') return `Its marks fit together as a PAG, which allows for hidden causes. ${CAUTION}`;
  if (kind === 'knowledge')
    return `Its marks fit together, and with the knowledge, as a PAG, which allows for hidden causes. ${CAUTION}`;
  if (ending === 'timeout') return 'It is no PAG, as the search did not finish.';
  if (isUnchecked) return 'It is too large to check whether its marks fit together as a PAG.';
  const finding = 'Its marks do not fit together, so some of them are wrong or missing.';
  return reason ? `${finding} ${reason}` : finding;
}

export function describeValidity(validity: Validity, ending: Ending = 'complete', gives: ResultKind = 'cpdag'): string {
  if (gives === 'pag') return describePagValidity(validity, ending);
  const { kind, reason } = validity;
  if (kind === 'cpdag') return `Its arrows fit together as a class of DAGs, a CPDAG. ${CAUTION}`;
  if (kind === 'knowledge') return `Its arrows fit together, and with the knowledge, as a class of DAGs. ${CAUTION}`;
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
  const validity = describeValidity(report.validity, report.ending, report.method.gives);
  const lines = [describeOutcome(report), describeMethod(report), validity];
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
