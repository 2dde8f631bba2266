// The values of one column in one row group of a Parquet file, page by page.
import * as zlib from 'node:zlib';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import type { ColumnDecoder, ColumnMetaData, DecodedArray, PageHeader, SchemaTree } from 'hyparquet/src/types.js';
import { Cursor } from './cursor';
import { checkDataPage, skipThriftStruct } from './parquet-checks';
import { unpacked } from './parquet-codecs';
import { requireThat } from './stored-table';

export interface Page {
  header: PageHeader;
  packed: Uint8Array;
}

export interface Chunk {
  meta: ColumnMetaData;
  pages: Page[];
}

function cellsIn({ type, data_page_header: first, data_page_header_v2: second }: PageHeader): number {
  const count = type === 'DICTIONARY_PAGE' ? 0 : (type === 'DATA_PAGE' ? first : second)?.num_values;
  requireThat(type && count !== undefined && count >= 0, 'a page lacks its description');
  return count;
}

/** Finds the pages without unpacking them, and so proves the count of rows before room is made for them. */
export function chunkOf(bytes: Uint8Array, meta: ColumnMetaData, rows: number): Chunk {
  const file = new Cursor(bytes);
  file.skip(Number(meta.dictionary_page_offset || meta.data_page_offset));
  const pages: Page[] = [];
  let cells = 0;
  while (cells < rows) {
    const offset = file.position;
    skipThriftStruct(file);
    const header = parquetHeader({ view: file.view, offset });
    requireThat(header.uncompressed_page_size >= 0, 'it gives a size below zero');
    pages.push({ header, packed: file.part(header.compressed_page_size).bytes });
    cells += cellsIn(header);
  }
  requireThat(cells === rows, 'a column has more rows than the table');
  return { meta, pages };
}

function contentOf({ header, packed }: Page, { codec }: ColumnMetaData): Uint8Array {
  // Node has crc32 from 20.15 on.
  if (header.crc !== undefined && 'crc32' in zlib)
    requireThat(zlib.crc32(packed) === header.crc >>> 0, 'a page fails its checksum');
  const size = header.uncompressed_page_size;
  const second = header.type === 'DATA_PAGE_V2' && header.data_page_header_v2;
  if (!second) return unpacked(packed, size, codec);
  if (second.is_compressed === false) return packed;
  // The marks of nulls are never compressed.
  const cursor = new Cursor(packed);
  const levels = cursor.part(second.repetition_levels_byte_length + second.definition_levels_byte_length).bytes;
  return Buffer.concat([levels, unpacked(cursor.part(cursor.left).bytes, size - levels.length, codec)]);
}

export interface PageVisitor {
  onDictionary(values: DecodedArray): void;
  onValues(values: DecodedArray): void;
  /** Is told of bytes that are needed beyond those that the headers give. */
  reserve(bytes: number): void;
}

/** `schemaPath` is the root and the column. */
export function decodeChunk({ meta, pages }: Chunk, schemaPath: SchemaTree[], visitor: PageVisitor): void {
  const { element, path } = schemaPath[1];
  requireThat(meta.type === element.type, 'a column has two types');
  const decoder: ColumnDecoder = {
    pathInSchema: path,
    type: meta.type,
    element,
    schemaPath,
    codec: 'UNCOMPRESSED',
    parsers: DEFAULT_PARSERS,
  };
  let dictionary: DecodedArray | undefined;
  for (const page of pages) {
    const { header } = page;
    // A copy, as hyparquet's views of a shared buffer could reach past the page.
    const content = new Uint8Array(contentOf(page, meta));
    const decode = (): DecodedArray => {
      const plain = { ...header, compressed_page_size: content.length, uncompressed_page_size: content.length };
      return readPage({ view: new DataView(content.buffer), offset: 0 }, plain, decoder, dictionary, 0).data ?? [];
    };
    if (header.type === 'DICTIONARY_PAGE') {
      const entries = header.dictionary_page_header?.num_values ?? -1;
      requireThat(entries >= 0 && entries <= content.length, 'a page has fewer values than it says');
      dictionary = convert(decode(), decoder);
      visitor.onDictionary(dictionary);
      continue;
    }
    const encoding = (header.data_page_header ?? header.data_page_header_v2)?.encoding;
    requireThat(dictionary || !encoding?.endsWith('_DICTIONARY'), 'a column lacks its dictionary');
    visitor.reserve(checkDataPage(content, header, element.repetition_type !== 'REQUIRED', meta.type === 'BOOLEAN'));
    const values = decode();
    requireThat(values.length >= cellsIn(header), 'a page has fewer values than it says');
    visitor.onValues(values.length > cellsIn(header) ? values.slice(0, cellsIn(header)) : values);
  }
}
