import { range } from '../base/collections';
import { laggedName } from '../base/names';
import { pickRows, type Table } from './table';

/** Each column at each lag. The first `lags` rows have no past, and give no row of their own. */
export function laggedTable(table: Table, lags: number): Table {
  const rows = Math.max(0, table.rows - lags);
  const columns = range(lags + 1).flatMap((lag) => {
    const earlier = Int32Array.from({ length: rows }, (_, row) => row + lags - lag);
    return table.columns.map((column) => ({ ...pickRows(column, earlier), name: laggedName(column.name, lag) }));
  });
  return { kind: 'table', rows, columns };
}
