// The rows and the columns of numbers that a regression sees.
import { ascending, range } from '../base/collections';
import { byName, splitLag } from '../base/names';
import { laggedTable } from './lagged';
import { momentsOf } from './regression';
import {
  type Column,
  type ContinuousColumn,
  categoriesOf,
  completeRows,
  type Data,
  type Dataset,
  type DiscreteColumn,
  type Moments,
  numbersOf,
  recode,
  type Table,
  withRows,
} from './table';

/** A measurement, or the indicator of one level of a category. */
export interface Term {
  name: string;
  level?: string;
}

/** The term's name among the columns of `Design.moments`. */
export function termKey({ name, level }: Term): string {
  return level === undefined ? name : `${name}\0${level}`;
}

function withLags(table: Table, names: readonly string[], timeline: Dataset['timeline']): Table {
  const lagged = names.map(splitLag);
  const bases = new Set(lagged.map(({ base }) => base));
  const lags = new Set([0, ...lagged.map(({ lag }) => lag)]);
  const own = { ...table, columns: table.columns.filter(({ name }) => bases.has(name)) };
  if (lags.size === 1) return own;
  const all = laggedTable(own, [...lags].sort(ascending), timeline?.().series);
  return { ...all, columns: all.columns.filter(({ name }) => names.includes(name)) };
}

function withoutWeightless(table: Table, weighing: readonly string[]): Table {
  const weights = table.columns.filter(({ name }) => weighing.includes(name)).map(numbersOf);
  if (!weights.some((values) => values?.includes(0))) return table;
  const kept = range(table.rows).filter((row) => weights.every((values) => values?.[row] !== 0));
  return withRows(table, kept);
}

/** Baselines, signs and the codes in equations follow the order of the levels, so they must not hang on a guess. */
function withoutGuessedOrder(column: Column): Column {
  if (column.type === 'continuous' || !column.isOrderGuessed) return column;
  const { name, levels, missing } = column;
  const order = range(levels.length).sort((a, b) => byName(levels[a], levels[b]));
  const codes = column.codes.slice();
  recode(codes, order);
  return { type: 'discrete', name, levels: order.map((code) => levels[code]), codes, missing };
}

/** Columns of words are categories, and so are those that are declared to be. Other numbers are measurements. */
export class Design {
  /** The rows that have every value. */
  readonly data: Data;
  /** How many rows lacked a value, and how many each column lacked. */
  readonly dropped: number = 0;
  readonly gaps: { name: string; missing: number }[] = [];
  private readonly columns = new Map<string, Column>();
  private readonly asLevels = new Map<string, DiscreteColumn | undefined>();

  /**
   * `names` may have lags, and `declared` lists the columns that were declared discrete. A row in which one of the
   * `weighing` columns is 0 is left out, and does not count as dropped.
   */
  constructor(
    { data, timeline }: Pick<Dataset, 'data' | 'timeline'>,
    names: readonly string[],
    private readonly declared: readonly string[],
    weighing: readonly string[] = [],
  ) {
    this.data = data;
    if (data.kind === 'matrix') return;
    const table = withoutWeightless(withLags(data, [...names, ...weighing], timeline), weighing);
    const complete = withRows(table, completeRows(table.columns, table.rows));
    this.data = complete;
    this.dropped = table.rows - complete.rows;
    this.gaps = table.columns.filter(({ missing }) => missing > 0).map(({ name, missing }) => ({ name, missing }));
    this.gaps.sort((a, b) => b.missing - a.missing);
    for (const column of complete.columns) this.columns.set(column.name, withoutGuessedOrder(column));
  }

  /** The column if it has few values, whether or not it is taken as a category. */
  discrete(name: string): DiscreteColumn | undefined {
    const column = this.columns.get(name);
    return column?.type === 'discrete' ? column : undefined;
  }

  /** Any column as categories, unless it has too many values. */
  levelled(name: string): DiscreteColumn | undefined {
    const column = this.columns.get(name);
    if (column && !this.asLevels.has(name)) this.asLevels.set(name, categoriesOf(column));
    return this.asLevels.get(name);
  }

  isTwoValued(name: string): boolean {
    return this.levelled(name)?.levels.length === 2;
  }

  /** The column if it is a category. It has only the levels that occur in the complete rows. */
  category(name: string): DiscreteColumn | undefined {
    const column = this.discrete(name);
    return column && (!column.numbers || this.declared.includes(splitLag(name).base)) ? column : undefined;
  }

  /** A category has a term for each level but its baseline, which by default is the first. */
  termsOf(name: string, baseline?: string): Term[] {
    const levels = this.category(name)?.levels;
    if (!levels) return [{ name }];
    return levels.filter((level) => level !== (baseline ?? levels[0])).map((level) => ({ name, level }));
  }

  /** Only for a table. */
  valuesOf({ name, level }: Term): Float64Array {
    const column = this.columns.get(name);
    const numbers = column && level === undefined ? numbersOf(column) : undefined;
    if (numbers) return numbers;
    const { levels = [], codes = [] } = this.levelled(name) ?? {};
    const code = levels.indexOf(level ?? '');
    return new Float64Array(codes).map((each) => Number(each === code));
  }

  moments(terms: readonly Term[]): Moments & { means?: number[] } {
    if (this.data.kind === 'matrix') return this.data;
    const columns = terms.map(
      (term): ContinuousColumn => ({
        type: 'continuous',
        name: termKey(term),
        values: this.valuesOf(term),
        missing: 0,
      }),
    );
    return momentsOf({ kind: 'table', rows: this.data.rows, columns });
  }
}
