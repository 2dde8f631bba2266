// Each plot is kept in `snapshots/`, where it can be opened.
import { describe, expect, it } from 'vitest';
import { tikzOf } from '../../src/formats/figures/tikz/tikz';
import { frontDoorFormula } from '../../src/graph/identification/identify';
import { Random } from '../../src/numeric/random';
import { balancePlot } from '../../src/picture/effect/balance';
import { forestPlot } from '../../src/picture/effect/forest';
import { formulaFigure } from '../../src/picture/effect/formula';
import { overlapPlot } from '../../src/picture/effect/overlap';
import { textsOf } from '../../src/picture/print/drawing';
import { svgOf } from '../../src/picture/svg';
import { textWidth } from '../../src/picture/text-width';

const row = (label, estimate, low, high, kind = 'other') => ({
  id: label,
  label,
  kind,
  figures: { estimate, interval: [low, high] },
});
const part = (rows, isRatio = false) => ({
  quantity: 'Difference in mean <b>pain</b>',
  isRatio,
  sections: [{ heading: 'Adjusted for {age}', rows }],
});
const forest = (...parts) => ({ title: 'Pain', parts, notes: ['A note.'] });

const FOREST = forest(
  part([
    row('regression', -1, -1.5, -0.5, 'main'),
    row('weighting', -0.9, -1.6, -0.2),
    row('two-stage', 0.2, -40, 40),
    { id: 'no', label: 'formula', kind: 'other', refusal: 'A cell is empty.' },
    row('plain comparison', 1, 0.6, 1.4, 'biased'),
  ]),
  { ...part([row('doubly robust', 0.5, 0.2, 1.25)], true), quantity: 'Ratio of the chance of pain' },
);
const WEIGHTING = { arms: ['drug = no', 'drug = yes'], given: '{age, site}', ends: ['0.1', '0.9'] };
const SHARES = [0.4, 0.3, 0.2, 0.099, 0.001, 0];
const BALANCE = [
  { name: 'age', before: 0.3, after: -0.02 },
  { name: 'site', level: 'north', before: -0.8, after: 0.15 },
];
const chance = (...names) => ({ kind: 'probability', of: names.map((name) => ({ name, primes: 0 })), given: [] });
const summed = (name, body) => ({ kind: 'sum', over: [{ name, primes: 0 }], body });
const ratio = {
  kind: 'ratio',
  above: { kind: 'product', factors: [summed('W', chance('W', 'Y')), chance('X')] },
  below: chance('Z'),
};

const PLOTS = {
  forest: () => forestPlot(FOREST),
  'forest-narrow': () => forestPlot(FOREST, 260),
  overlap: () =>
    overlapPlot({ least: 0.1, most: 0.9, effectiveRows: [1200, 80], shares: [SHARES, SHARES.toReversed()] }, WEIGHTING),
  balance: () => balancePlot(BALANCE, WEIGHTING),
  'front-door': () =>
    formulaFigure({ exposure: 'smoking', outcome: 'cancer', formula: frontDoorFormula('smoking', 'cancer', ['tar']) }),
  ratio: () => formulaFigure({ exposure: 'X', outcome: 'Y', formula: ratio }),
};

it.each(Object.keys(PLOTS))('draws the plot %s', (name) =>
  expect(`${svgOf(PLOTS[name]())}\n`).toMatchFileSnapshot(`snapshots/${name}.svg`),
);

function xsOf({ data }) {
  return [...data.matchAll(/(-?[\d.]+),/g)].map(([, x]) => Number(x));
}

describe('a forest plot', () => {
  it.each([false, true])('puts an estimate where its axis says, and all text on the page (ratios: %s)', (isRatio) => {
    const random = new Random(3);
    const [spaced, back] = isRatio ? [Math.log, Math.exp] : [Number, Number];
    for (let trial = 0; trial < 100; trial++) {
      const size = 10 ** Math.floor(isRatio ? 2 * random.uniform() - 1 : 16 * random.uniform() - 8);
      const [middle, half] = [(6 * random.uniform() - 3) * size, (0.2 + random.uniform()) * size];
      const width = [240, 400, 620][trial % 3];
      const drawing = forestPlot(
        forest(part([row('a', back(middle), back(middle - half), back(middle + half))], isRatio)),
        width,
      );
      const at = drawing.groups.findIndex(({ choice }) => choice);
      const corners = xsOf(drawing.groups[at].shapes.findLast(({ kind }) => kind === 'path'));
      const { shapes } = drawing.groups[at + 1];
      const ticks = shapes.flatMap((shape, index) =>
        shape.kind === 'text' ? [[spaced(Number(shape.text)), xsOf(shapes[index - 1])[0]]] : [],
      );
      const [[low, left], [high, right]] = [ticks[0], ticks.at(-1)];
      const expected = left + ((right - left) * (middle - low)) / (high - low);
      expect(Math.abs((Math.min(...corners) + Math.max(...corners)) / 2 - expected)).toBeLessThan(1);
      for (const { text, x, size: fontSize, anchor } of textsOf(drawing)) {
        const start = x - { start: 0, middle: 0.5, end: 1 }[anchor] * textWidth(text, fontSize);
        expect(start).toBeGreaterThanOrEqual(drawing.bounds.left);
        expect(start + textWidth(text, fontSize)).toBeLessThanOrEqual(drawing.bounds.left + width);
      }
    }
  });

  it('draws an exact 0, a ratio of 0 and an endless interval', () => {
    const parts = [part([row('a', 0, 0, 0)]), part([row('a', 0, 0, Infinity), row('b', 1, 1, 1)], true)];
    expect(
      svgOf(forestPlot(forest(...parts)))
        .match(/<path[^>]*>/g)
        .join(),
    ).not.toMatch(/NaN|Infinity/);
  });
});

it('keeps the worst of too many differences, and says so', () => {
  const many = Array.from({ length: 60 }, (_, index) => ({ name: `z${index}`, before: 1, after: index / 100 }));
  const texts = textsOf(balancePlot(many, WEIGHTING)).map(({ text }) => text);
  expect(texts.filter((text) => /^z\d/.test(text)).sort()).toEqual(many.slice(20).map(({ name }) => name));
  expect(texts.join(' ')).toMatch(/49 differences beyond it.*Of 60 differences/);
});

it('writes a plot as TikZ shape by shape, and a formula as mathematics', () => {
  const drawing = PLOTS.forest();
  const tikz = tikzOf(drawing, expect.unreachable);
  expect(tikz.match(/^ {2}\\(node|path|fill)\b/gm)).toHaveLength(drawing.groups.flatMap(({ shapes }) => shapes).length);
  expect(tikz).toContain('\\textless{}b\\textgreater{}pain');
  expect(tikzOf(PLOTS['front-door'](), expect.unreachable)).toContain('\\mathrm{do}(\\mathit{smoking})) = \\sum_{');
});
