// Models in which X and Y are independent given some columns Z, and models in which they are not.
import { range } from './workloads.mjs';

/** Each has a spread near 1 on a standard normal. A correlation cannot see the first three. */
export const CURVES = [
  (z) => (z * z - 1) / Math.SQRT2,
  (z) => 1.66 * (Math.abs(z) - 0.8),
  (z) => 2 * (Math.cos(1.2 * z) - 0.49),
  (z) => 1.45 * Math.tanh(1.5 * z),
  (z) => 1.4 * Math.sin(2 * z),
];

const pooled = (values) => values.reduce((sum, value) => sum + value, 0) / Math.sqrt(values.length || 1);
const cut = (value, cuts) => cuts.filter((bound) => value > bound).length;
const rating = (value) => cut(value, [-1.5, -0.5, 0.5, 1.5]);
const both = (draw) => (row) => [draw(row), draw(row)];

/**
 * `draw` gives X and Y from a row's `z`, their scaled sum `line`, that of their `curves`, and a source of normal `noise`.
 * `given` makes a column of Z from a normal value of its own and one that the row shares.
 */
export const INDEPENDENT = {
  'straight lines': { draw: both(({ line, noise }) => line + noise()) },
  'added curves': { draw: both(({ curves, noise }) => curves + noise()) },
  'correlated Z': {
    given: (own, shared) => pooled([own, shared]),
    draw: both(({ curves, noise }) => curves + noise()),
  },
  interaction: { draw: both(({ z: [first = 0, ...rest], noise }) => Math.tanh(first * pooled(rest)) + noise()) },
  'distorted afterwards': { draw: ({ curves, noise }) => [Math.exp(curves + noise()), Math.abs(curves + noise())] },
  'changing spread': { draw: both(({ line, noise }) => Math.exp(line / 2) * noise()) },
  'heavy tails': { draw: both(({ curves, noise }) => curves + noise() / noise()) },
  ratings: { given: rating, draw: both(({ z, noise }) => rating(pooled(z.map((value) => value - 2)) + noise())) },
  'two values': {
    given: (own) => Number(own > 0),
    draw: both(({ z, noise }) => Number(pooled(z.map((value) => 2 * value - 1)) > noise())),
  },
  'rare events': { draw: both(({ line, noise }) => Number(line + noise() > 2.3)) },
  categories: { categories: 2, draw: both(({ curves, noise }) => cut(curves + noise(), [-1, 0, 1])) },
  'half zeros': {
    given: (own) => Math.max(0, own),
    draw: both(({ z, noise }) => Math.max(0, pooled(z.map((value) => value + Math.sign(value) - 0.9)) + noise())),
  },
  'lines, little noise': { draw: both(({ line, noise }) => line + 0.2 * noise()) },
  'curves, little noise': { draw: both(({ curves, noise }) => curves + 0.3 * noise()) },
};

const dependent = (effect) => ({
  draw({ line, noise }) {
    const own = noise();
    return [line / 2 + own, line + effect(own, noise())];
  },
});

export const DEPENDENT = {
  line: dependent((own, noise) => 0.2 * own + noise),
  U: dependent((own, noise) => 0.2 * own * own + noise),
  wave: dependent((own, noise) => 0.5 * Math.cos(2 * own) + noise),
  spread: dependent((own, noise) => Math.exp(0.25 * own) * noise),
};

/** The columns X, Y and then Z. */
export function sampleOf({ draw, given = (own) => own }, rows, setSize, random) {
  const noise = () => random.normal();
  const shapes = range(setSize).map(() => CURVES[random.index(CURVES.length)]);
  const columns = range(2 + setSize).map(() => new Float64Array(rows));
  for (let row = 0; row < rows; row++) {
    const shared = noise();
    const z = shapes.map(() => given(noise(), shared));
    const curves = pooled(z.map((value, index) => shapes[index](value)));
    for (const [index, value] of [...draw({ z, line: pooled(z), curves, noise }), ...z].entries())
      columns[index][row] = value;
  }
  return columns;
}
