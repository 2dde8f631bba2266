// The terms of a model. A factor has a term for each level, and a trend has one term. Those that are tested come last.
import { intAt, setInt } from '../memory';
import { codesOf, levelsOf, valuesOf } from './columns';
import { completeCount } from './groups';
import { takeInts } from './scratch';

export const NOTHING = -1;
/** Given categories are crossed into one factor if it has at most so many levels, with enough rows for each. */
const MOST_CROSSED_LEVELS = 32;
const ROWS_PER_CROSSED_LEVEL = 20;

/** The given columns, from the most levels to the fewest, and so with the measurements last. */
export let given: usize = 0;
export let givenCount = 0;
/** The discrete columns that make the factors. */
export let categories: usize = 0;
export let categoryCount = 0;
/** The first factor is the intercept. It crosses this many columns, perhaps none. */
let crossedCount = 0;
export let factorCount = 0;
export let interceptCount = 0;
let factorStarts: usize = 0;
export let trends: usize = 0;
export let trendCount = 0;
export let firstTrendTerm = 0;
export let givenTermCount = 0;
export let termCount = 0;
export let testsFactor: bool = false;

function comesBefore(a: i32, b: i32): bool {
  return levelsOf(a) === levelsOf(b) ? a < b : levelsOf(a) > levelsOf(b);
}

export function layOutTerms(set: usize, size: i32): void {
  given = takeInts(size);
  categories = takeInts(size + 2);
  factorStarts = takeInts(size + 2);
  trends = takeInts(size + 1);
  givenCount = size;
  for (let index = 0; index < size; index++) {
    const column = intAt(set, index);
    let place = index;
    for (; place > 0 && comesBefore(column, intAt(given, place - 1)); place--)
      setInt(given, place, intAt(given, place - 1));
    setInt(given, place, column);
  }
}

function addFactor(levels: i32): void {
  setInt(factorStarts, factorCount++, termCount);
  termCount += levels;
}

function addGivenFactors(): void {
  let jointLevels = 1.0;
  for (let index = 0; index < categoryCount; index++) jointLevels *= levelsOf(intAt(categories, index));
  const areCrossed =
    categoryCount === 0 || jointLevels <= min(MOST_CROSSED_LEVELS, completeCount / ROWS_PER_CROSSED_LEVEL);
  crossedCount = areCrossed ? categoryCount : 1;
  interceptCount = areCrossed ? (jointLevels as i32) : levelsOf(intAt(categories, 0));
  addFactor(interceptCount);
  for (let index = crossedCount; index < categoryCount; index++) addFactor(levelsOf(intAt(categories, index)));
}

/** `tested` may be `NOTHING`. */
export function chooseTerms(tested: i32): void {
  categoryCount = trendCount = factorCount = termCount = 0;
  for (let index = 0; index < givenCount; index++) {
    const column = intAt(given, index);
    if (levelsOf(column) > 0) setInt(categories, categoryCount++, column);
    else setInt(trends, trendCount++, column);
  }
  addGivenFactors();
  firstTrendTerm = termCount;
  termCount += trendCount;
  givenTermCount = termCount;
  testsFactor = tested !== NOTHING && valuesOf(tested) === 0;
  if (testsFactor) {
    setInt(categories, categoryCount++, tested);
    addFactor(levelsOf(tested));
  } else if (tested !== NOTHING) {
    setInt(trends, trendCount++, tested);
    termCount++;
  }
}

/** Writes the term that each factor has in a row. They rise from factor to factor. */
export function writeTerms(target: usize, row: i32): void {
  let crossed = 0;
  for (let index = 0; index < categoryCount; index++) {
    const column = intAt(categories, index);
    const code = load<u8>(codesOf(column) + row) as i32;
    const factor = index - crossedCount + 1;
    if (factor <= 0) crossed = crossed * levelsOf(column) + code;
    else setInt(target, factor, intAt(factorStarts, factor) + code);
  }
  setInt(target, 0, crossed);
}
