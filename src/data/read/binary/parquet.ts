// The flat columns of a Parquet file, decoded by hyparquet.
import { type FileMetaData, parquetMetadata, parquetSchema, type SchemaElement, type SchemaTree } from 'hyparquet';
import { DataFault, type DataNotice } from '../../notice';
import { Cursor } from './cursor';
import { skipThriftStruct } from './parquet-checks';
import { type Chunk, chunkOf, decodeChunk } from './parquet-pages';
import {
  dateText,
  requireRoom,
  requireThat,
  requireWidth,
  type StoredColumn,
  type StoredTable,
  shortFloat,
} from './stored-table';

const NOT_CELLS = new Set(['JSON', 'BSON', 'INTERVAL', 'GEOMETRY', 'GEOGRAPHY']);
const TICKS_IN_A_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };
const PANDAS_INDEX = /^__index_level_\d+__$/;
const CELL_BYTES = { number: 8, text: 32 };

function metadataOf(bytes: Uint8Array): FileMetaData {
  const file = new Cursor(bytes);
  requireThat(bytes.length >= 12 && file.bytes.toString('latin1', bytes.length - 4) === 'PAR1', 'its end is missing');
  file.skip(bytes.length - 8 - file.unsignedAt(bytes.length - 8, 4));
  skipThriftStruct(file);
  return parquetMetadata(bytes);
}

/** pandas notes which categoricals are ordered, and how many categories each has. */
function orderedCategoricals({ key_value_metadata: notes = [] }: FileMetaData): Map<unknown, unknown> {
  const columns: { field_name?: unknown; metadata?: { ordered?: unknown; num_categories?: unknown } }[] =
    JSON.parse(notes.find(({ key }) => key === 'pandas')?.value ?? '{}').columns ?? [];
  const ordered = columns.filter(({ metadata }) => metadata?.ordered === true);
  return new Map(ordered.map(({ field_name, metadata }) => [field_name, metadata?.num_categories]));
}

function whyUnread({ element, children }: SchemaTree): string | undefined {
  if (children.length > 0 || element.repetition_type === 'REPEATED') return 'it holds lists or records';
  const type = [element.converted_type, element.logical_type?.type].find((name) => NOT_CELLS.has(name ?? ''));
  return type && `its values are of the type ${type}`;
}

function leavesIn({ children }: SchemaTree): number {
  return children.length === 0 ? 1 : children.reduce((sum, child) => sum + leavesIn(child), 0);
}

function holdsText({ type, converted_type, logical_type }: SchemaElement): boolean {
  if (converted_type === 'DECIMAL' || logical_type?.type === 'FLOAT16') return false;
  return type === 'BYTE_ARRAY' || type === 'FIXED_LEN_BYTE_ARRAY' || type === 'BOOLEAN';
}

function dateTextFor({ type, converted_type = 'UTF8', logical_type }: SchemaElement): StoredColumn['dateText'] {
  if (logical_type?.type === 'TIME') {
    const ticks = TICKS_IN_A_MILLISECOND[logical_type.unit];
    return (value) => dateText(value / ticks).slice('1970-01-01T'.length) || '00:00:00';
  }
  const isDate = type === 'INT96' || logical_type?.type === 'TIMESTAMP' || /^(DATE|TIMESTAMP)/.test(converted_type);
  return isDate ? dateText : undefined;
}

function textOf(value: unknown): string {
  return value instanceof Uint8Array ? `0x${Buffer.from(value).toString('hex')}` : String(value);
}

interface ColumnPlan {
  schemaPath: SchemaTree[];
  chunks: Chunk[];
  /** How many categories it has, if pandas calls it ordered. */
  categories: unknown;
}

