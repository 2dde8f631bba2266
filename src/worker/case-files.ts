// Tables of text cells: CSV, and Netica's .cas.

import { existsSync } from 'node:fs';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { spellList } from '../base/names';
import { csvLine } from '../data/csv';
import type { DataOptions } from '../data/options';
import { nameInCell, rowsOf } from '../formats/csv/rows';
import { withoutLeadingComments } from '../formats/format';
import { caseHead, caseLine, isCaseFile, readCases } from '../formats/netica/cases';
import type { Source } from '../formats/open';
import { lineEndOf } from '../language/edits';
import type { Cases } from '../model/cases';
import { casesOfTable, WEIGHT_COLUMN } from '../model/cases';
import { tableOf } from '../questions/data/columns';
import { caseOfFindings } from '../questions/network/learn';
import { writeAtomically } from './files';
import type { Session } from './session';

export async function casesAt(session: Session, path: string, options: DataOptions, control: Control): Promise<Cases> {
  if (isCaseFile(path)) return readCases(await session.files.text(path));
  return casesOfTable(tableOf((await session.tables.load(path, options, control)).dataset, 'Reading cases'));
}

/** Adds the findings as a last row, in the file's own columns, or starts the file. Gives the number of cases. */
export async function appendCase(session: Session, { model }: Source, path: string): Promise<number> {
  const found = caseOfFindings(model);
  if (found.names.length === 0)
    throw new Fault('bad-cases', 'The file has no finding that settles a state, so there is no case to add.');
  const isCase = isCaseFile(path);
  if (!isCase && !/\.csv$/i.test(path)) throw new Fault('bad-option', 'Cases are added to a .cas or a .csv file.');
  const old = existsSync(path) ? await session.files.text(path) : '';
  const nodes = [...model.variables.values()].filter(({ states }) => states).map(({ name }) => name);
  const text = old.trim() === '' ? (isCase ? caseHead(nodes) : csvLine(nodes)) : old;
  const { names, rows } = isCase
    ? readCases(text)
    : { names: rowsOf(text)[0].cells.map(nameInCell), rows: rowsOf(text).length - 1 };
  const lacking = found.names.filter((name) => !names.includes(name));
  if (lacking.length > 0)
    throw new Fault('bad-cases', `${path} has no column for ${spellList(lacking)}. Add one, or retract the finding.`);
  const own: Record<string, string> = { IDnum: String(rows + 1), [WEIGHT_COLUMN]: '1' };
  const cells = names.map((name) =>
    found.names.includes(name)
      ? found.cell(0, found.names.indexOf(name))
      : Object.hasOwn(own, name)
        ? own[name]
        : undefined,
  );
  const separator =
    /[,;\t]/.exec(
      withoutLeadingComments(text)
        .split(/[\r\n]/, 1)[0]
        .replace(/"[^"]*"/g, ''),
    )?.[0] ?? (isCase ? '\t' : ',');
  const line = isCase
    ? caseLine(cells, separator)
    : `${cells.map((cell) => csvLine([cell]).slice(0, -1)).join(separator)}\n`;
  await writeAtomically(
    path,
    `${text}${/[\r\n]$/.test(text) ? '' : lineEndOf({ text })}${line.replace('\n', lineEndOf({ text }))}`,
  );
  return rows + 1;
}
