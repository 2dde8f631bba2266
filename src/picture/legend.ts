// Says in plain words what each mark and colour of a picture means, for those that it uses.
import { MARKS, type Mark } from '../graph/marks';
import { briefMeaningOf, isAncestral, needsWords } from '../graph/meanings';
import { type Diagram, type DiagramEdge, type DiagramNode, isInGraph, type Meanings } from './diagram';

/** A small sample, which is drawn as the picture draws such a thing. */
export type Sample =
  | { of: 'edge'; mark: Mark; classes: string[]; weight?: number; label?: string }
  | { of: 'node'; classes: string[]; shape?: DiagramNode['shape']; color?: string }
  | { of: 'strip' };

export interface LegendEntry {
  sample: Sample;
  text: string;
}

const EDGE_CLASSES: Readonly<Record<string, string>> = {
  causal: 'causal path',
  biasing: 'open biasing path',
  cycle: 'part of a cycle',
  firm: 'firm',
  stable: 'stable, but the data may mislead',
  unsure: 'unsure: changes with the sample',
  doubtful: 'doubtful: a second method disagrees',
  agrees: 'in both graphs',
  missing: 'missing from the result',
  extra: 'only in the result',
  reversed: 'points the other way',
  marks: 'has other marks',
  chosen: 'direction drawn at random',
};

const NODE_CLASSES: Readonly<Record<string, string>> = {
  exposure: 'exposure',
  outcome: 'outcome',
  adjusted: 'adjusted for',
  latent: 'not measured',
  selected: 'sample selected on it',
  observed: 'has a finding',
  forced: 'set by intervention',
  given: 'conditioned on',
  partial: 'has neighbours not shown',
};

function markText(mark: Mark, { kind = 'admg', selects, undirected }: Meanings): string | undefined {
  if (!needsWords(mark, kind)) return undefined;
  return mark === '--' && undirected && !isAncestral(kind) ? undirected : briefMeaningOf(mark, kind, { selects });
}

function edgeEntries(edges: readonly DiagramEdge[], meanings: Meanings): LegendEntry[] {
  const entry = (text: string | undefined, sample: Partial<Sample & { of: 'edge' }>): LegendEntry[] =>
    text === undefined ? [] : [{ sample: { of: 'edge', mark: '->', classes: [], ...sample }, text }];
  const solid = edges.filter(({ classes }) => !classes.includes('faint'));
  // An edge that only the other graph of a comparison has may be of another kind.
  const used = new Set(solid.filter(isInGraph).map(({ edge }) => edge[1]));
  const marks = MARKS.filter((mark) => used.has(mark));
  const classes = new Set(edges.flatMap((edge) => edge.classes));
  // In a PAG, some marks are unsure however often they come back.
  const unsure = meanings.kind === 'pag' ? 'unsure: the resamples do not vouch for it' : EDGE_CLASSES.unsure;
  const classTexts = { ...EDGE_CLASSES, unsure, faint: meanings.faint, lit: meanings.lit };
  const label = solid.find((edge) => edge.label !== undefined)?.label;
  const isWeighted = edges.some(({ weight }) => weight !== undefined);
  return [
    ...marks.flatMap((mark) => entry(markText(mark, meanings), { mark })),
    ...Object.entries(classTexts).flatMap(([name, text]) =>
      classes.has(name) ? entry(text, { classes: [name], mark: name === 'faint' ? '--' : '->' }) : [],
    ),
    ...(label === undefined ? [] : entry(meanings.label, { label })),
    ...(isWeighted ? entry(meanings.weight, { mark: '--', weight: 1 }) : []),
  ];
}

function nodeEntries(nodes: readonly DiagramNode[], { given = NODE_CLASSES.given }: Meanings): LegendEntry[] {
  const classes = new Set(nodes.flatMap((node) => node.classes));
  const boxes = nodes.filter(({ shape }) => shape === 'box');
  const sets = new Map(nodes.flatMap(({ color, set }) => (color && set ? [[set, color]] : [])));
  const entry = (text: string, sample: Partial<Sample & { of: 'node' }>): LegendEntry => ({
    sample: { of: 'node', classes: [], ...sample },
    text,
  });
  return [
    ...Object.entries({ ...NODE_CLASSES, given }).flatMap(([name, text]) =>
      classes.has(name) ? entry(text, { classes: [name] }) : [],
    ),
    ...(boxes.length > 0 ? [entry(classes.has('indicator') ? 'measured column' : 'decision', { shape: 'box' })] : []),
    ...(nodes.some(({ shape }) => shape === 'diamond') ? [entry('utility', { shape: 'diamond' })] : []),
    ...[...sets].map(([set, color]) => entry(set, { color })),
  ];
}

/** `isFolded` says that beliefs are drawn as strips. */
export function legendOf({ nodes, edges, meanings = {} }: Diagram, isFolded = false): LegendEntry[] {
  const hasStrips = isFolded && nodes.some(({ bars }) => bars);
  const strip: LegendEntry = { sample: { of: 'strip' }, text: 'beliefs, a shade for each state' };
  const isLit = ({ classes }: DiagramNode | DiagramEdge): boolean => classes.includes('lit');
  const lit: LegendEntry[] =
    meanings.lit && nodes.some(isLit) && !edges.some(isLit)
      ? [{ sample: { of: 'node', classes: ['lit'] }, text: meanings.lit }]
      : [];
  return [...edgeEntries(edges, meanings), ...lit, ...nodeEntries(nodes, meanings), ...(hasStrips ? [strip] : [])];
}
