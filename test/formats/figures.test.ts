import { describe, expect, it } from 'vitest';
import { texText } from '../../src/base/tex-text';
import { figureOf } from '../../src/picture/figure';
import { COLORS } from '../../src/picture/print/looks';
import { printed, readPdf, readPng, viewBoxOf } from '../support/figures';

const node = (name, x, y, more = {}) => ({ name, classes: [], description: name, pinned: { x, y }, ...more });
const bars = [
  { state: 'yes', label: 'yes', share: 1, text: '100%' },
  { state: 'no', label: 'no', share: 0, text: '0%', ruledOut: true },
];
const study = await figureOf(
  {
    nodes: [
      node('dose', 0, 0, { classes: ['exposure'] }),
      node('βé', 200, 0, { classes: ['adjusted'] }),
      node('Go', 200, 120, { shape: 'box', bars }),
      node('Joy', 0, 120, { shape: 'diamond' }),
    ],
    edges: [
      { edge: ['dose', '->', 'βé'], classes: ['causal'], label: '26%' },
      { edge: ['Go', 'o->', 'Joy'], classes: ['biasing'], weight: 1 },
    ],
    meanings: { label: 'share of resamples' },
  },
  'A study',
);
const named = (...names) => figureOf({ nodes: names.map((name, row) => node(name, 0, 60 * row)), edges: [] });
const spread = (width) => figureOf({ nodes: [node('A', 0, 0), node('B', width, 0)], edges: [] });
const svg = (await printed(study, 'svg')).content;
const page = viewBoxOf(svg);
const svgTexts = Array.from(svg.matchAll(/<text[^>]*>(.*?)</g), ([, text]) => text);

describe('PNG', () => {
  it('has 300 dpi, and each node and bar where the scene has it', async () => {
    const { content, losses } = await printed(study, 'png');
    const { width, dpi, colorAt } = readPng(content);
    const zoom = 300 / 96;
    const at = (x, y) => colorAt((x - page.left) * zoom, (y - page.top) * zoom);
    const [dose, adjusted, go] = study.scene.nodes;
    expect([dpi, losses]).toEqual([300, []]);
    expect(Math.abs(width - page.width * zoom)).toBeLessThanOrEqual(1);
    expect(at(dose.x, dose.y + dose.height / 2 - 3)).toBe(COLORS.paleGreen);
    expect(at(adjusted.x, adjusted.y + adjusted.height / 2 - 3)).toBe(COLORS.shade);
    expect(at(go.x + go.bars[0].barX + 5, go.y + go.bars[0].y + 8)).toBe(COLORS.blue);
    expect(at(50, 0)).toBe(COLORS.green);
    expect(at(100, 50)).toBe(COLORS.paper);
    const acrossName = Array.from({ length: 90 }, (_, step) => at(dose.x - 15 + step / 3, dose.y));
    expect(acrossName).toContain(COLORS.ink);
  });

  it('lowers the resolution of a huge figure, and says so', async () => {
    const { content, losses } = await printed(await spread(10_000), 'png');
    expect(readPng(content).width).toBeLessThanOrEqual(16_000);
    expect(losses).toEqual([expect.stringMatching(/too large for a PNG of 300 dpi, and has 15\d\. Write PDF/)]);
  });
});

describe('PDF', () => {
  it("has the SVG's size, places and words, in an embedded font", async () => {
    const pdf = readPdf((await printed(study, 'pdf')).content);
    expect([pdf.width, pdf.height]).toEqual([0.75 * page.width, 0.75 * page.height]);
    expect(pdf.texts).toEqual(svgTexts);
    expect(pdf.texts).toEqual(expect.arrayContaining(['βé', '26%', '100%', 'share of resamples']));
    for (const { x, y } of study.scene.nodes.slice(1)) expect(pdf.page).toContain(`1 0 0 1 ${x} ${y} cm`);
    expect(pdf.source).toMatch(/FontFile2/);
    expect(pdf.source).not.toMatch(/Helvetica|\/Subtype \/Image/);
  });

  it('is the same each time', async () => {
    expect((await printed(study, 'pdf')).content).toEqual((await printed(study, 'pdf')).content);
  });

  it('keeps within the largest page', async () => {
    const { content, losses } = await printed(await spread(30_000), 'pdf');
    expect(readPdf(content).width).toBeCloseTo(14_400);
    expect(losses).toEqual([expect.stringContaining('200 inches')]);
  });
});

it.each(['png', 'pdf'])('%s says once which letters its font lacks', async (format) => {
  const { losses } = await printed(await named('年龄', '年 Жук αé'), format);
  expect(losses).toEqual([expect.stringMatching(/lacks 年 龄, .*Write SVG/)]);
});

describe('TikZ', () => {
  it("has the SVG's places and words, with named nodes and styles", async () => {
    const { content, losses } = await printed(study, 'tikz');
    const pixels = (centimetres) => (Number(centimetres) * 96) / 2.54;
    const places = [...content.matchAll(/\] \((?!legend)[\w-]+\) at \((.*?), (.*?)\)/g)];
    expect(places).toHaveLength(study.scene.nodes.length);
    for (const [index, { x, y }] of study.scene.nodes.entries()) {
      expect(page.left + pixels(places[index][1])).toBeCloseTo(x, 0);
      expect(page.top + page.height - pixels(places[index][2])).toBeCloseTo(y, 0);
    }
    for (const text of svgTexts) expect(content).toContain(`{${texText(text)}};`);
    expect(content).toMatch(/\\draw\[causal edge, ->\] \(dose\) -- \(e\);/);
    expect(content).toMatch(/\\draw\[biasing edge, o->, line width=.*\(Go\) -- \(Joy\);/);
    expect(content).toMatch(/biasing edge\/\.style=\{draw=causal-red, .*dash pattern/);
    expect(content).toMatch(/ruled out\] at .* \{no\};/);
    expect(losses).toEqual([]);
  });

  it.each([
    ['a_b 5% R&D #1', 'a\\_b 5\\% R\\&D \\#1'],
    ['\\input{x}$', '\\textbackslash{}input\\{x\\}\\$'],
    ['βΔΑ₁', '\\ensuremath{\\beta}\\ensuremath{\\Delta}A\\textsubscript{1}'],
    ['Größe č', 'Größe \\v{c}'],
    ['[a]--b\n\nc', '{[}a]-{}-b  c'],
  ])('spells %j', (text, tex) => expect(texText(text)).toBe(tex));

  it('gives distinct ids to names that TikZ could not read', async () => {
    const { content } = await printed(await named('a.b', 'a,b', '1', 'α', 'β'), 'tikz');
    const ids = Array.from(content.matchAll(/\] \((.*?)\) at/g), ([, id]) => id);
    expect(ids).toEqual(['a-b', 'a-b-2', 'n1', 'n', 'n-2']);
  });

  it('says what pdflatex cannot do', async () => {
    expect((await printed(await named('Жук α'), 'tikz')).losses).toEqual([expect.stringMatching(/Ж у к\. .*XeLaTeX/)]);
    expect((await printed(await spread(30_000), 'tikz')).losses).toEqual([expect.stringContaining('575 cm')]);
  });
});
