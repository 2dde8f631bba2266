// Products with a block of rows of a model's matrix. This is a module of its own, with its own memory.
// The block has a strip of numbers for each term. A dense strip is one column of the matrix, and those come first.
// A sparse strip stands for several columns, of which each row fills one; a strip of integers says which, in bytes.

/** As in src/effects/model-block.ts. */
const ROWS: usize = 1008;
const STRIP: usize = ROWS * 8;
/** 2⁵². Adding it leaves a whole number in the low bits, which is faster than a conversion. */
const WHOLE: f64 = 4503599627370496;

let dense: usize = 0;
let terms: usize = 0;
let width: usize = 0;
let strips: usize = 0;
let places: usize = 0;
let weighted: usize = 0;

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

/** `values` has room for three more strips, which stay 0. */
export function lay(denseTerms: usize, allTerms: usize, columns: usize, values: usize, positions: usize): void {
  dense = denseTerms;
  terms = allTerms;
  width = columns;
  strips = values;
  places = positions;
  weighted = heap.alloc(2 * STRIP);
}

function stripOf(term: usize): usize {
  return strips + term * STRIP;
}

/** The offset in bytes of the column that a row fills. `at` is the row's offset in a strip. */
function placeOf(term: usize, at: usize): usize {
  return load<u32>(places + ((term * STRIP + at) >> 1)) as usize;
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function bothLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function multiply(target: usize, left: usize, right: usize): void {
  for (let at: usize = 0; at < STRIP; at += 16)
    v128.store(target + at, f64x2.mul(v128.load(left + at), v128.load(right + at)));
}

export function rescale(term: usize, shift: f64, scale: f64): void {
  const shifts = f64x2.splat(shift);
  const scales = f64x2.splat(scale);
  for (let at = stripOf(term), end = at + STRIP; at < end; at += 16)
    v128.store(at, f64x2.mul(f64x2.sub(v128.load(at), shifts), scales));
}

/** Starts a product. */
export function setToOne(term: usize): void {
  const ones = f64x2.splat(1);
  for (let at = stripOf(term), end = at + STRIP; at < end; at += 16) v128.store(at, ones);
}

export function multiplyByPower(term: usize, values: usize, shift: f64, scale: f64, power: u32): void {
  const strip = stripOf(term);
  for (let at: usize = 0; at < STRIP; at += 16) {
    let value = f64x2.mul(f64x2.sub(v128.load(values + at), f64x2.splat(shift)), f64x2.splat(scale));
    let product = v128.load(strip + at);
    for (let left = power; left > 0; left >>= 1) {
      if (left & 1) product = f64x2.mul(product, value);
      value = f64x2.mul(value, value);
    }
    v128.store(strip + at, product);
  }
}

/** For each level, `table` has two numbers: 1 or 0, and as an integer, how many bytes it moves the row's place on. */
export function multiplyByLevel(term: usize, values: usize, table: usize): void {
  const strip = stripOf(term);
  const own = places + ((term * STRIP) >> 1);
  for (let at: usize = 0; at < STRIP; at += 8) {
    const level = reinterpret<u64>(load<f64>(values + at) + WHOLE) as usize;
    const entry = table + (level << 4);
    store<f64>(strip + at, load<f64>(strip + at) * load<f64>(entry));
    store<u32>(own + (at >> 1), load<u32>(own + (at >> 1)) + load<u32>(entry, 8));
  }
}

/** Sets a strip to Xβ. */
export function predict(target: usize, coefficients: usize): void {
  memory.fill(target, 0, STRIP);
  for (let term: usize = 0; term < dense; term++) {
    const strip = stripOf(term);
    const slope = v128.load64_splat(coefficients + (term << 3));
    for (let at: usize = 0; at < STRIP; at += 16)
      v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(slope, v128.load(strip + at))));
  }
  for (let term = dense; term < terms; term++) {
    const strip = stripOf(term);
    for (let at: usize = 0; at < STRIP; at += 8)
      addTo(target + at, load<f64>(coefficients + placeOf(term, at)) * load<f64>(strip + at));
  }
}

/** Adds Xᵀ times a strip to `sums`. */
export function addSums(sums: usize, values: usize): void {
  for (let term: usize = 0; term < dense; term++) {
    const strip = stripOf(term);
    let even = f64x2.splat(0);
    let odd = even;
    for (let at: usize = 0; at < STRIP; at += 32) {
      even = f64x2.add(even, f64x2.mul(v128.load(values + at), v128.load(strip + at)));
      odd = f64x2.add(odd, f64x2.mul(v128.load(values + at, 16), v128.load(strip + at, 16)));
    }
    addTo(sums + (term << 3), bothLanes(f64x2.add(even, odd)));
  }
  for (let term = dense; term < terms; term++) {
    const strip = stripOf(term);
    for (let at: usize = 0; at < STRIP; at += 8)
      addTo(sums + placeOf(term, at), load<f64>(values + at) * load<f64>(strip + at));
  }
}

