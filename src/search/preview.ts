// The rows and columns that a search would use, found without running it.
import { Fault } from '../base/fault';
import { spell, splitLag } from '../base/names';
import type { Notice } from '../base/notice';
import { counted, grouped } from '../base/wording';
import { type Dataset, hasGaps, namesOf } from '../data/table';
import type { SampleJob, SearchJob } from './job';
import { refuseUnsupported } from './run';
import type { Sample } from './sample';
import { algorithmNamed } from './settings';
import { ORACLE } from './tests/setup';

type Plan = SampleJob & Pick<SearchJob, 'rules'>;

export interface SearchPreview {
  /** All of it in one sentence. */
  summary: string;
  /** Why the search would not run. */
  refusal?: Notice;
  /** Absent if the search is refused, or reads no data. */
  uses?: { rows: number; columns: string[]; by: 'test' | 'score'; method: string; reason: string };
  /** Columns that this search leaves out and another might not, each with the reason. */
  leftOut?: [name: string, reason: string][];
  /** Its test can do with `missing-rows = testwise`. */
  couldKeepGaps?: boolean;
  notices: Notice[];
}

export function refusedSearch({ code, message }: Notice): SearchPreview {
  return { summary: `A search would be refused. ${message}`, refusal: { code, message }, notices: [] };
}

function share(part: number, whole: number, noun: string): string {
  return part === whole ? `all ${counted(whole, noun)}` : `${grouped(part)} of ${counted(whole, noun)}`;
}

function previewOf(plan: Plan, { data, method, reason, leftOut = new Map(), notices }: Sample): SearchPreview {
  const { dataset, settings } = plan;
  const by = algorithmNamed(settings.algorithm).needs.kind;
  const variables = namesOf(data);
  const columns = settings.lags > 0 ? [...new Set(variables.map((name) => splitLag(name).base))] : [...variables];
  const width = namesOf(dataset.data).length + dataset.leftOut.size;
  const counts = dataset.counts ? `, as ${spell(dataset.counts.column)} counts them,` : '';
  const used =
    data.kind === 'matrix'
      ? `${share(columns.length, width, 'variable')} of a matrix that stands for ${counted(data.rows, 'row')}`
      : `${share(data.rows, dataset.data.rows, 'row')}${counts} and ${share(columns.length, width, 'column')}`;
  const lags = settings.lags > 0 ? ` and ${counted(settings.lags, 'lag')}` : '';
  const gaps = hasGaps(data) ? '; each test skips the rows that lack one of its values' : '';
  return {
    summary: `A search by ${settings.algorithm} will use ${used}, with the ${method.name} ${by}${lags}${gaps}.`,
    uses: { rows: data.rows, columns, by, method: method.name, reason },
    leftOut: [...leftOut],
    couldKeepGaps: method.takesGaps,
    notices,
  };
}

export function previewSearch(plan: Plan): SearchPreview {
  if (plan.settings.test === ORACLE)
    return { summary: 'The search asks the drawn graph (test = oracle), and uses no rows.', notices: [] };
  try {
    refuseUnsupported(plan);
    return previewOf(plan, algorithmNamed(plan.settings.algorithm).needs.sample(plan));
  } catch (error) {
    if (error instanceof Fault) return refusedSearch(error);
    throw error;
  }
}

/** Tells why the search will not use a column that was read as a variable. */
export function unusedReasons(
  { data, unsearchable }: Dataset,
  { uses, leftOut = [] }: SearchPreview,
): Map<string, string> {
  if (!uses) return unsearchable;
  const used = new Set(uses.columns);
  const unused = namesOf(data).filter((name) => !used.has(name));
  const reasons = new Map([...unsearchable, ...leftOut]);
  // Only `singles = exclude` leaves a column out without a reason of its own.
  return new Map(unused.map((name) => [name, reasons.get(name) ?? 'it is in no block']));
}
