// A stable sort with no comparisons (Knuth, "Sorting and Searching", section 5.2.5). Each loop has a function to
// itself: one that is compiled while it runs would be compiled again for the next.

const RADIX = 256;
const KEY_BYTES = Float64Array.BYTES_PER_ELEMENT;

/** Numbered items, each with the key at its position. */
export interface KeyedItems {
  items: Int32Array;
  keys: Float64Array;
}

function countDigits(digits: Uint8Array, counts: Int32Array): void {
  for (let at = 0; at < digits.length; at += KEY_BYTES) counts[digits[at]]++;
}

function distribute({ items, keys }: KeyedItems, digits: Uint8Array, places: Int32Array, into: KeyedItems): void {
  for (let index = 0; index < items.length; index++) {
    const place = places[digits[KEY_BYTES * index]]++;
    into.items[place] = items[index];
    into.keys[place] = keys[index];
  }
}

/** By rising keys. None may be negative: the bits of the others are in the order of their values. It overwrites the list. */
export function sortByKeys(list: KeyedItems): KeyedItems {
  const { length } = list.items;
  let sorted = list;
  let spare: KeyedItems = { items: new Int32Array(length), keys: new Float64Array(length) };
  for (let byte = 0; byte < KEY_BYTES; byte++) {
    const { buffer, byteOffset, byteLength } = sorted.keys;
    const digits = new Uint8Array(buffer, byteOffset, byteLength).subarray(byte);
    const places = new Int32Array(RADIX + 1);
    countDigits(digits, places.subarray(1));
    if (places.includes(length)) continue;
    for (let digit = 0; digit < RADIX; digit++) places[digit + 1] += places[digit];
    distribute(sorted, digits, places, spare);
    [sorted, spare] = [spare, sorted];
  }
  return sorted;
}
