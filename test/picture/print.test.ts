import { describe, expect, it } from 'vitest';
import { figureOf } from '../../src/picture/figure';
import { drawingOf } from '../../src/picture/print/drawing';
import { EDGE_LOOKS, EMPHASIS_LOOKS, edgeLook, nodeLook, ROLE_LOOKS, setFill } from '../../src/picture/print/looks';
import { pageOf } from '../../src/picture/print/page';
import { contentShapes } from '../../src/picture/print/parts';

const node = (name, x, classes = []) => ({ name, classes, description: name, pinned: { x, y: 0 } });
const pair = (width, classes = []) =>
  figureOf({
    nodes: [node('A', 0, classes), node('B', width)],
    edges: [{ edge: ['A', '->', 'B'], classes: [], label: '26%' }],
  });

describe('the looks', () => {
  it('tell edges apart without colour', () => {
    // `agrees` never shares a picture with `causal`.
    const classes = ['plain', ...Object.keys(EDGE_LOOKS)].filter((name) => name !== 'agrees');
    const inGrey = classes.map((name) => JSON.stringify({ ...edgeLook([name]), color: '' }));
    expect(new Set(inGrey).size).toBe(classes.length);
  });

  it('tell nodes apart without colour', () => {
    const classes = ['plain', ...Object.keys(ROLE_LOOKS), ...Object.keys(EMPHASIS_LOOKS)];
    const inGrey = classes.map((name) => JSON.stringify({ ...nodeLook({ classes: [name] }), color: '', fill: '' }));
    expect(new Set(inGrey).size).toBe(classes.length);
  });

  it("make a set's colour pale enough to read on", () => {
    expect(['black', '#ffe', 'nocolour'].map(setFill)).toEqual(['#cccccc', '#ffffee', undefined]);
  });
});

describe('the page', () => {
  const ROLES = ['exposure', 'outcome', 'latent', 'adjusted', 'selected'];
  const rowsOf = (figure) => new Set(pageOf(figure).legend.texts.map(({ y }) => y)).size;

  it('is cropped to a picture without a legend', async () => {
    const figure = await pair(200);
    expect(pageOf(figure).bounds.height).toBe(figure.scene.nodes[0].height + 16);
  });

  it("wraps the legend to the picture's width", async () => {
    expect(rowsOf(await pair(900, ROLES))).toBe(1);
    const narrow = await pair(300, ROLES);
    expect(rowsOf(narrow)).toBeGreaterThan(1);
    expect(pageOf(narrow).bounds.width).toBe(pageOf({ ...narrow, legend: [] }).bounds.width);
  });
});

it('draws a label on a white ground, over every edge', async () => {
  const kinds = drawingOf(await pair(200)).groups.map(({ shapes }) => shapes.map(({ kind }) => kind).join(' '));
  expect(kinds.slice(0, 2)).toEqual(['path path', 'box text']);
});

it('draws notes, and a shade for each state of a strip', async () => {
  const [plain] = (await pair(200)).scene.nodes;
  const strip = [0, 1, 2].map((index) => ({ index, x: 10 * index, y: 0, width: 10, height: 4 }));
  const [, note, ...segments] = contentShapes({ ...plain, notes: [{ text: 'go', x: 1, y: 2 }], strip });
  expect(note).toMatchObject({ text: 'go', x: 1, y: 2, anchor: 'start' });
  expect(new Set(segments.map(({ fill }) => fill)).size).toBe(3);
});