function addToTriangle(products: usize, row: usize, column: usize, pair: v128): void {
  if (row < dense && column <= row) addTo(products + ((row * width + column) << 3), bothLanes(pair));
}

/** The two weighted strips, of the terms from `row`, with the four from `column`. More would not fit in the registers. */
function addTile(products: usize, row: usize, column: usize): void {
  let upper0 = f64x2.splat(0);
  let upper1 = upper0;
  let upper2 = upper0;
  let upper3 = upper0;
  let lower0 = upper0;
  let lower1 = upper0;
  let lower2 = upper0;
  let lower3 = upper0;
  for (let at = weighted, other = stripOf(column), end = at + STRIP; at < end; at += 16, other += 16) {
    const upper = v128.load(at);
    const lower = v128.load(at, STRIP);
    let values = v128.load(other);
    upper0 = f64x2.add(upper0, f64x2.mul(upper, values));
    lower0 = f64x2.add(lower0, f64x2.mul(lower, values));
    values = v128.load(other, STRIP);
    upper1 = f64x2.add(upper1, f64x2.mul(upper, values));
    lower1 = f64x2.add(lower1, f64x2.mul(lower, values));
    values = v128.load(other, 2 * STRIP);
    upper2 = f64x2.add(upper2, f64x2.mul(upper, values));
    lower2 = f64x2.add(lower2, f64x2.mul(lower, values));
    values = v128.load(other, 3 * STRIP);
    upper3 = f64x2.add(upper3, f64x2.mul(upper, values));
    lower3 = f64x2.add(lower3, f64x2.mul(lower, values));
  }
  addToTriangle(products, row, column, upper0);
  addToTriangle(products, row, column + 1, upper1);
  addToTriangle(products, row, column + 2, upper2);
  addToTriangle(products, row, column + 3, upper3);
  addToTriangle(products, row + 1, column, lower0);
  addToTriangle(products, row + 1, column + 1, lower1);
  addToTriangle(products, row + 1, column + 2, lower2);
  addToTriangle(products, row + 1, column + 3, lower3);
}

/** The weighted strip of a sparse term, with two dense ones. */
function addToDense(lines: usize, column: usize): void {
  const strip = stripOf(column);
  for (let at: usize = 0; at < STRIP; at += 8) {
    const cell = (load<u32>(lines + (at >> 1)) as usize) + (column << 3);
    const weight = v128.load64_splat(weighted + at);
    const pair = v128.load64_lane(strip + at, v128.load64_zero(strip + at), 1, STRIP);
    v128.store(cell, f64x2.add(v128.load(cell), f64x2.mul(weight, pair)));
  }
}

function addToOne(lines: usize, other: usize): void {
  const strip = stripOf(other);
  const own = places + ((other * STRIP) >> 1);
  const left = weighted;
  for (let at: usize = 0; at < STRIP / 2; at += 8) {
    const pair = f64x2.mul(v128.load(left + 2 * at), v128.load(strip + 2 * at));
    addTo((load<u32>(lines + at) + load<u32>(own + at)) as usize, f64x2.extract_lane(pair, 0));
    addTo((load<u32>(lines + at, 4) + load<u32>(own + at, 4)) as usize, f64x2.extract_lane(pair, 1));
  }
}

function addSparseProducts(products: usize, weights: usize, term: usize): void {
  multiply(weighted, weights, stripOf(term));
  // The address of each row's line of the triangle.
  const lines = weighted + STRIP;
  for (let at: usize = 0; at < STRIP; at += 8) store<u32>(lines + (at >> 1), products + placeOf(term, at) * width);
  let other: usize = 0;
  for (; other + 1 < dense; other += 2) addToDense(lines, other);
  for (; other <= term; other++) addToOne(lines, other);
}

/** Adds to the lower triangle of `products` the lines of XᵀWX for two terms, from an even one. */
export function addProducts(products: usize, weights: usize, first: usize): void {
  if (first < dense) {
    multiply(weighted, weights, stripOf(first));
    multiply(weighted + STRIP, weights, stripOf(first + 1));
    for (let column: usize = 0; column <= first; column += 4) addTile(products, first, column);
  }
  for (let term = max(first, dense); term < min(first + 2, terms); term++) addSparseProducts(products, weights, term);
}
