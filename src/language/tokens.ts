import type { Span } from '../base/text';

export interface Token extends Span {
  kind: 'name' | 'string' | 'number' | 'mark' | 'symbol';
  /** A name or string as it is meant, a number as it is typed, or the plain spelling of a mark or symbol. */
  value: string;
  /** Whether white space or a line's start comes before it. */
  spaced: boolean;
  startsLine: boolean;
  /** It is read, but not as written: typographic characters, or a string that is unclosed or badly escaped. */
  flaw?: 'pasted' | 'unclosed' | 'escape';
}

export interface Line extends Span {
  indent: number;
  tokens: Token[];
  comment?: Span;
}

const NAME = /[\p{L}_](?:(?!_\|\|_)[\p{L}\p{M}\p{Nd}_.])*/uy;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const SPACE = /[^\S\r\n]|[\u200b\u2060]/;
const NOT_NAME = '(?![\\p{L}\\p{M}\\p{Nd}_.])';
const DASH = '[-–—−]';
const MARK = new RegExp(
  `<${DASH}(?:${DASH}?>|o${NOT_NAME}|${DASH})?|o${DASH}(?:>|o${NOT_NAME}|${DASH}(?!>))|${DASH}${DASH}(?:>|o${NOT_NAME}|${DASH})?|${DASH}>|[→⟶➔➝⇒←⟵⇐↔⟷⇔]`,
  'uy',
);
const SYMBOL = /_\|\|_|⊥⊥?|⫫|[<>!=]=|./suy;
const PLAIN: Readonly<Record<string, string>> = {
  '-->': '->',
  '<--': '<-',
  '---': '--',
  '<-->': '<->',
  ...Object.fromEntries([...'→⟶➔➝⇒'].map((arrow) => [arrow, '->'])),
  ...Object.fromEntries([...'←⟵⇐'].map((arrow) => [arrow, '<-'])),
  ...Object.fromEntries([...'↔⟷⇔'].map((arrow) => [arrow, '<->'])),
  ...Object.fromEntries(['⊥', '⊥⊥', '⫫'].map((sign) => [sign, '_||_'])),
  '−': '-',
  '–': '-',
  '≠': '!=',
  '≤': '<=',
  '≥': '>=',
};
/** The commonest symbols, which start no other token. */
const LONE_SIGNS = ',{}():';
const OPENING_QUOTES = '"“”„';

function matchAt(pattern: RegExp, text: string, position: number): string | undefined {
  pattern.lastIndex = position;
  // Unlike `exec`, this makes no array for each token.
  return pattern.test(text) ? text.slice(position, pattern.lastIndex) : undefined;
}

function isAscii(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 127) return false;
  return true;
}

function readString(text: string, token: Token, lineEnd: number): void {
  const isCurly = text[token.start] !== '"';
  let end = token.start + 1;
  while (end < lineEnd && !(isCurly ? OPENING_QUOTES.includes(text[end]) : text[end] === '"'))
    end += text[end] === '\\' ? 2 : 1;
  const content = text.slice(token.start + 1, Math.min(end, lineEnd));
  token.kind = 'string';
  token.end = Math.min(end + 1, lineEnd);
  token.value = content;
  if (end >= lineEnd || isCurly) token.flaw = end >= lineEnd ? 'unclosed' : 'pasted';
  try {
    if (content.includes('\\')) token.value = JSON.parse(`"${content.replaceAll('\t', '\\t')}"`);
  } catch {
    token.flaw ??= 'escape';
  }
  if (!isAscii(token.value)) token.value = token.value.normalize('NFC');
}

function readToken(text: string, token: Token, lineEnd: number, withMarks: boolean): void {
  const { start } = token;
  if (OPENING_QUOTES.includes(text[start])) {
    readString(text, token, lineEnd);
    return;
  }
  if (LONE_SIGNS.includes(text[start])) {
    token.value = text[start];
    token.end = start + 1;
    return;
  }
  const code = text.charCodeAt(start) | 0x20;
  const isPlainLetter = code >= 0x61 && code <= 0x7a && text[start] !== 'o';
  let found = isPlainLetter || !withMarks ? undefined : matchAt(MARK, text, start);
  token.kind = 'mark';
  if (found === undefined && !text.startsWith('_||_', start)) {
    found = matchAt(NAME, text, start);
    token.kind = found === undefined ? 'number' : 'name';
    found ??= matchAt(NUMBER, text, start);
  }
  if (found === undefined) token.kind = 'symbol';
  found ??= matchAt(SYMBOL, text, start) ?? text[start];
  token.end = start + found.length;
  if (token.kind === 'name' || token.kind === 'number') {
    token.value = isAscii(found) ? found : found.normalize('NFC');
    return;
  }
  const dashed = token.kind === 'mark' && !isAscii(found) ? found.replace(/[–—−]/g, '-') : found;
  token.value = PLAIN[dashed] ?? dashed;
  if (token.value !== found && !isAscii(found)) token.flaw = 'pasted';
}

/** The lines of a stretch of text. Inside an expression `withMarks` is false, so that `x<-1` compares. */
export function* tokenLines(text: string, from = 0, to = text.length, withMarks = true): Generator<Line> {
  const lineEnds = /\r\n|\n|\r/g;
  for (let start = from; start <= to; ) {
    lineEnds.lastIndex = start;
    const lineEnd = lineEnds.exec(text);
    const end = Math.min(lineEnd?.index ?? to, to);
    const line: Line = { start, end, indent: 0, tokens: [] };
    let spaced = true;
    for (let position = start; position < end; ) {
      const code = text.charCodeAt(position);
      if (code === 0x20 || ((code < 0x20 || code > 0x7e) && SPACE.test(text[position]))) {
        if (line.tokens.length === 0) line.indent += code === 0x09 ? 4 : 1;
        spaced = true;
        position++;
      } else if (code === 0x23) {
        line.comment = { start: position, end };
        break;
      } else {
        const token: Token = {
          kind: 'symbol',
          value: '',
          start: position,
          end: position,
          spaced,
          startsLine: line.tokens.length === 0,
          flaw: undefined,
        };
        readToken(text, token, end, withMarks);
        line.tokens.push(token);
        spaced = false;
        position = token.end;
      }
    }
    yield line;
    start = end + (lineEnd?.[0].length ?? 1);
  }
}
