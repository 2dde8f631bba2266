// From a file of any format to a model.
import { decodeFile, type Encoding, guessMessage } from '../base/encoding';
import { Fault } from '../base/fault';
import { LIMITS } from '../base/limits';
import { decodeText, LineIndex } from '../base/text';
import { megabytes } from '../base/wording';
import { ByteStream, uncompressed } from '../data/read/bytes';
import type { DataSource } from '../data/read/dataset';
import { binaryFormatOf } from '../data/read/signatures';
import type { Checkable } from '../language/check';
import { parse } from '../language/parse';
import { emptyModel } from '../model/model';
import { NOWHERE, type Problem, warning } from '../model/problem';
import type { QuestionSyntax } from '../model/question-call';
import { type Format, Reading, Unreadable } from './format';
import { FORMATS } from './formats';
import { withConversions } from './pasted';

export interface Source extends Checkable {
  path: string;
  /** Empty for a data file, which stands for a model with only a `data` line. */
  text: string;
  /** How the file was saved, if the text was read from it. */
  encoding?: Encoding;
  /** The first line, from 0, whose characters are a guess. */
  guessedLine?: number;
}

const HEAD_BYTES = 2 ** 16;
/** An edge or a statement of the language, at the start of the first line that is no comment. */
const LOOKS_CAUSAL =
  /^(\s*#.*)*\s*((title|data) "|graph \w+\s*$|(node|latent|exposure|outcome|param|tier \d+:) [^,\t]+(, |\s*$)|[^\s,]+ (<?--?-?>?|o-[>o]) \S)/m;

/** Records, or columns as pandas writes them. As data, such a file is refused with the way to convert it. */
const JSON_TABLE = /^\s*(\[\s*\{\s*"[^"]*"\s*:|\{\s*"[^"]*"\s*:\s*\{\s*"0"\s*:)/;

function fileNameOf(path: string): string {
  return path.split(/[\\/]/).at(-1) ?? path;
}

function bareName(path: string): string {
  return path.toLowerCase().replace(/\.gz$/, '');
}

/** By extension, and then by content. Anything else is taken as data. */
export function detectFormat(path: string, head: string): Format | 'causal' | 'data' {
  const name = bareName(path);
  if (name.endsWith('.causal')) return 'causal';
  const readable = FORMATS.filter((format) => format.read);
  const named = readable.filter(({ extensions }) => extensions.some((extension) => name.endsWith(extension)));
  // Such a file is data unless its content, or a longer ending, says otherwise.
  const certain = named.find(({ extensions }) =>
    extensions.some((extension) => name.endsWith(extension) && !/^\.(txt|csv)$/.test(extension)),
  );
  const recognized = [...named, ...readable].find((format) => format.recognizes?.(head));
  const found = recognized ?? (JSON_TABLE.test(head) ? undefined : certain);
  if (found) return found;
  return !/\.(csv|tsv|xlsx|cas)$/.test(name) && LOOKS_CAUSAL.exec(head.slice(0, 2048))?.index === 0 ? 'causal' : 'data';
}

function tooLarge(): Fault {
  return new Fault('too-large', `A model file may have at most ${megabytes(LIMITS.modelBytes)}. Split it.`);
}

/** An editor that opens a file in the wrong encoding puts U+FFFD for the letters that it cannot read. */
function lostLetters(text: string): Problem[] {
  const start = text.indexOf('\ufffd');
  const message =
    'A letter was lost here when the file was decoded. Open the file with its own encoding, and save it as UTF-8.';
  return start < 0 ? [] : [warning('bad-file', { start, end: start + 1 }, message)];
}

export function readSource(
  path: string,
  text: string,
  questions: readonly QuestionSyntax[],
  format = detectFormat(path, text.slice(0, HEAD_BYTES)),
): Source {
  if (format === 'data') {
    const data = { path: fileNameOf(path), span: NOWHERE, options: {} };
    return { path, text: '', model: { ...emptyModel(), data }, problems: [] };
  }
  if (text.length > LIMITS.modelBytes) throw tooLarge();
  if (format === 'causal') {
    const parsed = parse(text, questions);
    return { path, text, model: parsed.model, problems: [...lostLetters(text), ...withConversions(parsed)], parsed };
  }
  const reading = new Reading(text, emptyModel(), fileNameOf(path));
  try {
    format.read?.(reading);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return { path, text, model: emptyModel(), problems: [error.problem] };
  }
  return { path, text, model: reading.model, problems: [...lostLetters(text), ...reading.problems] };
}

/** A data file is only glanced at. */
export async function openSource(
  path: string,
  file: DataSource,
  questions: readonly QuestionSyntax[],
  chosen?: Format | 'causal',
): Promise<Source> {
  const stored = new ByteStream(file.chunks);
  try {
    const stream = await uncompressed(stored);
    const head = (await stream.peek(HEAD_BYTES)).subarray(0, HEAD_BYTES);
    const format = chosen ?? (binaryFormatOf(head) ? 'data' : detectFormat(path, decodeText(head)));
    if (format === 'data') return readSource(path, '', questions, format);
    if (file.size > LIMITS.modelBytes || (await stream.peek(LIMITS.modelBytes + 1)).length > LIMITS.modelBytes)
      throw tooLarge();
    const { text, encoding, guessedLine } = decodeFile(stream.head);
    const source = { ...readSource(path, text, questions, format), encoding, guessedLine };
    // Damaged UTF-16 shows as lost letters.
    if (guessedLine === undefined || encoding.name !== 'utf-8') return source;
    const guess = warning('assumed', new LineIndex(text).lineSpan(guessedLine), guessMessage(encoding));
    return { ...source, problems: [guess, ...source.problems] };
  } finally {
    await stored.close();
  }
}
