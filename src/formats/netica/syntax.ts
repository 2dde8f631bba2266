// The blocks, fields and strings of Netica's DNET-1.

import type { Span } from '../../base/text';
import { decodeBytes } from '../../base/text';
import type { Dialect, Lexeme } from '../scanner';
import { C_COMMENT, Scanner } from '../scanner';

export interface DneField {
  /** Every word and string of the value in order, whatever its brackets. An empty slot is an empty word. */
  items: Lexeme[];
  span: Span;
}

export interface DneBlock {
  type: string;
  name: string;
  isTemplate: boolean;
  templates: string[];
  fields: Map<string, DneField>;
  blocks: DneBlock[];
  span: Span;
}

/** `/# #/` may be nested. */
function nestedComment(text: string, start: number): ReturnType<NonNullable<Dialect['special']>> {
  if (text[start] !== '/' || text[start + 1] !== '#') return undefined;
  let [end, depth] = [start + 2, 1];
  while (end < text.length && depth > 0) {
    const change = text.startsWith('/#', end) ? 1 : text.startsWith('#/', end) ? -1 : 0;
    depth += change;
    end += change === 0 ? 1 : 2;
  }
  return { end, isComment: true };
}

const DIALECT: Dialect = { comment: C_COMMENT, word: /[^\s{}(),;="/]+/y, special: nestedComment };
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', f: '\f', b: '\b', r: '\r', '|': '' };

export function dneText({ kind, text }: Lexeme): string {
  if (kind !== 'string') return text;
  return text.replace(/(?:\\[0-9A-F]{2}(?:\\\s+)?)+|\\\s+|\\./gs, (found) => {
    const bytes = found.match(/[0-9A-F]{2}/g);
    return bytes
      ? decodeBytes(Uint8Array.from(bytes, (pair) => Number.parseInt(pair, 16)))
      : /\s/.test(found[1])
        ? ''
        : (ESCAPES[found[1]] ?? found[1]);
  });
}

export function dneString(text: string): string {
  const bytesOf = (character: string): string =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `\\${byte.toString(16).toUpperCase().padStart(2, '0')}`,
    ).join('');
  return `"${text.replace(/["\\]|[^ -~]/gu, (character) => ('"\\'.includes(character) ? `\\${character}` : character === '\n' ? '\\n' : bytesOf(character)))}"`;
}

function readValue(scanner: Scanner, items: Lexeme[]): void {
  if (!scanner.accept('(')) {
    const item = scanner.name('a value');
    if (scanner.at('{')) readContent(scanner, item, item);
    else items.push(item);
    return;
  }
  let isDue = true;
  scanner.until(')', () => {
    if (!scanner.at(',')) readValue(scanner, items);
    else if (isDue) items.push({ ...scanner.next, kind: 'word', text: '' });
    isDue = scanner.accept(',');
  });
}

function readContent(scanner: Scanner, type: Lexeme, name: Lexeme): DneBlock {
  const block: DneBlock = {
    type: type.text,
    name: name.text,
    isTemplate: false,
    templates: [],
    fields: new Map(),
    blocks: [],
    span: { start: name.start, end: name.end },
  };
  if (scanner.accept('(')) scanner.until(')', () => scanner.accept(',') || block.templates.push(scanner.name().text));
  scanner.expect('{');
  scanner.until('}', () => {
    if (scanner.accept(';')) return;
    const first = scanner.name('a field or a block');
    if (!scanner.accept('=')) return void block.blocks.push(readBlock(scanner, first));
    const items: Lexeme[] = [];
    if (!scanner.at(';')) readValue(scanner, items);
    block.fields.set(first.text, { items, span: { start: first.start, end: first.end } });
    scanner.expect(';');
  });
  return block;
}

function readBlock(scanner: Scanner, first: Lexeme): DneBlock {
  const isTemplate = first.text === 'define';
  const type = isTemplate ? scanner.name() : first;
  return {
    ...readContent(scanner, type, scanner.at('{') ? type : scanner.name('=, or the name of a block')),
    isTemplate,
  };
}

export function parseDne(text: string): DneBlock[] {
  const scanner = new Scanner(text, DIALECT);
  const blocks: DneBlock[] = [];
  do
    if (!scanner.accept(';'))
      blocks.push(
        readBlock(
          scanner,
          scanner.at('bnet') || scanner.at('define') || blocks.length > 0 ? scanner.name() : scanner.fail('bnet'),
        ),
      );
  while (!scanner.atEnd);
  return blocks;
}
