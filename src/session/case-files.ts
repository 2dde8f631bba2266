// Cases: from a table, from Netica's .cas, or from a model's findings.

import type { Code } from '../base/codes';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import type { Cases } from '../data/cases';
import { casesOfTable, WEIGHT_COLUMN } from '../data/cases';
import { withoutGuard } from '../data/csv';
import type { DataNotice } from '../data/notice';
import { type DataOptions, ROW_KEYS } from '../data/options';
import { type Dataset, tableOf } from '../data/table';
import { isCaseFile, readCases } from '../formats/netica/cases';
import type { Source } from '../formats/open';
import { caseOfFindings } from '../model/learning';
import type { Model } from '../model/model';
import type { Finding } from '../model/named';
import { spellFinding } from '../model/states';
import { besideFile } from './files';
import type { Inputs } from './inputs';
import { markedStates, overlaid, writtenStates } from './marked-states';
import type { Remarks } from './remarks';
import type { LoadedTable } from './tables';

/** These stand in the way of a search, and change nothing in a case. */
const ABOUT_SEARCHING: ReadonlySet<Code> = new Set<Code>([
  'constant-column',
  'repeated-column',
  'collinear-columns',
  'too-few-rows',
  'too-few-columns',
  'looks-like-matrix',
  'sparse-column',
  'group-ids',
]);

/** With an error of these kinds, it is not known what a row stands for. */
const ABOUT_ROWS: ReadonlySet<Code> = new Set<Code>(['bad-count', 'time-order', 'unknown-column', 'bad-option']);

/** What was guessed or lost in reading cells. It does not stop the job, so it is no error. */
export function noticesOfReading(notices: readonly DataNotice[]): DataNotice[] {
  return notices
    .filter(({ code }) => !ABOUT_SEARCHING.has(code))
    .map((notice) => (notice.severity === 'error' ? { ...notice, severity: 'warning' } : notice));
}

/** A state such as + or -ve is written to CSV behind an apostrophe, which is no part of it. */
function unguarded({ names, rows, cell }: Cases): Cases {
  return {
    names: names.map(withoutGuard),
    rows,
    cell(row, column) {
      const text = cell(row, column);
      return text && withoutGuard(text);
    },
  };
}

/** Netica's weights stay a column, as they may be fractions. Any other counts repeat the rows. */
async function tableOfCases(
  inputs: Inputs,
  path: string,
  options: DataOptions,
  control: Control,
): Promise<LoadedTable> {
  const hasWeights = (options.count ?? WEIGHT_COLUMN) === WEIGHT_COLUMN;
  const table = await (hasWeights
    ? inputs.tables.loadAsWritten(path, options, control)
    : inputs.tables.load(path, options, control));
  const errors = table.dataset.notices.filter(({ severity }) => severity === 'error');
  const flaw = ROW_KEYS.some((key) => options[key] !== undefined) && errors.find(({ code }) => ABOUT_ROWS.has(code));
  if (flaw) throw new Fault(flaw.code, flaw.message);
  return table;
}

/** The rows of a file, each as often as it is in the dataset. */
function asCounted(written: Cases, { counts }: Dataset): Cases {
  const origins = counts?.origins;
  if (!origins) return written;
  return { names: written.names, rows: origins.length, cell: (row, column) => written.cell(origins[row], column) };
}

/** Of a file that is given relative to the model's; without one, of the model's data. */
export async function casesFor(
  inputs: Inputs,
  source: Source,
  named: string | undefined,
  control: Control,
): Promise<Cases> {
  const data = named === undefined ? source.model.data : undefined;
  const relativePath = named ?? data?.path;
  if (relativePath === undefined)
    throw new Fault('no-data', 'There are no cases. Add a data line, or the option cases = "file.cas".');
  const path = besideFile(source.path, relativePath);
  const options: DataOptions = data?.options ?? {};
  const remarks = inputs.remarksOn(source);
  if (isCaseFile(path)) {
    const file = await inputs.files.decoded(path);
    remarks.addGuess(path, file);
    const cases = readCases(file.text);
    if (ROW_KEYS.every((key) => options[key] === undefined)) return cases;
    const { dataset } = await tableOfCases(inputs, path, options, control);
    return { ...asCounted(cases, dataset), timeline: dataset.timeline };
  }
  const { dataset } = await tableOfCases(inputs, path, options, control);
  const notices = noticesOfReading(dataset.notices);
  if (data) remarks.add(notices.map(({ code, severity, message }) => ({ code, severity, message, span: data.span })));
  else remarks.addNotices(path, notices);
  const typed = unguarded(casesOfTable(tableOf(dataset, 'Reading cases')));
  const marked = markedStates(source.model, options);
  const written = marked.size > 0 ? await writtenStates(await inputs.files.open(path), options, marked) : undefined;
  return { ...(written ? overlaid(typed, asCounted(written, dataset)) : typed), timeline: dataset.timeline };
}

function lossOf(finding: Finding, found: Cases): string | undefined {
  const column = found.names.indexOf(finding.node.name);
  if (finding.kind === 'do') return 'is not stored, as a case holds only what was observed';
  if (column < 0) return 'is not stored, as the findings do not settle one state of the node';
  return finding.kind === 'value' ? `is stored as its state, ${found.cell(0, column)}` : undefined;
}

/** The findings as one case. Those that it cannot hold are remarked on. */
export function storedFindings(model: Model, remarks: Remarks): Cases {
  const found = caseOfFindings(model);
  if (found.names.length === 0)
    throw new Fault('bad-cases', 'The file has no finding that settles a state, so there is no case to add.');
  for (const finding of model.findings) {
    const loss = lossOf(finding, found);
    if (loss) remarks.say('left-out', `The finding ${spellFinding(finding)} ${loss}.`);
  }
  return found;
}
