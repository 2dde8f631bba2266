// hyparquet believes the sizes and counts in a file, so a damaged one can make it loop or fill the memory.
// These checks walk the same bytes first. See Encodings.md in the Parquet format, and Thrift's compact protocol.

import { deltaBinaryUnpack } from 'hyparquet/src/delta.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import type { PageHeader } from 'hyparquet/src/types.js';
import { Cursor } from './cursor';
import { Damage, requireThat } from './stored-table';

const THRIFT = { true: 1, false: 2, byte: 3, i16: 4, i32: 5, i64: 6, double: 7, binary: 8, list: 9, struct: 12 };
const DEEPEST = 16;
/** Writers fill up their last run. */
const MOST_PADDING = 2 ** 12;

function skipThriftValue(cursor: Cursor, type: number, depth: number): void {
  requireThat(depth < DEEPEST, 'its description is nested too deeply');
  if (type >= THRIFT.true && type <= THRIFT.byte) cursor.skip(1);
  else if (type >= THRIFT.i16 && type <= THRIFT.i64) cursor.varint();
  else if (type === THRIFT.double) cursor.skip(8);
  else if (type === THRIFT.binary) cursor.skip(cursor.varint());
  else if (type === THRIFT.struct) skipThriftStruct(cursor, depth + 1);
  else if (type === THRIFT.list) {
    const head = cursor.unsigned(1);
    const length = head >> 4 === 15 ? cursor.varint() : head >> 4;
    for (let index = 0; index < length; index++) skipThriftValue(cursor, head & 15, depth + 1);
  } else throw new Damage('its description cannot be followed');
}

export function skipThriftStruct(cursor: Cursor, depth = 0): void {
  for (let head = cursor.unsigned(1); (head & 15) !== 0; head = cursor.unsigned(1)) {
    // Without a step from the last field's number, the number itself follows.
    if (head >> 4 === 0) cursor.varint();
    // A field's type already says true or false.
    if ((head & 15) > THRIFT.false) skipThriftValue(cursor, head & 15, depth);
  }
}

/** Runs of one value, or of groups of eight packed ones. */
function checkRuns(cursor: Cursor, bits: number, count: number): void {
  requireThat(bits <= 32, 'a page has values of too many bits');
  for (let seen = 0; seen < count; ) {
    const head = cursor.varint();
    const [isPacked, length] = [head % 2 === 1, Math.floor(head / 2)];
    seen += isPacked ? 8 * length : length;
    requireThat(seen <= count + MOST_PADDING, 'a page has more values than it says');
    if (seen < count) cursor.skip(isPacked ? length * bits : Math.ceil(bits / 8));
  }
}

function checkDeltaHead(cursor: Cursor): void {
  const start = cursor.position;
  const [block, parts] = [cursor.varint(), cursor.varint()];
  requireThat(block > 0 && block <= 2 ** 20 && (block / parts) % 8 === 0, 'a page has blocks of an impossible size');
  cursor.position = start;
}

/** The sum of the lengths that come next. */
function sumOfLengths(cursor: Cursor, count: number): number {
  checkDeltaHead(cursor);
  const lengths = new Int32Array(count);
  const reader = { view: cursor.view, offset: cursor.position };
  deltaBinaryUnpack(reader, count, lengths);
  cursor.skip(reader.offset - cursor.position);
  requireThat(!lengths.some((length) => length < 0), 'it gives a size below zero');
  return lengths.reduce((sum, length) => sum + length, 0);
}

/** How many of the cells are not null. */
function countFilled(levels: Cursor, count: number): number {
  checkRuns(levels, 1, count);
  const isFilled = new Uint8Array(count);
  readRleBitPackedHybrid({ view: levels.view, offset: 0 }, 1, isFilled, levels.bytes.length);
  requireThat(!isFilled.some((level) => level > 1), 'a page marks its nulls wrongly');
  return isFilled.reduce((sum, level) => sum + level, 0);
}

/** For an unpacked data page of a flat column. Returns the bytes by which its text will grow when it is decoded. */
export function checkDataPage(page: Uint8Array, header: PageHeader, isOptional: boolean, isBoolean: boolean): number {
  const second = header.type === 'DATA_PAGE_V2' ? header.data_page_header_v2 : undefined;
  const { num_values: count, encoding } = second ?? header.data_page_header ?? {};
  requireThat(count !== undefined, 'a page lacks its description');
  const cursor = new Cursor(page);
  cursor.skip(second?.repetition_levels_byte_length ?? 0);
  const levels = isOptional && cursor.part(second ? second.definition_levels_byte_length : cursor.unsigned(4));
  const filled = levels ? countFilled(levels, count) : count;
  requireThat(!second || filled === count - second.num_nulls, 'a page marks its nulls wrongly');
  if (filled === 0) return 0;
  switch (encoding) {
    case 'RLE':
      requireThat(isBoolean, 'a page names the wrong encoding');
      cursor.skip(4);
      checkRuns(cursor, 1, filled);
      return 0;
    case 'PLAIN_DICTIONARY':
    case 'RLE_DICTIONARY': {
      requireThat(!isBoolean, 'a page names the wrong encoding');
      const bits = cursor.unsigned(1);
      if (bits > 0 || second) checkRuns(cursor, bits, filled);
      return 0;
    }
    case 'DELTA_BINARY_PACKED':
    case 'DELTA_LENGTH_BYTE_ARRAY':
      checkDeltaHead(cursor);
      return 0;
    case 'DELTA_BYTE_ARRAY': {
      const prefixes = sumOfLengths(cursor, filled);
      cursor.skip(sumOfLengths(cursor, filled));
      return prefixes;
    }
    default:
      requireThat(filled <= 8 * cursor.left || encoding === 'ALP', 'a page has fewer values than it says');
      return 0;
  }
}
