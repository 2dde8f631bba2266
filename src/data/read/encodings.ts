// The encoding of a data file's text: as the option gives it, or as a guess.
import { isAscii, isUtf8 } from 'node:buffer';
import { WESTERN } from '../../base/text';
import { closest, didYouMean } from '../../base/wording';
import { DataFault, type DataNotice } from '../notice';
import type { DataOptions } from '../options';
import { asciiCompatible, type ByteStream, startsWith, transcoded } from './bytes';

/** The commonest, with what each is for. The option takes any name that `TextDecoder` knows. */
const USES: Readonly<Record<string, string>> = {
  'utf-8': 'Unicode',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  [WESTERN]: 'Western',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-874': 'Thai',
  'iso-8859-2': 'Central European',
  'koi8-r': 'Cyrillic',
  ibm866: 'Cyrillic',
  macintosh: 'Mac Roman',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  gb18030: 'simplified Chinese',
  big5: 'traditional Chinese',
  'euc-kr': 'Korean',
};

/** What Windows, Python and R call some of them. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  cp65001: 'utf-8',
  utf8sig: 'utf-8',
  utf8bom: 'utf-8',
  cp874: 'windows-874',
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  cp10000: 'macintosh',
  cp28591: WESTERN,
  cp28592: 'iso-8859-2',
  cp28605: 'iso-8859-15',
  macroman: 'macintosh',
  eucjp: 'euc-jp',
  euckr: 'euc-kr',
};

const SAMPLE_BYTES = 2 ** 20;
const SAMPLE_CELLS = 500;

export function encodingNamed(label: string): string | undefined {
  const plain = label
    .toLowerCase()
    .replace(/[\s_-]/g, '')
    .replace(/^(windows|win|ms)?(?=\d+$)/, 'cp');
  for (const name of [label, Object.hasOwn(OTHER_NAMES, plain) ? OTHER_NAMES[plain] : plain]) {
    try {
      return new TextDecoder(name).encoding;
    } catch {
      // There is no other way to ask whether a name is known.
    }
  }
  return undefined;
}

export function givenEncoding({ encoding }: DataOptions): string | undefined {
  if (encoding === undefined) return undefined;
  const name = encodingNamed(encoding);
  if (name) return name;
  const names = Object.keys(USES);
  const meant = closest(encoding, names);
  throw new DataFault(
    'bad-option',
    `${JSON.stringify(encoding)} is no encoding that can be read.${didYouMean(meant)} The usual ones are ${names.join(', ')}.`,
    meant ? [{ key: 'encoding', value: JSON.stringify(meant) }] : [],
  );
}

/** Of text that has a character for each byte. */
export function decoderOf(encoding: string): (bytes: string) => string {
  const decoder = new TextDecoder(encoding);
  return (bytes) => {
    if (!/[\x80-\xff]/.test(bytes)) return bytes;
    const text = decoder.decode(Buffer.from(bytes, 'latin1'), { stream: true });
    // What is left is a letter that a field's width cut in two.
    decoder.decode();
    return text;
  };
}

export interface Guess {
  encoding: string;
  /** A cell as the guess reads it. */
  example?: string;
}

export function guessNotice({ encoding, example }: Guess): DataNotice {
  const name = `${encoding.replace(/^windows/, 'Windows')} (${USES[encoding]})`;
  const reading = example ? `, which gives ${JSON.stringify(example.slice(0, 30))}` : '';
  const value = JSON.stringify(encoding);
  return {
    code: 'assumed',
    severity: 'warning',
    message: `The data is not UTF-8, so its encoding is a guess: ${name}${reading}. If that is right, add encoding = ${value}; if not, name another there.`,
    fixes: [{ key: 'encoding', value }],
  };
}

/** The first distinct cells that are not ASCII, by whether they pass as UTF-8. Cells have a character for each byte. */
export function sampleOf(
  cells: Iterable<string>,
  isSound: (cell: string) => boolean,
): { sound: string[]; unsound: string[] } {
  const sample = new Set<string>();
  for (const cell of cells) if (/[\x80-\xff]/.test(cell) && sample.add(cell).size === SAMPLE_CELLS) break;
  return { sound: [...sample].filter(isSound), unsound: [...sample].filter((cell) => !isSound(cell)) };
}

/** Of cells that are not UTF-8. */
export async function guessFrom(cells: readonly string[]): Promise<Guess> {
  const { guessCodePage } = await import('./code-page');
  const encoding = guessCodePage(cells.map((cell) => cell.slice(0, 200)));
  return { encoding, example: decoderOf(encoding)(cells[0]).trim() };
}

async function guessFor(stream: ByteStream): Promise<Guess | undefined> {
  const head = Buffer.from((await stream.peek(SAMPLE_BYTES + 1)).subarray(0, SAMPLE_BYTES));
  const cells = head.toString('latin1').split(/[\r\n\t,;"]/);
  // The last one may be cut.
  if (stream.head.length > SAMPLE_BYTES) cells.pop();
  const { sound, unsound } = sampleOf(cells, (cell) => isUtf8(Buffer.from(cell, 'latin1')));
  // A few stray bytes in UTF-8 are no sign of another code page.
  return unsound.length > sound.length ? guessFrom(unsound) : undefined;
}

/** The guess waits for the first byte that is not ASCII, however late it comes. */
async function* guessing(stream: ByteStream, onGuess: (guess: Guess) => void): AsyncGenerator<Uint8Array> {
  while (isAscii(await stream.peek(1))) {
    if (stream.head.length === 0) return;
    yield stream.head;
    stream.skip(stream.head.length);
  }
  const guess = await guessFor(stream);
  if (guess) onGuess(guess);
  // Western text is decoded cell by cell, which also reads a file that mixes it with UTF-8.
  yield* guess && guess.encoding !== WESTERN ? transcoded(stream, guess.encoding) : stream;
}

/** A text file as UTF-8, but for Windows-1252 that is a guess. A byte-order mark counts for more than the option. */
export async function decodedText(
  raw: ByteStream,
  options: DataOptions,
  onGuess: (guess: Guess) => void,
): Promise<AsyncIterable<Uint8Array>> {
  const given = givenEncoding(options);
  const head = await raw.peek(3);
  const isMarked = startsWith(head, [0xef, 0xbb, 0xbf]) || head[0] + head[1] === 0xff + 0xfe;
  if (given && !isMarked) return transcoded(raw, given);
  const stream = await asciiCompatible(raw);
  return isMarked ? stream : guessing(stream, onGuess);
}
