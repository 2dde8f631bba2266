import { resolve } from 'node:path';
import { VERSION } from '../base/version';
import { rounded } from '../base/wording';
import type { DataOptions } from '../data/options';
import { drawnOf } from '../model/drawn';
import { orientationText, resultText } from '../questions/results/result-text';
import { orientAlone } from '../search/pc/orient-alone';
import type { SearchReport } from '../search/report';
import type { SearchSettings } from '../search/settings';
import { DEFAULT_SETTINGS } from '../search/settings';
import { readSeparations, writeResultFiles } from '../worker/result-files';
import { rulesOf } from '../worker/searches';
import type { Session } from '../worker/session';
import { refuseErrors } from '../worker/sources';
import { openWithData } from './open';
import { print, printJson, terminalControl, warn } from './terminal';

export type Printed = SearchReport & { version: string; dataSha256?: string };

export function printReport(report: Printed, json: boolean | undefined): Promise<void> {
  for (const warning of report.warnings) warn(`warning: ${warning}`);
  return json ? printJson(report) : print(resultText(report));
}

export async function search(
  session: Session,
  file: string,
  overrides: Partial<SearchSettings>,
  data: DataOptions,
  { json, out, simulate: rows }: { json?: boolean; out?: string; simulate?: number },
): Promise<void> {
  const source = await openWithData(session, file, data);
  // A flag's path is relative to where the command runs, not to the file.
  const paths = (['knowledge', 'instance'] as const).flatMap((key) =>
    overrides[key] === undefined ? [] : [[key, resolve(overrides[key])]],
  );
  const { result, table } = await session.search(
    source,
    { ...overrides, ...Object.fromEntries(paths) },
    terminalControl(),
    {
      simulated: rows === undefined ? undefined : { rows, seed: overrides.seed ?? DEFAULT_SETTINGS.seed },
    },
  );
  const { report } = result;
  const isShard = report.settings.shard !== undefined;
  const dataSha256 =
    table && (out !== undefined || report.stability) ? await session.files.sha256(table.path) : undefined;
  if (report.settings.verbose) for (const line of result.log()) warn(line);
  if (out !== undefined)
    await writeResultFiles(out, result, table && dataSha256 ? { path: table.path, sha256: dataSha256 } : undefined);
  await printReport({ ...report, version: VERSION, dataSha256 }, json || isShard);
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
  refuseErrors(source, source.problems);
  const { graph } = drawnOf(source.model);
  const added =
    flags.knowledge === undefined ? undefined : await session.sources.model(source, resolve(flags.knowledge));
  const report = orientAlone(
    graph,
    await readSeparations(session.files, resolve(sepsets), graph),
    rulesOf(source.model, added),
    flags.bidirected ?? false,
  );
  await (flags.json ? printJson(report) : print(orientationText(report)));
}
