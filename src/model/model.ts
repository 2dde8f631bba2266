// What a file means, as plain data. Every part knows where in the file it came from.
import type { Span } from '../base/text';
import type { DataOptions } from '../data/options';
import type { GraphKind } from '../graph/kinds';
import type { KnowledgeRule, Pattern } from '../graph/knowledge';
import type { Edge } from '../graph/marks';
import type { SearchSettings } from '../search/settings';
import type { OptionValue } from './options';
import type { AskLine } from './question-call';

export const ROLES = ['latent', 'exposure', 'outcome', 'adjusted', 'selected'] as const;
export type Role = (typeof ROLES)[number];

export const TRIPLE_KINDS = ['ambiguous', 'underline', 'dotted'] as const;

export type Attributes = Map<string, OptionValue>;

export interface Named {
  name: string;
  span: Span;
}

export interface Variable extends Named {
  roles: Set<Role>;
  attributes: Attributes;
}

export interface DrawnEdge {
  edge: Edge;
  /** From one end's name to the other's. */
  span: Span;
  attributes?: Attributes;
}

/** A place where the text names something. The span leaves out any lag. */
export interface Mention extends Named {
  /** `declares` makes a variable; the others need one, or a column. */
  use: 'declares' | 'knowledge' | 'column' | 'question' | 'drawn';
}

export interface DataReference {
  path: string;
  /** Of the path. */
  span: Span;
  options: DataOptions;
}

export interface SavedSearch {
  settings: Partial<SearchSettings>;
  span: Span;
}

export interface NodeSet extends Named {
  members: Pattern[];
  attributes: Attributes;
}

export interface Attachment extends Named {
  path: string;
  pathSpan: Span;
}

export interface MarkedTriple {
  kind: (typeof TRIPLE_KINDS)[number];
  nodes: [string, string, string];
  span: Span;
}

export interface Position {
  x: number;
  y: number;
  span: Span;
}

export interface Model {
  title?: string;
  attributes: Attributes;
  kind?: { kind: GraphKind; span: Span };
  /** By name without a lag, in order of first appearance. */
  variables: Map<string, Variable>;
  edges: DrawnEdge[];
  triples: MarkedTriple[];
  sets: NodeSet[];
  lags?: { lags: number; initial: number; span: Span };
  layout: Map<string, Position>;
  attachments: Attachment[];
  data?: DataReference;
  knowledge: KnowledgeRule[];
  searches: SavedSearch[];
  questions: AskLine[];
  mentions: Mention[];
}

export function emptyModel(): Model {
  return {
    attributes: new Map(),
    variables: new Map(),
    edges: [],
    triples: [],
    sets: [],
    layout: new Map(),
    attachments: [],
    knowledge: [],
    searches: [],
    questions: [],
    mentions: [],
  };
}

export function declare(model: Model, name: string, span: Span): Variable {
  let variable = model.variables.get(name);
  if (!variable) {
    variable = { name, span, roles: new Set(), attributes: new Map() };
    model.variables.set(name, variable);
  }
  return variable;
}

export function withRole(model: Model, role: Role): string[] {
  return [...model.variables.values()].filter((variable) => variable.roles.has(role)).map((variable) => variable.name);
}
