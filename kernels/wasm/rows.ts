// Reads plain numbers from delimited text. It is a module of its own, with its own memory: each reader has one.
const LF = 0x0a;
const CR = 0x0d;
const MINUS = 0x2d;
const PLUS = 0x2b;
const ZERO = 0x30;
const LOWER_E = 0x65;
const MISSING_CODE = 255;
/** As in src/data/read/row-block.ts. */
const TOO_LARGE = 256;
const EXTREMES = 258;
const LARGEST = 1e150;
/** Each is exact in 64 bits. */
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
]);

let stoppedAt: usize = 0;

function digitAt(position: usize): u32 {
  return (load<u8>(position) as u32) - ZERO;
}

/** The upper half of a float's bits. The products of such halves are exact. */
function upperHalf(value: f64): f64 {
  const spread = 134217729 * value;
  return spread - (spread - value);
}

/**
 * The float nearest to a quotient whose dividend has more bits than a float, by its exact remainder (Dekker 1971).
 * NaN if it lies too close to the middle of two floats to tell.
 */
function longQuotient(whole: u64, divisor: f64): f64 {
  const rounded = whole as f64;
  const quotient = rounded / divisor;
  const product = quotient * divisor;
  const a = upperHalf(quotient);
  const b = upperHalf(divisor);
  const productError = a * b - product + a * (divisor - b) + (quotient - a) * b + (quotient - a) * (divisor - b);
  const remainder = rounded - product - productError + ((whole - (rounded as u64)) as i64 as f64);
  const correction = remainder / divisor;
  const nearest = quotient + correction * (1 + 1e-9);
  return nearest === quotient + correction * (1 - 1e-9) ? nearest : NaN;
}

/**
 * Stores the number at `start` at the address `into` and returns where it ends, or 0 if there is no plain number.
 * The result is the nearest float: one operation on exact operands rounds once (Clinger 1990).
 */
export function scanNumber(start: usize, decimal: i32, into: usize): usize {
  const negative = load<u8>(start) === MINUS;
  const first = start + (negative as usize);
  let position = first;
  let whole: u64 = 0;
  let digit = digitAt(position);
  for (; digit < 10; digit = digitAt(++position)) whole = whole * 10 + digit;
  let digits = (position - first) as i32;
  let scale = 0;
  if (((digit + ZERO) as i32) === decimal) {
    const point = position;
    for (digit = digitAt(++position); digit < 10; digit = digitAt(++position)) whole = whole * 10 + digit;
    scale = (position - point - 1) as i32;
    digits += scale;
  }
  if (digits === 0 || digits > 19) return 0;
  if (((digit + ZERO) | 0x20) === LOWER_E) {
    const sign = load<u8>(++position);
    if (sign === MINUS || sign === PLUS) position++;
    const exponentStart = position;
    let exponent = 0;
    for (digit = digitAt(position); digit < 10; digit = digitAt(++position)) exponent = exponent * 10 + (digit as i32);
    if (position === exponentStart || position - exponentStart > 3) return 0;
    scale += sign === MINUS ? exponent : -exponent;
  }
  if (abs(scale) > 22) return 0;
  let value = whole as i64 as f64;
  if (whole >> 53 !== 0) {
    if (scale < 0) return 0;
    value = longQuotient(whole, load<f64>(POWERS_OF_TEN + ((scale as usize) << 3)));
    if (!(value > 0)) return 0;
  } else if (scale > 0) value /= load<f64>(POWERS_OF_TEN + ((scale as usize) << 3));
  else if (scale < 0) value *= load<f64>(POWERS_OF_TEN + ((-scale as usize) << 3));
  // The sign is set without a branch, which would be mispredicted half the time; adding 0 turns -0 into 0.
  store<f64>(into, reinterpret<f64>(reinterpret<u64>(value) | ((negative as u64) << 63)) + 0);
  return position;
}

/** Returns where the next line starts, or 0 unless the line is exactly `width` plain numbers. */
function scanLine(start: usize, separator: i32, decimal: i32, into: usize, width: i32): usize {
  const last = into + (((width - 1) as usize) << 3);
  let position = start;
  for (let cell = into; cell < last; cell += 8) {
    const digit = digitAt(position);
    if (digit < 10 && (load<u8>(position, 1) as i32) === separator) {
      store<f64>(cell, digit as i32 as f64);
      position += 2;
      continue;
    }
    position = inline.always(scanNumber(position, decimal, cell));
    if (position === 0 || (load<u8>(position++) as i32) !== separator) return 0;
  }
  position = scanNumber(position, decimal, last);
  if (position === 0) return 0;
  if (load<u8>(position) === CR) return position + (load<u8>(position, 1) === LF ? 2 : 1);
  return load<u8>(position) === LF ? position + 1 : 0;
}

/** Reads lines into a block, row by row, for as long as they are plain. Returns how many; `scannedTo` says where it stopped. */
export function scanLines(
  start: usize,
  limit: usize,
  separator: i32,
  decimal: i32,
  block: usize,
  width: i32,
  most: i32,
): i32 {
  let rows = 0;
  for (stoppedAt = start; rows < most && stoppedAt < limit; rows++) {
    const next = scanLine(stoppedAt, separator, decimal, block + (((rows * width) as usize) << 3), width);
    if (next === 0) break;
    stoppedAt = next;
  }
  return rows;
}

export function scannedTo(): usize {
  return stoppedAt;
}

function addTo(tallies: usize, index: i32, count: i32): void {
  const at = tallies + ((index as usize) << 2);
  store<i32>(at, load<i32>(at) + count);
}

/** Copies a column of the block, keeps its extremes, and counts its missing values and those too large to square. */
export function gatherNumbers(first: usize, width: i32, rows: i32, into: usize, tallies: usize): void {
  const extremes = tallies + ((EXTREMES as usize) << 2);
  let least = load<f64>(extremes);
  let most = load<f64>(extremes, 8);
  let cell = first;
  for (let at = into; at < into + ((rows as usize) << 3); at += 8) {
    const value = load<f64>(cell);
    store<f64>(at, value);
    // Nearly every value lies within the extremes so far, and needs no further look.
    if (!(value >= least && value <= most)) {
      if (!(abs(value) <= LARGEST)) addTo(tallies, abs(value) > LARGEST ? TOO_LARGE : MISSING_CODE, 1);
      else if (value < least) least = value;
      else most = value;
    }
    cell += (width as usize) << 3;
  }
  store<f64>(extremes, least);
  store<f64>(extremes, most, 8);
}

/** Copies a column of the block as bytes, marks those that occur and counts the missing. Returns false if a value is no whole number below 255. */
export function gatherBytes(first: usize, width: i32, rows: i32, into: usize, tallies: usize): bool {
  // Adding 2^52 leaves a small whole number in the lowest bits.
  const shift = 4503599627370496.0;
  let missing = 0;
  let cell = first;
  for (let at = into; at < into + (rows as usize); at++) {
    const value = load<f64>(cell);
    let byte = (reinterpret<u64>(value + shift) as i32) & 0xff;
    if ((byte as f64) !== value || byte === MISSING_CODE) {
      if (value > -Infinity || value < Infinity) return false;
      byte = MISSING_CODE;
      missing++;
    } else store<i32>(tallies + ((byte as usize) << 2), 1);
    store<u8>(at, byte as u8);
    cell += (width as usize) << 3;
  }
  addTo(tallies, MISSING_CODE, missing);
  return true;
}
