// The text of a `data` statement, changed option by option. Comments and the user's layout stay.
import { applyEdits, type Span, type TextEdit } from '../base/text';
import type { DataOptions } from '../data/options';
import { covers, spanning } from '../model/problem';
import { commaSeparated, insertion, optionEdit, optionsStart } from './edits';
import { parse } from './parse';
import type { Parsed } from './parsed';
import type { Token } from './tokens';

export type DataKey = keyof DataOptions;

function spanOf(tokens: readonly Token[]): Span {
  return spanning(tokens[0], tokens[tokens.length - 1]);
}

function deletion({ start, end }: Span): TextEdit {
  return { span: { start, end }, text: '' };
}

export class DataLine {
  private parsed: Parsed;

  /** The text must be one `data` statement without errors. */
  constructor(text: string) {
    this.parsed = parse(text, []);
  }

  get text(): string {
    return this.parsed.text;
  }

  get options(): DataOptions {
    return this.parsed.model.data?.options ?? {};
  }

  /** The values of an option, whether it has a list or one value. */
  valuesOf(key: DataKey): string[] {
    return [this.options[key] ?? []].flat().map(String);
  }

  /** `typed` is the value as it is to stand in the text. */
  set(key: DataKey, typed: string): void {
    this.apply(optionEdit(this.parsed, this.parsed.statements[0], key, typed));
  }

  add(key: DataKey, typed: string): void {
    const last = this.itemsOf(key).at(-1);
    if (last && this.isBraced(key)) this.apply(insertion(last.end, `, ${typed}`));
    else if (this.isBraced(key)) this.apply(insertion(this.tokensOf(key)[2].end, typed));
    else this.apply(optionEdit(this.parsed, this.parsed.statements[0], key, typed, true));
  }

  replaceItem(key: DataKey, index: number, typed: string): void {
    this.apply({ span: this.itemsOf(key)[index], text: typed });
  }

  /** The option goes with its last item. */
  removeItem(key: DataKey, index: number): void {
    const items = this.itemsOf(key);
    const holdsComment = this.isBraced(key) && this.hasComment(spanOf(this.tokensOf(key)));
    if (items.length > 1 || holdsComment) this.removeAmong(items, index);
    else this.removeOption(key);
  }

  remove(key: DataKey, values: readonly string[]): void {
    const unwanted = new Set(values);
    const positions = this.valuesOf(key).flatMap((value, index) => (unwanted.has(value) ? [index] : []));
    for (const index of positions.toReversed()) this.removeItem(key, index);
  }

  /** The value stays as it is. */
  renameOption(key: DataKey, to: DataKey): void {
    this.apply({ span: this.tokensOf(key)[0], text: to });
  }

  private get entries(): Token[][] {
    const [statement] = this.parsed.statements;
    const open = optionsStart(statement);
    return open < 0 ? [] : commaSeparated(statement.tokens.slice(open + 1, -1));
  }

  /** The key, the equals sign and the value. */
  private tokensOf(key: DataKey): Token[] {
    return this.entries.find(([first]) => first.value === key) ?? [];
  }

  private isBraced(key: DataKey): boolean {
    const first = this.tokensOf(key).at(2);
    return first?.kind === 'symbol' && first.value === '{';
  }

  private itemsOf(key: DataKey): Span[] {
    const value = this.tokensOf(key).slice(2);
    return commaSeparated(this.isBraced(key) ? value.slice(1, -1) : value).map(spanOf);
  }

  private hasComment(span: Span): boolean {
    return this.parsed.comments.some(({ start }) => covers(span, start));
  }

  private removeOption(key: DataKey): void {
    const { entries } = this;
    const [statement] = this.parsed.statements;
    const brackets = { start: statement.tokens[optionsStart(statement) - 1].end, end: statement.end };
    const index = entries.findIndex(([first]) => first.value === key);
    if (entries.length === 1 && !this.hasComment(brackets)) this.apply(deletion(brackets));
    else this.removeAmong(entries.map(spanOf), index);
  }

  /** Removes one of several things that have commas between them, with one comma. */
  private removeAmong(spans: readonly Span[], index: number): void {
    const [before, own, after] = [spans[index - 1], spans[index], spans[index + 1]];
    const withGap = after ? { start: own.start, end: after.start } : before && { start: before.end, end: own.end };
    if (withGap && !this.hasComment(withGap)) {
      this.apply(deletion(withGap));
      return;
    }
    const next = this.parsed.statements[0].tokens.find(({ start }) => start >= own.end);
    this.apply(deletion(own), ...(next?.value === ',' ? [deletion(next)] : []));
  }

  private apply(...edits: TextEdit[]): void {
    this.parsed = parse(applyEdits(this.text, edits), []);
  }
}
