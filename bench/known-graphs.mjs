// Tables drawn from known graphs, on which the benchmark counts a search's errors.
import { discreteColumns, gaussianColumns, linearColumn, nameOf, Random, randomDag, range } from './workloads.mjs';

/** Each node takes its parents from the ends of earlier edges, so that a few nodes become hubs. */
function hubDag(random, variables, degree) {
  const ends = [0];
  return range(variables).map((child) => {
    if (child === 0) return [];
    const parents = [...new Set(range(degree / 2).map(() => ends[random.index(ends.length)]))];
    ends.push(child, ...parents);
    return parents;
  });
}

const sparseDag = (random, variables, degree) => randomDag(random, variables, degree, 3);
const asDecimals = (column) => Array.from(column, (value) => value.toFixed(5));
const asWords = (column) => Array.from(column, (level) => 'abcd'[level]);

const gaussian = (random, settings) => gaussianColumns(random, settings).map(asDecimals);
const discrete = (random, settings) => discreteColumns(random, settings).map(asWords);

/** About half of the variables are cut into three levels, and their children see only the level. */
function mixed(random, { dag, rows }) {
  const sources = [];
  return dag.map((parents) => {
    const terms = parents.map((parent) => ({ source: sources[parent], weight: random.weight(0.3, 0.9) }));
    const column = linearColumn(random, rows, terms);
    const isCut = random.next() < 0.5;
    const levels = column.map((value) => Number(value > -0.5) + Number(value > 0.5));
    sources.push(isCut ? levels.map((level) => level - 1) : column);
    return isCut ? asWords(levels) : asDecimals(column);
  });
}

export const KNOWN_GRAPHS = {
  sparse20: { draw: gaussian, shape: randomDag, variables: 20, degree: 3, rows: 1000, tables: 3 },
  sparse60: { draw: gaussian, shape: randomDag, variables: 60, degree: 4, rows: 1000, tables: 3 },
  dense60: { draw: gaussian, shape: randomDag, variables: 60, degree: 8, rows: 1000, tables: 3 },
  hubs50: { draw: gaussian, shape: hubDag, variables: 50, degree: 4, rows: 1000, tables: 3 },
  short100: { draw: gaussian, shape: randomDag, variables: 100, degree: 4, rows: 200, tables: 3 },
  wide500: { draw: gaussian, shape: randomDag, variables: 500, degree: 4, rows: 1000, tables: 1 },
  mixed40: { draw: mixed, shape: randomDag, variables: 40, degree: 4, rows: 1000, tables: 3 },
  discrete40: { draw: discrete, shape: sparseDag, variables: 40, degree: 3, rows: 5000, tables: 3 },
};

/** A table's text and its true edges. The names are shuffled, so that they do not reveal the causal order. */
export function drawTable({ draw, shape, variables, degree, rows }, seed) {
  const random = new Random(seed);
  const dag = shape(random, variables, degree);
  const columns = draw(random, { dag, variables, rows });
  const names = random.shuffled(range(variables)).map(nameOf);
  const lines = [names, ...range(rows).map((row) => columns.map((column) => column[row]))];
  return {
    csv: lines.map((cells) => `${cells.join(',')}\n`).join(''),
    edges: dag.flatMap((parents, child) => parents.map((parent) => `${names[parent]} -> ${names[child]}`)),
  };
}
