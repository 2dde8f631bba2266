// How well its parents fit a node, and how well they would with each other variable beside them.
// The header is laid out in src/compute/cpu/families.ts. The calling thread groups the rows, and a crew shares the variables.
import { columnOf, levelsOf, rows, useCategories } from './categories';
import {
  bump,
  cellCount,
  cellEnds,
  groupRows,
  order,
  shareGroups,
  stratumCount,
  stratumEnds,
  useCells,
  useSharedGroups,
} from './family-cells';
import { BLOCK_INDICATORS, blockAt, countIndicators, setIndicators } from './family-indicators';
import { termOf } from './family-terms';
import { intAt, realAt, setInt, setReal } from './memory';

export { startTerms } from './family-terms';

/** A walk costs about this many times as much for a row as the indicators do for a level of a cell. */
const WALK_COST = 3.0;
const PLAN_WORDS = 4;

let variables = 0;
/** The variables by their numbers of levels. The first `indicated` of them have indicators. */
let ranked: usize = 0;
let indicated = 0;
let indicators: usize = 0;
let blocks = 0;
/** For each rank, the number of its first indicator. */
let firstIndicators: usize = 0;
/** For each slice: its first rank, and its room for the counts of a cell, those of a stratum, and a tally. */
let slicePlans: usize = 0;
/** By an added parent's number of levels, the table of terms for cells and that for strata. */
let cellTerms: usize = 0;
let stratumTerms: usize = 0;
/** By rank, so that threads do not write side by side. */
let fits: usize = 0;

function useFamilies(header: usize): void {
  useCategories(intAt(header, 0) as usize);
  useCells(header);
  variables = intAt(header, 7);
  ranked = intAt(header, 8) as usize;
  indicated = intAt(header, 9);
  indicators = intAt(header, 10) as usize;
  blocks = intAt(header, 11);
  firstIndicators = intAt(header, 12) as usize;
  slicePlans = intAt(header, 13) as usize;
  cellTerms = intAt(header, 14) as usize;
  stratumTerms = intAt(header, 15) as usize;
  fits = intAt(header, 16) as usize;
}

export function indicateLevels(header: usize): void {
  useFamilies(header);
  for (let rank = 0; rank < indicated; rank++)
    setIndicators(indicators, intAt(ranked, rank), intAt(firstIndicators, rank));
}

function sumTerms(ends: usize, groups: i32, terms: usize): f64 {
  let sum = 0.0;
  for (let group = 0, start = 0; group < groups; start = intAt(ends, group++))
    sum += termOf(terms, intAt(ends, group) - start);
  return sum;
}

/** With `isForSlices`, it leaves the groups ready for `fitSlice`. */
export function fitFamily(header: usize, parents: i32, isForSlices: bool): f64 {
  useFamilies(header);
  groupRows(parents, isForSlices);
  shareGroups(header);
  return (
    sumTerms(cellEnds, cellCount, intAt(cellTerms, 1)) - sumTerms(stratumEnds, stratumCount, intAt(stratumTerms, 1))
  );
}

/**
 * Adds to `sum` the terms of the rows between two places when a column splits them. It clears their `counts`, and
 * adds those to `totals` if that is not 0.
 */
function addTerms(
  sum: f64,
  column: usize,
  levels: i32,
  start: i32,
  end: i32,
  terms: usize,
  counts: usize,
  totals: usize,
): f64 {
  const sorted = order;
  // A group with fewer rows than there are levels finds its levels by its rows.
  const isSmall = end - start < levels;
  let result = sum;
  for (let index = 0, last = min(levels, end - start); index < last; index++) {
    const level = isSmall ? (load<u8>(column + intAt(sorted, start + index)) as i32) : index;
    const count = intAt(counts, level);
    result += inline.always(termOf(terms, count));
    setInt(counts, level, 0);
    if (totals) setInt(totals, level, intAt(totals, level) + count);
  }
  return result;
}

