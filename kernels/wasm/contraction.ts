// Multiplies a clique's factors and adds the product up into several smaller tables, in one pass and without storing it.
// The outer variables are walked as a tree, which a zero prunes, and the last ones as one flat stretch.

const SUM = 0;
const LOG_MAX = 2;
const STRETCH = 48;

let top: usize = (__heap_base + 15) & ~15;
let scratch: usize = 0;

let mode = SUM;
let variables = 0;
let inputs = 0;
let tables = 0;
let plan: usize = 0;
/** The variables in loop order, and where the stretch begins among them. */
let order: usize = 0;
let split = 0;
let stretch = 0;
/** By depth: three counts, then the tables that move with their steps, and the inputs and the outputs that end there. */
let levels: usize = 0;
let levelBytes: usize = 0;
/** For each table, its address under the outer variables' present states, and its offsets along the stretch. */
let cursors: usize = 0;
let maps: usize = 0;
let product: usize = 0;
let alive: usize = 0;

function int(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

function reserve(end: usize): void {
  const lacking = <i32>((<u64>end + 0xffff) >> 16) - memory.size();
  if (lacking > 0 && memory.grow(max(lacking, min(memory.size(), 256))) < 0 && memory.grow(lacking) < 0) unreachable();
}

/** Room for numbers, which last as long as the instance. */
export function allocate(length: u32, value: f64): usize {
  const start = top;
  top += (<usize>length) << 3;
  reserve(top);
  for (let address = start; address < top; address += 8) store<f64>(address, value);
  return start;
}

function borrow(ints: i32): usize {
  const start = scratch;
  scratch += (((<usize>ints) << 2) + 7) & ~7;
  reserve(scratch);
  return start;
}

/** Room for the next plan: each variable's size, and then for each table its address, its length and each variable's stride. */
export function startPlan(variableCount: i32, inputCount: i32, outputCount: i32): usize {
  variables = variableCount;
  inputs = inputCount;
  tables = inputCount + outputCount;
  scratch = top;
  plan = borrow(variables + tables * (variables + 2));
  return plan;
}

function field(table: i32, index: i32): i32 {
  return int(plan, variables + table * (variables + 2) + index);
}

/** The share of a sample of the entries that are not zero, plus a price for the table's size. */
function costOf(table: i32, total: f64): f64 {
  const length = field(table, 1);
  const samples = min(length, 64);
  let filled = 0;
  for (let sample = 0; sample < samples; sample++) {
    const index = length === samples ? sample : <i32>((<u32>sample * 2654435761) % <u32>length);
    if (load<f64>(<usize>field(table, 0) + ((<usize>index) << 3)) !== (mode === SUM ? 0 : -Infinity)) filled++;
  }
  return <f64>filled / samples + (4 * <f64>length) / total;
}

function place(variable: i32, placed: i32): i32 {
  for (let depth = 0; depth < placed; depth++) if (int(order, depth) === variable) return placed;
  setInt(order, placed, variable);
  return placed + 1;
}

/** The variables of sparse factors go outermost, and stay out of the stretch if that leaves it long enough. */
function planLoops(): void {
  let total: f64 = 1;
  for (let variable = 0; variable < variables; variable++) total *= int(plan, variable);
  const costs = borrow(2 * inputs);
  for (let table = 0; table < inputs; table++) store<f64>(costs + 8 * table, costOf(table, total));
  order = borrow(variables);
  let placed = 0;
  let sparse = 0;
  for (let round = 0; round < inputs && placed < variables; round++) {
    let best = 0;
    for (let table = 1; table < inputs; table++)
      if (load<f64>(costs + 8 * table) < load<f64>(costs + 8 * best)) best = table;
    for (let variable = 0; variable < variables; variable++)
      if (field(best, 2 + variable) !== 0) placed = place(variable, placed);
    if (load<f64>(costs + 8 * best) < 0.7) sparse = placed;
    store<f64>(costs + 8 * best, Infinity);
  }
  for (let variable = 0; variable < variables; variable++) placed = place(variable, placed);
  for (split = variables, stretch = 1; split > 0 && stretch < STRETCH; stretch *= int(plan, int(order, --split))) {
    if (stretch >= 8 && (split === sparse || stretch * int(plan, int(order, split - 1)) > 8 * STRETCH)) break;
  }
}

function listAt(level: usize, list: i32): usize {
  return level + 12 + 4 * <usize>(list === 0 ? 0 : (1 + list) * tables);
}

function append(depth: i32, list: i32, value: i32): void {
  const level = levels + levelBytes * depth;
  setInt(listAt(level, list), int(level, list), value);
  setInt(level, list, int(level, list) + 1);
}

function offsetsAlongStretch(table: i32): usize {
  const map = borrow(stretch);
  setInt(map, 0, 0);
  for (let depth = variables - 1, filled = 1; depth >= split; depth--) {
    const step = 8 * field(table, 2 + int(order, depth));
    const end = filled * int(plan, int(order, depth));
    for (let entry = filled; entry < end; entry++) setInt(map, entry, int(map, entry - filled) + step);
    filled = end;
  }
  return map;
}

function planTables(): void {
  levelBytes = 4 * (3 + 4 * tables);
  levels = borrow((split + 1) * (3 + 4 * tables));
  for (let depth = 0; depth <= split; depth++) memory.fill(levels + levelBytes * depth, 0, 12);
  cursors = borrow(tables);
  maps = borrow(tables);
  product = borrow(2 * stretch);
  alive = borrow(stretch);
  for (let table = 0; table < tables; table++) {
    let last = 0;
    for (let depth = 0; depth < variables; depth++) {
      const stride = field(table, 2 + int(order, depth));
      if (stride !== 0) last = min(depth, split);
      if (stride === 0 || depth >= split) continue;
      append(depth, 0, table);
      append(depth, 0, 8 * stride);
    }
    setInt(cursors, table, field(table, 0));
    append(last, table < inputs ? 1 : 2, table);
    if (last === split) setInt(maps, table, <i32>offsetsAlongStretch(table));
  }
}

/** `product` holds the stretch's entries that are not zero, and `alive` where each is in a map. */
function sumStretch(level: usize, weight: f64): f64 {
  const values = product;
  const places = alive;
  let count = <usize>stretch;
  const inputCount = int(level, 1);
  for (let input = 0; input < max(1, inputCount); input++) {
    const table = int(listAt(level, 1), input);
    const cursor = inputCount > 0 ? <usize>int(cursors, table) : 0;
    const map = inputCount > 0 ? <usize>int(maps, table) : 0;
    let kept: usize = 0;
    if (input === 0) {
      for (let at: usize = 0; at < count << 2; at += 4) {
        const value = inputCount > 0 ? load<f64>(cursor + load<u32>(map + at)) : 1;
        store<f64>(values + (kept << 3), weight * value);
        store<u32>(places + (kept << 2), at);
        kept += <usize>(value !== 0);
      }
    } else {
      for (let index: usize = 0; index < count; index++) {
        const at = load<u32>(places + (index << 2));
        const value = load<f64>(cursor + load<u32>(map + at));
        store<f64>(values + (kept << 3), load<f64>(values + (index << 3)) * value);
        store<u32>(places + (kept << 2), at);
        kept += <usize>(value !== 0);
      }
    }
    count = kept;
  }
  for (let output = 0; output < int(level, 2); output++) {
    const table = int(listAt(level, 2), output);
    const cursor = <usize>int(cursors, table);
    const map = <usize>int(maps, table);
    for (let index: usize = 0; index < count; index++) {
      const address = cursor + load<u32>(map + load<u32>(places + (index << 2)));
      store<f64>(address, load<f64>(address) + load<f64>(values + (index << 3)));
    }
  }
  let total: f64 = 0;
  if (int(level, 2) < tables - inputs)
    for (let index: usize = 0; index < count; index++) total += load<f64>(values + (index << 3));
  return total;
}

function add(a: f64, b: f64): f64 {
  if (mode === SUM) return a + b;
  return mode === LOG_MAX || min(a, b) === -Infinity ? max(a, b) : max(a, b) + Math.log1p(Math.exp(-abs(a - b)));
}

function addressOf(table: i32, depth: i32, entry: i32): usize {
  return <usize>int(cursors, table) + (depth === split ? <usize>int(<usize>int(maps, table), entry) : 0);
}

/** Gives the total under this branch. In logarithms, the stretch is walked here too. */
function walk(depth: i32, weight: f64): f64 {
  const level = levels + levelBytes * depth;
  const isPlain = mode === SUM;
  if (depth === split && isPlain) return sumStretch(level, weight);
  const size = depth === split ? stretch : int(plan, int(order, depth));
  const zero: f64 = isPlain ? 0 : -Infinity;
  const moves = listAt(level, 0);
  const ownInputs = listAt(level, 1);
  let total = zero;
  for (let state = 0; state < size; state++) {
    let value = weight;
    for (let input = 0; input < int(level, 1); input++) {
      const entry = load<f64>(addressOf(int(ownInputs, input), depth, state));
      value = isPlain ? value * entry : value + entry;
    }
    if (value !== zero) {
      const part = depth === split ? value : walk(depth + 1, value);
      for (let output = 0; output < int(level, 2); output++) {
        const address = addressOf(int(listAt(level, 2), output), depth, state);
        store<f64>(address, add(load<f64>(address), part));
      }
      total = add(total, part);
    }
    const steps = state + 1 < size ? 1 : 1 - size;
    for (let move = 0; move < int(level, 0); move += 2)
      setInt(cursors, int(moves, move), int(cursors, int(moves, move)) + steps * int(moves, move + 1));
  }
  return total;
}

/** `arithmetic` is 0 for probabilities, 1 for their logarithms, and 2 for logarithms that are maximised. */
export function contract(arithmetic: i32): void {
  mode = arithmetic;
  planLoops();
  planTables();
  walk(0, mode === SUM ? 1 : 0);
}

/** In place. Where the divisor is zero so is the sum, and it stays so. */
export function divide(sums: usize, divisors: usize, length: u32): void {
  for (let offset: usize = 0; offset < (<usize>length) << 3; offset += 8) {
    const divisor = load<f64>(divisors + offset);
    if (mode === SUM && divisor !== 0) store<f64>(sums + offset, load<f64>(sums + offset) / divisor);
    if (mode !== SUM && divisor !== -Infinity) store<f64>(sums + offset, load<f64>(sums + offset) - divisor);
  }
}
