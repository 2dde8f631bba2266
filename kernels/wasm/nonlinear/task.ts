// Some tests that share their set, and where a thread keeps what they need.
import { intAt, rowOf, setInt } from '../memory';
import { testedFamily } from './functions';
import { stripAt, sumsBytes } from './strips';

/** As `put` in src/compute/cpu/nonlinear.ts lays it out. */
@unmanaged
export class Task {
  setSize: i32;
  set: usize;
  /** For each member of the set, how many of its functions are terms. */
  degrees: usize;
  /** The constant, then the members' functions, and then the products. */
  termCount: i32;
  productCount: i32;
  /** For each product, the two earlier terms that it multiplies. */
  factors: usize;
  indexDegree: i32;
  variableCount: i32;
  variables: usize;
  testCount: i32;
  /** For each test, two places in `variables`, and its number in the batch. */
  tests: usize;
}

/** Enough for the products of two variables' functions and a constant, or for the polynomials of an index. */
const SPARE_STRIPS = 50;

export let task = changetype<Task>(0);
/** Of all the variables together. */
export let functionCount = 0;
/** The terms on one block, and the factor of their sums of products. */
export let terms: usize = 0;
export let factor: usize = 0;
/** A row for each function or index. */
export let slopes: usize = 0;
export let spareStrips: usize = 0;
export let spareSums: usize = 0;
/** Four numbers for each variable. */
export let summaries: usize = 0;
/** For each variable, the number of its first function. */
let firsts: usize = 0;
/** For each block, every variable's functions, and then every variable's index. */
let kept: usize = 0;

export function variableAt(place: i32): i32 {
  return intAt(task.variables, place);
}

export function functionsAt(place: i32): i32 {
  return testedFamily(variableAt(place)).count;
}

/** `scratchBytes` in src/compute/cpu/nonlinear-tasks.ts leaves room for this. */
export function useTask(address: usize, scratch: usize): void {
  task = changetype<Task>(address);
  firsts = scratch;
  functionCount = 0;
  for (let place = 0; place < task.variableCount; place++) {
    setInt(firsts, place, functionCount);
    functionCount += functionsAt(place);
  }
  summaries = rowOf(firsts, task.variableCount, 2);
  factor = rowOf(summaries, task.variableCount, 4);
  slopes = factor + sumsBytes(task.termCount, task.termCount);
  spareSums = slopes + sumsBytes(functionCount + task.variableCount, task.termCount);
  spareStrips = spareSums + sumsBytes(SPARE_STRIPS, SPARE_STRIPS);
  terms = stripAt(spareStrips, SPARE_STRIPS);
  kept = stripAt(terms, task.termCount);
}

/** The strips of a variable's functions. Those of the later variables follow. */
export function functionStrips(block: i32, place: i32): usize {
  return stripAt(kept, block * (functionCount + task.variableCount) + intAt(firsts, place));
}

export function indexStrip(block: i32, place: i32): usize {
  return stripAt(functionStrips(block, 0), functionCount + place);
}
