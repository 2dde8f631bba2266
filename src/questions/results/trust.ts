// The question of how far to believe a search, and its answer in words.

import { spell } from '../../base/names';
import { counted, grouped } from '../../base/wording';
import { isLatestCopy } from '../../graph/lags';
import { spellEdge } from '../../graph/mixed-graph';
import { percent } from '../../picture/result-diagram';
import { SEED } from '../../search/options';
import { trustIn, USUAL_RESAMPLES } from '../../search/trust/trust';
import {
  EDGE_VERDICTS,
  type EdgeVerdict,
  type JudgedEdge,
  type Resampling,
  type TrustReport,
} from '../../search/trust/trust-report';
import { ON } from '../context';
import { aligned, defineQuestion } from '../question';

const MEANINGS: Record<EdgeVerdict, string> = {
  firm: 'Firm: they come back in the resamples, and no alarm rang.',
  stable: 'Stable: they come back in the resamples, but an assumption fails or is unchecked, so they may be wrong.',
  unsure: 'Unsure: too few resamples have them.',
  doubtful: 'Doubtful: the second opinion lacks the edge, or its arrow.',
};

const PAG_MEANINGS: Record<EdgeVerdict, string> = {
  ...MEANINGS,
  firm: 'Firm: their arrowheads and tails come back in the resamples, and no alarm rang. A circle is still open.',
  unsure: 'Unsure: too few resamples uphold them, or resamples cannot vouch for their marks.',
  doubtful: 'Doubtful: most resamples lack the edge, or one of its arrowheads or tails.',
};

const DRAWN_AS: Record<Resampling, string> = {
  bootstrap: 'of the rows, drawn with replacement',
  'half-samples': 'of half of the rows',
  stretches: 'of the lagged rows, drawn in stretches so that their dependence is kept',
  units: 'of half of the units, each with all its rows',
  wishart: 'of the matrix, drawn as normal rows would give them',
};

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ['', heading, ...indented(lines)] : [];
}

/** With lags, an edge stands for its copies. */
function edgesJudged({ edges }: TrustReport, wanted: EdgeVerdict): JudgedEdge[] {
  return edges.filter(({ edge, verdict }) => verdict === wanted && isLatestCopy(edge));
}

function summaryOf(report: TrustReport): string {
  const { alarms, checked } = report;
  const counts = EDGE_VERDICTS.map((verdict) => edgesJudged(report, verdict).length);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const verdicts = EDGE_VERDICTS.map((verdict, index) => `${grouped(counts[index])} ${verdict}`).join(', ');
  const codes = alarms.map(({ code }) => code).join(', ');
  const quiet = checked ? 'no alarm' : 'assumptions unchecked';
  const ofAlarms = alarms.length > 0 ? `${counted(alarms.length, 'alarm')}: ${codes}` : quiet;
  return `${total > 0 ? `${counted(total, 'edge')}: ${verdicts}` : 'no edges'}; ${ofAlarms}`;
}

function edgeLines(report: TrustReport, verdict: EdgeVerdict): string[] {
  const shareOf = ({ upheld, same }: JudgedEdge): number => upheld ?? same;
  const edges = edgesJudged(report, verdict).sort((a, b) => shareOf(b) - shareOf(a));
  if (report.resamples === 0 || edges.length === 0) return edges.map(({ edge }) => spellEdge(edge));
  const rows = edges.map((judged) => [spellEdge(judged.edge), percent(shareOf(judged)), percent(judged.adjacent)]);
  return aligned([['edge', report.gives === 'pag' ? 'upheld' : 'same', 'joined'], ...rows]);
}

function missingLines({ missing, resamples }: TrustReport): string[] {
  return aligned(
    missing.map(({ pair, adjacent, inSecondOpinion }) => [
      pair.map(spell).join(', '),
      resamples > 0 ? `joined in ${percent(adjacent)}` : '',
      inSecondOpinion ? 'in the second opinion' : '',
    ]),
  );
}

function methodLines({ gives, resamples, resampling, secondOpinion }: TrustReport): string[] {
  const shares = `The shares are of ${counted(resamples, 'resample')} ${DRAWN_AS[resampling]}.`;
  const first =
    gives === 'pag'
      ? '"upheld" counts those with all of the edge\'s arrowheads and tails'
      : '"same" counts those with this very edge';
  const columns = `${first}, and "joined" those with any edge between the two.`;
  return [
    ...(resamples > 0 ? [shares, columns] : []),
    ...(secondOpinion ? [`The second opinion is that of ${secondOpinion.algorithm}, with its own defaults.`] : []),
  ];
}

function detailsOf(report: TrustReport): string[] {
  const alarms = report.alarms.map(({ code, message }) => `${code}: ${message}`);
  const meanings = report.gives === 'pag' ? PAG_MEANINGS : MEANINGS;
  return [
    summaryOf(report),
    ...section('Alarms: the data contradicts what the search assumes.', alarms),
    ...EDGE_VERDICTS.flatMap((verdict) => section(meanings[verdict], edgeLines(report, verdict))),
    ...section('Missing: the result may lack an edge between these.', missingLines(report)),
    ...section('Unchecked:', report.unchecked),
    ...section('Method:', methodLines(report)),
  ];
}

export const trust = defineQuestion({
  name: 'trust',
  usage: 'trust',
  help: 'How far to believe each edge of a search, and which of its assumptions the data contradicts.',
  form: 'nothing',
  options: {
    resamples: {
      type: 'integer',
      least: 1,
      most: 100_000,
      default: USUAL_RESAMPLES,
      help: 'How many times the search is run again, on resampled data.',
    },
    ...SEED,
    ...ON,
  },
  async run(call, context) {
    const { result } = await context.result(call);
    const report = await trustIn(result, context.engine.originOf(result), call.options, context.control);
    return { json: report, trust: report, summary: summaryOf(report), details: () => detailsOf(report) };
  },
});
