// The degenerate Gaussian likelihood ratio: Andrews, Ramsey and Cooper (2019), "Learning high-dimensional directed
// acyclic graphs with mixed data-types". A discrete variable becomes indicators of all its levels but one.
import { range } from '../../base/collections';
import type { TestwiseKernels } from '../../compute/backend';
import type { Measure } from '../../compute/batch';
import { type Column, columnsIn, hasGaps, MISSING_CODE } from '../../data/table';
import { SINGULAR } from '../../numeric/matrix';
import { type Correlation, StackedRegression } from '../../numeric/stacked-regression';
import { chiSquareTail } from '../../numeric/tails';
import { cpuCorrelations, onOneThread } from '../backends';
import { defineTest } from './definition';
import { type IndependenceTest, plainTest } from './independence-test';

export interface Embedding {
  columns: Float64Array[];
  /** For each variable, its positions in `columns`. */
  parts: number[][];
}

function indicator(codes: Uint8Array, level: number): Float64Array {
  const column = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++)
    column[row] = codes[row] === MISSING_CODE ? NaN : Number(codes[row] === level);
  return column;
}

export function embed(variables: readonly Column[]): Embedding {
  const columns: Float64Array[] = [];
  const parts = variables.map((variable) => {
    const added =
      variable.type === 'continuous'
        ? [variable.values]
        : range(variable.levels.length - 1).map((level) => indicator(variable.codes, level));
    return added.map((column) => columns.push(column) - 1);
  });
  return { columns, parts };
}

/** Wilks's Λ with Bartlett's correction, against χ². The two regressions are only room to work in. */
function likelihoodRatio(
  [withoutX, withX]: StackedRegression[],
  rows: number,
  xs: number[],
  ys: number[],
  given: number[],
): Measure {
  withoutX.size = 0;
  withX.size = 0;
  for (const column of given) if (withoutX.add(column) > SINGULAR) withX.add(column);
  const givenCount = withX.size;
  const xCount = xs.filter((column) => withX.add(column) > SINGULAR).length;
  // Λ is the product, over y's columns in turn, of the variance left with x as a share of that left without it.
  let [logLambda, yCount] = [0, 0];
  for (const column of ys) {
    const before = withoutX.add(column);
    if (!(before > SINGULAR)) continue;
    logLambda += Math.log(Math.max(withX.add(column), SINGULAR * before) / before);
    yCount++;
  }
  const scale = rows - 1 - givenCount - (xCount + yCount + 1) / 2;
  const computable = xCount > 0 && yCount > 0 && rows > givenCount + xCount + yCount + 1;
  return { statistic: computable ? Math.max(0, -scale * logLambda) : NaN, df: xCount * yCount };
}

function roomFor(correlation: Correlation): StackedRegression[] {
  return [new StackedRegression(correlation), new StackedRegression(correlation)];
}

type Ratio = (xs: number[], ys: number[], given: number[]) => Measure;

function testOf({ parts }: Embedding, rows: number, ratio: Ratio, dispose: () => void): IndependenceTest {
  return plainTest({
    deepest: rows - 4,
    measure(x, y, set) {
      const given: number[] = [];
      for (let index = 0; index < set.length; index++) given.push(...parts[set[index]]);
      return ratio(parts[Math.min(x, y)], parts[Math.max(x, y)], given);
    },
    pValue: chiSquareTail,
    dispose,
  });
}

/** For a table without gaps. */
export function mixedTest(
  embedding: Embedding,
  rows: number,
  whole: { correlation: Correlation; dispose(): void },
): IndependenceTest {
  const room = roomFor((a, b) => whole.correlation(a, b));
  const ratio: Ratio = (xs, ys, given) => likelihoodRatio(room, rows, xs, ys, given);
  return testOf(embedding, rows, ratio, () => whole.dispose());
}

/** Each test uses the rows that have all of its own variables. */
export function testwiseMixedTest(embedding: Embedding, rows: number, kernels: TestwiseKernels): IndependenceTest {
  const ratio: Ratio = (xs, ys, given) => {
    const used = [...xs, ...ys, ...given];
    const { rows: kept, correlations } = kernels.keptRows(used);
    // A level that these rows lack must not count towards the degrees of freedom.
    const varying = (some: number[]): number[] =>
      some.map((column) => used.indexOf(column)).filter((index) => correlations.at(index, index) > 0);
    const room = roomFor((a, b) => correlations.at(a, b));
    return likelihoodRatio(room, kept, varying(xs), varying(ys), varying(given));
  };
  return testOf(embedding, rows, ratio, () => kernels.dispose());
}

export const mixed = defineTest({
  name: 'mixed',
  help: "Wilks's Λ with Bartlett's correction, with indicators for the levels of a category.",
  citation: 'Andrews, Ramsey and Cooper 2019',
  options: {},
  takes: 'both',
  takesGaps: true,
  gives: 'p-value',
  hasDf: true,
  async create({ data, backends, control }) {
    const { rows } = data;
    const embedding = embed(columnsIn(data));
    const input = { rows, columns: embedding.columns };
    const test = hasGaps(data)
      ? testwiseMixedTest(embedding, rows, await backends.cpu('').testwise(input, control))
      : mixedTest(embedding, rows, await cpuCorrelations(input, backends, control));
    return { test, backend: onOneThread('the mixed test') };
  },
});
