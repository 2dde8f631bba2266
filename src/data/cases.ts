import { isMissing, type Table, type Timeline } from './table';

/** Netica's name for the column of weights. */
export const WEIGHT_COLUMN = 'NumCases';

/** Rows of text, as a case file or a table gives them. */
export interface Cases {
  names: readonly string[];
  rows: number;
  /** Nothing if the value is missing. */
  cell(row: number, column: number): string | undefined;
  timeline?(): Timeline;
}

export function casesOfTable({ rows, columns }: Table): Cases {
  return {
    names: columns.map(({ name }) => name),
    rows,
    cell(row, index) {
      const column = columns[index];
      if (isMissing(column, row)) return undefined;
      return column.type === 'continuous' ? String(column.values[row]) : column.levels[column.codes[row]];
    },
  };
}
