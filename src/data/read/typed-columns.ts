// From the cells of every column to a table's variables, as the options and the cells decide.
import { getOrAdd } from '../../base/collections';
import { spell, spellList } from '../../base/names';
import { type DataNotice, inNotices } from '../notice';
import type { DataOptions } from '../options';
import { type Column, type DiscreteColumn, MISSING_CODE } from '../table';
import { bookkeepingAmong } from './bookkeeping';
import { type DecimalMark, parseNumber } from './cells';
import { type ColumnRequest, SharedNotices } from './column-request';
import { typeColumn } from './column-types';
import type { FileCells } from './file-cells';
import { EMPTY } from './identifiers';
import { type BoundedColumn, type MissingMarks, missingCodeNotices, missingMarksOf } from './missing-codes';
import { withDeclaredOrder, withEvidentOrder, withGivenOrder } from './ordinal';
import { doubtfulNotice, judgeWholeNumbers, orderedNotice } from './ratings';
import type { RawColumn } from './raw-column';
import { givenScales, type Scale, withinScale } from './scales';
import { rowLabelsOf } from './table-shape';

const INDEX_NAME = /^(|Unnamed: 0|\.\.\.1)$/;
/** Where several name a column, the first holds. */
const TYPE_OPTIONS = ['discrete', 'ordinal', 'continuous'] as const;
type TypeOption = (typeof TYPE_OPTIONS)[number];

interface Context {
  options: DataOptions;
  decimal: DecimalMark | undefined;
  /** Whether a column describes the rows, as their counts do, and so is no variable. */
  takes(name: string): boolean;
  report(notice: DataNotice): void;
}

export interface TypedColumns {
  columns: Column[];
  /** With the reason for each. */
  leftOut: Map<string, string>;
}

function hasContent({ numbers, wordCodes }: RawColumn): boolean {
  return wordCodes !== undefined || numbers instanceof Float64Array || numbers.some((value) => value !== MISSING_CODE);
}

/** The columns that may be variables, each under a name. */
function* namedColumns({ names, columns }: FileCells, { report }: Context): Generator<[string, RawColumn]> {
  for (const [index, given] of names.entries()) {
    const raw = columns[index];
    if (given === '' && !hasContent(raw)) continue;
    if (index === 0 && INDEX_NAME.test(given)) {
      const message = 'The first column has no name, so it is taken as an index and left out.';
      report({ code: 'index-column', severity: 'info', message });
      continue;
    }
    let name = given || `X${index + 1}`;
    while (given === '' && names.includes(name)) name += '_';
    if (given === '') {
      const message = `Column ${index + 1} has no name, so it is called ${name}.`;
      report({ code: 'unnamed-column', severity: 'warning', message });
    }
    yield [name, raw];
  }
}

function declaredTypes({ options, report }: Context): Map<string, TypeOption> {
  const types = new Map<string, TypeOption>();
  for (const key of TYPE_OPTIONS) {
    for (const name of options[key] ?? []) {
      const type = types.get(name) ?? key;
      types.set(name, type);
      if (type === key) continue;
      const message = `${spell(name)} is declared both ${type} and ${key}, and is taken as ${type}. Take it out of one.`;
      report({ code: 'bad-option', severity: 'warning', message });
    }
  }
  return types;
}

function leftOutNotice(names: readonly string[], reason: string): DataNotice {
  const statement = names.length > 1 ? `are left out: ${reason.replace(/^it/, 'each')}` : `is left out: ${reason}`;
  const remedy = ` To use ${names.length > 1 ? 'one' : 'it'}, name it in the discrete or continuous option.`;
  return {
    code: 'column-left-out',
    severity: 'info',
    message: `${spellList(names)} ${statement}.${reason === EMPTY ? '' : remedy}`,
    fixes: [{ key: 'ignore', value: names.map(spell).join(', ') }],
  };
}

class ColumnTyper {
  readonly typed: TypedColumns = { columns: [], leftOut: new Map() };
  private readonly types: Map<string, TypeOption>;
  private readonly scales: Scale[];
  private readonly marks: MissingMarks;
  private readonly bookkeeping: Set<string>;
  private readonly shared = new SharedNotices();
  private readonly numeric: BoundedColumn[] = [];
  /** The columns that are left out and have no notice yet, by their reason. */
  private readonly unexplained = new Map<string, string[]>();
  /** Discrete columns whose order no option settles. */
  private readonly undeclared: DiscreteColumn[] = [];

