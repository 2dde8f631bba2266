// The tokenizer that the formats with brackets share.

import { LIMITS } from '../base/limits';
import type { Span } from '../base/text';
import { Unreadable } from './format';

export interface Lexeme extends Span {
  kind: 'word' | 'string' | 'symbol' | 'end';
  /** A string is without its quotes, and its escapes are as typed. */
  text: string;
}

/** Sticky patterns. */
export interface Dialect {
  comment: RegExp;
  word: RegExp;
  /** Symbols of more than one character. */
  symbol?: RegExp;
  /** For what a pattern cannot match: gives the end of a comment or string that starts here. */
  special?(text: string, start: number): { end: number; isComment: boolean } | undefined;
}

export const C_COMMENT = /\/\/[^\r\n]*|\/\*.*?(?:\*\/|$)/sy;
const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/sy;
const SPACE = /\s*/y;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** NaN unless the text is a plain, finite number. */
export function numberIn(text: string): number {
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : NaN;
}

export class Scanner {
  next: Lexeme;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly dialect: Dialect,
    private position = 0,
  ) {
    this.next = this.scan();
  }

  private skip(pattern: RegExp | undefined): boolean {
    if (!pattern) return false;
    pattern.lastIndex = this.position;
    if (!pattern.test(this.source)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  private scan(): Lexeme {
    const { source, dialect } = this;
    for (;;) {
      this.skip(SPACE);
      const start = this.position;
      const special = dialect.special?.(source, start);
      if (special) this.position = special.end;
      if (special ? special.isComment : this.skip(dialect.comment)) continue;
      if (start >= source.length)
        return { kind: 'end', text: '', start: source.trimEnd().length, end: source.trimEnd().length };
      if (special || this.skip(STRING))
        return { kind: 'string', text: source.slice(start + 1, this.position - 1), start, end: this.position };
      if (source[start] === '"')
        throw new Unreadable({ start, end: start + 1 }, 'This string is never closed. The file may be cut short.');
      const kind = this.skip(dialect.symbol) || !this.skip(dialect.word) ? 'symbol' : 'word';
      this.position = Math.max(this.position, start + 1);
      return { kind, text: source.slice(start, this.position), start, end: this.position };
    }
  }

  take(): Lexeme {
    const taken = this.next;
    if (taken.kind === 'end') this.fail('more');
    this.next = this.scan();
    return taken;
  }

  get atEnd(): boolean {
    return this.next.kind === 'end';
  }

  /** Words are compared without case. */
  at(text: string): boolean {
    const { next } = this;
    return next.kind === 'symbol'
      ? next.text === text
      : next.kind === 'word' && next.text.length === text.length && next.text.toLowerCase() === text;
  }

  accept(text: string): boolean {
    return this.at(text) && Boolean(this.take());
  }

  expect(text: string): Lexeme {
    return this.at(text) ? this.take() : this.fail(text);
  }

  fail(wanted: string): never {
    const { next } = this;
    throw new Unreadable(
      next,
      next.kind === 'end'
        ? `Expected ${wanted}, but the file ends here. It may be cut short.`
        : `Expected ${wanted}, not ${next.text.slice(0, 40)}. The file may be damaged, or of another format.`,
    );
  }

  get atName(): boolean {
    return this.next.kind === 'word' || this.next.kind === 'string';
  }

  name(what = 'a name'): Lexeme {
    return this.atName ? this.take() : this.fail(what);
  }

  number(): number {
    const value = numberIn(this.next.text);
    if (Number.isNaN(value)) this.fail('a number');
    this.take();
    return value;
  }

  /** Reads items until the closing symbol. */
  until(closer: string, item: () => void): void {
    if (++this.depth > LIMITS.nesting)
      throw new Unreadable(this.next, `Brackets are nested more than ${LIMITS.nesting} deep.`, 'too-large');
    while (!this.accept(closer)) {
      if (this.atEnd) this.fail(closer);
      item();
    }
    this.depth--;
  }
}
