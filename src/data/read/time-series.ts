// Dated rows that follow from each other. Two series that drift are correlated whatever their causes (Yule 1926).
import { spell, spellList } from '../../base/names';
import type { DataNotice } from '../notice';
import type { DataOptions } from '../options';
import type { Table } from '../table';
import { DATES } from './identifiers';

const FEWEST_ROWS = 30;
const ROWS_JUDGED = 2000;
/** Between two such columns, a test at 0.05 finds a false edge about one time in eight. */
const STRONG = 0.5;

/** The correlation of each value with the one before it. */
function serialCorrelation(all: Float64Array): number {
  const values = all.subarray(0, ROWS_JUDGED).filter((value) => !Number.isNaN(value));
  if (values.length < FEWEST_ROWS) return 0;
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  let products = 0;
  let squares = 0;
  for (let row = 0; row < values.length; row++) {
    squares += (values[row] - mean) ** 2;
    if (row > 0) products += (values[row] - mean) * (values[row - 1] - mean);
  }
  return products / squares;
}

export function timeSeriesNotices(
  { columns }: Table,
  leftOut: ReadonlyMap<string, string>,
  options: DataOptions,
): DataNotice[] {
  const dates = [...leftOut.keys()].find((name) => leftOut.get(name) === DATES);
  if (dates === undefined || options.time !== undefined) return [];
  const drifting = columns.filter(
    (column) => column.type === 'continuous' && serialCorrelation(column.values) > STRONG,
  );
  if (drifting.length < 2) return [];
  const value = spell(dates);
  return [
    {
      code: 'assumed',
      severity: 'warning',
      message: `The rows seem to be a time series: in ${spellList(drifting.map(({ name }) => name))}, each is like the one before. Tests take rows as independent, so shared trends can show as edges. Add time = ${value}, and give the search lags.`,
      fixes: [
        { key: 'time', value },
        { key: 'ignore', value },
      ],
    },
  ];
}
