// Groups lines into statements, so that a half-typed line never swallows the lines after it.
import type { Span } from '../base/text';
import type { PastedGraph } from './pasted-graphs';
import { type Line, type Token, tokenLines } from './tokens';

export interface Statement extends Span {
  tokens: Token[];
  /** The word that says what it is; absent for edges and equations, which start with a name. */
  keyword: string | undefined;
  /** Present if its lines are in another notation. */
  pasted?: PastedGraph;
}

const OPENERS = '([{';
const CLOSERS = ')]}';
const OPERATORS = '+-*/^';
const AFTER_A_NAME = ['=', '~', '[', ','];

export function depthChange({ kind, value }: Token): number {
  return kind !== 'symbol' ? 0 : OPENERS.includes(value) ? 1 : CLOSERS.includes(value) ? -1 : 0;
}

function keywordOf([first, second, third]: readonly Token[]): string | undefined {
  if (first.kind !== 'name') return undefined;
  // `A => B` is a mistyped edge, and must not be taken for an equation.
  if (second?.value === '=' && third?.kind === 'symbol' && third.value === '>') return first.value;
  return second?.kind === 'mark' || (second?.kind === 'symbol' && AFTER_A_NAME.includes(second.value))
    ? undefined
    : first.value;
}

export function holdsExpression({ keyword, tokens }: Pick<Statement, 'keyword' | 'tokens'>): boolean {
  if (keyword !== undefined) return ['param', 'noise', 'template'].includes(keyword);
  const next = tokens[1]?.value === '[' ? tokens[tokens.findIndex((token) => token.value === ']') + 1] : tokens[1];
  return next?.kind === 'symbol' && (next.value === '=' || next.value === '~');
}

/** Arrows are no tokens inside an expression, so its text is read again without them. */
export function expressionTokens(text: string, { start, end }: Span): Token[] {
  return [...tokenLines(text, start, end, false)].flatMap((line) => line.tokens);
}

function continues(statement: Statement, depth: number, indent: number, line: Line): boolean {
  if (depth > 0) return line.indent > indent || depthChange(line.tokens[0]) < 0;
  const last = statement.tokens[statement.tokens.length - 1];
  // A trailing `*` outside an expression is a wildcard.
  const dangles =
    last.kind === 'mark' ||
    (last.kind === 'symbol' && (last.value === ',' || (OPERATORS.includes(last.value) && holdsExpression(statement))));
  return dangles && line.indent > indent;
}

/** Each of the `pasted` graphs, which are in order, becomes one statement. */
export function splitStatements(
  text: string,
  pasted: readonly PastedGraph[] = [],
): { statements: Statement[]; comments: Span[] } {
  const statements: Statement[] = [];
  const comments: Span[] = [];
  let [depth, indent, nextPasted] = [0, 0, 0];
  for (const line of tokenLines(text)) {
    const { tokens } = line;
    if (line.comment) comments.push(line.comment);
    if (tokens.length === 0) continue;
    const open = statements.at(-1);
    const { end } = tokens[tokens.length - 1];
    const { start } = tokens[0];
    if (nextPasted < pasted.length && pasted[nextPasted].start <= start) {
      statements.push({ start, end, tokens, keyword: undefined, pasted: pasted[nextPasted++] });
    } else if (open && (open.pasted ? start < open.pasted.end : continues(open, depth, indent, line))) {
      for (const token of tokens) open.tokens.push(token);
      open.end = end;
    } else {
      statements.push({ start, end, tokens, keyword: keywordOf(tokens) });
      [depth, indent] = [0, line.indent];
    }
    for (const token of tokens) depth += depthChange(token);
  }
  return { statements, comments };
}
