// Tables in which a column says how often each row occurs.
import { range } from '../../base/collections';
import { spell } from '../../base/names';
import { counted, grouped } from '../../base/wording';
import { WEIGHT_COLUMN } from '../cases';
import type { DataNotice } from '../notice';
import type { DataOptions } from '../options';
import { type Column, categoriesOf, numbersOf, type Table } from '../table';
import { type CellReader, cellReader, type FileCells } from './file-cells';

/** A few lines can stand for any number of rows, and every one of those is held in memory. */
const MOST_ROWS = 20_000_000;
const MOST_CELLS = 200_000_000;

export function isGivenAType(name: string, { discrete, ordinal, continuous }: DataOptions): boolean {
  return [discrete, ordinal, continuous].some((names) => names?.includes(name));
}

/** Netica's column counts unasked, unless an option makes something else of it. */
export function countColumnOf(names: readonly string[], options: DataOptions): string | undefined {
  const isSpokenFor = isGivenAType(WEIGHT_COLUMN, options) || options.ignore?.includes(WEIGHT_COLUMN);
  const name = options.count ?? (isSpokenFor ? undefined : WEIGHT_COLUMN);
  return name !== undefined && names.includes(name) ? name : undefined;
}

function flawOf(cell: ReturnType<CellReader>, name: string): { found: string; remedy: string } | undefined {
  if (cell === undefined) return { found: 'is empty', remedy: 'Write 0 if the row never occurs.' };
  if (typeof cell === 'string') return { found: `has ${JSON.stringify(cell)}`, remedy: 'Correct it.' };
  if (Number.isInteger(cell) && cell >= 0) return undefined;
  const learning = name === WEIGHT_COLUMN ? 'learn' : `learn (weight = ${spell(name)}), without the count option,`;
  const remedy = `Only ${learning} takes other weights. To count each row once, ignore the column.`;
  return { found: `has ${cell}`, remedy };
}

/** For each row of the expanded table, the row of the file. There are none if the counts cannot be used. */
export function expansionOf(
  cells: FileCells,
  name: string,
  options: DataOptions,
): { origins?: Int32Array; notices: DataNotice[] } {
  const isNeticas = name === WEIGHT_COLUMN;
  // A file whose weights only `learn` can use has no error. Whatever needs its rows goes by the code.
  const refusal = (message: string): { notices: DataNotice[] } => ({
    notices: [{ code: 'bad-count', severity: isNeticas ? 'info' : 'error', message }],
  });
  const cellAt = cellReader(cells.columns[cells.names.indexOf(name)], options);
  const counts = new Float64Array(cells.rows);
  let [total, empty] = [0, 0];
  for (let row = 0; row < cells.rows; row++) {
    const cell = cellAt(row) ?? (isNeticas ? 1 : undefined);
    const flaw = flawOf(cell, name);
    if (flaw)
      return refusal(
        `${spell(name)} says how often each row occurs, which is a whole number from 0, but ${cells.place(row)} ${flaw.found}. ${flaw.remedy}`,
      );
    if (cellAt(row) === undefined) empty++;
    counts[row] = Number(cell);
    total += counts[row];
  }
  if (total === 0) return refusal(`${spell(name)} is 0 in every row, so there are no cases. Name another column.`);
  const most = Math.min(MOST_ROWS, Math.floor(MOST_CELLS / cells.names.length));
  if (total > most)
    return refusal(
      `${spell(name)} adds up to ${grouped(total)} rows; the most is ${grouped(most)}. Divide the counts by ${grouped(Math.ceil(total / most))} or more and round them down, which stands for a smaller sample.`,
    );

  const origins = new Int32Array(total);
  for (let row = 0, start = 0; row < cells.rows; start += counts[row++]) origins.fill(row, start, start + counts[row]);
  const ofEmpty = empty > 0 ? ` A count of 1 is taken for ${counted(empty, 'row')} with none.` : '';
  const message = `${name} says how often each row occurs, so the ${counted(cells.rows, 'row')} stand for ${counted(total, 'case')}.${ofEmpty}`;
  const isNews = empty > 0 || (options.count === undefined && counts.some((count) => count !== 1));
  return { origins, notices: isNews ? [{ code: 'assumed', severity: 'info', message }] : [] };
}

const LABEL_NAME = /^(row[ _.]?(names?|num(ber)?)?|id|idnum|index)$/i;
const FEWEST_NUMBERED = 5;

/** The columns that tell the file's rows apart. Once those are repeated, they would pass for variables. */
export function rowLabelsOf({ names, columns, rows }: FileCells, options: DataOptions): string[] {
  return names.filter((name, index) => {
    const mayNumber = index === 0 && rows >= FEWEST_NUMBERED && names.length > 3;
    if (!mayNumber && !LABEL_NAME.test(name)) return false;
    if (name === '' || isGivenAType(name, options) || options.columns?.includes(name)) return false;
    const labels = range(rows).map(cellReader(columns[index], options));
    return LABEL_NAME.test(name) ? new Set(labels).size === rows : labels.every((label, row) => label === row + 1);
  });
}

const FREQUENCY_NAME = /^(freq|freqs|frequency|frequencies)$/i;
/** These are as often the names of an outcome. */
const COUNT_NAME = /^(n|f|counts?|num|number|cases|total|weights?|wt|n[_. ]?(obs|cases))$/i;
const LEAST_SHARE_OF_GRID = 0.6;

function isCountOfGrid(candidate: Column, { columns, rows }: Table): boolean {
  const counts = numbersOf(candidate);
  if (!counts?.every((count) => Number.isInteger(count) && count >= 0)) return false;
  if (!counts.some((count) => count > 1)) return false;
  const others = columns.filter((column) => column !== candidate);
  const factors = others.flatMap((column) => categoriesOf(column, Math.min(rows - 1, 100)) ?? []);
  if (factors.length < 2 || factors.length < others.length) return false;
  const grid = factors.reduce((product, { levels }) => product * levels.length, 1);
  if (rows < LEAST_SHARE_OF_GRID * grid && !FREQUENCY_NAME.test(candidate.name)) return false;
  const combinations = new Set<string>();
  return counts.every((_, row) => combinations.add(factors.map(({ codes }) => codes[row]).join()).size > row);
}

/** For a column that is named like a count, beside categories of which each combination has at most one row. */
export function countHints(table: Table, options: DataOptions): DataNotice[] {
  const named = table.columns.filter(({ name }) => FREQUENCY_NAME.test(name) || COUNT_NAME.test(name));
  const found = named.find((column) => !isGivenAType(column.name, options) && isCountOfGrid(column, table));
  if (!found) return [];
  const name = spell(found.name);
  return [
    {
      code: 'looks-like-counts',
      severity: 'warning',
      message: `Each row is another combination of categories, so ${name} may say how often it occurs. It is taken as a variable, and each row as one case. If it counts cases, set count = ${name}; if not, name it in the continuous option.`,
      fixes: [
        { key: 'count', value: name },
        { key: 'continuous', value: name },
      ],
    },
  ];
}