/** The fit with a variable, by one walk through the rows. The tally, which has two halves, is clear before and after. */
function walkRows(variable: i32, tally: usize): f64 {
  const column = columnOf(variable);
  const levels = levelsOf(variable);
  const sorted = order;
  const ends = cellEnds;
  const totals = tally + 4 * 256;
  const termsOfCells = intAt(cellTerms, levels) as usize;
  const termsOfStrata = intAt(stratumTerms, levels) as usize;
  let ofCells = 0.0;
  let ofStrata = 0.0;
  for (let stratum = 0, cell = 0, start = 0; stratum < stratumCount; stratum++) {
    const first = start;
    for (const last = intAt(stratumEnds, stratum); start < last; start = intAt(ends, cell++)) {
      const end = intAt(ends, cell);
      for (let place = start; place < end; place++) inline.always(bump(tally, load<u8>(column + intAt(sorted, place))));
      ofCells = inline.always(addTerms(ofCells, column, levels, start, end, termsOfCells, tally, totals));
    }
    ofStrata = inline.always(addTerms(ofStrata, column, levels, first, start, termsOfStrata, totals, 0));
  }
  return ofCells - ofStrata;
}

/** For each variable of some ranks, adds the terms of a group of `size` rows that it splits. */
function addSplitTerms(first: i32, last: i32, counts: usize, size: i32, termsByLevels: usize, sign: f64): void {
  const ranks = ranked;
  const sums = fits;
  let at = counts + (((intAt(firstIndicators, first) % BLOCK_INDICATORS) as usize) << 2);
  for (let rank = first; rank <= last; rank++) {
    const levels = levelsOf(intAt(ranks, rank));
    const terms = intAt(termsByLevels, levels) as usize;
    let left = size;
    let sum = 0.0;
    for (const end = at + (((levels - 1) as usize) << 2); at < end; at += 4) {
      left -= load<i32>(at);
      sum += inline.always(termOf(terms, load<i32>(at)));
    }
    sum += inline.always(termOf(terms, left));
    setReal(sums, rank, realAt(sums, rank) + sign * sum);
  }
}

function fitByIndicators(plan: usize): void {
  const first = intAt(plan, 0);
  const last = intAt(plan, PLAN_WORDS) - 1;
  const cellCounts = intAt(plan, 1) as usize;
  const stratumCounts = intAt(plan, 2) as usize;
  const firstBlock = intAt(firstIndicators, first) / BLOCK_INDICATORS;
  const ownBlocks = (intAt(firstIndicators, last + 1) + BLOCK_INDICATORS - 1) / BLOCK_INDICATORS - firstBlock;
  const own = blockAt(indicators, firstBlock);
  const bytes = (4 * BLOCK_INDICATORS * ownBlocks) as usize;
  for (let rank = first; rank <= last; rank++) setReal(fits, rank, 0);
  for (let stratum = 0, cell = 0, start = 0; stratum < stratumCount; stratum++) {
    const size = intAt(stratumEnds, stratum) - start;
    memory.fill(stratumCounts, 0, bytes);
    for (; start < intAt(stratumEnds, stratum); start = intAt(cellEnds, cell++)) {
      const cellSize = intAt(cellEnds, cell) - start;
      countIndicators(own, ownBlocks, order + ((start as usize) << 2), cellSize, cellCounts);
      addSplitTerms(first, last, cellCounts, cellSize, cellTerms, 1);
      for (let at: usize = 0; at < bytes; at += 16)
        v128.store(stratumCounts + at, i32x4.add(v128.load(stratumCounts + at), v128.load(cellCounts + at)));
    }
    addSplitTerms(first, last, stratumCounts, size, stratumTerms, -1);
  }
}

/** Fills a share of `fits`. The rows are grouped already, and each variable only splits the groups. */
export function fitSlice(header: usize, slice: i32, slices: i32): void {
  useFamilies(header);
  useSharedGroups(header);
  const plan = slicePlans + ((4 * PLAN_WORDS * slice) as usize);
  const tally = intAt(plan, 3) as usize;
  // The two ways round differently, so the choice must not depend on the slices.
  const indicatorCost = ((cellCount + stratumCount) as f64) * ((BLOCK_INDICATORS * blocks) as f64);
  const byIndicators = indicatorCost < WALK_COST * (rows as f64) * (indicated as f64);
  if (byIndicators) fitByIndicators(plan);
  for (let rank = (byIndicators ? indicated : 0) + slice; rank < variables; rank += slices)
    setReal(fits, rank, walkRows(intAt(ranked, rank), tally));
}
