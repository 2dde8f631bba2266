// What can be done in the picture, each as an edit of the text.

import { addNew, getOrAdd, isOneOf, present } from '../base/collections';
import { Fault } from '../base/fault';
import { spell, splitLag } from '../base/names';
import { applyEdits, type Span, type TextEdit } from '../base/text';
import { KIND_NAMES } from '../graph/kinds';
import { type Edge, edgeKey, hasCircle, pairKey } from '../graph/marks';
import { spellEdge } from '../graph/mixed-graph';
import { drawnOf } from '../model/drawn';
import { findingsOn, type Trial, toggled } from '../model/findings';
import { type DrawnEdge, type Model, ROLES, type Role } from '../model/model';
import { covers, spanning } from '../model/problem';
import { edgeFinder } from './checks/graph';
import { type DataAction, dataEdits } from './data-edits';
import {
  addition,
  chainWithout,
  commaSeparated,
  insertion,
  lineEndOf,
  nodeLine,
  optionEdit,
  optionsStart,
  removal,
  statementAt,
} from './edits';
import type { Document } from './features/document';
import { changedFindings, merged } from './merge';
import { parse } from './parse';
import type { Parsed } from './parsed';
import { type Pin, pinned, unpinned } from './pins';
import { rename, typedName } from './renaming/rename';
import { holdsExpression, type Statement } from './split';

export type Action =
  | { type: 'addNode'; name: string; at?: { x: number; y: number } }
  | { type: 'deleteNode'; name: string }
  | { type: 'rename'; name: string; to: string }
  | { type: 'setRole'; name: string; role: Role; on: boolean }
  /** These nodes, and no others, are adjusted for. */
  | { type: 'setAdjusted'; names: readonly string[] }
  | { type: 'pin'; pins: readonly Pin[] }
  /** Without a name, every node. */
  | { type: 'unpin'; name?: string }
  /** With `replace`, it takes the place of whatever the pair has. */
  | { type: 'addEdge'; edge: Edge; replace?: boolean }
  /** Each takes the place of what its pair has, but an undirected one leaves an arrow as it is. */
  | { type: 'acceptEdges'; edges: readonly Edge[] }
  | { type: 'changeEdge'; edge: Edge; to?: Edge }
  | { type: 'addRule'; kind: 'forbid' | 'require'; edge: Edge }
  /** Puts statements in place of the drawn edges, the marked triples and the `graph` and `lags` lines. */
  | { type: 'replaceGraph'; text: string }
  | { type: 'addLine'; text: string }
  /** Each definition takes the place of the file's own for that name. */
  | { type: 'merge'; text: string }
  | Trial
  | DataAction
  | { type: 'setSearchOption'; index: number; key: string; value: string };

const LIST_KEYWORDS = new Set(['node', 'decision', 'tier', 'set', 'eliminate', ...ROLES]);

function isChain(statement: Statement): boolean {
  return statement.keyword === undefined && !holdsExpression(statement);
}

function withoutEdges(parsed: Parsed, edges: readonly DrawnEdge[], instead: readonly Edge[] = []): TextEdit[] {
  const statements = new Set(edges.map(({ span }) => present(statementAt(parsed, span.start))));
  return [...statements].map((statement, index) => {
    if (!isChain(statement))
      throw new Fault('unsupported', 'This edge comes from an equation or a table. Change it there.');
    return chainWithout(parsed, statement, edges, index === 0 ? instead.map(spellEdge) : []);
  });
}

