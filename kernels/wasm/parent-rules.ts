// What an order search is given: `OrderProblem` in src/compute/orders.ts.
import { useCorrelations, variables } from './correlation';
import { intAt } from './memory';

const FORBIDDEN: u8 = 1;
const REQUIRED: u8 = 2;

let table: usize = 0;
export let rows = 0;
/** The places before this one never change. */
export let firstMovable = 0;
export let mostParents = 0;
/** No family has more parents, even for a moment. */
export let widest = 0;
/** Of one parent. */
export let price: f64 = 0;
export let patience: f64 = 0;
/** The most that a DAG takes when it is written out. */
export let dagBytes: usize = 0;

export function useProblem(problem: usize, parentPrice: f64, mostLoss: f64): void {
  useCorrelations(intAt(problem, 0) as usize);
  table = intAt(problem, 1) as usize;
  rows = intAt(problem, 2);
  firstMovable = intAt(problem, 3);
  mostParents = intAt(problem, 4);
  widest = intAt(problem, 5);
  dagBytes = intAt(problem, 6) as usize;
  price = parentPrice;
  patience = mostLoss;
}

export function hasRules(): bool {
  return table !== 0;
}

export function forbids(parent: i32, node: i32): bool {
  return hasRules() && load<u8>(table + ((node * variables + parent) as usize)) === FORBIDDEN;
}

export function requires(parent: i32, node: i32): bool {
  return hasRules() && load<u8>(table + ((node * variables + parent) as usize)) === REQUIRED;
}

export function mustPrecede(first: i32, second: i32): bool {
  return requires(first, second) && forbids(second, first);
}
