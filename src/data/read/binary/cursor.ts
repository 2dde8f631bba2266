import { grouped } from '../../../base/wording';
import { Damage } from './stored-table';

/** Reads a file from its start on. Every size that the file claims is checked against what is left of it. */
export class Cursor {
  position = 0;
  isLittleEndian = true;
  readonly bytes: Buffer;
  readonly view: DataView;

  constructor(bytes: Uint8Array) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get left(): number {
    return this.bytes.length - this.position;
  }

  /** Returns where the skipped bytes start. */
  skip(length: number): number {
    if (!(length >= 0)) throw new Damage('it gives a size below zero');
    if (length > this.left)
      throw new Damage(`it calls for ${grouped(length)} bytes where ${grouped(this.left)} are left`);
    this.position += length;
    return this.position - length;
  }

  /** A cursor of its own for the next bytes. */
  part(length: number): Cursor {
    const part = new Cursor(this.bytes.subarray(this.skip(length), this.position));
    part.isLittleEndian = this.isLittleEndian;
    return part;
  }

  unsigned(width: number): number {
    return this.unsignedAt(this.skip(width), width);
  }

  unsignedAt(start: number, width: number): number {
    let value = 0;
    for (let index = 0; index < width; index++)
      value = 256 * value + this.bytes[start + (this.isLittleEndian ? width - 1 - index : index)];
    return value;
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), this.isLittleEndian);
  }

  double(): number {
    return this.view.getFloat64(this.skip(8), this.isLittleEndian);
  }

  /** Seven bits to a byte, the lowest first. */
  varint(): number {
    let value = 0;
    for (let shift = 0; shift < 70; shift += 7) {
      const byte = this.bytes[this.skip(1)];
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return value;
    }
    throw new Damage('a number has no end');
  }

  /** A character for each byte. */
  text(length: number): string {
    return this.bytes.toString('latin1', this.skip(length), this.position);
  }

  /** `count` items, each of at least `width` bytes. */
  list<Item>(count: number, width: number, item: () => Item): Item[] {
    this.position = this.skip(count * width);
    return Array.from({ length: count }, item);
  }

  /** Passes the text if it comes next. */
  accept(text: string): boolean {
    const isNext = this.bytes.toString('latin1', this.position, this.position + text.length) === text;
    if (isNext) this.position += text.length;
    return isNext;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw new Damage(`${text} is not where it belongs`);
  }
}

export function beforeNul(text: string): string {
  const end = text.indexOf('\0');
  return end < 0 ? text : text.slice(0, end);
}
