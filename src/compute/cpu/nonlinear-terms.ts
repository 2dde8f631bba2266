// The terms by which the nonlinear test fits a variable to a set. Too few would leave the same curve in both residuals,
// which more rows show more clearly, so their number grows with the rows.
import { range } from '../../base/collections';

const MOST_DEGREE = 24;
const MOST_INDEX_DEGREE = 15;
const MOST_PRODUCTS = 300;
/** That of a product of eight straight lines. */
const MOST_ROUGHNESS = 256;

/** How many functions a given column has, and whether all must be terms, as those of a category must. */
export interface Member {
  functions: number;
  needsAll: boolean;
}

export interface Terms {
  /** For each member, how many of its functions are terms. They follow the constant, in order. */
  degrees: number[];
  /** For each further term, the two earlier ones whose product it is. */
  factors: [number, number][];
  count: number;
  /** Of the polynomial in a variable's index. */
  indexDegree: number;
}

/** The highest degree of a given column, in a set of this size. */
export function degreeFor(rows: number, setSize: number): number {
  const affordable = Math.max(2, Math.floor(rows / (4 * setSize)));
  return Math.min(MOST_DEGREE, Math.round(1.75 * rows ** 0.25), affordable);
}

function productsFor(rows: number): number {
  return Math.min(MOST_PRODUCTS, 1.5 * Math.sqrt(rows), rows / 8);
}

/** Each choice of a degree for every member from `first` on, such that the degrees, each plus 1, multiply to `roughness`. */
function* choicesOf(degrees: readonly number[], roughness: number, first = 0): Generator<[number, number][]> {
  if (roughness === 1) yield [];
  for (let member = first; member < degrees.length && roughness > 1; member++) {
    for (let degree = 1; degree <= degrees[member] && degree < roughness; degree++) {
      if (roughness % (degree + 1) !== 0) continue;
      for (const rest of choicesOf(degrees, roughness / (degree + 1), member + 1)) yield [[member, degree], ...rest];
    }
  }
}

/**
 * The smoothest products, which is a hyperbolic cross: Zhang and Simon (2023), "Regression in tensor product spaces by
 * the method of sieves". Equally rough ones are taken all or not at all, so the order of the members does not matter.
 */
function factorsOf(degrees: readonly number[], most: number): [number, number][] {
  const singles = degrees.flatMap((count, member) => range(count).map((index) => [member, index + 1]));
  const places = new Map(singles.map((single, index) => [String(single), index + 1]));
  const placeOf = (choice: readonly number[][]): number => places.get(String(choice)) ?? 0;
  const factors: [number, number][] = [];
  for (let roughness = 4; roughness <= MOST_ROUGHNESS; roughness++) {
    const smoother = factors.length;
    for (const choice of choicesOf(degrees, roughness)) {
      if (choice.length < 2) continue;
      if (factors.length + 1 > most) return factors.slice(0, smoother);
      factors.push([placeOf(choice.slice(0, -1)), placeOf(choice.slice(-1))]);
      places.set(String(choice), places.size + 1);
    }
  }
  return factors;
}

export function termsFor(rows: number, members: readonly Member[]): Terms {
  const degree = degreeFor(rows, members.length);
  const degrees = members.map(({ functions, needsAll }) => (needsAll ? functions : Math.min(functions, degree)));
  const factors = factorsOf(degrees, productsFor(rows));
  const count = degrees.reduce((sum, own) => sum + own, 1 + factors.length);
  const indexDegree = Math.min(MOST_INDEX_DEGREE, Math.round(2 * rows ** 0.25) + 3, Math.ceil(rows / 10));
  return { degrees, factors, count, indexDegree };
}
