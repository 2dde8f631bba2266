export const TAIL = 0;
export const ARROW = 1;
export const CIRCLE = 2;
export type End = typeof TAIL | typeof ARROW | typeof CIRCLE;

const ALL_ENDS = [TAIL, ARROW, CIRCLE] as const;

/** An end as it was stored in a typed array. */
export function endOf(stored: number): End {
  return ALL_ENDS[stored];
}

/** The marks in the direction they are stored: `<-`, `<-o` and `--o` are turned round when read. */
export const MARKS = ['->', '--', '<->', 'o->', 'o-o', 'o--'] as const;
export type Mark = (typeof MARKS)[number];
export type Edge = readonly [from: string, mark: Mark, to: string];

/** A graph as it appears in JSON and in messages between processes. */
export interface GraphData {
  nodes: readonly string[];
  edges: readonly Edge[];
}

export const ENDS: Readonly<Record<Mark, readonly [End, End]>> = {
  '->': [TAIL, ARROW],
  '--': [TAIL, TAIL],
  '<->': [ARROW, ARROW],
  'o->': [CIRCLE, ARROW],
  'o-o': [CIRCLE, CIRCLE],
  'o--': [CIRCLE, TAIL],
};

const SPELLINGS = [
  ['--', '->', '--o'],
  ['<-', '<->', '<-o'],
  ['o--', 'o->', 'o-o'],
] as const;

/** The mark between two ends, read from left to right. */
export function spellMark(left: End, right: End): string {
  return SPELLINGS[left][right];
}

export function edgeBetween(a: string, atA: End, atB: End, b: string): Edge {
  const mark = spellMark(atA, atB);
  // A spelling is stored either as it is, or turned round.
  return mark in ENDS ? [a, mark as Mark, b] : [b, spellMark(atB, atA) as Mark, a];
}

export function hasCircle([, mark]: Edge): boolean {
  return ENDS[mark].includes(CIRCLE);
}

export function pairKey(a: string, b: string): string {
  return a < b ? `${a}\0${b}` : `${b}\0${a}`;
}

/** Equal for two spellings of one edge. */
export function edgeKey([from, mark, to]: Edge): string {
  return ENDS[mark][0] === ENDS[mark][1] ? `${mark}\0${pairKey(from, to)}` : `${mark}\0${from}\0${to}`;
}
