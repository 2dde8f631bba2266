// Adjacency matrices, in the three codings that people have.

import { Fault } from '../../base/fault';
import { LIMITS } from '../../base/limits';
import { spell } from '../../base/names';
import { counted, grouped } from '../../base/wording';
import { csvLine } from '../../data/csv';
import type { End } from '../../graph/marks';
import { ARROW, CIRCLE, ENDS, edgeBetween, TAIL } from '../../graph/marks';
import { isAncestral } from '../../graph/meanings';
import { spellEdge } from '../../graph/mixed-graph';
import { drawnOf } from '../../model/drawn';
import type { Model } from '../../model/model';
import { NOWHERE } from '../../model/problem';
import type { Format, Lose, Reading } from '../format';
import { Unreadable } from '../format';
import { GraphBuilder } from '../graph-builder';
import { numberIn } from '../scanner';
import type { Row } from './rows';
import { cellOfName, nameInCell, rowsOf } from './rows';

interface Coding {
  /** For the corner cell, where it settles which coding a file has. */
  corner: string;
  reading: string;
  /** The edge between a and b, from the entries [a, b] and [b, a]. */
  ends(there: number, back: number): [End, End] | undefined;
}

const PAG_ENDS: Readonly<Record<number, End>> = { 1: CIRCLE, 2: ARROW, 3: TAIL };
const LEARN_ENDS: Readonly<Record<number, End>> = { [-1]: TAIL, 1: ARROW, 2: CIRCLE };
const both = (a?: End, b?: End): [End, End] | undefined => (a === undefined || b === undefined ? undefined : [a, b]);

const ARROWS: Coding = {
  corner: 'from/to',
  reading:
    "an entry in row A and column B as A -> B, and entries both ways as A -- B. If it is pcalg's amat.cpdag, which is the other way round, write to/from in its first cell",
  ends: (there, back) => [back && !there ? ARROW : TAIL, there && !back ? ARROW : TAIL],
};
const TRANSPOSED: Coding = { ...ARROWS, corner: 'to/from', ends: (there, back) => ARROWS.ends(back, there) };
const PAG: Coding = {
  corner: 'amat.pag',
  reading: "pcalg's amat.pag: row A and column B give the mark at B, with 1 a circle, 2 an arrowhead and 3 a tail",
  ends: (there, back) => both(PAG_ENDS[back], PAG_ENDS[there]),
};
const LEARN: Coding = {
  corner: 'causal-learn',
  reading: "causal-learn's: row A and column B give the mark at A, with -1 a tail, 1 an arrowhead and 2 a circle",
  ends: (there, back) => both(LEARN_ENDS[there], LEARN_ENDS[back]),
};
const CODINGS = [ARROWS, TRANSPOSED, PAG, LEARN];

function entryIn(cell: string): number {
  return /^(true|false)$/i.test(cell) ? Number(/^t/i.test(cell)) : numberIn(cell);
}

/** The names, and each row without its own name. */
function shapeOfMatrix(rows: readonly Row[]): { corner: string; names: string[]; body: Row[]; hasRowNames: boolean } {
  const [head = { cells: [] }, ...body] = rows;
  const hasRowNames =
    body.length > 0 &&
    [0, 1].some(
      (column) => body[0].cells[0] === head.cells[column] && body[0].cells.length === head.cells.length + 1 - column,
    );
  const hasCorner = hasRowNames && body[0].cells.length === head.cells.length;
  return {
    corner: hasCorner ? head.cells[0] : '',
    names: head.cells.slice(Number(hasCorner)),
    hasRowNames,
    body: body.map(({ cells, span }) => ({ cells: cells.slice(Number(hasRowNames)), span })),
  };
}

function guessCoding(entries: readonly number[][]): Coding {
  const isMutual = entries.every((row, a) => row.every((entry, b) => (entry === 0) === (entries[b][a] === 0)));
  const values = new Set(entries.flat());
  const isWithin = (...allowed: number[]): boolean => isMutual && [...values].every((value) => allowed.includes(value));
  return isWithin(0, 1) ? ARROWS : isWithin(0, 1, 2, 3) ? PAG : isWithin(0, -1, 1, 2) ? LEARN : ARROWS;
}

