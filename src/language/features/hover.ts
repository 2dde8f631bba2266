import { spell, spellList } from '../../base/names';
import type { Span } from '../../base/text';
import { counted } from '../../base/wording';
import { Knowledge } from '../../graph/knowledge';
import { drawnOf } from '../../model/drawn';
import { describeType } from '../../model/options';
import { covers } from '../../model/problem';
import { statementAt } from '../edits';
import { STATEMENTS } from '../parse';
import { spellValue } from '../print';
import { type Document, escapeMarkdown, mentionAt, optionsOf, questionIn, wordAround } from './document';

export interface Hover {
  span: Span;
  markdown: string;
}

const COLUMNS_SHOWN = 30;

function describeVariable({ parsed: { model }, summary }: Document, name: string): string[] {
  const { graph } = drawnOf(model);
  const variable = model.variables.get(name);
  const column = summary?.columns?.find((candidate) => candidate.name === name);
  const { title, comment, ...fields } = Object.fromEntries(variable?.attributes ?? []);
  const tier = new Knowledge([name], model.knowledge).tiers()[0]?.tier;
  const facts = [...(variable?.roles ?? []), ...(tier === undefined ? [] : [`tier ${tier}`])];
  const node = graph.has(name) ? graph.index(name) : undefined;
  const relatives =
    node === undefined
      ? {}
      : { Parents: graph.parents(node), Children: graph.children(node), Neighbours: graph.neighbors(node) };
  const directed = new Set([...(relatives.Parents ?? []), ...(relatives.Children ?? [])]);
  relatives.Neighbours = relatives.Neighbours?.filter((other) => !directed.has(other));
  const lines = [
    comment?.toString(),
    ...Object.entries(fields).map(([key, value]) => `${key}: ${spellValue(value)}`),
    ...Object.entries(relatives).map(([label, nodes]) =>
      nodes?.length ? `${label}: ${spellList(graph.namesOf(nodes))}` : undefined,
    ),
    column && `Column, ${column.type}: ${column.detail}`,
  ];
  const heading = `**${escapeMarkdown(spell(name))}**${escapeMarkdown(`${title === undefined ? '' : `: ${title}`}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}`)}`;
  return [heading, ...lines.flatMap((line) => (line ? escapeMarkdown(line) : []))];
}

function describeData({ summary }: Document): string[] {
  const columns = summary?.columns ?? [];
  const rows = columns
    .slice(0, COLUMNS_SHOWN)
    .map(({ name, type, detail }) => `| ${escapeMarkdown(name)} | ${type} | ${escapeMarkdown(detail)} |`);
  const table = ['| column | type | values |', '| --- | --- | --- |', ...rows].join('\n');
  const more = columns.length > COLUMNS_SHOWN ? [`and ${columns.length - COLUMNS_SHOWN} more`] : [];
  return summary?.columns
    ? [`${counted(summary.rows, 'row')}, ${counted(columns.length, 'column')}`, table, ...more]
    : [];
}

function describeWord({ parsed }: Document, offset: number): Hover | undefined {
  const statement = statementAt(parsed, offset);
  const index = statement?.tokens.findIndex((token) => token.kind === 'name' && covers(token, offset)) ?? -1;
  if (!statement || index < 0) return undefined;
  const { word, ...span } = wordAround(parsed.text, statement.tokens, index);
  const specs = optionsOf(parsed, statement);
  if (Object.hasOwn(specs, word) && statement.tokens.find(({ start }) => start >= span.end)?.value === '=') {
    const spec = specs[word];
    return {
      span,
      markdown: `${spec.help}\n\nTakes ${describeType(spec)}${spec.default === undefined ? '' : `; the default is ${spec.default}`}.`,
    };
  }
  const question = questionIn(parsed, statement);
  const definition =
    index === 0 ? STATEMENTS.get(statement.keyword ?? '') : question?.name === word ? question : undefined;
  return definition && { span, markdown: `\`\`\`causal\n${definition.usage}\n\`\`\`\n${definition.help}` };
}

export function hover(document: Document, offset: number): Hover | undefined {
  const { data } = document.parsed.model;
  const mention = mentionAt(document, offset);
  const found = mention ?? (data && covers(data.span, offset) ? data : undefined);
  if (!found) return describeWord(document, offset);
  const paragraphs = mention ? describeVariable(document, mention.name) : describeData(document);
  return paragraphs.length > 0 ? { span: found.span, markdown: paragraphs.join('\n\n') } : undefined;
}
