// Stable sorts of numbered items by flat keys, with no comparisons (Knuth, "Sorting and Searching", section 5.2.5).

const RADIX = 256;

/** Sorts by `digits[stride * item]`. */
function sortedByDigit(items: Int32Array, digits: Uint8Array, stride: number): Int32Array {
  const places = new Int32Array(RADIX + 1);
  for (let index = 0; index < items.length; index++) places[digits[stride * items[index]] + 1]++;
  for (let digit = 0; digit < RADIX; digit++) places[digit + 1] += places[digit];
  const sorted = new Int32Array(items.length);
  for (let index = 0; index < items.length; index++) sorted[places[digits[stride * items[index]]]++] = items[index];
  return sorted;
}

/** The items by rising `keys[item]`. No key may be negative: the bits of the others are in the order of their values. */
export function sortedByKeys(items: Int32Array, keys: Float64Array | Uint16Array): Int32Array {
  const bytes = new Uint8Array(keys.buffer, keys.byteOffset, keys.byteLength);
  const stride = keys.BYTES_PER_ELEMENT;
  let sorted = items;
  for (let byte = 0; byte < stride; byte++) sorted = sortedByDigit(sorted, bytes.subarray(byte), stride);
  return sorted;
}
