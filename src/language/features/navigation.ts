// Definition, references and rename.
import { Fault } from '../../base/fault';
import { spell, splitLag } from '../../base/names';
import type { Span, TextEdit } from '../../base/text';
import { statementAt } from '../edits';
import { type Document, mentionAt } from './document';

export function references(document: Document, offset: number): Span[] {
  const name = mentionAt(document, offset)?.name;
  return document.parsed.model.mentions.filter((mention) => mention.name === name).map(({ span }) => span);
}

/** A line that documents the variable if there is one, else the first that declares it, else the data line. */
export function definition(document: Document, offset: number): Span | undefined {
  const { parsed, summary } = document;
  const { equations, parameters, noises, variables } = parsed.model;
  const name = mentionAt(document, offset)?.name;
  const declaring = parsed.model.mentions.filter((mention) => mention.name === name && mention.use === 'declares');
  const documented = declaring.find(({ span }) => statementAt(parsed, span.start)?.keyword === 'node');
  return (
    (
      documented ??
      [equations, parameters, noises].map((definitions) => definitions.get(name ?? '')).find(Boolean) ??
      declaring[0] ??
      variables.get(name ?? '')
    )?.span ?? (summary?.columns?.some((column) => column.name === name) ? parsed.model.data?.span : undefined)
  );
}

/** A name as a person gives it: bare, or in quotes. */
export function typedName(typed: string): string {
  let name = typed.trim();
  if (/^".*"$/.test(name)) name = name.slice(1, -1).replaceAll('\\"', '"');
  if (name === '' || splitLag(name).lag > 0) throw new Fault('syntax', 'A name cannot be empty, or end like a lag.');
  return name.normalize('NFC');
}

export function rename(
  { parsed: { model }, summary }: Document,
  from: string,
  typed: string,
): { edits: TextEdit[]; warning?: string } {
  const to = typedName(typed);
  if (to !== from && model.mentions.some(({ name, use }) => name === to && (use === 'declares' || use === 'term'))) {
    throw new Fault('repeated-statement', `${spell(to)} is taken. Renaming would merge the two.`);
  }
  const isColumn = (name: string): boolean => summary?.columns?.some((column) => column.name === name) ?? false;
  const warning =
    isColumn(from) && !isColumn(to)
      ? `${spell(from)} is a column of ${model.data?.path}. Rename it there too, or the data will no longer match.`
      : undefined;
  return {
    edits: model.mentions.filter(({ name }) => name === from).map(({ span }) => ({ span, text: spell(to) })),
    warning,
  };
}
