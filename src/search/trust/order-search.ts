// The order search's graph of a result's rows. It is the second opinion, and the graph on which assumptions are checked.
import { present } from '../../base/collections';
import type { Control } from '../../base/control';
import { Fault } from '../../base/fault';
import { valuesOf } from '../../base/options';
import { grouped } from '../../base/wording';
import type { MixedGraph } from '../../graph/mixed-graph';
import type { SearchJob } from '../job';
import { bestFor, type Method, type Mix } from '../method';
import { SETUP_OPTIONS } from '../options';
import type { SearchResult } from '../report';
import type { SearchOrigin } from '../result';
import { atEveryLag, searchOnce, setUpSearch } from '../run';
import { type Sample, withNamedColumns } from '../sample';
import { SCORES } from '../scores/scores';
import { settingsFrom } from '../settings';

export const ORDER_SEARCH = 'boss';

/** A score must read the columns as the search did, whatever their types in the file. */
const READ_AS: Record<Method['takes'], Mix> = { numbers: 'continuous', categories: 'discrete', both: 'mixed' };

/** With fewer of the search's rows than this, it would lack edges for want of rows alone. */
const LEAST_SHARE_OF_ROWS = 0.5;

export interface OrderGraph {
  /** With its edges at every lag. */
  graph: MixedGraph;
  /** It has no gaps. */
  sample: Sample;
}

/** Its own defaults serve, so that a poor choice of options is not repeated. */
function orderJob({ job, setup }: SearchOrigin, seed: number): SearchJob {
  const score = present(bestFor(READ_AS[present(setup.sample).method.takes], SCORES)).name;
  const given = { ...valuesOf(SETUP_OPTIONS, job.settings), algorithm: ORDER_SEARCH, score, seed };
  const dataset = job.dataset && withNamedColumns(job.dataset, setup.variables);
  return { ...job, dataset, settings: settingsFrom(given), given: Object.keys(given) };
}

async function searchAnew(
  { knowledge, report }: SearchResult,
  origin: SearchOrigin,
  seed: number,
  control: Control,
): Promise<OrderGraph | { obstacle: string }> {
  const job = orderJob(origin, seed);
  const setup = await setUpSearch(job, control);
  const sample = present(setup.sample);
  const hasSameColumns = JSON.stringify(setup.variables) === JSON.stringify(origin.setup.variables);
  if (!hasSameColumns || sample.data.rows < LEAST_SHARE_OF_ROWS * report.rows) {
    setup.dispose();
    const complete = `${grouped(sample.data.rows)} of the ${grouped(report.rows)} rows`;
    return { obstacle: `They need rows without gaps, and the ${complete} that have none cannot stand for the rest.` };
  }
  const graph = await searchOnce(job, setup, knowledge, control);
  if (!graph) return { obstacle: `${ORDER_SEARCH} did not finish within the search's timeout.` };
  return { graph: atEveryLag(graph, job.settings.lags), sample };
}

/** An `obstacle` is a sentence on why there is no such graph. */
export async function orderGraphFor(
  result: SearchResult,
  origin: SearchOrigin,
  seed: number,
  control: Control,
): Promise<OrderGraph | { obstacle: string }> {
  const { job, setup } = origin;
  if (job.settings.algorithm === ORDER_SEARCH) return { graph: result.graph, sample: present(setup.sample) };
  if (setup.blocks) return { obstacle: 'They need a column for each variable, and these variables are blocks.' };
  const purpose = result.report.method.gives === 'pag' ? 'A graph to check the assumptions on' : 'A second opinion';
  control.report({ message: `${purpose}, by ${ORDER_SEARCH}` });
  try {
    return await searchAnew(result, origin, seed, control.reportingTo(() => {}).within(job.settings.timeout));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { obstacle: `${ORDER_SEARCH} cannot search these rows. ${error.message}` };
  }
}
