import { isOneOf } from '../../base/collections';
import { spell } from '../../base/names';
import { choicesOf, describeType, type OptionSpec } from '../../base/options';
import type { Span } from '../../base/text';
import { ROW_ROLES, spellType } from '../../data/summary';
import { GRAPH_KINDS } from '../../graph/kinds';
import { covers } from '../../model/problem';
import { INDEPENDENCE } from '../../model/question-call';
import { spellState, stateNames } from '../../model/states';
import { ALGORITHMS } from '../../search/algorithms/algorithms';
import type { Algorithm } from '../../search/algorithms/definition';
import { TEMPLATE_FORMS } from '../../sem/template';
import { STATEMENTS } from '../parse';
import type { Parsed } from '../parsed';
import { spellDefinition } from '../print-equations';
import { spellValue } from '../print-values';
import { depthChange, holdsExpression, type Statement } from '../split';
import { SIGNATURES } from '../statements/expression';
import type { Token } from '../tokens';
import { type Document, optionsOf, usefulOptionsOf, wordAround } from './document';

export interface Completion {
  label: string;
  kind: 'keyword' | 'variable' | 'column' | 'option' | 'value' | 'file' | 'folder' | 'function' | 'state';
  detail?: string;
  /** Plain text. */
  help?: string;
  /** If it differs from the label. */
  insert?: string;
}

export interface Completions {
  /** What an item replaces. */
  span: Span;
  items: Completion[];
}

/** The entries of a folder that is given relative to the document; a folder's name ends in `/`. */
export type ListFolder = (folder: string) => Promise<string[]>;

/** The statement that is being typed at an offset, with its tokens before the word there. */
export interface Place {
  statement: Statement | undefined;
  before: Token[];
  current: Token | undefined;
  span: Span;
}

export function placeAt({ text, statements }: Parsed, offset: number): Place {
  let statement = statements.findLast(({ start }) => start <= offset);
  if (statement && offset > statement.end && /[\r\n]/.test(text.slice(statement.end, offset))) {
    const isOpen =
      statement.tokens.reduce((depth, token) => depth + depthChange(token), 0) > 0 ||
      statement.tokens.at(-1)?.value === ',';
    if (!isOpen || !/[ \t]$/.test(text.slice(0, offset))) statement = undefined;
  }
  const tokens = statement?.tokens ?? [];
  const isWord = ({ kind, value }: Token, index: number): boolean =>
    kind === 'name' ||
    kind === 'string' ||
    (value === '-' && tokens[index - 1]?.kind === 'name' && !tokens[index].spaced);
  const index = tokens.findIndex((token, at) => isWord(token, at) && token.start < offset && offset <= token.end);
  const current = tokens[index];
  let replaced: Span = { start: offset, end: offset };
  if (current) replaced = current.kind === 'string' ? current : wordAround(text, tokens, index);
  const { start, end } = replaced;
  return { statement, before: tokens.filter((token) => token.end <= start), current, span: { start, end } };
}

/** The positions of the brackets that are still open. */
export function openBrackets(tokens: readonly Token[]): number[] {
  const open: number[] = [];
  tokens.forEach((token, index) => {
    if (depthChange(token) > 0) open.push(index);
    if (depthChange(token) < 0) open.pop();
  });
  return open;
}

function names({ parsed, summary }: Document, typed: Span, columnsOnly = false): Completion[] {
  const items = new Map<string, Completion>();
  for (const column of summary?.columns ?? []) {
    const detail = `${spellType(column, parsed.model.data?.options)} column`;
    items.set(column.name, { label: spell(column.name), kind: 'column', detail, help: column.detail });
  }
  for (const { name, span, roles, attributes } of columnsOnly ? [] : parsed.model.variables.values()) {
    // The word that is being typed declares itself, and is no suggestion.
    const isTyped =
      span.start === typed.start && parsed.model.mentions.filter((mention) => mention.name === name).length === 1;
    const help = attributes.get('title') ?? attributes.get('comment');
    if (!isTyped && !items.has(name))
      items.set(name, { label: spell(name), kind: 'variable', detail: [...roles].join(', '), help: help?.toString() });
  }
  return [...items.values()];
}

