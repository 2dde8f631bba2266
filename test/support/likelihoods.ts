// The regression test the slow, obvious way: dense designs, and derivatives by differences.
import { range } from '../../src/base/collections';
import { chiSquareTail } from '../../src/numeric/tails';
import { residuals } from './statistics';

const STEP = 1e-4;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const dot = (a, b) => sum(a.map((value, index) => value * b[index]));
const levelsOf = (values) => [...new Set(values)].sort();
const dummies = (values) =>
  levelsOf(values)
    .slice(1)
    .map((level) => values.map((value) => Number(value === level)));

function solve(matrix, right) {
  const rows = matrix.map((row, index) => [...row, right[index]]);
  rows.forEach((pivot, index) => {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[index] / pivot[index];
      for (let column = 0; column < row.length; column++) row[column] -= factor * pivot[column];
    }
  });
  return rows.map((row, index) => row.at(-1) / row[index]);
}

/** A model has, for each row, some linear predictors (each a list of multipliers) and the log-likelihood of those. */
function multinomial(codes, levels, columns) {
  const rows = codes.map((code, row) => {
    const terms = [1, ...columns.map((column) => column[row])];
    return {
      predictors: range(levels - 1).map((level) =>
        terms.flatMap((term) => range(levels - 1).map((other) => (other === level ? term : 0))),
      ),
      value: (odds) => [0, ...odds][code] - Math.log(1 + sum(odds.map(Math.exp))),
    };
  });
  return { rows, start: rows[0].predictors[0].map(() => 0) };
}

function ordinal(codes, levels, columns) {
  const below = (logit) => 1 / (1 + Math.exp(-logit));
  const rows = codes.map((code, row) => ({
    predictors: [code - 1, code].map((cut) => [
      ...range(levels - 1).map((other) => Number(other === cut)),
      ...columns.map((column) => -column[row]),
    ]),
    value: ([lower, upper]) => Math.log((code === levels - 1 ? 1 : below(upper)) - (code === 0 ? 0 : below(lower))),
  }));
  return { rows, start: [...range(levels - 1).map((cut) => cut - levels / 2 + 1), ...columns.map(() => 0)] };
}

function newton({ rows }, weights) {
  const gradient = weights.map(() => 0);
  const information = weights.map(() => weights.map(() => 0));
  let likelihood = 0;
  for (const { predictors, value } of rows) {
    const centre = predictors.map((multipliers) => dot(multipliers, weights));
    const at = (a, by, b, and) => value(centre.map((odds, index) => odds + (index === a) * by + (index === b) * and));
    likelihood += value(centre);
    predictors.forEach((left, a) => {
      const slope = (at(a, STEP, a, 0) - at(a, -STEP, a, 0)) / (2 * STEP);
      for (let i = 0; i < left.length; i++) gradient[i] += slope * left[i];
      predictors.forEach((right, b) => {
        const corners = at(a, STEP, b, STEP) - at(a, STEP, b, -STEP) - at(a, -STEP, b, STEP) + at(a, -STEP, b, -STEP);
        for (let i = 0; i < left.length; i++)
          for (let j = 0; left[i] !== 0 && j < right.length; j++)
            information[i][j] -= (corners / (4 * STEP ** 2)) * left[i] * right[j];
      });
    });
  }
  const step = solve(information, gradient);
  return { likelihood, gain: dot(step, gradient), next: weights.map((weight, index) => weight + step[index]) };
}

function maximum(model) {
  let point = { next: model.start, gain: 1 };
  while (point.gain > 1e-9) point = newton(model, point.next);
  return point;
}

function givenTerms(given, rows) {
  const categories = given.filter(({ type }) => type !== 'measured').map(({ values }) => values);
  const joint = categories.reduce((product, values) => product * levelsOf(values).length, 1);
  const crossed = range(rows).map((row) => categories.map((values) => values[row]).join());
  const factors = joint <= Math.min(32, Math.floor(rows / 20)) ? [crossed] : categories;
  return [...factors.flatMap(dummies), ...given.filter(({ type }) => type === 'measured').map(({ values }) => values)];
}

/** `least` is the statistic with the likelihood ratio in place of the score, if that is smaller. */
function directed(response, tested, given) {
  const rows = response.values.length;
  const known = givenTerms(given, rows);
  const added = tested.type === 'unordered' ? dummies(tested.values) : [tested.values];
  if (response.type === 'measured') {
    const [before, after] = [known, [...known, ...added]].map((terms) => residuals([response.values], terms)[0]);
    const statistic = (rows - known.length - 2 - added.length / 2) * Math.log(dot(before, before) / dot(after, after));
    return { statistic, least: statistic, df: added.length };
  }
  const levels = levelsOf(response.values);
  const codes = response.values.map((value) => levels.indexOf(value));
  const modelOf = response.type === 'ordered' ? ordinal : multinomial;
  const [small, large] = [known, [...known, ...added]].map((terms) => modelOf(codes, levels.length, terms));
  const without = maximum(small);
  const padded = large.start.map((_, index) => without.next[index] ?? 0);
  const score = newton(large, padded).gain;
  const ratio = 2 * (maximum(large).likelihood - without.likelihood);
  const share = 1 - (known.length + 1) / rows;
  return { statistic: share * score, least: share * Math.min(score, ratio), df: padded.length - small.start.length };
}

/** Each column is `{ type, values }`, with no gaps. The p-value lies between the two that are given. */
export function slowRegression(x, y, given) {
  const both = [directed(x, y, given), directed(y, x, given)];
  const largest = (key) => Math.max(...both.map((test) => chiSquareTail(test[key], test.df)));
  return { df: both[0].df, byScore: largest('statistic'), byEither: largest('least') };
}
