// The nonlinear test the slow, obvious way: whole columns, Gram and Schmidt's method, and every matrix in full.
import { range } from '../../src/base/collections';
import { gammaUpperTail } from '../../src/numeric/gamma';
import { normalCritical } from '../../src/numeric/tails';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const times = (a, b) => a.map((value, row) => value * b[row]);
const scaled = (values, factor) => values.map((value) => value * factor);
const meanProduct = (a, b) => sum(times(a, b)) / a.length;

function without(values, units) {
  return units.reduce((rest, unit) => {
    const slope = meanProduct(rest, unit);
    return rest.map((value, row) => value - slope * unit[row]);
  }, values);
}

function orthonormal(functions) {
  const units = [];
  for (const values of functions) {
    const rest = without(without(values, units), units);
    if (meanProduct(rest, rest) > 1e-16) units.push(scaled(rest, meanProduct(rest, rest) ** -0.5));
  }
  return units;
}

/** The ridge is a row of its own for each term. */
function ridgeResiduals(responses, terms) {
  const rows = terms[0].length;
  const extended = (values, own?) => [
    ...values,
    ...terms.map((_, term) => (term === own ? Math.sqrt(1e-8 * rows) : 0)),
  ];
  const units = orthonormal(terms.map(extended));
  return responses.map((values) => without(extended(values), units).slice(0, rows));
}

const powers = (values, degree) => range(degree + 1).map((power) => values.map((value) => value ** power));
const chebyshev = (values, degree) =>
  range(degree + 1).map((j) => values.map((value) => Math.cos(j * Math.acos(value))));

/** A column of words has no order. */
function functionsOf(column, degree) {
  const countOf = (level) => column.filter((value) => value === level).length;
  const levels = [...new Set(column)].sort((a, b) => countOf(b) - countOf(a));
  const isWords = typeof column[0] === 'string';
  const numbers = isWords ? column.map((value) => levels.indexOf(value)) : column;
  const shares = numbers.map((own) => sum(numbers.map((other) => (Math.sign(own - other) + 1) / 2)) / column.length);
  const scores = shares.map((share) => -normalCritical(2 * share));
  if (isWords) {
    const indicators = levels.map((level) => column.map((value) => Number(value === level)));
    const contrasts = orthonormal([column.map(() => 1), ...indicators]).slice(1);
    return { scores, tested: contrasts.slice(0, 7), given: contrasts };
  }
  const waves = orthonormal(range(5).map((j) => shares.map((share) => Math.cos(Math.PI * j * share)))).slice(1);
  const given = orthonormal(
    powers(
      scores.map((score) => Math.tanh(score / 2.5)),
      degree,
    ),
  ).slice(1);
  return { scores, tested: waves.map((wave, index) => scaled(wave, (index + 1) ** -0.5)), given };
}

function termsOf(families, rows) {
  const choices = families.reduce(
    (earlier, functions) => earlier.flatMap((choice) => range(functions.length + 1).map((own) => [...choice, own])),
    [[]],
  );
  const isProduct = (choice) => choice.filter(Boolean).length > 1;
  const roughness = (choice) => choice.reduce((product, own) => product * (own + 1), 1);
  const ladder = choices
    .filter(isProduct)
    .map(roughness)
    .sort((a, b) => a - b);
  const tooRough = ladder[Math.floor(Math.min(1.5 * Math.sqrt(rows), rows / 8))] ?? Infinity;
  const valuesOf = (choice) =>
    choice.reduce(
      (values, own, member) => (own ? times(values, families[member][own - 1]) : values),
      Array(rows).fill(1),
    );
  return choices.filter((choice) => !isProduct(choice) || roughness(choice) < tooRough).map(valuesOf);
}

function tailOf(statistic, moments) {
  const squared = moments.map((row) => moments.map((column) => sum(times(row, column))));
  const trace = (matrix) => sum(matrix.map((row, index) => row[index]));
  const [second, third] = [trace(squared), sum(times(squared.flat(), moments.flat()))];
  const df = second ** 3 / third ** 2;
  return gammaUpperTail(df / 2, Math.max(1e-9, (statistic - trace(moments)) * Math.sqrt(df / second) + df) / 2);
}

export function slowNonlinearP(x, y, set) {
  const rows = x.length;
  const degree = Math.min(Math.round(1.75 * rows ** 0.25), Math.floor(rows / (4 * set.length)));
  const indexDegree = Math.min(Math.round(2 * rows ** 0.25) + 3, Math.ceil(rows / 10));
  const terms = termsOf(
    set.map((column) => functionsOf(column, degree).given),
    rows,
  );
  const [ofX, ofY] = [x, y].map((column) => {
    const { scores, tested } = functionsOf(column, 0);
    const restored = (rest, own) =>
      scaled(rest, (meanProduct(rest, rest) / meanProduct(tested[own], tested[own]) + 0.02) ** -0.5);
    if (set.length === 0) return tested.map(restored);
    const [rest] = ridgeResiduals([scores], terms);
    const index = scores.map((score, row) => score - rest[row] - sum(scores) / rows);
    const variance = meanProduct(index, index);
    const squeezed = index.map((value) => value / Math.sqrt(value ** 2 + 2.5 * variance));
    return ridgeResiduals(ridgeResiduals(tested, chebyshev(squeezed, indexDegree)), terms).map(restored);
  });
  const pairs = ofX.flatMap((a) => ofY.map((b) => [a, b]));
  const statistic = (rows - orthonormal(terms).length) * sum(pairs.map(([a, b]) => meanProduct(a, b) ** 2));
  const own = pairs.map(([a, b]) => pairs.map(([c, d]) => meanProduct(times(a, b), times(c, d))));
  const kronecker = pairs.map(([a, b]) => pairs.map(([c, d]) => meanProduct(a, c) * meanProduct(b, d)));
  return Math.max(tailOf(statistic, own), tailOf(statistic, kronecker));
}
