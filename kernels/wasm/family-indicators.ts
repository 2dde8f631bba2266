// Counts the levels of all variables at once in any list of rows. Each level but a variable's last is an indicator of
// four bits, so one SIMD addition counts a row in 32 of them. They are stored in blocks that give a row one cache line.
import { columnOf, levelsOf, rows } from './categories';
import { intAt } from './memory';

/** Must agree with src/compute/cpu/families.ts. */
export const BLOCK_INDICATORS = 128;
const ROW_SHIFT: usize = 6;
/** So many rows cannot overflow four bits, and so many such runs cannot overflow a byte. */
const RUN_ROWS: usize = 15;
const BYTE_ROWS: usize = 17 * RUN_ROWS;

export function blockAt(indicators: usize, block: i32): usize {
  return indicators + (((block as usize) * (rows as usize)) << ROW_SHIFT);
}

/** Sets a variable's indicators, from number `first` on. Of each 32, the first 16 are the low halves of 16 bytes. */
export function setIndicators(indicators: usize, variable: i32, first: i32): void {
  const column = columnOf(variable);
  const length = rows as usize;
  for (let level = 0; level < levelsOf(variable) - 1; level++) {
    const within = (first + level) % BLOCK_INDICATORS;
    const byte = ((within >> 5) << 4) + (within & 15);
    const start = blockAt(indicators, (first + level) / BLOCK_INDICATORS) + (byte as usize);
    const shift = within & 16 ? 4 : 0;
    for (let row: usize = 0; row < length; row++) {
      const address = start + (row << ROW_SHIFT);
      const isSet = ((load<u8>(column + row) as i32) === level) as i32;
      store<u8>(address, (load<u8>(address) as i32) | (isSet << shift));
    }
  }
}

function addInts(counts: usize, ints: v128): void {
  v128.store(counts, i32x4.add(v128.load(counts), ints));
}

function addBytes(counts: usize, bytes: v128): void {
  const low = i16x8.extend_low_i8x16_u(bytes);
  const high = i16x8.extend_high_i8x16_u(bytes);
  inline.always(addInts(counts, i32x4.extend_low_i16x8_u(low)));
  inline.always(addInts(counts + 16, i32x4.extend_high_i16x8_u(low)));
  inline.always(addInts(counts + 32, i32x4.extend_low_i16x8_u(high)));
  inline.always(addInts(counts + 48, i32x4.extend_high_i16x8_u(high)));
}

/** `both` holds the sums of whole bytes, which wrap. Less 16 times the high halves' sums, they are the low halves' sums. */
function addHalves(counts: usize, both: v128, high: v128): void {
  addBytes(counts, i8x16.sub(both, i8x16.shl(high, 4)));
  addBytes(counts + 64, high);
}

/** Adds at most `BYTE_ROWS` rows, whose numbers lie between two addresses, to a block's counts. */
function addFewRows(block: usize, from: usize, to: usize, counts: usize): void {
  const zero = i8x16.splat(0);
  let bothA = zero;
  let bothB = zero;
  let bothC = zero;
  let bothD = zero;
  let highA = zero;
  let highB = zero;
  let highC = zero;
  let highD = zero;
  for (let at = from; at < to; ) {
    let a = zero;
    let b = zero;
    let c = zero;
    let d = zero;
    for (const end = min(to, at + 4 * RUN_ROWS); at < end; at += 4) {
      const row = block + ((intAt(at, 0) as usize) << ROW_SHIFT);
      a = i8x16.add(a, v128.load(row));
      b = i8x16.add(b, v128.load(row, 16));
      c = i8x16.add(c, v128.load(row, 32));
      d = i8x16.add(d, v128.load(row, 48));
    }
    bothA = i8x16.add(bothA, a);
    bothB = i8x16.add(bothB, b);
    bothC = i8x16.add(bothC, c);
    bothD = i8x16.add(bothD, d);
    highA = i8x16.add(highA, i8x16.shr_u(a, 4));
    highB = i8x16.add(highB, i8x16.shr_u(b, 4));
    highC = i8x16.add(highC, i8x16.shr_u(c, 4));
    highD = i8x16.add(highD, i8x16.shr_u(d, 4));
  }
  addHalves(counts, bothA, highA);
  addHalves(counts + 128, bothB, highB);
  addHalves(counts + 256, bothC, highC);
  addHalves(counts + 384, bothD, highD);
}

/** Sets `counts` to how many of the `size` rows in `list` have each indicator. */
export function countIndicators(indicators: usize, blocks: i32, list: usize, size: i32, counts: usize): void {
  const end = list + ((size as usize) << 2);
  memory.fill(counts, 0, (4 * BLOCK_INDICATORS * blocks) as usize);
  for (let block = 0; block < blocks; block++) {
    const own = counts + ((4 * BLOCK_INDICATORS * block) as usize);
    for (let from = list; from < end; from += 4 * BYTE_ROWS)
      addFewRows(blockAt(indicators, block), from, min(end, from + 4 * BYTE_ROWS), own);
  }
}
