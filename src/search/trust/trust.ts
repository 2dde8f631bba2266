// How far to believe any search: resamples, a second opinion, and checks on the assumptions.
import type { Control } from '../../base/control';
import { Fault } from '../../base/fault';
import { counted, grouped } from '../../base/wording';
import { mergeStability } from '../bootstrap';
import type { ResultKind, SearchReport, SearchResult, Stability } from '../report';
import type { SearchOrigin } from '../result';
import type { Sample } from '../sample';
import { type Checks, checkAssumptions } from './alarms';
import { ORDER_SEARCH, type OrderGraph, orderGraphFor } from './order-search';
import { resample, resamplingFor } from './resamples';
import type { TrustReport } from './trust-report';
import { isBeyondResamples, judgeEdges, judgePagEdges, missingPairs } from './verdicts';

export const USUAL_RESAMPLES = 30;

const UNSEEN: Record<ResultKind, string> = {
  cpdag:
    'No check sees hidden causes. Two columns with a common cause that was not measured can get a firm arrow, and so can two that decided which rows were kept. `search fci` allows for both.',
  pag: 'The search allows for hidden causes, but no check sees a dependence that is too weak for its tests. Every resample may miss it, and draw the same wrong marks around it.',
};

const BEYOND_RESAMPLES =
  'An edge that claims a hidden cause or selection (<->, -- or o--) is at best unsure, as a missed dependence draws the same marks. Take it as a lead to follow up.';

function requireSample({ ending, stability }: SearchReport, { setup }: SearchOrigin): Sample {
  if (!setup.sample)
    throw new Fault(
      'needs-rows',
      'The oracle answers from the drawn graph, so there are no rows to resample and no chance errors to judge. Search data or simulated rows.',
    );
  // If a resample of the search's own was finished, it was only the rest of those that timed out.
  if (ending === 'timeout' && !stability?.resamples.length)
    throw new Fault('timed-out', 'The search timed out, so its graph is unfinished. Raise its timeout, and ask again.');
  return setup.sample;
}

function limitsOfResamples(stability: Stability | undefined, wanted: number): string[] {
  if (!stability) return ['The matrix is singular, so no resamples can be drawn from it, and no edge is stable.'];
  const done = stability.resamples.length;
  if (done < wanted) {
    const outcome = done < USUAL_RESAMPLES ? ' That is too few to use, so no edge is stable.' : '';
    return [`After ${done} of ${grouped(wanted)} resamples, one took longer than the search's timeout.${outcome}`];
  }
  if (done >= USUAL_RESAMPLES) return [];
  return [`With ${counted(done, 'resample')} the shares are rough. The verdicts were made for ${USUAL_RESAMPLES}.`];
}

function limitsOfSearch({ report, knowledge }: SearchResult, { job }: SearchOrigin, found?: OrderGraph): string[] {
  const limits: string[] = [];
  if (job.rules.length > 0 && !knowledge.isEmpty)
    limits.push('The knowledge is taken as true. What it forces comes back in every resample, right or wrong.');
  if (report.method.gives === 'pag' && report.graph.edges.some(([, mark]) => isBeyondResamples(mark)))
    limits.push(BEYOND_RESAMPLES);
  if (report.population)
    limits.push("There is no second opinion, as no other algorithm seeks one instance's own graph.");
  if (found && found.sample.data.rows < report.rows) {
    const rows = counted(found.sample.data.rows, 'row');
    const checks = report.method.gives === 'pag' ? 'The alarms' : 'The second opinion and the alarms';
    limits.push(`${checks} saw only the ${rows} without gaps.`);
  }
  return limits;
}

/** Shares of a few resamples that happened to be quick would mislead. */
function ifEnough(stability: Stability | undefined, wanted: number): Stability {
  const isEnough = stability && stability.resamples.length >= Math.min(wanted, USUAL_RESAMPLES);
  return isEnough ? stability : mergeStability([]);
}

export async function trustIn(
  result: SearchResult,
  origin: SearchOrigin,
  { resamples, seed }: { resamples: number; seed: number },
  control: Control,
): Promise<TrustReport> {
  const { report, graph } = result;
  const { lags, algorithm } = report.settings;
  const { gives } = report.method;
  const resampling = resamplingFor(requireSample(report, origin), lags);

  const outcome = await orderGraphFor(result, origin, seed, control);
  const found = 'graph' in outcome ? outcome : undefined;
  const lacking = gives === 'pag' ? 'alarm' : 'second opinion or alarm';
  const { alarms: raised, skipped }: Checks =
    'graph' in outcome
      ? await checkAssumptions(outcome, graph.edges, lags, control, report.test)
      : { alarms: [], skipped: [`No ${lacking} is to be had, so no edge is firm. ${outcome.obstacle}`] };
  // The copies of a counted row lie side by side, which says nothing of the cases that they stand for.
  const hasCopies = origin.job.dataset?.counts?.origins?.some((row, at, rows) => row === rows[at - 1]);
  const alarms = raised.filter(({ code }) => !hasCopies || code !== 'rows-dependent');
  // The order search needs none: where the other algorithms differ from it, they are mostly the ones in error.
  // And as it assumes no hidden causes, it can neither veto a PAG's edges nor vouch for them.
  const second = algorithm === ORDER_SEARCH || report.population || gives === 'pag' ? undefined : found?.graph;

  const drawn = await resample(result, origin, { resamples, seed, resampling }, control);
  const stability = ifEnough(drawn, resamples);
  const checked = skipped.length === 0;
  const evidence = { stability, second: second?.edges, isSound: checked && alarms.length === 0 };
  return {
    gives,
    edges: (gives === 'pag' ? judgePagEdges : judgeEdges)(graph.edges, evidence),
    missing: missingPairs(graph.edges, evidence),
    alarms,
    unchecked: [
      UNSEEN[gives],
      ...skipped,
      ...limitsOfResamples(drawn, resamples),
      ...limitsOfSearch(result, origin, found),
    ],
    checked,
    resamples: stability.resamples.length,
    resampling,
    ...(second && { secondOpinion: { algorithm: ORDER_SEARCH, graph: second.toJSON() } }),
  };
}
