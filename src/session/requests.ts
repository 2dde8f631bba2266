// What the command and the API both lay over a file: data options, and the flags of a search.

import type { Control } from '../base/control';
import { byName } from '../base/names';
import type { OptionSpec, OptionValues } from '../base/options';
import { valuesOf } from '../base/options';
import { VERSION } from '../base/version';
import type { DataOptions } from '../data/options';
import type { Source } from '../formats/open';
import type { Mention } from '../model/model';
import type { SimulateOptions } from '../questions/simulation';
import type { SearchSettings } from '../search/options';
import { COMMON_OPTIONS } from '../search/options';
import type { SearchReport } from '../search/report';
import { SEARCH_OPTIONS } from '../search/settings';
import { besideFile, sha256Of } from './files';
import { pathsAmong } from './given-options';
import { writeResultFiles } from './result-files';
import type { KeptSearch } from './searches';
import type { Session } from './session';
import type { LoadedTable } from './tables';

export const SIMULATED_ROWS: Record<'simulate', OptionSpec> = {
  simulate: {
    type: 'integer',
    least: 5,
    help: 'Search this many rows simulated from the model, and compare the result with it.',
  },
};

export interface SearchRequest {
  overrides: OptionValues;
  data: DataOptions;
  /** Search this many simulated rows, and not the data. */
  simulate?: number;
  /** The folder for the result's files. */
  out?: string;
}

export type PrintedReport = SearchReport & { version: string; dataSha256?: string; dataOptions?: DataOptions };

export function remarkOnUnusedData(session: Session, source: Source, data: DataOptions, why: string): void {
  const keys = Object.keys(data);
  if (keys.length === 0) return;
  const subject = keys.length === 1 ? `The data option ${keys[0]} is` : `The data options ${keys.join(', ')} are`;
  session.remarksOn(source).say('bad-option', `${subject} ignored, as ${why}.`);
}

/** A column that is given one type loses the other. */
function overridden(own: DataOptions, given: DataOptions): DataOptions {
  const types = ['discrete', 'ordinal', 'continuous'] as const;
  const merged = { ...own };
  for (const type of types) {
    const retyped = types.flatMap((other) => (other === type ? [] : (given[other] ?? [])));
    if (own[type]) merged[type] = own[type].filter((name) => !retyped.includes(name));
  }
  return { ...merged, ...given };
}

/** A source for one job, in which the options override those of the `data` line. */
export function withDataOptions(session: Session, source: Source, given: DataOptions): Source {
  const { data, mentions } = source.model;
  if (!data || Object.keys(given).length === 0) {
    const copy = { ...source };
    remarkOnUnusedData(session, copy, given, 'the file has no data line');
    return copy;
  }
  // As mentions, the columns are checked just as those of the line itself are.
  const named = [
    given.columns,
    given.discrete,
    given.continuous,
    given.ordinal,
    given.ignore,
    given.count,
    given.unit,
    given.time,
  ]
    .flatMap((names) => names ?? [])
    .map((name): Mention => ({ name, span: data.span, use: 'column' }));
  const model = {
    ...source.model,
    data: { ...data, options: overridden(data.options, given) },
    mentions: [...mentions, ...named],
  };
  return { ...source, model, parsed: source.parsed && { ...source.parsed, model } };
}

export function simulationOf({ simulate: rows, overrides }: SearchRequest): SimulateOptions | undefined {
  return rows === undefined ? undefined : { rows, seed: valuesOf(COMMON_OPTIONS, overrides).seed };
}

/** Simulated rows come from the model's text, which need not be on the disk. */
async function digestOf(session: Session, source: Source, table: LoadedTable, isSimulated: boolean): Promise<string> {
  return isSimulated ? sha256Of([source.text]) : session.files.sha256(table.path);
}

/** In name order, so that runs compare alike however their flags were typed. */
function statedOptions({ model }: Source): DataOptions | undefined {
  const entries = Object.entries(model.data?.options ?? {}).sort(([a], [b]) => byName(a, b));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function inputsOf({ path, model }: Source, settings: SearchSettings): string[] {
  const inOptions = pathsAmong(settings, SEARCH_OPTIONS).map(([, named]) => named);
  const named = [model.data?.path, ...inOptions, ...model.attachments.map((attached) => attached.path)];
  return [path, ...named.flatMap((name) => (name === undefined ? [] : besideFile(path, name)))];
}

/** `source` has the request's data options already. */
export async function requestedSearch(
  session: Session,
  source: Source,
  request: SearchRequest,
  control: Control,
): Promise<KeptSearch & { table?: LoadedTable; printed: PrintedReport }> {
  const { overrides, data, simulate, out } = request;
  const search = await session.search(source, overrides, control, { simulated: simulationOf(request) });
  const { result, table } = search;
  if (source.model.data && (!table || simulate !== undefined))
    remarkOnUnusedData(session, source, data, 'this search reads no data file');
  if (!table && simulate !== undefined)
    session.remarksOn(source).say('bad-option', 'The option simulate is ignored, as the oracle needs no rows.');
  const needsDigest = out !== undefined || result.report.stability !== undefined;
  const options = table && simulate === undefined ? statedOptions(source) : undefined;
  const digest =
    table && needsDigest
      ? { path: table.path, sha256: await digestOf(session, source, table, simulate !== undefined), options }
      : undefined;
  if (out !== undefined) await writeResultFiles(out, result, inputsOf(source, result.report.settings), digest);
  const ofData = { ...(digest && { dataSha256: digest.sha256 }), ...(options && { dataOptions: options }) };
  return { ...search, printed: { ...result.report, version: VERSION, ...ofData } };
}
