import { isUtf8 } from 'node:buffer';
import { Readable } from 'node:stream';
import { messageOf } from '../../base/fault';
import { detectUtf16 } from '../../base/text';
import { DataFault } from '../notice';

/** The same memory, with a Buffer's methods. */
export function bufferOver({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

/** A stream of bytes whose beginning can be looked at before it is read. */
export class ByteStream {
  head: Uint8Array = new Uint8Array(0);
  /** Whether `head` is all there is. */
  complete = false;
  private readonly rest: AsyncIterator<Uint8Array>;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.rest = chunks[Symbol.asyncIterator]();
  }

  async peek(bytes: number): Promise<Uint8Array> {
    const parts = this.head.length > 0 ? [this.head] : [];
    for (let length = this.head.length; length < bytes && !this.complete; ) {
      const next = await this.rest.next();
      if (next.done) this.complete = true;
      else {
        parts.push(next.value);
        length += next.value.length;
      }
    }
    if (parts.length > 0) this.head = parts.length > 1 ? Buffer.concat(parts) : bufferOver(parts[0]);
    return this.head;
  }

  skip(bytes: number): void {
    this.head = this.head.subarray(bytes);
  }

  async close(): Promise<void> {
    await this.rest.return?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    try {
      yield this.head;
      for (let next = await this.rest.next(); !next.done; next = await this.rest.next()) yield next.value;
    } finally {
      await this.close();
    }
  }
}

export function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, index) => bytes[index] === byte);
}

async function* gunzipped(stream: ByteStream): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import('node:zlib');
  const source = Readable.from(stream);
  const gunzip = createGunzip({ chunkSize: 2 ** 18 });
  source.on('error', (error) => gunzip.destroy(error));
  try {
    yield* source.pipe(gunzip);
  } catch (error) {
    throw new DataFault(
      'bad-gzip',
      `The gzip file is damaged or cut short (${messageOf(error)}). Compress or copy it again.`,
    );
  } finally {
    source.destroy();
  }
}

export async function uncompressed(stream: ByteStream): Promise<ByteStream> {
  return startsWith(await stream.peek(2), [0x1f, 0x8b]) ? new ByteStream(gunzipped(stream)) : stream;
}

export async function* transcoded(stream: ByteStream, encoding: string): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of stream) yield Buffer.from(decoder.decode(chunk, { stream: true }));
}

/** Text in which ASCII characters are single bytes, without a byte-order mark. */
export async function asciiCompatible(stream: ByteStream): Promise<ByteStream> {
  const head = await stream.peek(1024);
  const utf16 = detectUtf16(head);
  if (utf16) return new ByteStream(transcoded(stream, utf16));
  while (startsWith(stream.head, [0xef, 0xbb, 0xbf])) stream.skip(3);
  return stream;
}

/** Finds out whether a stream is UTF-8 as it goes by. */
export class Utf8Check {
  isValid = true;

  async *watch(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let unfinished: Uint8Array = new Uint8Array(0);
    for await (const chunk of chunks) {
      const bytes = unfinished.length > 0 ? Buffer.concat([unfinished, chunk]) : chunk;
      // The last character may go on in the next chunk. One of several bytes starts with the bits 11, and has at most four.
      const tail = bytes.subarray(-3);
      const lead = tail.findLastIndex((byte) => byte >= 0xc0);
      const end = lead < 0 ? bytes.length : bytes.length - tail.length + lead;
      this.isValid &&= isUtf8(bytes.subarray(0, end));
      unfinished = bytes.subarray(end);
      yield chunk;
    }
    this.isValid &&= isUtf8(unfinished);
  }
}
