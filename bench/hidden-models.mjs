// Tables drawn from known graphs of which some nodes are hidden, and what is true of the rest.
import { discreteColumns, gaussianColumns, nameOf, Random, randomDag, range } from './workloads.mjs';

const measurements = (random, settings) =>
  gaussianColumns(random, settings).map((column) => Array.from(column, (value) => value.toFixed(5)));
const categories = (random, settings) =>
  discreteColumns(random, settings).map((column) => Array.from(column, (level) => 'abcd'[level]));

/** `variables` are seen, and `degree` is that of the DAG among them. */
export const HIDDEN_MODELS = {
  small: { draw: measurements, variables: 10, hidden: 2, degree: 2, rows: 1000, tables: 20 },
  short: { draw: measurements, variables: 20, hidden: 4, degree: 2, rows: 200, tables: 10 },
  sparse: { draw: measurements, variables: 20, hidden: 4, degree: 2, rows: 2000, tables: 10 },
  long: { draw: measurements, variables: 20, hidden: 4, degree: 2, rows: 20_000, tables: 5 },
  dense: { draw: measurements, variables: 20, hidden: 4, degree: 4, rows: 2000, tables: 5 },
  wide: { draw: measurements, variables: 50, hidden: 10, degree: 2, rows: 1000, tables: 2 },
  discrete: { draw: categories, variables: 20, hidden: 4, degree: 2, rows: 5000, tables: 5, mostParents: 3 },
};

/** The hidden nodes come first. Each is a cause of two or three seen ones. */
function confoundedDag(random, { variables, hidden, degree, mostParents }) {
  const seen = randomDag(random, variables, degree, mostParents).map((parents) => parents.map((node) => node + hidden));
  for (const cause of range(hidden))
    for (const child of random.shuffled(range(variables)).slice(0, 2 + random.index(2))) seen[child].push(cause);
  return [...range(hidden).map(() => []), ...seen];
}

/** The table's text, the model's text, and whether one column is a cause of another, directly or not. */
export function drawHidden(settings, seed) {
  const { draw, variables, hidden, rows } = settings;
  const random = new Random(seed);
  const dag = confoundedDag(random, settings);
  const columns = draw(random, { dag, variables: dag.length, rows }).slice(hidden);
  const names = [...range(hidden).map((node) => `L${node + 1}`), ...random.shuffled(range(variables)).map(nameOf)];
  const causes = new Map();
  for (const [child, parents] of dag.entries())
    causes.set(names[child], new Set(parents.flatMap((parent) => [names[parent], ...causes.get(names[parent])])));
  const lines = [names.slice(hidden), ...range(rows).map((row) => columns.map((column) => column[row]))];
  const statements = names.map((name, node) => `${node < hidden ? 'latent' : 'node'} ${name}`);
  const edges = dag.flatMap((parents, child) => parents.map((parent) => `${names[parent]} -> ${names[child]}`));
  return {
    csv: lines.map((cells) => `${cells.join(',')}\n`).join(''),
    model: [...statements, ...edges].join('\n'),
    isCause: (from, to) => causes.get(to).has(from),
  };
}
