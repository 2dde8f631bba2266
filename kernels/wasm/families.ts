// How well its parents fit a node, and how well they would with each other variable beside them.
// The header is laid out in src/compute/cpu/families.ts. These kernels run on the calling thread, outside any job.
import { columnOf, levelsOf, rows, useCategories } from './categories';
import {
  bump,
  cellCount,
  cellEnds,
  groupRows,
  order,
  stratumCount,
  stratumEnds,
  tally,
  useCells,
} from './family-cells';
import { BLOCK_INDICATORS, countIndicators, setIndicators } from './family-indicators';
import { termOf } from './family-terms';
import { intAt, realAt, setInt, setReal } from './memory';

export { startTerms } from './family-terms';

/** A walk costs about this many times as much for a row as the indicators do for a level of a cell. */
const WALK_COST = 3.0;

let variables = 0;
/** The variables by their numbers of levels. The first `indicated` of them have indicators. */
let ranked: usize = 0;
let indicated = 0;
let indicators: usize = 0;
let blocks = 0;
let cellCounts: usize = 0;
let stratumCounts: usize = 0;
/** By an added parent's number of levels, the table of terms for cells and that for strata. */
let cellTerms: usize = 0;
let stratumTerms: usize = 0;
let fits: usize = 0;

function useFamilies(header: usize): void {
  useCategories(intAt(header, 0) as usize);
  useCells(header);
  variables = intAt(header, 7);
  ranked = intAt(header, 8) as usize;
  indicated = intAt(header, 9);
  indicators = intAt(header, 10) as usize;
  blocks = intAt(header, 11);
  cellCounts = intAt(header, 12) as usize;
  stratumCounts = intAt(header, 13) as usize;
  cellTerms = intAt(header, 14) as usize;
  stratumTerms = intAt(header, 15) as usize;
  fits = intAt(header, 16) as usize;
}

export function indicateLevels(header: usize): void {
  useFamilies(header);
  for (let rank = 0, first = 0; rank < indicated; rank++) {
    setIndicators(indicators, intAt(ranked, rank), first);
    first += levelsOf(intAt(ranked, rank)) - 1;
  }
}

function sumTerms(ends: usize, groups: i32, terms: usize): f64 {
  let sum = 0.0;
  for (let group = 0, start = 0; group < groups; start = intAt(ends, group++))
    sum += termOf(terms, intAt(ends, group) - start);
  return sum;
}

export function fitFamily(header: usize, parents: i32): f64 {
  useFamilies(header);
  groupRows(parents, false);
  return (
    sumTerms(cellEnds, cellCount, intAt(cellTerms, 1)) - sumTerms(stratumEnds, stratumCount, intAt(stratumTerms, 1))
  );
}

/** The terms of the groups when a variable splits each. The tally is clear before and after. */
function walkGroups(variable: i32, ends: usize, groups: i32, terms: usize): f64 {
  const column = columnOf(variable);
  const levels = levelsOf(variable);
  const counts = tally;
  const sorted = order;
  let sum = 0.0;
  for (let group = 0, start = 0; group < groups; start = intAt(ends, group++)) {
    const end = intAt(ends, group);
    for (let place = start; place < end; place++) inline.always(bump(counts, load<u8>(column + intAt(sorted, place))));
    // A group with fewer rows than there are levels finds its levels by its rows.
    const isSmall = end - start < levels;
    for (let index = 0; index < min(levels, end - start); index++) {
      const level = isSmall ? (load<u8>(column + intAt(sorted, start + index)) as i32) : index;
      sum += inline.always(termOf(terms, intAt(counts, level)));
      setInt(counts, level, 0);
    }
  }
  return sum;
}

/** For each variable with indicators, adds the terms of a group of `size` rows that it splits. */
function addSplitTerms(counts: usize, size: i32, termsByLevels: usize, sign: f64): void {
  const ranks = ranked;
  const sums = fits;
  let at = counts;
  for (let rank = 0, count = indicated; rank < count; rank++) {
    const variable = intAt(ranks, rank);
    const levels = levelsOf(variable);
    const terms = intAt(termsByLevels, levels) as usize;
    let left = size;
    let sum = 0.0;
    for (const end = at + (((levels - 1) as usize) << 2); at < end; at += 4) {
      left -= load<i32>(at);
      sum += inline.always(termOf(terms, load<i32>(at)));
    }
    sum += inline.always(termOf(terms, left));
    setReal(sums, variable, realAt(sums, variable) + sign * sum);
  }
}

function fitByIndicators(): void {
  const bytes = (4 * BLOCK_INDICATORS * blocks) as usize;
  for (let stratum = 0, cell = 0, start = 0; stratum < stratumCount; stratum++) {
    const size = intAt(stratumEnds, stratum) - start;
    memory.fill(stratumCounts, 0, bytes);
    for (; start < intAt(stratumEnds, stratum); start = intAt(cellEnds, cell++)) {
      const cellSize = intAt(cellEnds, cell) - start;
      countIndicators(indicators, blocks, order + ((start as usize) << 2), cellSize, cellCounts);
      addSplitTerms(cellCounts, cellSize, cellTerms, 1);
      for (let at: usize = 0; at < bytes; at += 16)
        v128.store(stratumCounts + at, i32x4.add(v128.load(stratumCounts + at), v128.load(cellCounts + at)));
    }
    addSplitTerms(stratumCounts, size, stratumTerms, -1);
  }
}

/** Fills `fits`. The rows are grouped once, and each variable then only splits the groups. */
export function fitWithEach(header: usize, parents: i32): void {
  useFamilies(header);
  groupRows(parents, true);
  memory.fill(fits, 0, (variables as usize) << 3);
  const indicatorCost = ((cellCount + stratumCount) as f64) * ((BLOCK_INDICATORS * blocks) as f64);
  const byIndicators = indicatorCost < WALK_COST * (rows as f64) * (indicated as f64);
  if (byIndicators) fitByIndicators();
  memory.fill(tally, 0, 4 * 256);
  for (let rank = byIndicators ? indicated : 0; rank < variables; rank++) {
    const variable = intAt(ranked, rank);
    const ofCells = walkGroups(variable, cellEnds, cellCount, intAt(cellTerms, levelsOf(variable)));
    const ofStrata = walkGroups(variable, stratumEnds, stratumCount, intAt(stratumTerms, levelsOf(variable)));
    setReal(fits, variable, ofCells - ofStrata);
  }
}
