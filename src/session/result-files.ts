// The files that `causal search --out` writes, and reading one of them back.

import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { VERSION } from '../base/version';
import { csvLine } from '../data/csv';
import type { DataOptions } from '../data/options';
import { splitRecords } from '../data/read/records';
import { gml } from '../formats/gml';
import { writeFormat } from '../formats/losses';
import type { MixedGraph } from '../graph/mixed-graph';
import { resultModel, resultText } from '../questions/results/result-text';
import type { SearchResult, Separation } from '../search/report';
import { writeAtomically } from './files';
import { refuseOverwriting } from './overwriting';

/** Past this many pairs, those with the empty set are left out of sepsets.csv. */
const MOST_PAIRS = 5_000_000;

function* csvOf<Row>(
  head: readonly string[],
  rows: Iterable<Row>,
  cells: (row: Row) => (string | number | undefined)[],
): Generator<string> {
  let text = csvLine(head);
  for (const row of rows) {
    const line = cells(row);
    text += csvLine(head.map((_, column) => line[column]));
    if (text.length < 2 ** 16) continue;
    yield text;
    text = '';
  }
  yield text;
}

function listedSeparations(result: SearchResult): Iterable<Separation> {
  return result.separations(undefined, 0, result.graph.size ** 2 / 2 <= MOST_PAIRS);
}

export async function writeResultFiles(
  folder: string,
  result: SearchResult,
  inputs: readonly string[],
  data?: { path: string; sha256: string; options?: DataOptions },
): Promise<void> {
  const { report } = result;
  const given = report.levels.slice(1).map(({ level }) => `given${level}`);
  const { settings, test, rows, backend, backendReason, ending } = report;
  const files: Record<string, string | Iterable<string>> = {
    'graph.causal': resultText(report),
    'graph.gml': writeFormat(gml, resultModel(report)).text,
    'sepsets.csv': csvOf(['x', 'y', 'by', 'p', ...given], listedSeparations(result), ({ x, y, by, p, set = [] }) => [
      x,
      y,
      by,
      p,
      ...set,
    ]),
    'pmax.csv': csvOf(['x', 'y', 'pmax', ...given], result.strengths(), ({ edge, p, set }) => [
      edge[0],
      edge[2],
      p,
      ...set,
    ]),
    'triples.csv': csvOf(['x', 'middle', 'y', 'verdict', 'reason'], result.triples(), ({ triple, verdict, reason }) => [
      ...triple,
      verdict,
      reason,
    ]),
    'settings.json': `${JSON.stringify({ version: VERSION, seed: settings.seed, data, rows, test, backend, backendReason, ending, settings }, null, 2)}\n`,
  };
  for (const name of Object.keys(files))
    for (const input of inputs) await refuseOverwriting(join(folder, name), input, 'an input of the search');
  // If this fails, so does the first file, with the reason.
  await mkdir(folder, { recursive: true }).catch(() => {});
  for (const [name, content] of Object.entries(files)) await writeAtomically(join(folder, name), content);
}

/** Columns x and y, optionally by and p, and then the members of each set. */
export function readSeparations(text: string, path: string, graph: MixedGraph): Separation[] {
  const separator = /^[^\r\n]*?([,;\t])/.exec(text)?.[1] ?? ',';
  const [head, ...records] = splitRecords(Buffer.from(text), separator.charCodeAt(0));
  if (head?.cells[0] !== 'x' || head.cells[1] !== 'y')
    throw new Fault('bad-file', `${path} must start with the header x,y,by,p,given1,… that sepsets.csv has.`);
  const [byColumn, pColumn] = [head.cells.indexOf('by'), head.cells.indexOf('p')];
  return records.map(({ cells, line }) => {
    const [x, y, ...set] = cells
      .filter((cell, column) => cell !== '' && column !== byColumn && column !== pColumn)
      .map((cell) => {
        // An apostrophe may have been put before a name that a spreadsheet would run.
        const name = graph.has(cell) ? cell : cell.replace(/^'/, '');
        if (!graph.has(name))
          throw new Fault('unknown-name', `${path}, line ${line}: ${spell(name)} is not in the skeleton.`);
        return name;
      });
    if (y === undefined)
      throw new Fault('bad-file', `${path}, line ${line}: a row starts with the two variables of its pair.`);
    const p = Number.parseFloat(cells[pColumn]);
    return (cells[byColumn] || 'test') === 'test'
      ? { x, y, by: 'test', set, p: Number.isNaN(p) ? undefined : p }
      : { x, y, by: 'knowledge' };
  });
}
