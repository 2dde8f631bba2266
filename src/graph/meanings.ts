// What an edge says, in plain words. One mark says different things in different kinds of graph.
// For MAGs and PAGs: Zhang (2008), "Causal reasoning with ancestral graphs", sections 2 and 3.
import { spell } from '../base/names';
import type { GraphKind } from './kinds';
import { type Edge, MARKS, type Mark } from './marks';
import type { MixedGraph } from './mixed-graph';
import { isVisible } from './visible';

/** What the rest of a MAG or PAG adds to the meaning of an edge. */
export interface EdgeSetting {
  /** The graph shows selection, so a tail may lead to being in the sample instead of to the other end. */
  selects?: boolean;
  /** The edge is a visible `->`. */
  isVisible?: boolean;
}

interface Wording {
  /** For a legend, beside a sample of the mark. */
  brief: string;
  full(a: string, b: string): string;
}

function noReturn(a: string, b: string): string {
  return `${b} does not cause ${a}.`;
}

const CIRCLES: Readonly<Record<'o->' | 'o-o' | 'o--', Wording>> = {
  'o->': {
    brief: 'a cause, a hidden common cause, or both',
    full: (a, b) => `${a} causes ${b}, or they share a hidden cause, or both. ${noReturn(a, b)}`,
  },
  'o-o': {
    brief: 'a cause either way, or a hidden common cause',
    full: (a, b) =>
      `${a} causes ${b}, or ${b} causes ${a}, or they share a hidden cause, with or without one of those.`,
  },
  'o--': {
    brief: 'the plain end causes the other, or being in the sample',
    full: (a, b) => `${b} causes ${a}, or affects which rows are in the sample. The end at ${a} is undecided.`,
  },
};

/** Where an arrow is a direct cause: in a DAG, a class of DAGs, an ADMG or a cyclic graph. */
const DIRECT: Readonly<Record<Mark, Wording>> = {
  ...CIRCLES,
  '->': { brief: 'a direct cause', full: (a, b) => `${a} is a direct cause of ${b}.` },
  '--': {
    brief: 'direction left open',
    full: (a, b) => `One of ${a} and ${b} is a direct cause of the other. Which one is left open.`,
  },
  '<->': { brief: 'hidden common cause', full: (a, b) => `${a} and ${b} share a hidden cause.` },
};

/** No class of DAGs has this mark. A search that assumes no hidden causes leaves it where its tests conflict. */
const CONFLICT: Wording = {
  brief: 'the tests conflict, perhaps for a hidden common cause',
  full: (a, b) =>
    `The tests put an arrowhead at both ${a} and ${b}. A hidden common cause can do that, and so can chance.`,
};

/** In a MAG or PAG an arrowhead says "is no cause of the other end", and a tail "is one, by some route". */
const ANCESTRAL: Readonly<Record<Mark, Wording>> = {
  ...CIRCLES,
  '->': {
    brief: 'a cause, perhaps indirect',
    full: (a, b) =>
      `${a} causes ${b}, perhaps not directly. This mark does not rule out a hidden common cause as well.`,
  },
  '--': {
    brief: 'both affect being in the sample',
    full: (a, b) => `${a} and ${b} both affect which rows are in the sample. This mark does not mean "undecided".`,
  },
  '<->': {
    brief: 'a hidden common cause; neither causes the other',
    full: (a, b) => `Neither of ${a} and ${b} causes the other. They share a hidden cause.`,
  },
};

const VISIBLE: Wording = {
  brief: ANCESTRAL['->'].brief,
  full: (a, b) => `${a} causes ${b}, perhaps not directly. The edge is visible: no hidden cause acts directly on both.`,
};

/** Selection joins variables too, and weakens what a tail says. An arrowhead still says "is no cause". */
const SELECTED: Readonly<Partial<Record<Mark, Wording>>> = {
  '->': {
    brief: 'a cause of the other, or of being in the sample',
    full: (a, b) =>
      `${a} causes ${b}, perhaps not directly, or affects which rows are in the sample. ${noReturn(a, b)}`,
  },
  '<->': {
    brief: 'neither causes the other',
    full: (a, b) => `Neither of ${a} and ${b} causes the other. Hidden causes join them, perhaps through selection.`,
  },
  'o->': {
    brief: 'a cause, a hidden common cause, or selection',
    full: (a, b) => `${a} causes ${b}, or a hidden cause or selection joins them. ${noReturn(a, b)}`,
  },
  'o-o': {
    brief: 'a cause either way, a hidden common cause, or selection',
    full: (a, b) => `${a} causes ${b}, or ${b} causes ${a}, or a hidden cause or selection joins them.`,
  },
};

export const NO_DAGS = 'It allows any number of hidden causes, so the DAGs that fit it cannot be counted or sampled.';

export function isAncestral(kind: GraphKind): boolean {
  return kind === 'mag' || kind === 'pag';
}

/** Elsewhere an arrow is a direct cause, as everyone expects. */
export function needsWords(mark: Mark, kind: GraphKind): boolean {
  return mark !== '->' || isAncestral(kind);
}

/** Only selection gives a MAG or PAG a tail that faces no arrowhead. */
export function showsSelection(edges: readonly Edge[]): boolean {
  return edges.some(([, mark]) => mark === '--' || mark === 'o--');
}

function wordingOf(mark: Mark, kind: GraphKind, setting: EdgeSetting): Wording {
  if (!isAncestral(kind)) return mark === '<->' && (kind === 'cpdag' || kind === 'pdag') ? CONFLICT : DIRECT[mark];
  if (setting.selects) return SELECTED[mark] ?? ANCESTRAL[mark];
  return mark === '->' && setting.isVisible ? VISIBLE : ANCESTRAL[mark];
}

/** One or two sentences, with the edge's own names. */
export function meaningOf([from, mark, to]: Edge, kind: GraphKind, setting: EdgeSetting = {}): string {
  return wordingOf(mark, kind, setting).full(spell(from), spell(to));
}

/** The same, with all that the edge's graph adds to it. */
export function meaningIn(graph: MixedGraph, edge: Edge, kind: GraphKind): string {
  const [from, mark, to] = edge;
  const isSeen = isAncestral(kind) && mark === '->' && isVisible(graph, graph.index(from), graph.index(to));
  return meaningOf(edge, kind, { selects: showsSelection(graph.edges), isVisible: isSeen });
}

/** A few words, for a legend. */
export function briefMeaningOf(mark: Mark, kind: GraphKind, setting: EdgeSetting = {}): string {
  return wordingOf(mark, kind, setting).brief;
}

/** What each mark among the edges says of two variables A and B. */
export function keyOf(edges: readonly Edge[], kind: GraphKind): { edge: string; meaning: string }[] {
  const used = new Set(edges.map(([, mark]) => mark));
  const selects = showsSelection(edges);
  return MARKS.filter((mark) => used.has(mark)).map((mark) => ({
    edge: `A ${mark} B`,
    meaning: meaningOf(['A', mark, 'B'], kind, { selects }),
  }));
}

/** The edges without a circle that an edge may stand for. A circle facing a circle is not taken for selection. */
export function settlings([from, mark, to]: Edge): Edge[] {
  const forward: Edge = [from, '->', to];
  const backward: Edge = [to, '->', from];
  if (mark === 'o->') return [forward, [from, '<->', to]];
  if (mark === 'o-o') return [forward, backward, [from, '<->', to]];
  return mark === 'o--' ? [backward, [from, '--', to]] : [[from, mark, to]];
}
