// A forest plot: estimates with their intervals, one under the other (Lewis and Clarke 2001).
import { ascending } from '../../base/collections';
import { rounded } from '../../base/wording';
import { SMALL_SIZE } from '../node-shape';
import type { Drawing } from '../print/drawing';
import { COLORS } from '../print/looks';
import type { Shape } from '../print/shapes';
import { textWidth } from '../text-width';
import { AXIS_HEIGHT, Axis } from './axis';
import { GUIDE, LINE_HEIGHT, label, line, type Marker, marker, PLOT_WIDTH, polygon, Sheet } from './sheet';

export interface Figures {
  estimate: number;
  interval: readonly [number, number];
}

/** It has figures, or the reason why not. */
export interface ForestRow {
  id: string;
  label: string;
  kind: 'main' | 'other' | 'biased';
  figures?: Figures;
  refusal?: string;
}

export interface ForestSection {
  heading: string;
  rows: ForestRow[];
}

/** Rows that estimate one quantity, and so can share an axis. */
export interface ForestPart {
  quantity: string;
  isRatio: boolean;
  sections: ForestSection[];
}

export interface Forest {
  title: string;
  parts: ForestPart[];
  notes: string[];
}

const MARKERS: Record<ForestRow['kind'], [Marker, string]> = {
  main: [{ color: COLORS.blue, shape: 'diamond' }, 'main estimate'],
  other: [{ color: COLORS.ink, shape: 'square' }, 'other estimates'],
  biased: [{ color: COLORS.red, shape: 'square', isHollow: true }, 'biased'],
};

const ROW_HEIGHT = 18;
const INDENT = 10;
const GAP = 12;
/** With less room beside the words, the intervals go under them. */
const LEAST_AXIS = 140;
/** An interval is cut off this many usual widths beyond the estimates, so that one wide one does not squeeze the rest. */
const REACH = 3;
const PADDING = 0.04;
const MOST_LINES = 6;

/** With more digits where three would not tell the interval's ends apart. */
function spellFigures({ estimate, interval: [low, high] }: Figures): string {
  const digits = [3, 4, 5].find((count) => rounded(low, count - 1) !== rounded(high, count - 1)) ?? 6;
  const [value, from, to] = [estimate, low, high].map((number) => rounded(number, low < high ? digits : 3));
  return `${value} (${from} to ${to})`;
}

/** It holds every estimate, and the value that means no effect. */
function stretchOf(all: readonly Figures[], isRatio: boolean): [number, number] {
  const [spaced, back] = isRatio ? [Math.log, Math.exp] : [Number, Number];
  const estimates = [0, ...all.map(({ estimate }) => spaced(estimate))].filter(Number.isFinite);
  const ends = all.map(({ interval }) => interval.map(spaced)).filter((pair) => pair.every(Number.isFinite));
  const widths = ends.map(([low, high]) => high - low).sort(ascending);
  const [least, most] = [Math.min(...estimates), Math.max(...estimates)];
  const reach = Math.max(REACH * (widths[(widths.length - 1) >> 1] ?? 0), most - least);
  const low = Math.max(least - reach, Math.min(least, ...ends.flat()));
  const high = Math.min(most + reach, Math.max(most, ...ends.flat()));
  const padding = PADDING * (high - low) || 1;
  return [back(low - padding), back(high + padding)];
}

function intervalShapes({ estimate, interval }: Figures, look: Marker, axis: Axis, y: number): Shape[] {
  const [left, right] = interval.map((end) => axis.at(end));
  const arrow = (x: number, back: number): Shape =>
    polygon(look.color, undefined, { x, y }, { x: x + back, y: y - 3.5 }, { x: x + back, y: y + 3.5 });
  return [
    ...(Number.isNaN(left + right) ? [] : [line({ color: look.color, width: 1.4 }, { x: left, y }, { x: right, y })]),
    ...(interval[0] < axis.values[0] ? [arrow(left, 7)] : []),
    ...(interval[1] > axis.values[1] ? [arrow(right, -7)] : []),
    marker(look, { x: axis.at(estimate), y }),
  ];
}

