import { resolve } from 'node:path';
import { Fault } from '../base/fault';
import type { OptionValues } from '../base/options';
import { rounded } from '../base/wording';
import type { DataOptions } from '../data/options';
import { drawnOf } from '../model/drawn';
import { orientationText, resultText } from '../questions/results/result-text';
import { orientAlone } from '../search/algorithms/pc/orient-alone';
import { SEARCH_OPTIONS } from '../search/settings';
import { pathsAmong } from '../session/given-options';
import { type PrintedReport, requestedSearch } from '../session/requests';
import { readSeparations } from '../session/result-files';
import { rulesOf } from '../session/search-input';
import type { Session } from '../session/session';
import { openWithData } from './open';
import { print, printJson, terminalControl, warn } from './terminal';

export function printReport(report: PrintedReport, json: boolean | undefined): Promise<void> {
  for (const warning of report.warnings) warn(`warning: ${warning}`);
  return json ? printJson(report) : print(resultText(report));
}

export async function search(
  session: Session,
  file: string,
  overrides: OptionValues,
  data: DataOptions,
  { json, out, simulate }: { json?: boolean; out?: string; simulate?: number },
): Promise<void> {
  const source = await openWithData(session, file, data);
  // A flag's path is relative to where the command runs, not to the file.
  const paths = pathsAmong(overrides, SEARCH_OPTIONS).map(([key, path]) => [key, resolve(path)]);
  const request = { overrides: { ...overrides, ...Object.fromEntries(paths) }, data, simulate, out };
  const { result, printed: report } = await requestedSearch(session, source, request, terminalControl());
  const isShard = report.settings.shard !== undefined;
  if (report.settings.verbose) for (const line of result.log()) warn(line);
  await printReport(report, json || isShard);
  const { skeleton, orient, bootstrap = 0 } = report.seconds;
  if (!json && !isShard)
    warn(
      `Ran in ${rounded(skeleton + orient + bootstrap, 2)} s on the ${report.backend.toUpperCase()}. ${report.backendReason}`,
    );
}

export async function orient(
  session: Session,
  file: string,
  sepsets: string,
  flags: { json?: boolean; knowledge?: string; bidirected?: boolean },
): Promise<void> {
  const source = await session.sources.open(resolve(file));
  session.accept(source, source.problems);
  const { graph, kind } = drawnOf(source.model);
  if (graph.size === 0) throw new Fault('bad-file', `${file} draws no graph. Give the graph.causal of search --out.`);
  if (kind === 'pag')
    warn(`warning: ${file} is a PAG. Its marks are dropped, and PC's rules, which assume no hidden causes, orient it.`);
  const separations = await session.files.decoded(resolve(sepsets));
  session.remarksOn(source).addGuess(resolve(sepsets), separations);
  const added = flags.knowledge === undefined ? undefined : await session.linkedModel(source, resolve(flags.knowledge));
  const report = orientAlone(
    graph,
    readSeparations(separations.text, resolve(sepsets), graph),
    rulesOf(source.model, added),
    flags.bidirected ?? false,
  );
  await (flags.json ? printJson(report) : print(orientationText(report)));
}
