import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { arrange, pinFor } from '../../src/picture/arrangement';
import { layOut } from '../../src/picture/layout';
import { FULL_DETAIL } from '../../src/picture/node-shape';
import { sceneOf } from '../../src/picture/scene';
import { barsOf, CLEAN, diagramFrom, faultsOf, isReadable, overlapping, PANE, PANES, randomDiagram } from './drawings';

async function drawn(diagram, wishes = { pane: PANE }) {
  const arrangement = await arrange(diagram, wishes);
  return { ...arrangement, scene: sceneOf(diagram, arrangement) };
}

/** How far each arrow advances along the direction. */
function advances({ edges }, { places, direction }) {
  const axis = direction === 'right' ? 'x' : 'y';
  return edges.map(({ edge: [from, , to] }) => places.get(to)[axis] - places.get(from)[axis]);
}

const namesTo = (count) => range(count).map((index) => `node${index}`);
const chainOf = (names) => names.slice(1).map((name, index) => [names[index], '->', name]);

describe('a graph without pins', () => {
  it.each(PANES.flatMap((pane) => [3, 14, 40].map((size) => [size, pane])))(
    'of %i nodes fits %o',
    async (size, pane) => {
      const diagram = randomDiagram(new Random(size, pane.width), size, () => ({ bars: barsOf(0.2, 0.8) }));
      const picture = await drawn(diagram, { pane });
      expect(faultsOf(picture.scene)).toEqual(CLEAN);
      expect(isReadable(picture.scene, pane)).toBe(true);
      expect(Math.min(...advances(diagram, picture))).toBeGreaterThan(0);
    },
  );

  it('winds a path that is too long for the pane, but never backwards', async () => {
    const diagram = diagramFrom(namesTo(30), chainOf(namesTo(30)));
    const picture = await drawn(diagram);
    expect([faultsOf(picture.scene), isReadable(picture.scene, PANE)]).toEqual([CLEAN, true]);
    expect(Math.min(...advances(diagram, picture))).toBe(0);
  });

  it('runs along the longer side of the pane', async () => {
    const diagram = diagramFrom(namesTo(10), chainOf(namesTo(10)));
    expect((await drawn(diagram, { pane: { width: 1100, height: 300 } })).direction).toBe('right');
    expect((await drawn(diagram, { pane: { width: 300, height: 700 } })).direction).toBe('down');
  });

  it('gives up bars first and titles last, unless bars are wished for', async () => {
    const title = 'The share of all households that own more than one car';
    const of = (size) => randomDiagram(new Random(size), size, () => ({ title, bars: barsOf(0.1, 0.2, 0.7) }));
    expect((await drawn(of(4))).detail).toMatchObject({ folded: false, titles: true });
    expect((await drawn(of(18))).detail).toMatchObject({ folded: true, titles: true });
    expect((await drawn(of(36))).detail).toMatchObject({ folded: true, titles: false });
    expect((await drawn(of(18), { pane: PANE, unfolded: true })).detail.folded).toBe(false);
    expect((await drawn(of(18), {})).detail).toEqual(FULL_DETAIL);
  });

  it('depends neither on the order of lines nor on classes, labels and beliefs', async () => {
    const diagram = randomDiagram(new Random(1), 12, () => ({ bars: barsOf(0.5, 0.5) }));
    const other = {
      nodes: diagram.nodes.toReversed().map((node) => ({ ...node, classes: ['observed'], bars: barsOf(1, 0) })),
      edges: diagram.edges.toReversed().map((edge) => ({ ...edge, label: '26%' })),
    };
    expect(structuredClone(await arrange(other, { pane: PANE }))).toEqual(await arrange(diagram, { pane: PANE }));
  });

  it.each(PANES)('keeps tiers in labelled bands in %o', async (pane) => {
    const tierOf = (_, index) => ({ tier: index % 5 === 4 ? undefined : 1 + ((index * 7) % 3) });
    const { scene } = await drawn(randomDiagram(new Random(2), 14, tierOf), { pane });
    expect([faultsOf(scene), isReadable(scene, pane)]).toEqual([CLEAN, true]);
    expect(scene.bands.map(({ label }) => label)).toEqual(['tier 1', 'tier 2', 'tier 3']);
  });

  it.each([3, 18])('keeps the lags of %i variables in columns', async (count) => {
    const bases = namesTo(count);
    const edges = [...bases.map((base) => [`${base}[t-1]`, '->', base]), ['node2', '->', 'node0']];
    const { scene } = await drawn(diagramFrom([...bases, ...bases.map((base) => `${base}[t-1]`)], edges));
    expect([faultsOf(scene), isReadable(scene, PANE)]).toEqual([CLEAN, true]);
    expect(scene.bands.map(({ label }) => label)).toEqual(['t-1', 't']);
    expect(scene.bands[0].left).toBeLessThan(scene.bands[1].left);
  });

  it('turns only one arrow of a cycle round, and none that leads to it or from it', async () => {
    const diagram = diagramFrom([...'abcdz'], chainOf([...'zbcdb']).concat([['c', '->', 'a']]));
    const backwards = advances(diagram, await drawn(diagram)).map((advance) => advance <= 0);
    expect(backwards).toEqual([false, false, false, true, false]);
  });

  it('takes any names, loops, no nodes and no room', async () => {
    const names = ['', ' ', '"a" -> b;}', '__proto__', 'band1', 'w'.repeat(5000), '変数'.repeat(40), '🙂\n\0', '0'];
    const diagram = diagramFrom(names, [...chainOf(names), ['0', '->', '0'], ['0', '<->', '']]);
    for (const pane of [PANE, undefined, { width: 0, height: 0 }])
      expect(faultsOf((await drawn(diagram, { pane })).scene)).toEqual(CLEAN);
    expect((await drawn(diagramFrom([], []))).scene.bounds).toEqual({ left: 0, top: 0, width: 0, height: 0 });
    expect(faultsOf((await drawn(diagramFrom(['a'], []))).scene)).toEqual(CLEAN);
  });

  it('folds a large graph, and keeps causes first', async () => {
    const diagram = randomDiagram(new Random(3), 160, () => ({ bars: barsOf(0.5, 0.5) }));
    const arrangement = await arrange(diagram, { pane: PANE });
    expect(arrangement.detail.folded).toBe(true);
    expect(overlapping(sceneOf(diagram, arrangement, false).nodes)).toEqual([]);
    expect(Math.min(...advances(diagram, arrangement))).toBeGreaterThan(0);
  });

  it('keeps unconnected parts together in a wide pane', async () => {
    const parts = [chainOf([...'abc']), chainOf([...'def']), chainOf([...'gh'])];
    const { scene } = await drawn(diagramFrom([...'abcdefghi'], parts.flat()), { pane: { width: 3000, height: 500 } });
    expect(scene.bounds.width).toBeLessThan(400);
  });

  it('lists nodes without edges in reading order', async () => {
    const { scene } = await drawn(diagramFrom([...'ihgfedcba'], []));
    const inReadingOrder = scene.nodes.toSorted((a, b) => a.y - b.y || a.x - b.x);
    expect(inReadingOrder.map(({ name }) => name).join('')).toBe('abcdefghi');
    expect(new Set(scene.nodes.map(({ x }) => x)).size).toBe(3);
  });

  it('can be laid out without waiting', () => {
    const diagram = randomDiagram(new Random(4), 12);
    const arrangement = { places: layOut(diagram), detail: FULL_DETAIL };
    expect(faultsOf(sceneOf(diagram, arrangement))).toEqual(CLEAN);
    expect(Math.min(...advances(diagram, arrangement))).toBeGreaterThan(0);
  });
});