function values(words: readonly string[]): Completion[] {
  return words.map((label) => ({ label, kind: 'value' }));
}

/** Encodings that old tables often have. */
const ENCODINGS = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'iso-8859-2',
  'koi8-r',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
];

/** For an option of the `data` line whose type does not tell its values. */
function dataValues({ summary }: Document, key: string): Completion[] | undefined {
  if (key === 'encoding') return values(ENCODINGS.map((name) => JSON.stringify(name)));
  if (!isOneOf(ROW_ROLES, key)) return undefined;
  return (summary?.columns ?? []).map(({ name, detail }) => ({
    label: spellValue(name),
    kind: 'column',
    help: detail,
  }));
}

function graphNames({ model }: Parsed): Completion[] {
  return values(
    [
      'result',
      ...model.attachments.map(({ name }) => name),
      ...model.searches.flatMap(({ settings }) => settings.name ?? []),
    ].map(spell),
  );
}

/** The option whose value is being typed, or nothing if a key is. */
function optionAt({ text }: Parsed, inside: readonly Token[]): string | undefined {
  let depth = 0;
  let equals = -1;
  inside.forEach((token, index) => {
    depth += depthChange(token);
    if (depth === 0 && token.kind === 'symbol' && (token.value === '=' || token.value === ','))
      equals = token.value === '=' ? index : -1;
  });
  return equals > 0 ? wordAround(text, inside, equals - 1).word : undefined;
}

async function paths({ text }: Parsed, { current }: Place, offset: number, list: ListFolder): Promise<Completions> {
  const isQuoted = current?.kind === 'string';
  const typed = isQuoted ? text.slice(current.start + 1, offset) : '';
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const items = (await list(folder)).map((label): Completion => {
    const quoted = JSON.stringify(label);
    return { label, kind: label.endsWith('/') ? 'folder' : 'file', insert: isQuoted ? quoted.slice(1, -1) : quoted };
  });
  return {
    span: { start: isQuoted ? current.start + 1 + folder.length : (current?.start ?? offset), end: offset },
    items,
  };
}

function optionKey([key, spec]: [string, OptionSpec]): Completion {
  return { label: key, kind: 'option', detail: describeType(spec), help: spec.help, insert: `${key} = ` };
}

function algorithmName({ name, help }: Algorithm): Completion {
  return { label: name, kind: 'value', help };
}

function afterKeyword(document: Document, { keyword }: Statement, { before, span }: Place): Completion[] {
  const { parsed } = document;
  const words = before
    .slice(1)
    .map(({ value }) => value)
    .join(' ');
  if (keyword === 'graph') return words === '' ? values(GRAPH_KINDS) : [];
  if (keyword === 'search') return words === '' ? ALGORITHMS.map(algorithmName) : [];
  if (
    ['title', 'lags', 'attach', 'data'].includes(keyword ?? '') ||
    ((keyword === 'tier' || keyword === 'set') && !words.includes(':'))
  )
    return [];
  if (keyword !== 'ask' && keyword !== 'assert') return names(document, span);
  if (parsed.questions.some(({ name, form }) => name === words && form === 'graph')) return graphNames(parsed);
  const askable =
    words === '' || words === 'not'
      ? parsed.questions.filter(({ name, yields }) => name !== INDEPENDENCE && (keyword === 'ask' || yields))
      : [];
  return [
    ...askable.map(({ name, usage, help }): Completion => ({ label: name, kind: 'function', detail: usage, help })),
    ...names(document, span),
  ];
}

