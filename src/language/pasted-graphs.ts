// Finds dagitty and DOT text among the statements, so that it is one problem and not one for each of its lines.
import type { Span } from '../base/text';
import { GRAPH_KINDS } from '../graph/kinds';

export interface PastedGraph extends Span {
  notation: 'dagitty' | 'DOT';
  /** If not, the span is only its opening. */
  isClosed: boolean;
}

const GRAPH_NAME = String.raw`(?:[ \t]+(?:\w+|"[^"\r\n]*"))?`;
/** `graph dag` with a group on the next line is this language's own. */
const NOT_OWN = String.raw`(?!graph[ \t]+(?:${GRAPH_KINDS.join('|')})[ \t]*[\r\n])`;
const HEADER = String.raw`${NOT_OWN}(?:strict[ \t]+)?(?:p?dag|mag|pag|(?<dot>(?:di)?graph))${GRAPH_NAME}\s*\{`;
const R_CALL = String.raw`(?:> )?(?:[\w.]+[ \t]*(?:<-|=)[ \t]*)?(?:dagitty::)?dagitty\(\s*(?:x\s*=\s*)?(?<quote>["'])`;
const R_OUTPUT = String.raw`\[1\][ \t]*(?<printed>")(?=(?:p?dag|mag|pag)\s*\{)`;
const OPENING = new RegExp(String.raw`^(?<indent>[ \t]*)(?:${HEADER}|${R_CALL}|${R_OUTPUT})`, 'gim');

const BRACE_OR_SKIPPED = /[{}]|"(?:[^"\\]|\\.)*"|\/\/[^\r\n]*|\/\*.*?\*\/|#[^\r\n]*/gs;
const STRING_RESTS: Record<string, RegExp> = { '"': /(?:[^"\\]|\\.)*"/sy, "'": /(?:[^'\\]|\\.)*'/sy };
const CALL_REST = /\s*(?:,[^()]*)?\)/y;

function endOfMatch(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function endOfBraces(text: string, from: number): number | undefined {
  let depth = 1;
  BRACE_OR_SKIPPED.lastIndex = from;
  for (let found = BRACE_OR_SKIPPED.exec(text); found; found = BRACE_OR_SKIPPED.exec(text)) {
    if (found[0] === '{') depth++;
    if (found[0] === '}' && --depth === 0) return BRACE_OR_SKIPPED.lastIndex;
  }
  return undefined;
}

function endOfGraph(text: string, from: number, { quote, printed }: Record<string, string>): number | undefined {
  if (!quote && !printed) return endOfBraces(text, from);
  const end = endOfMatch(STRING_RESTS[quote ?? printed], text, from);
  return end !== undefined && quote ? (endOfMatch(CALL_REST, text, end) ?? end) : end;
}

/** Takes in the comments and R's `library(dagitty)` that stand just above, but nothing before `least`. */
function startWithPreamble(text: string, least: number, start: number): number {
  for (let first = start; ; ) {
    const above = text.slice(least, first).trimEnd();
    const from = above.endsWith('*/') ? above.lastIndexOf('/*') : above.length;
    const lineStart = above.lastIndexOf('\n', from) + 1;
    const preamble = /^[ \t]*(?=\/[/*]|(?:> )?library\(dagitty\))/.exec(above.slice(lineStart));
    if (!preamble) return first;
    first = least + lineStart + preamble[0].length;
  }
}

export function findPastedGraphs(text: string): PastedGraph[] {
  const graphs: PastedGraph[] = [];
  OPENING.lastIndex = 0;
  for (let opening = OPENING.exec(text); opening?.groups; opening = OPENING.exec(text)) {
    const { groups } = opening;
    const start = startWithPreamble(text, graphs.at(-1)?.end ?? 0, opening.index + groups.indent.length);
    const end = endOfGraph(text, OPENING.lastIndex, groups);
    const notation = groups.dot ? 'DOT' : 'dagitty';
    // Half-typed text must not swallow the lines after it.
    if (end === undefined) return [...graphs, { notation, start, end: OPENING.lastIndex, isClosed: false }];
    OPENING.lastIndex = text[end] === ';' ? end + 1 : end;
    graphs.push({ notation, start, end: OPENING.lastIndex, isClosed: true });
  }
  return graphs;
}
