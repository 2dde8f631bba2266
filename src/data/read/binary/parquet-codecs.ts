// Unpacks a Parquet page, and never into more bytes than its header gives.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { type CompressionCodec, snappyUncompress } from 'hyparquet';
import { decompressLz4Raw, decompressZstd } from 'hyparquet-compressors';
import { DataFault } from '../../notice';
import { Cursor } from './cursor';
import { requireThat } from './stored-table';

interface Codec {
  /** No sound input grows by more than this factor. */
  growth: number;
  unpack(packed: Uint8Array, size: number): Uint8Array;
}

function snappy(packed: Uint8Array, size: number): Uint8Array {
  const page = new Uint8Array(size);
  snappyUncompress(packed, page);
  return page;
}

/** Hadoop puts both sizes before each block. Other writers give one bare block the same name. */
function oldLz4(packed: Uint8Array, size: number): Uint8Array {
  const cursor = new Cursor(packed);
  cursor.isLittleEndian = false;
  const blocks: Uint8Array[] = [];
  for (let left = size; cursor.left >= 8; ) {
    const [length, packedLength] = [cursor.unsigned(4), cursor.unsigned(4)];
    if (length > left || packedLength > cursor.left) break;
    blocks.push(decompressLz4Raw(cursor.part(packedLength).bytes, length));
    left -= length;
    if (left === 0) return Buffer.concat(blocks);
  }
  return decompressLz4Raw(packed, size);
}

const CODECS: Partial<Record<CompressionCodec, Codec>> = {
  UNCOMPRESSED: { growth: 1, unpack: (packed) => packed },
  SNAPPY: { growth: 22, unpack: snappy },
  GZIP: { growth: 1032, unpack: (packed, size) => gunzipSync(packed, { maxOutputLength: size }) },
  BROTLI: { growth: Infinity, unpack: (packed, size) => brotliDecompressSync(packed, { maxOutputLength: size }) },
  ZSTD: { growth: 2 ** 15, unpack: (packed, size) => decompressZstd(packed, new Uint8Array(size)) },
  LZ4: { growth: 255, unpack: oldLz4 },
  LZ4_RAW: { growth: 255, unpack: decompressLz4Raw },
};

export function unpacked(packed: Uint8Array, size: number, name: CompressionCodec): Uint8Array {
  requireThat(name, 'it names no known compression');
  const codec = CODECS[name];
  if (!codec)
    throw new DataFault(
      'not-text',
      `The Parquet file is compressed with ${name}, which is not read. Save it with Snappy or Zstandard.`,
    );
  if (size === 0) return new Uint8Array(0);
  requireThat(size > 0 && size <= codec.growth * packed.length, 'a page claims an impossible size');
  const page = codec.unpack(packed, size);
  requireThat(page.length === size, 'a page is not of the size that it claims');
  return page;
}