interface Columns {
  axis: Axis;
  none: number;
  isStacked: boolean;
}

function rowShapes(sheet: Sheet, row: ForestRow, { axis, none, isStacked }: Columns): Shape[] {
  const { figures, kind } = row;
  if (!figures) {
    const shapes = sheet.lines(`${row.label}: ${row.refusal}`, { x: INDENT, color: COLORS.line }, MOST_LINES);
    sheet.y += ROW_HEIGHT - LINE_HEIGHT;
    return shapes;
  }
  const [look] = MARKERS[kind];
  const middle = sheet.y + ROW_HEIGHT / 2;
  sheet.y += isStacked ? ROW_HEIGHT + GAP : ROW_HEIGHT;
  const y = isStacked ? sheet.y - GAP / 2 - 1 : middle;
  const reach = (isStacked ? GAP : ROW_HEIGHT) / 2;
  return [
    line(GUIDE, { x: none, y: y - reach }, { x: none, y: y + reach }),
    label(row.label, INDENT, middle, { color: look.color }),
    ...intervalShapes(figures, look, axis, y),
    label(spellFigures(figures), sheet.width, middle, { anchor: 'end', color: look.color }),
  ];
}

function drawSection(sheet: Sheet, { heading, rows }: ForestSection, columns: Columns): void {
  const top = sheet.y;
  const words = sheet.lines(heading, { x: 3 }, MOST_LINES);
  const band: Shape = { kind: 'box', left: 0, top, width: sheet.width, height: sheet.y - top, fill: COLORS.mist };
  sheet.add({ shapes: [band, ...words] });
  for (const row of rows) {
    const start = sheet.y;
    const shapes = rowShapes(sheet, row, columns);
    const area = { left: 0, top: start, width: sheet.width, height: sheet.y - start };
    const description = `${heading}. ${row.label}: ${row.figures ? spellFigures(row.figures) : row.refusal}`;
    sheet.add({ shapes, description, choice: { id: row.id, area } });
  }
  sheet.y += 3;
}

function drawPart(sheet: Sheet, { quantity, isRatio, sections }: ForestPart): void {
  const estimated = sections.flatMap(({ rows }) => rows).filter(({ figures }) => figures);
  const all = estimated.flatMap(({ figures }) => figures ?? []);
  const widest = (texts: string[]): number => Math.max(0, ...texts.map((text) => textWidth(text, SMALL_SIZE)));
  const left = INDENT + widest(estimated.map((row) => row.label)) + GAP;
  const right = sheet.width - widest(all.map(spellFigures)) - GAP;
  const isStacked = right - left < LEAST_AXIS;
  const axis = new Axis(stretchOf(all, isRatio), isStacked ? [INDENT, sheet.width] : [left, right], isRatio);
  const columns = { axis, none: axis.at(isRatio ? 1 : 0), isStacked };
  sheet.heading(quantity);
  const hasFigures = ({ rows }: ForestSection): boolean => rows.some(({ figures }) => figures);
  for (const section of sections.filter(hasFigures)) drawSection(sheet, section, columns);
  sheet.add(axis.group(sheet.y, sheet.width));
  sheet.y += AXIS_HEIGHT + 2;
  for (const section of sections.filter((each) => !hasFigures(each))) drawSection(sheet, section, columns);
  sheet.y += 4;
}

export function forestPlot({ title, parts, notes }: Forest, width = PLOT_WIDTH): Drawing {
  const sheet = new Sheet(width);
  for (const part of parts) drawPart(sheet, part);
  const rows = parts.flatMap(({ sections }) => sections.flatMap((section) => section.rows));
  const kinds = new Set<string>(rows.filter(({ figures }) => figures).map(({ kind }) => kind));
  if (kinds.size > 1) sheet.key(Object.entries(MARKERS).flatMap(([kind, entry]) => (kinds.has(kind) ? [entry] : [])));
  for (const note of notes) sheet.note(note);
  return sheet.drawing(title);
}
