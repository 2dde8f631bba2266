import { range } from '../../src/base/collections';
import { topologicalOrder } from '../../src/graph/cycles';

/** Rows from a linear Gaussian model on a DAG, with the names first. */
export function linearRows(random, dag, rows) {
  const weights = range(dag.size).map((node) =>
    dag.parents(node).map((parent) => [parent, (0.3 + 0.5 * random.uniform()) * (random.uniform() < 0.5 ? -1 : 1)]),
  );
  const order = topologicalOrder(dag);
  const body = range(rows).map(() => {
    const row = [];
    for (const node of order)
      row[node] = weights[node].reduce((sum, [parent, weight]) => sum + weight * row[parent], random.normal());
    return row.map((value) => Number(value.toFixed(4)));
  });
  return [[...dag.names], ...body];
}

/** The chosen columns cut into two to four levels. */
export function discretized([names, ...body], chosen = () => true, label = (level) => level) {
  const cuts = (column) => [[0], [-0.6, 0.6], [-1, 0, 1]][column % 3];
  return [
    names,
    ...body.map((row) =>
      row.map((value, column) => (chosen(column) ? label(cuts(column).filter((cut) => value > cut).length) : value)),
    ),
  ];
}

export function csv(rows, separator = ',', lineEnd = '\n') {
  return rows.map((row) => row.join(separator) + lineEnd).join('');
}

export function withColumns(rows, order) {
  return rows.map((row) => order.map((column) => row[column]));
}

const EQUAL = range(60).map((index) => `v${index}`);
/** No set separates any pair of these variables, so a search without a depth never ends. */
export const ENDLESS = {
  csv: csv([EQUAL, ...EQUAL.map((row) => EQUAL.map((column) => (row === column ? 1 : 0.5)))]),
  options: '(kind = correlation, rows = 100000000)',
};
