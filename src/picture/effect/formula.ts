// The formula of an effect, set as mathematics from plain shapes.
import {
  type Formula,
  formulaLatex,
  type Mention,
  mentionLatex,
  needsBrackets,
} from '../../graph/identification/formula';
import type { Drawing } from '../print/drawing';
import { COLORS } from '../print/looks';
import type { Shape } from '../print/shapes';
import { textWidth } from '../text-width';
import { label, line, PLOT_WIDTH, Sheet } from './sheet';

/** P(outcome | do(exposure)) = formula */
export interface Equation {
  exposure: string;
  outcome: string;
  formula: Formula;
  /** A letter in the formula that stands for a long set. */
  shorthand?: { name: string; set: readonly string[] };
}

/** Its heights count from the line of the fractions' bars. */
interface Box {
  width: number;
  above: number;
  below: number;
  draw(x: number, y: number): Shape[];
}

const SIZE = 15;
const INDEX_SIZE = 10;
const SIGN_SIZE = 26;
const GAP = 3;
/** The fonts of figures are narrower than the one that text is measured in. */
const NARROWING = 0.91;
const PEN = { color: COLORS.ink, width: 1 };

export function shownMention({ name, primes }: Mention): string {
  return name + '′'.repeat(primes);
}

function text(words: string, size = SIZE): Box {
  const width = NARROWING * textWidth(words, size);
  const draw: Box['draw'] = (x, y) => [label(words, x + width / 2, y, { size, anchor: 'middle' })];
  return { width, above: 0.65 * size, below: 0.65 * size, draw };
}

function beside(boxes: readonly Box[]): Box {
  const starts = [0];
  for (const [index, { width }] of boxes.entries()) starts.push(starts[index] + width + GAP);
  return {
    width: starts[boxes.length] - GAP,
    above: Math.max(...boxes.map(({ above }) => above)),
    below: Math.max(...boxes.map(({ below }) => below)),
    draw: (x, y) => boxes.flatMap((box, index) => box.draw(x + starts[index], y)),
  };
}

function sumSign(over: string): Box {
  const [sign, index] = [text('Σ', SIGN_SIZE), text(over, INDEX_SIZE)];
  const width = Math.max(sign.width, index.width);
  const drop = 0.7 * SIGN_SIZE;
  const draw: Box['draw'] = (x, y) => [
    ...sign.draw(x + (width - sign.width) / 2, y),
    ...index.draw(x + (width - index.width) / 2, y + drop),
  ];
  return { width, above: SIGN_SIZE / 2, below: drop + index.below, draw };
}

function fraction(top: Box, bottom: Box): Box {
  const width = Math.max(top.width, bottom.width) + 2 * GAP;
  const [rise, drop] = [top.below + GAP, bottom.above + GAP];
  const draw: Box['draw'] = (x, y) => [
    ...top.draw(x + (width - top.width) / 2, y - rise),
    line(PEN, { x, y }, { x: x + width, y }),
    ...bottom.draw(x + (width - bottom.width) / 2, y + drop),
  ];
  return { width, above: rise + top.above, below: drop + bottom.below, draw };
}

function bracketed(pieces: readonly Box[]): Box[] {
  const { above, below } = beside(pieces);
  const bracket = (tip: number, back: number): Box => ({
    width: 2 * GAP,
    above: above + 2,
    below: below + 2,
    draw(x, y) {
      const [top, bottom] = [y - above - 1, y + below + 1];
      return [
        line(
          PEN,
          { x: x + tip, y: top },
          { x: x + back, y: top },
          { x: x + back, y: bottom },
          { x: x + tip, y: bottom },
        ),
      ];
    },
  });
  return [bracket(2 * GAP, 1), ...pieces, bracket(0, 2 * GAP - 1)];
}

/** A line may end after any of them. */
function piecesOf(formula: Formula): Box[] {
  const list = (mentions: readonly Mention[]): string => mentions.map(shownMention).join(', ');
  switch (formula.kind) {
    case 'probability':
      return [text(`P(${list(formula.of)}${formula.given.length > 0 ? ` | ${list(formula.given)}` : ''})`)];
    case 'sum':
      return [sumSign(list(formula.over)), ...piecesOf(formula.body)];
    case 'product':
      return formula.factors.flatMap((factor, at) =>
        needsBrackets(formula.factors, at) ? bracketed(piecesOf(factor)) : piecesOf(factor),
      );
    case 'ratio':
      return [fraction(beside(piecesOf(formula.above)), beside(piecesOf(formula.below)))];
  }
}

export function equationLatex({ exposure, outcome, formula, shorthand }: Equation): string {
  const spelt = (name: string): string => mentionLatex({ name, primes: 0 });
  const equation = `P(${spelt(outcome)} \\mid \\mathrm{do}(${spelt(exposure)})) = ${formulaLatex(formula)}`;
  if (!shorthand) return equation;
  const meaning = `${spelt(shorthand.name)} = (${shorthand.set.map(spelt).join(', ')})`;
  return `\\begin{array}{l} \\displaystyle ${equation} \\\\ ${meaning} \\end{array}`;
}

export function formulaFigure(equation: Equation): Drawing {
  const { exposure, outcome, formula, shorthand } = equation;
  const rows: Box[][] = [[text(`P(${outcome} | do(${exposure})) =`)]];
  for (const piece of piecesOf(formula)) {
    const row = rows[rows.length - 1];
    if (beside([...row, piece]).width <= PLOT_WIDTH) row.push(piece);
    else rows.push([piece]);
  }
  const lines = rows.map(beside);
  const indent = lines.length > 1 ? 2 * SIZE : 0;
  const sheet = new Sheet(Math.ceil(Math.max(...lines.map(({ width }) => width)) + indent + 2 * SIZE));
  for (const [index, { above, below, draw }] of lines.entries()) {
    sheet.add({ shapes: draw(2 * GAP + (index > 0 ? indent : 0), sheet.y + above) });
    sheet.y += above + below + GAP;
  }
  if (shorthand) sheet.note(`${shorthand.name} = (${shorthand.set.join(', ')})`);
  return {
    ...sheet.drawing(`The formula for the effect of ${exposure} on ${outcome}`),
    latex: equationLatex(equation),
  };
}
