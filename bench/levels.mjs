// How often the tests for mixed tables find a dependence, where there is none and where there is one.
import { execFileSync } from 'node:child_process';
import { CLI, show } from './measure.mjs';
import { Random, range, scratchFile } from './workloads.mjs';

const SAMPLES = 500;
const random = new Random(1);
const noise = () => random.normal();
const cut = (value, cuts) => cuts.filter((bound) => value > bound).length;
const word = (value) => 'abc'[cut(value, [-1, 1])];
const rating = (value) => 1 + cut(value, [-1.5, -0.5, 0.5, 1.5]);
const rare = (levels) => `L${Math.floor(levels * random.next() ** 4)}`;

/** Each draws one row of X, Y and Z, from Z's value. */
const STUDIES = {
  categories: { rows: 1000, draw: (z) => [word(2 * z + noise()), word(2 * z + noise())] },
  ratings: { rows: 1000, isOrdinal: true, draw: (z) => [rating(z + noise()), rating(z + noise())] },
  'one curve': { rows: 500, draw: (z) => [word(2 * z + noise()), z * z + noise()] },
  'two curves': { rows: 500, draw: (z) => [word(z * z - 1 + noise()), z * z + noise()] },
  'rare levels': { rows: 200, draw: () => [rare(20), Math.exp(1.5 * noise())] },
  'dependent ratings': {
    rows: 100,
    isOrdinal: true,
    draw: (_, x = noise()) => [rating(x), rating(0.3 * x + noise())],
  },
};

/** All the samples, side by side in one table. */
function modelOf({ rows, draw, isOrdinal }) {
  const sampleRow = (z = noise()) => [...draw(z), z];
  const names = range(SAMPLES).flatMap((sample) => [`X${sample}`, `Y${sample}`, `Z${sample}`]);
  const lines = [names, ...range(rows).map(() => range(SAMPLES).flatMap(() => sampleRow()))];
  const table = scratchFile('levels.csv', lines.map((cells) => `${cells.join(',')}\n`).join(''));
  const ratings = names.filter((name) => !name.startsWith('Z'));
  const options = isOrdinal ? `(ordinal = {${ratings.join(', ')}})` : '';
  return scratchFile('levels.causal', `data ${JSON.stringify(table)} ${options}\n`);
}

function shareRejected(model, test) {
  const questions = range(SAMPLES).map((sample) => `test X${sample} _||_ Y${sample} | Z${sample} (test = ${test})`);
  const words = [CLI, 'ask', model, ...questions, '--json'];
  const output = execFileSync(process.execPath, words, { encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });
  const answers = output.trim().split('\n');
  return answers.filter((line) => JSON.parse(line).p < 0.05).length / SAMPLES;
}

export function levels() {
  for (const [name, study] of Object.entries(STUDIES)) {
    const model = modelOf(study);
    show(`${name}:`, ...['regression', 'mixed'].flatMap((test) => [test, shareRejected(model, test)]));
  }
}