/** Takes a name out of a statement's list, and the statement away with its last name. */
function withoutName(parsed: Parsed, statement: Statement, span: Span): TextEdit {
  const { tokens } = statement;
  const colon =
    statement.keyword === 'tier' || statement.keyword === 'set' ? tokens.findIndex(({ value }) => value === ':') : 0;
  const open = optionsStart(statement);
  const listed = tokens
    .slice(colon + 1, open < 0 ? undefined : open)
    .filter(({ kind, value }) => kind !== 'symbol' || !'{}'.includes(value));
  const items = commaSeparated(listed).map((item) => spanning(item[0], item[item.length - 1]));
  const index = items.findIndex((item) => covers(item, span.start));
  if (
    items.length < 2 ||
    index < 0 ||
    (statement.keyword !== 'set' && statement.keyword !== 'tier' && tokens[2]?.value === ':')
  )
    return removal(parsed, statement);
  const gap =
    index > 0 ? { start: items[index - 1].end, end: items[index].end } : { start: items[0].start, end: items[1].start };
  return { span: gap, text: parsed.text.slice(gap.start, gap.end).replace(/#.*|"(\\.|[^"])*"|[^{}]/g, '') };
}

function listedIn(parsed: Parsed, name: string, wanted: (keyword: string) => boolean): TextEdit[] {
  const seen = new Set<Statement>();
  return parsed.model.mentions.flatMap(({ name: other, span }) => {
    const statement = other === name ? statementAt(parsed, span.start) : undefined;
    if (!statement?.keyword || !wanted(statement.keyword) || !addNew(seen, statement)) return [];
    return withoutName(parsed, statement, span);
  });
}

function setRole(parsed: Parsed, name: string, role: Role, on: boolean): TextEdit[] {
  if (!on) return listedIn(parsed, name, (keyword) => keyword === role);
  if (parsed.model.variables.get(name)?.roles.has(role)) return [];
  const line = parsed.statements.findLast(
    (statement) => statement.keyword === role && statement.tokens.length > 1 && optionsStart(statement) < 0,
  );
  return [
    line
      ? insertion(line.end, `, ${spell(name)}`)
      : addition(parsed, `${role} ${spell(name)}`, ({ keyword }) => isOneOf(ROLES, keyword)),
  ];
}

function setAdjusted(parsed: Parsed, names: readonly string[]): TextEdit[] {
  const line = names.length > 0 ? `adjusted ${names.map(spell).join(', ')}` : undefined;
  const old = parsed.statements.filter(({ keyword }) => keyword === 'adjusted');
  if (old.some((statement) => optionsStart(statement) >= 0))
    throw new Fault(
      'unsupported',
      'An adjusted line has options, which would be lost. Move them to a node line first.',
    );
  if (old.length === 0) return line ? [addition(parsed, line, ({ keyword }) => isOneOf(ROLES, keyword))] : [];
  return old.map((statement, index) =>
    line && index === 0 ? { span: spanning(statement, statement), text: line } : removal(parsed, statement),
  );
}

function replaceGraph(parsed: Parsed, text: string): TextEdit[] {
  const old = parsed.statements.filter(
    (statement) =>
      isChain(statement) || ['graph', 'lags', 'ambiguous', 'underline', 'dotted'].includes(statement.keyword ?? ''),
  );
  const lines = text.trimEnd();
  if (old.length === 0) return [addition(parsed, `\n${lines}`)];
  return [
    { span: spanning(old[0], old[0]), text: lines.replaceAll('\n', lineEndOf(parsed)) },
    ...old.slice(1).map((statement) => removal(parsed, statement)),
  ];
}

function addEdge(parsed: Parsed, edge: Edge, replace = false): TextEdit[] {
  const onPair = parsed.model.edges.filter(
    (drawn) => pairKey(drawn.edge[0], drawn.edge[2]) === pairKey(edge[0], edge[2]),
  );
  if (onPair.some((drawn) => edgeKey(drawn.edge) === edgeKey(edge))) return [];
  return replace && onPair.length > 0
    ? withoutEdges(parsed, onPair, [edge])
    : [addition(parsed, spellEdge(edge), isChain)];
}

/** One circle would make a PAG of the drawn graph, and so change what all its arrows say. */
function refuseCircles(model: Model, edges: readonly Edge[]): void {
  const circled = edges.find(hasCircle);
  const { kind } = drawnOf(model);
  if (!circled || kind === 'pag' || (model.edges.length === 0 && !model.kind)) return;
  throw new Fault(
    'wrong-kind',
    `The file draws ${KIND_NAMES[kind]}, which cannot have ${spellEdge(circled)}. Click each edge to accept it without its circles, or use Save Result.`,
  );
}

function acceptEdges(parsed: Parsed, edges: readonly Edge[]): TextEdit[] {
  const byPair = new Map<string, DrawnEdge[]>();
  for (const drawn of parsed.model.edges) getOrAdd(byPair, pairKey(drawn.edge[0], drawn.edge[2]), () => []).push(drawn);
  const drawnOn = ([from, , to]: Edge): DrawnEdge[] => byPair.get(pairKey(from, to)) ?? [];
  const isSaid = (edge: Edge): boolean =>
    drawnOn(edge).some(
      (drawn) => edgeKey(drawn.edge) === edgeKey(edge) || (edge[1] === '--' && drawn.edge[1] === '->'),
    );
  const news = edges.filter((edge) => !isSaid(edge));
  refuseCircles(parsed.model, news);
  const replaced = news.flatMap(drawnOn);
  if (replaced.length > 0) return withoutEdges(parsed, replaced, news);
  return news.length > 0 ? [addition(parsed, news.map(spellEdge).join('\n'), isChain)] : [];
}

function editsOf(document: Document, action: Action): TextEdit[] {
  const { parsed } = document;
  const { model } = parsed;
  switch (action.type) {
    case 'addNode': {
      const name = typedName(action.name);
      if (model.variables.has(name)) throw new Fault('repeated-statement', `${spell(name)} is already in the graph.`);
      return [
        addition(parsed, nodeLine([name]), ({ keyword }) => keyword === 'node'),
        ...pinned(parsed, action.at ? [[name, action.at]] : []),
      ];
    }
    case 'deleteNode': {
      const { base } = splitLag(action.name);
      const own = [model.equations.get(base), ...parsed.typedTables.filter(({ node }) => node.name === base)].flatMap(
        (definition) => definition?.span ?? [],
      );
      const edges = model.edges.filter(
        ({ edge, span }) =>
          (splitLag(edge[0]).base === base || splitLag(edge[2]).base === base) &&
          !own.some((definition) => covers(definition, span.start)),
      );
      // A column stays a variable of the search, so its tier is kept.
      const isColumn = document.summary?.columns?.some(({ name }) => name === base);
      const lists = listedIn(
        parsed,
        base,
        (keyword) => LIST_KEYWORDS.has(keyword) && !(isColumn && keyword === 'tier'),
      );
      return [
        ...withoutEdges(parsed, edges),
        ...own.map((span) => removal(parsed, span)),
        ...lists,
        ...unpinned(parsed, base),
      ];
    }
    case 'rename':
      return rename(document, splitLag(action.name).base, action.to).edits;
    case 'setRole':
      return setRole(parsed, splitLag(action.name).base, action.role, action.on);
    case 'pin':
      return pinned(parsed, action.pins);
    case 'unpin':
      return unpinned(parsed, action.name);
    case 'setAdjusted':
      return setAdjusted(parsed, action.names);
    case 'addEdge':
      return addEdge(parsed, action.edge, action.replace);
    case 'acceptEdges':
      return acceptEdges(parsed, action.edges);
    case 'changeEdge':
      return withoutEdges(parsed, edgeFinder(model)(action.edge), action.to ? [action.to] : []);
    case 'addRule':
      return [
        addition(parsed, `${action.kind} ${spellEdge(action.edge)}`, ({ keyword }) =>
          ['data', 'tier', 'forbid', 'require'].includes(keyword ?? ''),
        ),
      ];
    case 'replaceGraph':
      return replaceGraph(parsed, action.text);
    case 'merge':
      return merged(parsed, action.text);
    case 'toggleFinding': {
      const { dropped, added } = toggled(model, action);
      return changedFindings(parsed, dropped, added);
    }
    case 'retract':
      return changedFindings(parsed, findingsOn(model, action.name), []);
    case 'addLine':
      return [addition(parsed, action.text, ({ keyword }) => keyword !== 'layout')];
    case 'setColumnType':
    case 'orderWords':
    case 'fixData':
      return dataEdits(parsed, action);
    case 'setSearchOption': {
      const search = model.searches[action.index];
      const statement = search && statementAt(parsed, search.span.start);
      if (statement) return [optionEdit(parsed, statement, action.key, action.value)];
      return editsOf(document, { type: 'addLine', text: `search pc (${action.key} = ${action.value})` });
    }
  }
}

/** Throws a `Fault` if the action cannot be done. A variable that only the removed text declared gets a `node` line. */
export function editsFor(document: Document, action: Action): TextEdit[] {
  const { parsed } = document;
  const edits = editsOf(document, action);
  if (!['deleteNode', 'setRole', 'setAdjusted', 'changeEdge'].includes(action.type) || edits.length === 0) return edits;
  const after = parse(applyEdits(parsed.text, edits), parsed.questions).model.variables;
  const lost = [...parsed.model.variables.keys()].filter(
    (name) => !after.has(name) && !(action.type === 'deleteNode' && name === splitLag(action.name).base),
  );
  if (lost.length === 0) return edits;
  const first = present(statementAt(parsed, parsed.model.variables.get(lost[0])?.span.start ?? 0));
  const start = Math.min(
    first.start,
    ...edits.filter(({ span }) => covers(span, first.start) && span.end > first.start).map(({ span }) => span.start),
  );
  return [insertion(start, nodeLine(lost) + lineEndOf(parsed)), ...edits];
}
