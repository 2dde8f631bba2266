// Edits of the `layout` block.
import type { TextEdit } from '../base/text';
import { insertion, lineEndOf, removal } from './edits';
import type { Parsed } from './parsed';
import { layoutRow } from './print';

export type Pin = readonly [name: string, at: { x: number; y: number }];

/** A node that is pinned at its place already keeps its row as it was typed. */
export function pinned(parsed: Parsed, pins: readonly Pin[]): TextEdit[] {
  const { text, model, statements } = parsed;
  const changes = pins.flatMap(([name, at]) => {
    const old = model.layout.get(name);
    const isMoved = old && (Math.round(old.x) !== Math.round(at.x) || Math.round(old.y) !== Math.round(at.y));
    return isMoved ? [{ span: old.span, text: layoutRow(name, at) }] : [];
  });
  const lineEnd = lineEndOf(parsed);
  const rows = pins
    .filter(([name]) => !model.layout.has(name))
    .map(([name, at]) => `  ${layoutRow(name, at)}${lineEnd}`)
    .join('');
  if (rows === '') return changes;
  const close = statements.findLast(({ keyword }) => keyword === 'layout')?.tokens.at(-1);
  if (close?.value === '}') return [...changes, insertion(close.start, (close.startsLine ? '' : lineEnd) + rows)];
  const gap = text === '' || /[\r\n]$/.test(text) ? '' : lineEnd;
  return [...changes, insertion(text.length, `${gap}${lineEnd}layout {${lineEnd}${rows}}${lineEnd}`)];
}

/** Without a name, every pin goes. The block goes with its last row. */
export function unpinned(parsed: Parsed, name?: string): TextEdit[] {
  const { layout } = parsed.model;
  const old = name === undefined ? undefined : layout.get(name);
  if (name !== undefined && !old) return [];
  if (old && layout.size > 1) return [removal(parsed, old.span)];
  return parsed.statements.filter(({ keyword }) => keyword === 'layout').map((block) => removal(parsed, block));
}
