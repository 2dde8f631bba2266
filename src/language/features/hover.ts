import { Fault } from '../../base/fault';
import { spell, spellList } from '../../base/names';
import { describeType } from '../../base/options';
import type { Span } from '../../base/text';
import { counted } from '../../base/wording';
import { spellType } from '../../data/summary';
import { Knowledge } from '../../graph/knowledge';
import { drawnOf } from '../../model/drawn';
import { wordsOnDrawn } from '../../model/edge-words';
import type { Model } from '../../model/model';
import { covers, spanning } from '../../model/problem';
import { spellState } from '../../model/states';
import { systemOf } from '../../model/system';
import { SEED } from '../../search/options';
import { isRandom } from '../../sem/distributions';
import { namesIn, reference } from '../../sem/expression';
import { instantiate, withValues } from '../../sem/system';
import { statementAt } from '../edits';
import { STATEMENTS } from '../parse';
import { spellDefinition } from '../print-equations';
import { spellValue } from '../print-values';
import { holdsExpression } from '../split';
import { SIGNATURES } from '../statements/expression';
import { type Document, escapeMarkdown, mentionAt, optionsOf, questionIn, wordAround } from './document';

export interface Hover {
  span: Span;
  markdown: string;
}

const COLUMNS_SHOWN = 30;
const EDGES_SHOWN = 4;

/** The name's definition, and below it the same with the values that seed 1 gives. */
function definitionOf(model: Model, name: string): string[] {
  const own = model.equations.get(name) ?? model.parameters.get(name) ?? model.noises.get(name);
  try {
    const system = own || model.template ? systemOf(model) : undefined;
    const definition = own ?? system?.equations.find((equation) => equation.name === name);
    if (!system || !definition) return [];
    const instance = instantiate(system, SEED.seed.default);
    const short = new Map([...instance].map(([key, value]) => [key, Number(value.toPrecision(4))]));
    const filled = {
      name,
      expression: withValues(instance.has(name) ? reference(name) : definition.expression, short),
    };
    const lines = [...new Set([spellDefinition(definition), spellDefinition(filled)])];
    const isDrawn = [
      definition,
      ...system.parameters.filter((parameter) =>
        namesIn(definition.expression).some((part) => part.name === parameter.name),
      ),
    ].some((part) => instance.has(part.name) && isRandom(part.expression));
    return [`    ${lines.join('\n    ')}${isDrawn ? `  # with seed ${SEED.seed.default}` : ''}`];
  } catch (thrown) {
    if (thrown instanceof Fault) return own ? [`    ${spellDefinition(own)}`] : [];
    throw thrown;
  }
}

function describeVariable({ parsed: { model }, summary }: Document, name: string): string[] {
  const { graph } = drawnOf(model);
  const variable = model.variables.get(name);
  const column = summary?.columns?.find((candidate) => candidate.name === name);
  const { title, comment, ...fields } = Object.fromEntries(variable?.attributes ?? []);
  const tier = new Knowledge([name], model.knowledge).tiers()[0]?.tier;
  const facts = [
    ...(variable?.kind ? [variable.kind] : []),
    ...(variable?.roles ?? []),
    ...(tier === undefined ? [] : [`tier ${tier}`]),
  ];
  const node = graph.has(name) ? graph.index(name) : undefined;
  const relatives =
    node === undefined
      ? {}
      : { Parents: graph.parents(node), Children: graph.children(node), Neighbours: graph.neighbors(node) };
  const directed = new Set([...(relatives.Parents ?? []), ...(relatives.Children ?? [])]);
  relatives.Neighbours = relatives.Neighbours?.filter((other) => !directed.has(other));
  const lines = [
    comment?.toString(),
    variable?.states &&
      `States: ${variable.states
        .slice(0, 20)
        .map((state) => spellState(state.name) + (state.title ? ` (${state.title})` : ''))
        .join(', ')}`,
    variable?.levels && `Levels: ${spellValue(variable.levels)}`,
    ...Object.entries(fields).map(([key, value]) => `${key}: ${spellValue(value)}`),
    ...Object.entries(relatives).map(([label, nodes]) =>
      nodes?.length ? `${label}: ${spellList(graph.namesOf(nodes))}` : undefined,
    ),
    column && `Column, ${spellType(column, model.data?.options)}: ${column.detail}`,
  ];
  const heading = `**${escapeMarkdown(spell(name))}**${escapeMarkdown(`${title === undefined ? '' : `: ${title}`}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}`)}`;
  return [heading, ...definitionOf(model, name), ...lines.flatMap((line) => (line ? escapeMarkdown(line) : []))];
}

function describeData({ parsed, summary }: Document): string[] {
  const options = parsed.model.data?.options;
  const columns = summary?.columns ?? [];
  const rows = columns
    .slice(0, COLUMNS_SHOWN)
    .map(
      (column) =>
        `| ${escapeMarkdown(column.name)} | ${spellType(column, options)} | ${escapeMarkdown(column.detail)} |`,
    );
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
  const signature =
    holdsExpression(statement) && statement.tokens[index + 1]?.value === '('
      ? SIGNATURES.get(statement.tokens[index].value.toLowerCase())
      : undefined;
  if (signature)
    return {
      span: spanning(statement.tokens[index], statement.tokens[index]),
      markdown: `\`${signature.usage}\`\n\n${escapeMarkdown(signature.help)}`,
    };
  const definition =
    index === 0 ? STATEMENTS.get(statement.keyword ?? '') : question?.name === word ? question : undefined;
  return definition && { span, markdown: `\`\`\`causal\n${definition.usage}\n\`\`\`\n${definition.help}` };
}

/** What the mark under the pointer says of the edges that it draws. */
function describeMark({ parsed }: Document, offset: number): Hover | undefined {
  const { model } = parsed;
  const token = statementAt(parsed, offset)?.tokens.find((each) => each.kind === 'mark' && covers(each, offset));
  if (!token) return undefined;
  const edges = model.edges.filter(({ span }) => span.start < token.start && token.end < span.end);
  const lines = edges.slice(0, EDGES_SHOWN).flatMap(({ edge }) => wordsOnDrawn(model, edge) ?? []);
  if (lines.length === 0) return undefined;
  const more =
    edges.length > EDGES_SHOWN ? [`And likewise for ${counted(edges.length - EDGES_SHOWN, 'more edge')}.`] : [];
  return { span: spanning(token, token), markdown: [...lines, ...more].map(escapeMarkdown).join('\n\n') };
}

export function hover(document: Document, offset: number): Hover | undefined {
  const { data } = document.parsed.model;
  const mention = mentionAt(document, offset);
  const found = mention ?? (data && covers(data.span, offset) ? data : undefined);
  if (!found) return describeMark(document, offset) ?? describeWord(document, offset);
  const paragraphs = mention ? describeVariable(document, mention.name) : describeData(document);
  return paragraphs.length > 0 ? { span: found.span, markdown: paragraphs.join('\n\n') } : undefined;
}
