// Writes an answer's definitions into a file, and clicks on belief bars into its `observe` lines.

import { addNew, getOrAdd, present } from '../base/collections';
import type { TextEdit } from '../base/text';
import type { Finding } from '../model/named';
import { isLagged } from '../model/network';
import { covers, spanning } from '../model/problem';
import { spellFinding } from '../model/states';
import { addition, lineEndOf, removal, statementAt } from './edits';
import { parse } from './parse';
import type { Parsed } from './parsed';
import type { Statement } from './split';
import { holdsExpression } from './split';

/** Equal for two statements that define the same thing. */
function keyOf(parsed: Parsed, statement: Statement): string | undefined {
  const { keyword, tokens } = statement;
  const table = parsed.typedTables.find(({ span }) => span.start === statement.start);
  if (table) return `table ${isLagged({ parents: table.parents.map(({ name }) => name) })} ${table.node.name}`;
  if (keyword === undefined) return holdsExpression(statement) ? `equation ${tokens[0].value}` : undefined;
  if (keyword === 'observe') return keyword;
  return ['param', 'noise', 'block'].includes(keyword) ? `${keyword} ${tokens[1]?.value}` : undefined;
}

/** Each definition takes the place of the file's own for that name, or is added. Findings replace all findings. */
export function merged(parsed: Parsed, text: string): TextEdit[] {
  const incoming = parse(text, parsed.questions);
  const groups = new Map<string, string[]>();
  for (const [index, statement] of incoming.statements.entries())
    getOrAdd(groups, keyOf(incoming, statement) ?? String(index), () => []).push(
      text.slice(statement.start, statement.end),
    );
  const placed = new Set<string>();
  const edits = parsed.statements.flatMap((statement) => {
    const key = keyOf(parsed, statement);
    const lines = key === undefined ? undefined : groups.get(key);
    if (key === undefined || !lines) return [];
    return !addNew(placed, key)
      ? removal(parsed, statement)
      : { span: spanning(statement, statement), text: lines.join('\n').replaceAll('\n', lineEndOf(parsed)) };
  });
  const rest = [...groups].filter(([key]) => !placed.has(key)).flatMap(([, lines]) => lines);
  return rest.length > 0 ? [...edits, addition(parsed, `\n${rest.join('\n')}`)] : edits;
}

/** Takes findings out of their `observe` lines. The added ones go where the first of those was. */
export function changedFindings(parsed: Parsed, dropped: readonly Finding[], added: readonly Finding[]): TextEdit[] {
  const statements = [...new Set(dropped.map(({ span }) => present(statementAt(parsed, span.start))))];
  if (statements.length === 0)
    return added.map((finding) =>
      addition(parsed, `observe ${spellFinding(finding)}`, ({ keyword }) => keyword === 'observe'),
    );
  return statements.map((statement, index) => {
    const kept = parsed.model.findings
      .filter((finding) => covers(statement, finding.span.start) && !dropped.includes(finding))
      .map(({ span }) => parsed.text.slice(span.start, span.end));
    const items = [...kept, ...(index === 0 ? added.map(spellFinding) : [])];
    return items.length > 0
      ? { span: spanning(statement, statement), text: `observe ${items.join(', ')}` }
      : removal(parsed, statement);
  });
}