  constructor(
    private readonly cells: FileCells,
    private readonly context: Context,
  ) {
    this.types = declaredTypes(context);
    this.scales = givenScales(context.options);
    this.bookkeeping = bookkeepingAmong(cells.names);
    this.marks = missingMarksOf(context.options, cells.names);
  }

  add(name: string, raw: RawColumn): void {
    const ownMarks = this.marks.byColumn.get(name);
    if (ownMarks) raw.readWordsAs((word) => (ownMarks.includes(word) ? NaN : undefined));
    let isExplained = false;
    const request = this.requestFor(name, (notice) => {
      isExplained = true;
      this.context.report(notice);
    });
    const typed = this.describesTheFile(raw, request) ?? typeColumn(raw, request);
    if (typeof typed !== 'string') {
      const column = typed.type === 'discrete' ? this.withOrder(typed, request) : typed;
      this.typed.columns.push(column);
      if (column.type === 'continuous' || column.numbers)
        this.numeric.push({ column, ...raw.boundsWithout(request.missingNumbers) });
      return;
    }
    this.typed.leftOut.set(name, typed);
    if (!isExplained) getOrAdd(this.unexplained, typed, () => []).push(name);
  }

  /** Decides and says what takes all the columns to see. */
  finish(): TypedColumns {
    const { report } = this.context;
    for (const [reason, names] of this.unexplained)
      for (const some of inNotices(names)) report(leftOutNotice(some, reason));
    const isSettled = (name: string): boolean => this.marks.byColumn.has(name) || this.types.get(name) === 'discrete';
    [...this.shared.all, ...missingCodeNotices(this.numeric, isSettled)].forEach(report);
    const wholeNumbers = this.undeclared.filter(({ numbers }) => numbers && numbers.length > 2);
    const { ordered, doubtful } = judgeWholeNumbers(wholeNumbers);
    for (const column of ordered) column.ordered = true;
    const recognised = this.undeclared.filter((column) => column.ordered);
    if (recognised.length > 0) report(orderedNotice(recognised));
    if (doubtful.length > 0) report(doubtfulNotice(doubtful));
    return this.typed;
  }

  private requestFor(name: string, report: ColumnRequest['report']): ColumnRequest {
    const { options, decimal } = this.context;
    const type = this.types.get(name);
    const marks = [...this.marks.everywhere, ...(this.marks.byColumn.get(name) ?? [])];
    return {
      name,
      declared: type === 'ordinal' ? 'discrete' : type,
      wanted: options.columns !== undefined,
      missingNumbers: marks.map((mark) => parseNumber(mark, 'point')).filter((mark) => !Number.isNaN(mark)),
      decimal,
      isOnScale: (words) => withinScale(words, this.scales),
      place: this.cells.place,
      report,
      reportOnce: (topic, wording) => this.shared.add(topic, name, wording),
    };
  }

  /** Why a column is no variable whatever its cells are, if the user has not asked for it. */
  private describesTheFile(raw: RawColumn, { name, declared, wanted }: ColumnRequest): string | undefined {
    if (declared || wanted) return undefined;
    if (this.bookkeeping.has(name)) return "it is the survey tool's own record";
    // The header of a transposed table has become its first column.
    const { columns } = this.cells;
    return this.context.options.transpose && raw === columns[0] && rowLabelsOf(columns)
      ? 'it names the cases'
      : undefined;
  }

  private withOrder(column: DiscreteColumn, request: ColumnRequest): DiscreteColumn {
    const type = this.types.get(column.name);
    if (type === 'discrete') return column;
    const given = withGivenOrder(column, this.scales);
    if (given) return given;
    if (type === 'ordinal') return withDeclaredOrder(column, this.scales, request);
    const judged = column.numbers ? column : withEvidentOrder(column, this.scales, request);
    this.undeclared.push(judged);
    return judged;
  }
}

export function typeColumns(cells: FileCells, context: Context): TypedColumns {
  const { options } = context;
  const typer = new ColumnTyper(cells, context);
  const { leftOut } = typer.typed;
  const ignored = new Set(options.ignore);
  const chosen = options.columns && new Set(options.columns);
  for (const [name, raw] of namedColumns(cells, context)) {
    if (context.takes(name)) continue;
    if (ignored.has(name)) leftOut.set(name, 'the ignore option leaves it out');
    else if (chosen?.has(name) === false) leftOut.set(name, 'the columns option leaves it out');
    else typer.add(name, raw);
  }
  return typer.finish();
}
