// What a row stands for: how many cases, of which unit, and at what time.
import { spell } from '../../base/names';
import { closest, didYouMean } from '../../base/wording';
import { gapNotices } from '../gaps';
import type { DataNotice } from '../notice';
import { type DataOptions, ROW_KEYS } from '../options';
import type { Column, Dataset, Table, Timeline } from '../table';
import { countColumnOf, countHints, expansionOf, isGivenAType, rowLabelsOf } from './counts';
import { cellReader, type FileCells, pickedCells } from './file-cells';
import { type Labels, labelsOf, readerOfColumn } from './labels';
import { dependenceNotices, readTime, unitColumn } from './panel';
import { isNamedAsUnitOrTime, type ReadableColumn, surveyedTimeline } from './row-order';

export interface ReadingOptions extends DataOptions {
  /** Gives each row of the file once, with its count as a column. No user sets it. */
  asWritten?: boolean;
}

function optionNotices(names: readonly string[], options: DataOptions): DataNotice[] {
  return ROW_KEYS.flatMap((key): DataNotice[] => {
    const name = options[key];
    if (name === undefined) return [];
    if (!names.includes(name)) {
      const meant = closest(name, names);
      const message = `The ${key} option names ${spell(name)}, which is no column.${didYouMean(meant && spell(meant))}`;
      return [{ code: 'unknown-column', severity: 'error', message }];
    }
    const first = ROW_KEYS.find((other) => options[other] === name);
    const message = `${spell(name)} cannot be both the ${first} and the ${key}. Take out one of these options.`;
    return first === key ? [] : [{ code: 'bad-option', severity: 'error', message }];
  });
}

/** It is made before the columns have types, so that counted rows get the types of the expanded table. */
export class RowMeaning {
  /** Each row as often as it occurs. */
  readonly cells: FileCells;
  private readonly counts: Dataset['counts'];
  private readonly unit: Labels | undefined;
  private readonly timeline: Timeline | undefined;
  /** The unit and the time, where no option makes variables of them. */
  private readonly rowColumns: Column[] = [];
  /** The columns that describe the rows, each with what it says. */
  private readonly reasons = new Map<string, string>();
  private readonly notices: DataNotice[];

  constructor(
    written: FileCells,
    private readonly options: ReadingOptions,
  ) {
    this.notices = optionNotices(written.names, options);
    this.counts = this.readCounts(written);
    this.cells = this.counts?.origins ? pickedCells(written, this.counts.origins) : written;
    this.unit = this.readUnit();
    this.timeline = this.readTimeline();
  }

  private readCounts(written: FileCells): Dataset['counts'] {
    const column = countColumnOf(written.names, this.options);
    if (column === undefined) return undefined;
    if (this.options.asWritten) return { column };
    const { origins, notices } = expansionOf(written, column, this.options);
    this.notices.push(...notices);
    for (const label of rowLabelsOf(written, this.options)) this.reasons.set(label, 'it labels the rows of the file');
    this.reasons.set(column, 'it says how often each row occurs');
    return { column, origins };
  }

  private labelsIn(name: string | undefined): Labels | undefined {
    const { names, columns, rows } = this.cells;
    if (name === undefined || !names.includes(name)) return undefined;
    return labelsOf(name, cellReader(columns[names.indexOf(name)], this.options), rows);
  }

  private setAside(name: string, reason: string, column: Column | undefined): void {
    const { columns, ignore } = this.options;
    if (isGivenAType(name, this.options) || columns?.includes(name)) return;
    this.reasons.set(name, reason);
    if (column && !columns && !ignore?.includes(name)) this.rowColumns.push(column);
  }

  private readUnit(): Labels | undefined {
    const unit = this.labelsIn(this.options.unit);
    if (!unit) return undefined;
    this.setAside(unit.name, 'it says which unit each row is of', unitColumn(unit));
    this.notices.push(...dependenceNotices(unit));
    return unit;
  }

  private readTimeline(): Timeline | undefined {
    const time = this.labelsIn(this.options.time);
    if (!time || time.name === this.unit?.name) return undefined;
    const { timeline, column, error } = readTime(this.unit, time, this.cells);
    this.setAside(time.name, 'it says when each row was measured', column);
    if (error) this.notices.push(error);
    return timeline;
  }

  /** Whether the column describes the rows, and so is not to be typed as a variable. */
  takes(name: string): boolean {
    return this.reasons.has(name);
  }

  /** The variables, and those of the other columns that may hold units or times. */
  private columnsToSurvey({ columns }: Table): ReadableColumn[] {
    const typed = new Map(columns.map((column) => [column.name, column]));
    return this.cells.names.flatMap((name, index) => {
      const [column, raw] = [typed.get(name), this.cells.columns[index]];
      if (name === '' || this.takes(name) || name === this.unit?.name) return [];
      if (column) return { name, cellAt: readerOfColumn(column) };
      return raw.wordCodes || isNamedAsUnitOrTime(name) ? { name, cellAt: cellReader(raw, this.options) } : [];
    });
  }

  /** `typed` holds the other columns of `cells`. */
  addTo(typed: Dataset & { data: Table }): Dataset {
    const { counts, options, unit, rowColumns } = this;
    const { rows, columns } = typed.data;
    const [leftOut, unsearchable] = [new Map(typed.leftOut), new Map(typed.unsearchable)];
    for (const [name, reason] of this.reasons)
      (rowColumns.some((column) => column.name === name) ? unsearchable : leftOut).set(name, reason);
    const named = new Set(options.columns);
    const searchable = columns.filter(({ name }) => !unsearchable.has(name));
    const hints = [...(counts ? [] : countHints(typed.data, options)), ...gapNotices(searchable, rows, named)];
    return {
      ...typed,
      data: { ...typed.data, columns: [...columns, ...rowColumns], ...(unit && { units: unit.codes }) },
      leftOut,
      unsearchable,
      notices: [...this.notices, ...typed.notices, ...hints],
      counts,
      rowColumns: rowColumns.map(({ name }) => name),
      named,
      timeline: lazyTimeline(this.timeline, this.columnsToSurvey(typed.data), rows, unit),
    };
  }
}

/** Apart from the class, so that it does not hold on to all the cells of the file. */
function lazyTimeline(
  declared: Timeline | undefined,
  columns: readonly ReadableColumn[],
  rows: number,
  unit: Labels | undefined,
): () => Timeline {
  let timeline = declared;
  return () => {
    timeline ??= surveyedTimeline(columns, rows, unit);
    return timeline;
  };
}
