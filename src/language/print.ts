// From a model to tidy `.causal` text.

import { spell, spellSet, splitLag } from '../base/names';
import { type KnowledgeRule, type Pattern, spellPattern } from '../graph/knowledge';
import { spellEdge } from '../graph/mixed-graph';
import type { Variable } from '../model/model';
import { type Model, ROLES, withRole } from '../model/model';
import type { BlockRule } from '../search/job';
import { equationLines } from './print-equations';
import { declarationLine, findingLines, tableLines } from './print-network';
import { spellOptions, wrapped } from './print-values';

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

export function dataLine({ path, options }: NonNullable<Model['data']>): string {
  return `data ${JSON.stringify(path)}${spellOptions(Object.entries(options))}`;
}

export function searchLine({ settings: { algorithm, ...options } }: Model['searches'][number]): string {
  return `search ${algorithm}${spellOptions(Object.entries(options))}`;
}

function heading({ title, attributes, kind, lags, data, attachments }: Model): string[] {
  return [
    ...(title !== undefined || attributes.size > 0
      ? [`title ${JSON.stringify(title ?? '')}${spellOptions(attributes)}`]
      : []),
    ...(data ? [dataLine(data)] : []),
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

function edgeLines({ edges, triples }: Pick<Model, 'edges' | 'triples'>): string[] {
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
  const searches = model.searches.map(searchLine);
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
