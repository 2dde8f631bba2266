// Undoes the two compressions of an SPSS file's rows.
import { inflateSync } from 'node:zlib';
import { Cursor } from './cursor';
import { SLOT_BYTES } from './spss-dictionary';
import { requireRoom, requireThat } from './stored-table';

export const SYSTEM_MISSING = -Number.MAX_VALUE;
const CODE = { padding: 0, end: 252, literal: 253, spaces: 254, missing: 255 };

/** Eight codes are followed by the slots that they could not stand for. `literal` is where a code's slot starts. */
function forEachCode(bytes: Uint8Array, visit: (code: number, literal: number) => void): void {
  for (let start = 0, literal = 0; start < bytes.length; start = literal) {
    literal = start + SLOT_BYTES;
    for (let at = start; at < start + SLOT_BYTES && at < bytes.length; at++) {
      const code = bytes[at];
      if (code === CODE.end) return;
      if (code === CODE.padding) continue;
      visit(code, literal);
      if (code !== CODE.literal) continue;
      literal += SLOT_BYTES;
      requireThat(literal <= bytes.length, 'it ends within a row');
    }
  }
}

/** The rows as a file without compression has them. */
export function expanded({ bytes, isLittleEndian }: Cursor, bias: number): Cursor {
  let slots = 0;
  forEachCode(bytes, () => slots++);
  requireRoom(slots * SLOT_BYTES);
  const rows = new Cursor(new Uint8Array(slots * SLOT_BYTES));
  rows.isLittleEndian = isLittleEndian;
  let at = 0;
  forEachCode(bytes, (code, literal) => {
    if (code === CODE.literal)
      for (let byte = 0; byte < SLOT_BYTES; byte++) rows.bytes[at + byte] = bytes[literal + byte];
    else if (code === CODE.spaces) rows.bytes.fill(0x20, at, at + SLOT_BYTES);
    else rows.view.setFloat64(at, code === CODE.missing ? SYSTEM_MISSING : code - bias, isLittleEndian);
    at += SLOT_BYTES;
  });
  return rows;
}

/** The codes of a .zsav file, which lie in zlib blocks that a trailer lists. */
export function inflated(file: Cursor): Cursor {
  const [headerStart, trailerStart] = file.list(3, 8, () => file.unsigned(8));
  requireThat(headerStart === file.position - 24, 'its compressed rows are not where they belong');
  const packed = file.part(trailerStart - file.position);
  file.skip(20);
  const blocks = file.list(file.int32(), 24, () => {
    file.skip(16);
    return { size: file.unsigned(4), bytes: packed.part(file.unsigned(4)).bytes };
  });
  requireThat(packed.left === 0, 'its list of compressed blocks is incomplete');
  requireRoom(blocks.reduce((sum, { size }) => sum + size, 0));
  const parts = blocks.map(({ size, bytes }) => inflateSync(bytes, { maxOutputLength: size || 1 }));
  const codes = new Cursor(Buffer.concat(parts));
  codes.isLittleEndian = file.isLittleEndian;
  return codes;
}
