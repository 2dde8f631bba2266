// Decodes the text of a Stata or SPSS file. Old ones do not say how it is encoded.
import { isAscii, isUtf8 } from 'node:buffer';
import { WESTERN } from '../../../base/text';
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

interface Decoding {
  decode(bytes: string): string;
  guess?: Guess;
}

const fromUtf8 = decoderOf('utf-8');

/** A field's width may cut the last letter in two. */
function isUtf8ButForItsEnd(bytes: string): boolean {
  const whole = Buffer.from(bytes.replace(/[\xc2-\xf4][\x80-\xbf]{0,2}$/, ''), 'latin1');
  return isUtf8(Buffer.from(bytes, 'latin1')) || (isUtf8(whole) && !isAscii(whole));
}

/** A file that says that it is UTF-8 may still hold the bytes of an older one. */
async function decodingFor(table: StoredTable, options: DataOptions): Promise<Decoding> {
  const declared = encodingNamed(table.undecoded?.declared ?? '');
  const known = givenEncoding(options) ?? (declared === 'utf-8' ? undefined : declared);
  if (known) return { decode: decoderOf(known) };
  const { sound, unsound } = sampleOf(textsIn(table), isUtf8ButForItsEnd);
  if (unsound.length === 0) return { decode: fromUtf8 };
  const guess = await guessFrom(unsound);
  const fromGuess = decoderOf(guess.encoding);
  // Bytes of another script are now and then UTF-8 by chance.
  const isMixed = guess.encoding === WESTERN || sound.length >= unsound.length;
  return { guess, decode: (bytes) => (isMixed && isUtf8ButForItsEnd(bytes) ? fromUtf8(bytes) : fromGuess(bytes)) };
}

export async function decoded(table: StoredTable, options: DataOptions): Promise<StoredTable> {
  if (!table.undecoded) {
    const message = 'The encoding option is ignored, as this format is always Unicode.';
    const ignored: DataNotice[] = options.encoding ? [{ code: 'bad-option', severity: 'warning', message }] : [];
    return { ...table, notices: [...ignored, ...(table.notices ?? [])] };
  }
  const { decode, guess } = await decodingFor(table, options);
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
