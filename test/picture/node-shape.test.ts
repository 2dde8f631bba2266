import PDFDocument from 'pdfkit';
import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { FULL_DETAIL, NAME_SIZE, SMALL_SIZE, sceneNode, sizeOf } from '../../src/picture/node-shape';
import { textWidth } from '../../src/picture/text-width';
import { wrapped } from '../../src/picture/wrapping';
import { barsOf } from './drawings';

const dejaVu = new PDFDocument().font('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
const trueWidth = (text, size) => dejaVu.fontSize(size).widthOfString(text);

const nodeWith = (fields) => ({ name: 'rain', classes: [], description: '', ...fields });
const shapeOf = (fields, detail) => sceneNode(nodeWith(fields), { x: 0, y: 0 }, { ...FULL_DETAIL, ...detail });

it('takes no Latin, Greek or Cyrillic letter for narrower than DejaVu Sans has it', () => {
  const blocks = [
    [0x20, 0x7e],
    [0xa0, 0x17e],
    [0x391, 0x3c9],
    [0x410, 0x44f],
  ];
  const letters = blocks.flatMap(([first, last]) =>
    range(last - first + 1).map((at) => String.fromCodePoint(first + at)),
  );
  expect(letters.filter((letter) => textWidth(letter, 100) < trueWidth(letter, 100) - 0.5)).toEqual([]);
  expect(textWidth('Periodontitis', 13) / trueWidth('Periodontitis', 13)).toBeLessThan(1.08);
});

it.each([
  ['systolic blood pressure', ['systolic ', 'blood ', 'pressure']],
  ['blood_pressure', ['blood_', 'pressure']],
  ['BodyMassIndex', ['BodyMass', 'Index']],
  ['HTTPServerLoad', ['HTTP', 'Server', 'Load']],
  ['follow-up-visits', ['follow-', 'up-visits']],
  ['Periodontitis', ['Periodontitis']],
  ['rainfall_total[t-1]', ['rainfall_', 'total[t-1]']],
  ['収縮期血圧の平均値', ['収縮期血圧', 'の平均値']],
  ['pneumonoultramicroscopic', ['pneumon', 'oultramic', 'roscopic']],
])('wraps %s', (name, lines) => {
  expect(wrapped(name, NAME_SIZE, 76)).toEqual(lines);
});

it('draws a title in three lines at most, or the name in its place', () => {
  const title = 'The rain that fell '.repeat(20);
  const { lines, width } = shapeOf({ title });
  expect([lines.length, lines[2].text.at(-1)]).toEqual([3, '…']);
  expect(Math.max(...lines.map(({ text }) => trueWidth(text, NAME_SIZE)))).toBeLessThan(width);
  expect(shapeOf({ title }, { titles: false }).lines.map(({ text }) => text)).toEqual(['rain']);
});

it('keeps its size whatever is believed or chosen', () => {
  const before = nodeWith({ bars: barsOf(0.333, 0.667), notes: ['stay'] });
  const after = nodeWith({ bars: barsOf(1, 0), notes: ['if it is cloudy and cold: take it'], classes: ['observed'] });
  expect(sizeOf(after)).toEqual(sizeOf(before));
});

it('puts notes under the bars, and keeps their last word', () => {
  const notes = range(9).map((index) => `if forecast is cloudy and the season is number ${index}: take`);
  const shape = shapeOf({ bars: barsOf(0.5, 0.5), notes });
  expect(shape.notes[0].text).toMatch(/^if forecast.*… take$/);
  expect(shape.notes.at(-1).text).toBe('and 5 more');
  for (const { x, y, text } of shape.notes) {
    expect(x + trueWidth(text, SMALL_SIZE)).toBeLessThan(shape.width / 2);
    expect([y > shape.bars[1].y + 17, y + 5 < shape.height / 2]).toEqual([true, true]);
  }
});

it('folds bars into a strip of their shares', () => {
  const { strip, bars, notes } = shapeOf({ bars: barsOf(0.25, 0, 0.75), notes: ['x'] }, { folded: true });
  expect([bars, notes, strip.map(({ index }) => index)]).toEqual([[], [], [0, 1, 2]]);
  expect(strip[2].width / strip[0].width).toBeCloseTo(3, 1);
  expect(strip[2].x).toBeCloseTo(strip[0].x + strip[0].width, 0);
});