function read(reading: Reading): void {
  const rows = rowsOf(reading.text);
  const isBare =
    rows.length > 0 &&
    rows.length === rows[0].cells.length &&
    rows[0].cells.every((cell) => !Number.isNaN(entryIn(cell)));
  const {
    corner,
    names: typed,
    body,
  } = shapeOfMatrix(isBare ? [{ cells: rows.map((_, index) => `X${index + 1}`), span: NOWHERE }, ...rows] : rows);
  const names = typed.map(nameInCell);
  const entries = body.map(({ cells }) => cells.map(entryIn));
  const flawed = body.find(({ cells }, row) => cells.length !== names.length || entries[row].some(Number.isNaN));
  if (flawed || body.length !== names.length || new Set(names).size < names.length) {
    throw new Unreadable(
      (flawed ?? rows.at(-1))?.span ?? NOWHERE,
      `An adjacency matrix has a head of different names, and then ${counted(names.length, 'row')} of as many numbers.`,
    );
  }
  const stated = CODINGS.find((coding) => coding.corner === corner);
  const coding = stated ?? guessCoding(entries);
  if (!stated)
    reading.lose(rows[0]?.span ?? NOWHERE, `The matrix does not say its convention. It is read as ${coding.reading}.`);
  const builder = new GraphBuilder(reading);
  const isWeighted =
    (coding === ARROWS || coding === TRANSPOSED) &&
    entries.some((row) => row.some((entry) => entry !== 0 && entry !== 1));
  for (const [row, name] of names.entries()) builder.node(name, body[row].span);
  entries.forEach((row, a) => {
    for (let b = a; b < row.length; b++) {
      if (row[b] === 0 && entries[b][a] === 0) continue;
      const ends = a === b ? ([TAIL, ARROW] as const) : coding.ends(row[b], entries[b][a]);
      if (!ends)
        throw new Unreadable(
          body[a].span,
          `The entries for ${spell(names[a])} and ${spell(names[b])} are no edge in the coding ${coding.corner}.`,
        );
      builder.edge(
        edgeBetween(names[a], ends[0], ends[1], names[b]),
        body[a].span,
        isWeighted ? new Map([['weight', row[b] || entries[b][a]]]) : undefined,
      );
    }
  });
  builder.finish();
}

function write(model: Model, lose: Lose): string {
  const { graph, kind } = drawnOf(model);
  if (graph.size ** 2 > LIMITS.tableEntries)
    throw new Fault('too-large', `A matrix of ${grouped(graph.size)} nodes would be too large. Write an edge list.`);
  const isPlain = graph.hasOnly('->', '--') && !isAncestral(kind);
  const entries = graph.names.map(() => graph.names.map(() => 0));
  for (const edge of graph.edges) {
    const [a, b] = graph.indicesOf([edge[0], edge[2]]);
    const [atA, atB] = ENDS[edge[1]];
    if (entries[a][b] || entries[b][a] || (a === b && edge[1] !== '->'))
      lose(`A matrix has one edge for each pair, so ${spellEdge(edge)} is left out.`);
    else [entries[b][a], entries[a][b]] = isPlain ? [Number(atB === TAIL), 1] : [[3, 2, 1][atA], [3, 2, 1][atB]];
  }
  const names = graph.names.map(cellOfName);
  return [[(isPlain ? ARROWS : PAG).corner, ...names], ...entries.map((row, node) => [names[node], ...row])]
    .map(csvLine)
    .join('');
}

export const adjacency: Format = {
  name: 'adjacency',
  title: 'An adjacency matrix',
  extensions: ['.adjacency.csv', '.matrix.csv', '.amat'],
  holds: ['edges'],
  recognizes(head) {
    const rows = rowsOf(head, 4);
    const { corner, names, body, hasRowNames } = shapeOfMatrix(rows.length > 2 ? rows.slice(0, -1) : rows);
    if (CODINGS.some((coding) => coding.corner === corner)) return true;
    // A covariance matrix has no zero on its diagonal, and a table is rarely square.
    if (names.length < 2 || body.length === 0 || !body.every(({ cells }, row) => entryIn(cells[row] ?? '') === 0))
      return false;
    const all = hasRowNames ? [] : rowsOf(head, names.length + 2).slice(1);
    return (
      hasRowNames ||
      (all.length === names.length &&
        all.every(({ cells }, row) => cells[row] === '0' && cells.every((cell) => /^(-1|[0-3])$/.test(cell))))
    );
  },
  read,
  write,
};