function readColumn(
  { schemaPath, chunks, categories }: ColumnPlan,
  rows: number,
  reserve: (bytes: number) => void,
): StoredColumn {
  const { element } = schemaPath[1];
  const isText = holdsText(element);
  const numbers = new Float64Array(isText ? 0 : rows).fill(NaN);
  /** Also the whole numbers that have more digits than a double, such as ids. */
  const texts: (string | undefined)[] = [];
  const dictionaries: string[][] = [];
  const date = dateTextFor(element);
  let row = 0;
  function add(value: unknown): void {
    requireThat(value !== undefined, 'a value is not in its dictionary');
    const isLong = typeof value === 'bigint' && !Number.isSafeInteger(Number(value));
    if (value !== null && (isText || isLong)) {
      while (texts.length < row) texts.push(undefined);
      texts.push(textOf(value));
    } else if (value !== null) numbers[row] = element.type === 'FLOAT' ? shortFloat(Number(value)) : Number(value);
    row++;
  }
  for (const chunk of chunks)
    decodeChunk(chunk, schemaPath, {
      reserve,
      onDictionary(values) {
        if (isText && categories !== undefined) dictionaries.push(Array.from<unknown, string>(values, textOf));
      },
      onValues(values) {
        for (const value of values) add(value);
      },
    });
  // The dictionary of a categorical is its list of categories, in their order.
  const order = dictionaries.find(({ length }) => length === categories);
  return {
    name: element.name,
    cell: (index) => texts[index] ?? (Number.isNaN(numbers[index]) ? undefined : numbers[index]),
    holdsText: isText,
    dateText: date,
    isOrdinal: categories !== undefined,
    order,
  };
}

function bytesFor({ schemaPath, chunks }: ColumnPlan, rows: number): number {
  const pages = chunks.flatMap((chunk) => chunk.pages);
  const unpacked = pages.reduce((sum, { header }) => sum + header.uncompressed_page_size, 0);
  return Math.max(unpacked, rows * CELL_BYTES[holdsText(schemaPath[1].element) ? 'text' : 'number']);
}

function chunksOf(bytes: Uint8Array, { row_groups }: FileMetaData, leaf: number, name: string): Chunk[] {
  return row_groups.map(({ columns, num_rows }) => {
    const { meta_data: meta, file_path } = columns[leaf] ?? {};
    if (file_path)
      throw new DataFault('no-rows', 'The Parquet file only describes other files. Save their rows as one file.');
    requireThat(meta?.path_in_schema[0] === name, 'its columns are not those that it lists');
    return chunkOf(bytes, meta, Number(num_rows));
  });
}

export function readParquet(bytes: Uint8Array): StoredTable {
  const metadata = metadataOf(bytes);
  const root = parquetSchema(metadata);
  requireWidth(root.children.length);
  requireThat(root.count === metadata.schema.length, 'its columns are not those that it lists');
  const rows = metadata.row_groups.reduce((sum, { num_rows }) => sum + Number(num_rows), 0);
  // Some writers leave the total at 0.
  requireThat([rows, 0].includes(Number(metadata.num_rows)), 'its counts of rows disagree');
  const ordered = orderedCategoricals(metadata);
  const leftOut = new Map<string, string>();
  const notices: DataNotice[] = [];
  const plans: ColumnPlan[] = [];
  let leaf = 0;
  for (const column of root.children) {
    const { name } = column.element;
    const why = whyUnread(column);
    if (why) leftOut.set(name, why);
    else if (PANDAS_INDEX.test(name))
      notices[0] = { code: 'index-column', severity: 'info', message: 'The unnamed index of pandas is left out.' };
    else {
      const chunks = chunksOf(bytes, metadata, leaf, name);
      plans.push({ schemaPath: [root, column], chunks, categories: ordered.get(name) });
    }
    leaf += leavesIn(column);
  }
  let reserved = 0;
  function reserve(more: number): void {
    reserved += more;
    requireRoom(reserved);
  }
  reserve(plans.reduce((sum, plan) => sum + bytesFor(plan, rows), 0));
  return { rows, columns: plans.map((plan) => readColumn(plan, rows, reserve)), leftOut, notices };
}
