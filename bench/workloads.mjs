// The tables and graphs that the benchmark times. Each has its own seed, so the files are the same on every run.

import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

/** A seeded generator (mulberry32) with the few distributions needed here. */
export class Random {
  constructor(seed) {
    this.state = seed >>> 0;
  }

  /** Uniform in [0, 1). */
  next() {
    this.state = (this.state + 0x6d2b79f5) >>> 0;
    let t = this.state;
    t = Math.imul(t ^ (t >>> 15), t | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  }

  between(low, high) {
    return low + (high - low) * this.next();
  }

  /** Uniform over 0, 1, ..., count - 1. */
  index(count) {
    return Math.floor(this.next() * count);
  }

  normal() {
    const radius = Math.sqrt(-2 * Math.log(1 - this.next()));
    return radius * Math.cos(2 * Math.PI * this.next());
  }

  /** A coefficient of either sign, with a magnitude between low and high. */
  weight(low, high) {
    return (this.next() < 0.5 ? -1 : 1) * this.between(low, high);
  }

  shuffled(items) {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.index(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const nameOf = (index) => `X${index + 1}`;

/** Parent lists of a random DAG whose nodes are numbered in causal order. */
export function randomDag(random, variables, degree, maxParents = Infinity) {
  const probability = degree / (variables - 1);
  return range(variables).map((child) => {
    const parents = range(child).filter(() => random.next() < probability);
    return random.shuffled(parents).slice(0, maxParents);
  });
}

/** Standard normal noise plus a weighted sum of columns, scaled to unit variance. */
export function linearColumn(random, rows, terms) {
  const column = Float64Array.from({ length: rows }, () => random.normal());
  for (const { source, weight } of terms) {
    for (let row = 0; row < rows; row++) column[row] += weight * source[row];
  }
  const scale = Math.sqrt(column.reduce((sum, value) => sum + value * value, 0) / rows);
  return column.map((value) => value / scale);
}

/** Columns drawn from a linear Gaussian model, on a random DAG unless one is given. */
export function gaussianColumns(random, { variables, rows, degree, dag = randomDag(random, variables, degree) }) {
  const columns = [];
  for (const parents of dag) {
    const terms = parents.map((p) => ({ source: columns[p], weight: random.weight(0.3, 0.9) }));
    columns.push(linearColumn(random, rows, terms));
  }
  return columns;
}

/**
 * Columns that behave like gene expression. Unobserved factors correlate whole
 * modules of genes and a few observed hubs regulate many genes, so that many
 * edges survive the unconditional tests and the work lies in levels 1 to 3.
 */
function expressionColumns(random, { variables, rows, factors, hubs }) {
  const hidden = range(factors).map(() => linearColumn(random, rows, []));
  const columns = [];
  for (const parents of randomDag(random, variables, 2)) {
    const terms = parents.map((p) => ({ source: columns[p], weight: random.weight(0.3, 0.7) }));
    terms.push({ source: hidden[random.index(factors)], weight: random.weight(0.5, 1.1) });
    if (random.next() < 0.5) {
      terms.push({ source: hidden[random.index(factors)], weight: random.weight(0.2, 0.6) });
    }
    if (columns.length >= hubs && random.next() < 0.6) {
      terms.push({ source: columns[random.index(hubs)], weight: random.weight(0.4, 0.9) });
    }
    columns.push(linearColumn(random, rows, terms));
  }
  return columns;
}

const WORDS = ['north', 'east', 'south', 'west'];

/** The number of rising, uneven cuts that each value passes. */
function cutInto(random, levels, column) {
  const cuts = range(levels - 1).map((cut) => (2.4 * (cut + random.between(0.7, 1.3))) / levels - 1.2);
  return Array.from(column, (value) => cuts.filter((cut) => value > cut).length);
}

/**
 * Half of the columns are measurements, a quarter categories of 2 to 4 words, and a quarter ratings from 1 to 5.
 * A child depends on what is seen of its parents, and on a category by an effect for each level, in no order.
 */
function mixedColumns(random, { variables, rows, degree }) {
  const kinds = random.shuffled(range(variables).map((index) => ['number', 'category', 'number', 'rating'][index % 4]));
  const effects = [];
  return randomDag(random, variables, degree).map((parents, child) => {
    const terms = parents.map((parent) => ({ source: effects[parent], weight: random.weight(0.3, 0.9) }));
    const hidden = linearColumn(random, rows, terms);
    const kind = kinds[child];
    if (kind === 'number') {
      effects.push(hidden);
      return { kind, cells: Array.from(hidden, fiveDecimals) };
    }
    const levels = kind === 'rating' ? 5 : 2 + random.index(3);
    const codes = cutInto(random, levels, hidden);
    const steps = range(levels).map((level) => (2.4 * level) / (levels - 1) - 1.2);
    const effectOfLevel = kind === 'rating' ? steps : random.shuffled(steps);
    effects.push(codes.map((code) => effectOfLevel[code]));
    return { kind, cells: codes.map((code) => (kind === 'rating' ? String(code + 1) : WORDS[code])) };
  });
}

/** Cumulative probabilities of a random, fairly uneven distribution. */
function randomCumulative(random, categories) {
  const weights = range(categories).map(() => 0.05 + random.next() ** 3);
  const total = weights.reduce((sum, weight) => sum + weight);
  let running = 0;
  return weights.map((weight) => {
    running += weight / total;
    return running;
  });
}

/** Columns drawn from a random Bayesian network with 2 to 4 categories a variable. */
export function discreteColumns(random, { variables, rows, degree, dag }) {
  const columns = [];
  const sizes = range(variables).map(() => 2 + random.index(3));
  (dag ?? randomDag(random, variables, degree, 3)).forEach((parents, child) => {
    const configurations = parents.reduce((product, p) => product * sizes[p], 1);
    const table = range(configurations).map(() => randomCumulative(random, sizes[child]));
    const column = new Uint8Array(rows);
    for (let row = 0; row < rows; row++) {
      const cumulative = table[parents.reduce((at, p) => at * sizes[p] + columns[p][row], 0)];
      const draw = random.next();
      while (column[row] < sizes[child] - 1 && draw >= cumulative[column[row]]) column[row]++;
    }
    columns.push(column);
  });
  return columns;
}

/**
 * Edges of a connected chordal graph. Each new node joins a clique: a random
 * earlier node and most of the nodes which that one joined when it arrived.
 */
function chordalEdges(random, { nodes, seedClique, keep }) {
  const joined = range(seedClique).map(range);
  while (joined.length < nodes) {
    const anchor = random.index(joined.length);
    joined.push([anchor, ...joined[anchor].filter(() => random.next() < keep)]);
  }
  const label = random.shuffled(range(nodes));
  return joined.flatMap((clique, node) => clique.map((other) => [label[other], label[node]]));
}

/** Writes the columns in a random order, so that position does not reveal causal order. */
function writeCsv(path, random, columns, format) {
  const shuffled = random.shuffled(columns);
  const file = openSync(path, 'w');
  writeSync(file, `${range(columns.length).map(nameOf).join(',')}\n`);
  for (let row = 0; row < columns[0].length; row++) {
    writeSync(file, `${shuffled.map((column) => format(column[row])).join(',')}\n`);
  }
  closeSync(file);
  return shuffled;
}

/** A model whose `data` line declares the ratings, with its table beside it. */
function writeMixed(path, random, settings) {
  const columns = mixedColumns(random, settings);
  const tablePath = path.replace(/\.causal\.part$/, '.csv');
  const cells = columns.map((column) => column.cells);
  const written = writeCsv(tablePath, random, cells, String);
  const ratings = columns
    .filter(({ kind }) => kind === 'rating')
    .map((column) => nameOf(written.indexOf(column.cells)));
  writeFileSync(path, `data "${basename(tablePath)}" (ordinal = {${ratings.join(', ')}})\n`);
}

function writeEdges(path, edges) {
  writeFileSync(path, edges.map(([a, b]) => `${nameOf(a)} --- ${nameOf(b)}\n`).join(''));
}

/**
 * Another workload with a share of its cells emptied. With `blocks`, each row skips whole runs of columns, as the
 * pages of a survey are skipped.
 */
function writeWithGaps(path, random, { from, share, blocks }) {
  const [head, ...lines] = readFileSync(tableOf(from), 'utf8').trimEnd().split('\n');
  const emptied = lines.map((line) => {
    const cells = line.split(',');
    const count = blocks ?? cells.length;
    const skipped = range(count).map(() => random.next() < share);
    return cells.map((cell, column) => (skipped[Math.floor((column * count) / cells.length)] ? 'NA' : cell)).join(',');
  });
  writeFileSync(path, `${[head, ...emptied].join('\n')}\n`);
}

const table = (makeColumns, format) => (path, random, settings) =>
  writeCsv(path, random, makeColumns(random, settings), format);
const fiveDecimals = (value) => value.toFixed(5);

const gaussian = table(gaussianColumns, fiveDecimals);
const expression = table(expressionColumns, fiveDecimals);
const discrete = table(discreteColumns, String);
const chordal = (path, random, settings) => writeEdges(path, chordalEdges(random, settings));

const gapped = (from, share, blocks) => ({ write: writeWithGaps, seed: 1, from, share, blocks });

const WORKLOADS = {
  g100: { write: gaussian, seed: 1, variables: 100, rows: 10_000, degree: 4 },
  g1000: { write: gaussian, seed: 2, variables: 1000, rows: 1000, degree: 3 },
  dense1600: { write: expression, seed: 3, variables: 1600, rows: 850, factors: 240, hubs: 80 },
  heavy1600: { write: expression, seed: 8, variables: 1600, rows: 5000, factors: 60, hubs: 40 },
  d40: { write: discrete, seed: 4, variables: 40, rows: 200_000, degree: 2.5 },
  d400: { write: discrete, seed: 5, variables: 400, rows: 20_000, degree: 2.5 },
  g10000: { write: gaussian, seed: 9, variables: 10_000, rows: 1000, degree: 3 },
  long100: { write: gaussian, seed: 1, variables: 100, rows: 100_000, degree: 4 },
  factor44: { write: expression, seed: 9, variables: 44, rows: 5000, factors: 1, hubs: 44 },
  d100: { write: discrete, seed: 13, variables: 100, rows: 5000, degree: 2.5 },
  g300: { write: gaussian, seed: 14, variables: 300, rows: 1000, degree: 3 },
  mixed20: { write: writeMixed, seed: 15, variables: 20, rows: 2000, degree: 3 },
  c4000: { write: chordal, seed: 7, nodes: 4000, seedClique: 60, keep: 0.95 },
  mixed40: { write: writeMixed, seed: 12, variables: 40, rows: 5000, degree: 4 },
  g200: { write: gaussian, seed: 11, variables: 200, rows: 5000, degree: 4 },
  'g200-few-gaps': gapped('g200', 0.00001),
  'g200-2-percent': gapped('g200', 0.02),
  'g200-30-percent': gapped('g200', 0.3),
  'g200-blocks': gapped('g200', 0.2, 4),
  'dense1600-few-gaps': gapped('dense1600', 0.00001),
  'dense1600-2-percent': gapped('dense1600', 0.02),
  'long100-2-percent': gapped('long100', 0.02),
  'mixed40-2-percent': gapped('mixed40', 0.02),
  'd400-2-percent': gapped('d400', 0.02),
};

export const FOLDER = join(tmpdir(), 'causal-bench');
mkdirSync(FOLDER, { recursive: true });

/** The path of a workload, which is written when it is first needed. `tenfold` is `rows` or `variables`, if either is to grow. */
export function workload(name, tenfold) {
  const { write, seed, ...settings } = WORKLOADS[name];
  if (tenfold) settings[tenfold] *= 10;
  const stem = tenfold ? `${name}-more-${tenfold}` : name;
  const path = join(FOLDER, stem + (write === chordal || write === writeMixed ? '.causal' : '.csv'));
  if (!existsSync(path)) {
    write(`${path}.part`, new Random(seed), settings);
    renameSync(`${path}.part`, path);
  }
  return path;
}

/** The path of a workload's table, without any model that reads it. */
export function tableOf(name) {
  return workload(name).replace(/\.causal$/, '.csv');
}

/** The lines of a random DAG with three edges for every two nodes. */
export function dagLines(variables) {
  return randomDag(new Random(1), variables, 3).map((parents, child) =>
    parents.length > 0 ? `{${parents.map(nameOf).join(', ')}} -> ${nameOf(child)}` : `node ${nameOf(child)}`,
  );
}

export function scratchFile(name, content) {
  writeFileSync(join(FOLDER, name), content);
  return join(FOLDER, name);
}