function terms(document: Document, { keyword }: Statement, typed: Span): Completion[] {
  const { parameters, noises } = document.parsed.model;
  const signatures = [...SIGNATURES.values()].filter(({ name }) => keyword === 'template' || !TEMPLATE_FORMS.has(name));
  return [
    ...signatures.map(({ name, usage, help }): Completion => ({ label: name, kind: 'function', detail: usage, help })),
    ...[...parameters.values(), ...noises.values()].map(
      (term): Completion => ({ label: spell(term.name), kind: 'variable', detail: spellDefinition(term) }),
    ),
    ...(keyword === undefined ? names(document, typed) : []),
  ];
}

/** The node whose state is being typed: in a finding, or in a table's row. */
function ownerOfState(
  { text, typedTables }: Parsed,
  statement: Statement,
  before: readonly Token[],
  offset: number,
): string | undefined {
  const table = typedTables.find(({ span, head }) => span.start === statement.start && head.end < offset);
  if (!table) {
    if (!['=', '!='].includes(before.at(-1)?.value ?? '')) return undefined;
    // A lag is five tokens: [ t - 1 ].
    const hasLag = before.at(-2)?.value === ']';
    return before.at(hasLag ? -7 : -2)?.value;
  }
  const start = Math.max(
    table.head.end,
    ...['\n', '\r'].map((sign) => text.lastIndexOf(sign, offset - 1)),
    ...before
      .filter(({ kind, value }) => kind === 'symbol' && '{;'.includes(value))
      .slice(-1)
      .map(({ end }) => end),
  );
  const signs = before.filter((token) => token.start >= start && token.kind === 'symbol').map(({ value }) => value);
  if (signs.includes(':') || table.parents.length === 0) return table.kind === 'function' ? table.node.name : '';
  return table.parents[signs.filter((sign) => sign === ',').length]?.name ?? '';
}

const TOKENS_BEFORE_PATH = new Map<string | undefined, number>([
  ['data', 1],
  ['attach', 2],
]);

export async function complete(document: Document, offset: number, list: ListFolder): Promise<Completions> {
  const { parsed } = document;
  const place = placeAt(parsed, offset);
  const { statement, before, span } = place;
  if (parsed.comments.some((comment) => covers(comment, offset) && comment.start < offset)) return { span, items: [] };
  if (!statement || before.length === 0) {
    const keywords = [...STATEMENTS].map(
      ([label, { usage, help }]): Completion => ({ label, kind: 'keyword', detail: usage, help }),
    );
    return { span, items: [...keywords, ...names(document, span)] };
  }
  if (before.length === TOKENS_BEFORE_PATH.get(statement.keyword)) return paths(parsed, place, offset, list);
  const open = openBrackets(before).find((index) => before[index].value === '(' && before[index].spaced);
  if (holdsExpression(statement)) return { span, items: terms(document, statement, span) };
  const owner = open === undefined ? ownerOfState(parsed, statement, before, offset) : undefined;
  if (owner !== undefined)
    return {
      span,
      items: stateNames(parsed.model, owner).map((state) => ({ label: spellState(state), kind: 'state' })),
    };
  if (open === undefined) return { span, items: afterKeyword(document, statement, place) };
  const specs = optionsOf(parsed, statement);
  const key = optionAt(parsed, before.slice(open + 1));
  if (key === undefined) return { span, items: Object.entries(usefulOptionsOf(parsed, statement)).map(optionKey) };
  const spec = Object.hasOwn(specs, key) ? specs[key] : undefined;
  if (spec?.type === 'path') return paths(parsed, place, offset, list);
  if (spec?.type === 'names' || spec?.type === 'name')
    return { span, items: names(document, span, statement.keyword === 'data') };
  if (key === 'on') return { span, items: graphNames(parsed) };
  const ofData = statement.keyword === 'data' ? dataValues(document, key) : undefined;
  return { span, items: ofData ?? (spec ? values(choicesOf(spec)) : []) };
}
