// Decodes the text of a Stata or SPSS file. Old ones do not say how it is encoded.
import type { DataNotice } from '../../notice';
import type { DataOptions } from '../../options';
import { decoderOf, encodingNamed, type Guess, givenEncoding, guessFrom, guessNotice, sampleOf } from '../encodings';
import type { StoredColumn, StoredTable, Value } from './stored-table';

function* textsIn({ rows, columns }: StoredTable): Generator<string> {
  for (const { name } of columns) yield name;
  for (const labels of new Set(columns.map((column) => column.labels))) yield* labels?.values() ?? [];
  for (const { cell } of columns.filter(({ holdsText }) => holdsText))
    for (let row = 0; row < rows; row++) yield String(cell(row) ?? '');
}

/** Nothing if the text is UTF-8. A file that says so may still hold the bytes of an older one. */
async function guessFor(table: StoredTable, saysUtf8: boolean): Promise<Guess | undefined> {
  const { sound, unsound } = sampleOf(textsIn(table));
  // A field's width may cut a letter in two.
  const isUtf8 = saysUtf8 ? unsound.length <= sound.length : unsound.length <= sound.length / 10;
  return isUtf8 ? undefined : guessFrom(unsound);
}

export async function decoded(table: StoredTable, options: DataOptions): Promise<StoredTable> {
  if (!table.undecoded) {
    const message = 'The encoding option is ignored, as this format is always Unicode.';
    const ignored: DataNotice[] = options.encoding ? [{ code: 'bad-option', severity: 'warning', message }] : [];
    return { ...table, notices: [...ignored, ...(table.notices ?? [])] };
  }
  const declared = encodingNamed(table.undecoded.declared ?? '');
  const known = givenEncoding(options) ?? (declared === 'utf-8' ? undefined : declared);
  const guess = known ? undefined : await guessFor(table, declared === 'utf-8');
  const decode = decoderOf(known ?? guess?.encoding ?? 'utf-8');
  const decodeValue = (value: Value): Value => (typeof value === 'string' ? decode(value) : value);
  // Many columns may share one large set of labels.
  const labelSets = new Map(
    [...new Set(table.columns.map(({ labels }) => labels))].map((labels) => [
      labels,
      labels && new Map([...labels].map(([value, label]) => [decodeValue(value), decode(label)])),
    ]),
  );
  const columns = table.columns.map((column): StoredColumn => {
    const text = (row: number): Value | undefined => {
      const value = column.cell(row);
      return value && decodeValue(value);
    };
    const cell = column.holdsText ? text : column.cell;
    return { ...column, name: decode(column.name), labels: labelSets.get(column.labels), cell };
  });
  return { ...table, columns, notices: [...(guess ? [guessNotice(guess)] : []), ...(table.notices ?? [])] };
}
