// Stable sorts of numbered items by flat keys, with no comparisons (Knuth, "Sorting and Searching", section 5.2.5).

const RADIX = 256;

// Each loop has a function to itself: one that is compiled while it runs would be compiled again for the next.
function countDigits(items: Int32Array, digits: Uint8Array, stride: number, counts: Int32Array): void {
  for (let index = 0; index < items.length; index++) counts[digits[stride * items[index]]]++;
}

function distribute(items: Int32Array, digits: Uint8Array, stride: number, places: Int32Array): Int32Array {
  const sorted = new Int32Array(items.length);
  for (let index = 0; index < items.length; index++) sorted[places[digits[stride * items[index]]]++] = items[index];
  return sorted;
}

/** Sorts by `digits[stride * item]`. */
function sortedByDigit(items: Int32Array, digits: Uint8Array, stride: number): Int32Array {
  const places = new Int32Array(RADIX + 1);
  countDigits(items, digits, stride, places.subarray(1));
  if (places.includes(items.length)) return items;
  for (let digit = 0; digit < RADIX; digit++) places[digit + 1] += places[digit];
  return distribute(items, digits, stride, places);
}

/** The items by rising `keys[item]`. No key may be negative: the bits of the others are in the order of their values. */
export function sortedByKeys(items: Int32Array, keys: Float64Array | Uint16Array): Int32Array {
  const bytes = new Uint8Array(keys.buffer, keys.byteOffset, keys.byteLength);
  const stride = keys.BYTES_PER_ELEMENT;
  let sorted = items;
  for (let byte = 0; byte < stride; byte++) sorted = sortedByDigit(sorted, bytes.subarray(byte), stride);
  return sorted;
}
