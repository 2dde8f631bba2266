// From a model to tidy `.causal` text.

import { spell, spellSet, splitLag } from '../base/names';
import { type KnowledgeRule, type Pattern, spellPattern } from '../graph/knowledge';
import { spellEdge } from '../graph/mixed-graph';
import type { Variable } from '../model/model';
import { type Model, ROLES, withRole } from '../model/model';
import type { OptionValue } from '../model/options';
import type { BlockRule } from '../search/block-setup';
import { equationLines } from './print-equations';
import { declarationLine, findingLines, tableLines } from './print-network';

const LINE_WIDTH = 100;
const WORD = /^[\p{L}_][\p{L}\p{Nd}_]*(-[\p{L}\p{Nd}_]+)*$/u;
const QUOTED_KEYS = new Set(['title', 'comment', 'author', 'unit', 'name', 'knowledge', 'sheet', 'instance']);

export function spellNumber(value: number): string {
  return Number.isFinite(value) ? String(value) : value > 0 ? 'inf' : '-inf';
}

export function spellValue(value: OptionValue, quoted = false): string {
  if (typeof value === 'object')
    return `{${value.map((item) => (typeof item === 'string' && item.includes('-') ? JSON.stringify(item) : spellValue(item))).join(', ')}}`;
  if (typeof value !== 'string') return typeof value === 'number' ? spellNumber(value) : String(value);
  return !quoted && WORD.test(value) && !['true', 'false', 'inf'].includes(value) ? value : JSON.stringify(value);
}

/** With its leading space, or nothing. */
export function spellOptions(options: Iterable<[string, OptionValue | undefined]> = []): string {
  const given = [...options].flatMap(([key, value]) =>
    value === undefined
      ? []
      : `${WORD.test(key) ? key : JSON.stringify(key)} = ${spellValue(value, QUOTED_KEYS.has(key))}`,
  );
  return given.length > 0 ? ` (${given.join(', ')})` : '';
}

/** A list that goes on in indented lines when it is long. */
export function wrapped(head: string, items: readonly string[]): string {
  const lines = [head];
  items.forEach((item, index) => {
    if (index > 0 && lines[lines.length - 1].length + item.length > LINE_WIDTH) lines.push(' ');
    lines[lines.length - 1] += ` ${item}${index + 1 < items.length ? ',' : ''}`;
  });
  return lines.join('\n');
}

export function spellRule(rule: KnowledgeRule): string {
  if (rule.kind === 'tier') {
    const options = spellOptions(
      Object.entries({
        within: rule.forbidWithin ? 'forbid' : undefined,
        causes: rule.causesNextOnly ? 'next' : undefined,
      }),
    );
    return wrapped(`tier ${rule.tier}:`, rule.members.map(spellPattern)) + options;
  }
  const side = (patterns: readonly Pattern[]): string =>
    patterns.length === 1 ? spellPattern(patterns[0]) : `{${patterns.map(spellPattern).join(', ')}}`;
  return `${rule.kind} ${side(rule.from)} ${rule.directed ? '->' : '--'} ${side(rule.to)}`;
}

export function blockLine({ name, members, rank }: BlockRule): string {
  return (
    wrapped(name === undefined ? 'block' : `block ${spell(name)}:`, members.map(spellPattern)) +
    spellOptions([['rank', rank]])
  );
}

function heading({ title, attributes, kind, lags, data, attachments }: Model): string[] {
  return [
    ...(title !== undefined || attributes.size > 0
      ? [`title ${JSON.stringify(title ?? '')}${spellOptions(attributes)}`]
      : []),
    ...(data ? [`data ${JSON.stringify(data.path)}${spellOptions(Object.entries(data.options))}`] : []),
    ...attachments.map(({ name, path }) => `attach ${spell(name)} ${JSON.stringify(path)}`),
    ...(kind ? [`graph ${kind.kind}`] : []),
    ...(lags ? [`lags ${lags.lags}${spellOptions([['initial', lags.initial > 1 ? lags.initial : undefined]])}`] : []),
  ];
}

function declarations(model: Model): string[] {
  const joined = new Set(model.edges.flatMap(({ edge }) => [splitLag(edge[0]).base, splitLag(edge[2]).base]));
  const variables = [...model.variables.values()];
  const isListed = ({ attributes, states, kind }: Variable): boolean =>
    attributes.size > 0 || states !== undefined || kind !== undefined;
  const bare = variables.filter(
    (variable) =>
      !joined.has(variable.name) &&
      !model.equations.has(variable.name) &&
      variable.roles.size === 0 &&
      !isListed(variable),
  );
  return [
    ...variables.filter(isListed).map(declarationLine),
    ...(bare.length > 0
      ? [
          wrapped(
            'node',
            bare.map(({ name }) => spell(name)),
          ),
        ]
      : []),
    ...ROLES.flatMap((role) => {
      const names = withRole(model, role);
      return names.length > 0 ? wrapped(role, names.map(spell)) : [];
    }),
    ...model.sets.map(
      ({ name, members, attributes }) =>
        wrapped(`set ${spell(name)}:`, members.map(spellPattern)) + spellOptions(attributes),
    ),
  ];
}

export function edgeLines({ edges, triples }: Pick<Model, 'edges' | 'triples'>): string[] {
  return [
    ...edges
      .filter(({ implied }) => !implied)
      .map(({ edge, attributes }) => spellEdge(edge) + spellOptions(attributes)),
    ...triples.map(({ kind, nodes }) => `${kind} ${spellSet(nodes).slice(1, -1)}`),
  ];
}

export function layoutRow(name: string, { x, y }: { x: number; y: number }): string {
  return `${spell(name)}: ${Math.round(x)}, ${Math.round(y)}`;
}

export function printModel(model: Model, comments: readonly string[] = []): string {
  const searches = model.searches.map(
    ({ settings: { algorithm = 'pc', ...options } }) => `search ${algorithm}${spellOptions(Object.entries(options))}`,
  );
  const layout =
    model.layout.size > 0
      ? ['layout {', ...[...model.layout].map(([name, position]) => `  ${layoutRow(name, position)}`), '}']
      : [];
  const sections = [
    comments.map((comment) => `# ${comment.replace(/[\r\n]+/g, ' ')}`),
    heading(model),
    [...model.knowledge.map(spellRule), ...model.blocks.map(blockLine)],
    declarations(model),
    edgeLines(model),
    equationLines(model),
    ...model.tables.map((table) => tableLines(model, table)),
    findingLines(model),
    [...searches, ...model.questions.map(({ text }) => text)],
    layout,
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}