describe('pins', () => {
  const pinnedAt = (diagram, pins) => ({
    ...diagram,
    nodes: diagram.nodes.map((node) => ({ ...node, pinned: pins.get(node.name) ?? node.pinned })),
  });
  const onGrid = (step) =>
    randomDiagram(new Random(5), 9, (_, index) => ({
      pinned: { x: step * (index % 3), y: step * Math.floor(index / 3) },
      bars: barsOf(0.5, 0.5),
    }));

  it.each([10, 30])('at the places on show change nothing in a picture of %i nodes', async (size) => {
    const diagram = randomDiagram(new Random(size), size);
    const free = await drawn(diagram);
    const pinned = await drawn(pinnedAt(diagram, free.places));
    expect(pinned.places).toEqual(free.places);
  });

  it.each([2, 7])('of %i nodes in 12 hold, and the others find free places', async (count) => {
    const pinOf = (_, index) => ({ pinned: index < count ? { x: 900 + 150 * (index % 3), y: 40 * index } : undefined });
    const diagram = randomDiagram(new Random(6), 12, pinOf);
    const { scene, places } = await drawn(diagram, {});
    expect(faultsOf(scene)).toEqual(CLEAN);
    for (const { name, pinned } of diagram.nodes.slice(0, count)) expect(places.get(name)).toEqual(pinned);
  });

  it.each([40, 2000])('that lie %i apart are scaled to fit, in their order', async (step) => {
    const { scene, detail } = await drawn(onGrid(step));
    expect([faultsOf(scene), isReadable(scene, PANE), detail.folded]).toEqual([CLEAN, true, false]);
    for (const a of scene.nodes) {
      for (const b of scene.nodes) {
        for (const axis of 'xy') if (a.pinned[axis] < b.pinned[axis]) expect(a[axis]).toBeLessThan(b[axis]);
      }
    }
  });

  it('on one spot give way', async () => {
    for (const pane of [PANE, undefined]) expect(faultsOf((await drawn(onGrid(0), { pane })).scene)).toEqual(CLEAN);
  });

  it.each([40, 200, 2000])('that lie %i apart let a node stay where it is dropped', async (step) => {
    const diagram = onGrid(step);
    const previous = await arrange(diagram, { pane: PANE });
    const { name } = diagram.nodes[4];
    const drop = { x: -333, y: 901 };
    const edited = pinnedAt(diagram, new Map([[name, pinFor(previous, drop)]]));
    const { places } = await arrange(edited, { pane: PANE, previous });
    expect(Math.hypot(places.get(name).x - drop.x, places.get(name).y - drop.y)).toBeLessThan(5);
    expect(places.set(name, previous.places.get(name))).toEqual(previous.places);
  });

  it('are fitted anew when the pane changes', async () => {
    const previous = await arrange(onGrid(2000), { pane: PANES[1] });
    expect(isReadable((await drawn(onGrid(2000), { pane: PANE, previous })).scene, PANE)).toBe(true);
  });
});
