// Lays the rows out as points, in cells that agree on every factor, so that a factor costs a sum for each cell.
// With no measurement in the model, equal rows become one point with a frequency.
import { intAt, realAt, rowOf, setInt, setReal } from '../memory';
import { codesOf, levelsOf, MISSING_CODE, rows, valuesOf } from './columns';
import { groupCount, groupEnds, groupRows, order, thinning } from './groups';
import { takeInts, takeReals } from './scratch';
import {
  categories,
  categoryCount,
  factorCount,
  firstTrendTerm,
  givenCount,
  givenTermCount,
  testsFactor,
  trendCount,
  trends,
  writeTerms,
} from './terms';
import { fill } from './vectors';

/** Points are worked on in blocks that stay in the fastest cache. No cell spans two. */
export const BLOCK = 256;

/** Each cell is filled up to an even length by a point of frequency 0. */
export let pointCount = 0;
export let frequencies: usize = 0;
export let areCollapsed: bool = false;
/** The response's value, or its level among those that occur. */
export let outcomes: usize = 0;
export let outcomeLevels = 0;
export let cellCount = 0;
export let cellEnds: usize = 0;
let cellTerms: usize = 0;
let trendValues: usize = 0;
let pointRows: usize = 0;
let sortedBy: usize = 0;
let positions: usize = 0;
let capacity = 0;
/** If the points are rows in the cells of the given columns alone, their thinning; or else 0. Most models of a test can keep those. */
let reusableFor = 0;

export function layOutPoints(): void {
  // An odd multiple of 8 keeps the arrays from falling on the same lines of the cache.
  capacity = ((2 * rows + 7) & ~7) | 8;
  reusableFor = 0;
  frequencies = takeReals(capacity);
  outcomes = takeReals(capacity);
  trendValues = takeReals(capacity * (givenCount + 1));
  pointRows = takeInts(capacity);
  cellEnds = takeInts(rows + 1);
  cellTerms = takeInts((rows + 1) * (givenCount + 2));
  sortedBy = takeInts(givenCount + 2);
  positions = takeInts(MISSING_CODE);
}

/** The term of each factor. */
export function termsOf(cell: i32): usize {
  return cellTerms + (((cell * factorCount) as usize) << 2);
}

export function valuesOfTrend(trend: i32): usize {
  return rowOf(trendValues, trend, capacity);
}

function addPoint(row: i32, frequency: i32): void {
  setInt(pointRows, pointCount, row);
  setReal(frequencies, pointCount++, frequency);
}

function endCell(): void {
  const row = intAt(pointRows, pointCount - 1);
  if (pointCount & 1) addPoint(row, 0);
  writeTerms(termsOf(cellCount), row);
  setInt(cellEnds, cellCount++, pointCount);
}

function placeRows(): void {
  pointCount = cellCount = 0;
  groupRows(categories, categoryCount);
  for (let group = 0, start = 0; group < groupCount; group++) {
    for (const end = intAt(groupEnds, group); start < end; ) {
      const count = min(end - start, BLOCK - (pointCount % BLOCK));
      memory.copy(pointRows + 4 * pointCount, order + 4 * start, 4 * count);
      fill(frequencies + 8 * pointCount, 1, 8 * count);
      pointCount += count;
      start += count;
      endCell();
    }
  }
}

function shareCell(row: i32, other: i32): bool {
  for (let index = 0; index < categoryCount; index++) {
    const codes = codesOf(intAt(categories, index));
    if (load<u8>(codes + row) !== load<u8>(codes + other)) return false;
  }
  return true;
}

function placeGroups(response: i32): void {
  pointCount = cellCount = 0;
  memory.copy(sortedBy, categories, 4 * categoryCount);
  memory.copy(sortedBy + 4 * categoryCount, trends, 4 * trendCount);
  setInt(sortedBy, categoryCount + trendCount, response);
  groupRows(sortedBy, categoryCount + trendCount + 1);
  for (let group = 0, start = 0; group < groupCount; group++) {
    const row = intAt(order, start);
    const end = intAt(groupEnds, group);
    addPoint(row, end - start);
    if (group + 1 === groupCount || pointCount % BLOCK === 0 || !shareCell(row, intAt(order, end))) endCell();
    start = end;
  }
}

function gather(target: usize, values: usize): void {
  const source = pointRows;
  for (let point = 0, count = pointCount; point < count; point += 2) {
    setReal(target, point, realAt(values, intAt(source, point)));
    setReal(target, point + 1, realAt(values, intAt(source, point + 1)));
  }
}

function gatherLevels(response: i32): void {
  const codes = codesOf(response);
  const levels = levelsOf(response);
  const source = pointRows;
  const target = outcomes;
  const occurs = positions;
  memory.fill(occurs, 0, 4 * levels);
  for (let point = 0, count = pointCount; point < count; point++) {
    const code = load<u8>(codes + intAt(source, point)) as i32;
    setInt(occurs, code, 1);
    setReal(target, point, code);
  }
  outcomeLevels = 0;
  for (let code = 0; code < levels; code++) if (intAt(occurs, code)) setInt(positions, code, outcomeLevels++);
  if (outcomeLevels === levels) return;
  for (let point = 0; point < pointCount; point++) setReal(target, point, intAt(positions, levelAt(point)));
}

export function levelAt(point: i32): i32 {
  return realAt(outcomes, point) as i32;
}

/** For the terms that were last chosen. */
export function placePoints(response: i32): void {
  const isDiscrete = levelsOf(response) > 0;
  areCollapsed = isDiscrete && (trendCount === 0 || levelsOf(intAt(trends, 0)) > 0);
  const areByGiven = !areCollapsed && !testsFactor;
  const areKept = areByGiven && reusableFor === thinning;
  reusableFor = areByGiven ? thinning : 0;
  if (areCollapsed) placeGroups(response);
  else if (!areKept) placeRows();
  for (let trend = areKept ? givenTermCount - firstTrendTerm : 0; trend < trendCount; trend++)
    gather(valuesOfTrend(trend), valuesOf(intAt(trends, trend)));
  if (isDiscrete) gatherLevels(response);
  else gather(outcomes, valuesOf(response));
}
