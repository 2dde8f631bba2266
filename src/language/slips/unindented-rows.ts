import type { Span } from '../../base/text';
import { error, type Problem } from '../../model/problem';

/** After a statement's `{`: the rest of its line, lines without braces, and a line that starts with `}`. */
const ROWS = /[^\r\n]*((?:(?:\r\n?|\n)[^{}\r\n]*){1,500}?)(?:\r\n?|\n)[ \t]*\}/y;

/** A statement goes on only in lines that are indented further, so such rows are read as statements of their own. */
export function unindentedRows(text: string, { end }: Span): Problem | undefined {
  ROWS.lastIndex = end;
  const found = text[end - 1] === '{' ? ROWS.exec(text) : null;
  if (!found || found[1].trim() === '') return undefined;
  const rows = found[1];
  const start = end + found[0].indexOf(rows);
  const edit = { span: { start, end: start + rows.length }, text: rows.replace(/([\r\n])(?=[^\r\n])/g, '$1  ') };
  const message = 'The rows after this { must be indented.';
  return error('syntax', { start: end - 1, end }, message, { title: 'Indent the rows', edits: [edit] });
}
