import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { roughCorrelationBytes } from '../../src/compute/cpu/correlation-store';
import { CANDIDATE, candidatesOf, OPEN, SEPARATED, TESTED } from '../../src/compute/level';
import { Adjacency } from '../../src/graph/adjacency';
import { zOf } from '../../src/numeric/fisher';
import { Random } from '../../src/numeric/random';
import { subsets } from '../../src/numeric/subsets';
import { session } from '../support/engine';

const control = new Control();

/** Measurements, ratings, outliers, copies, sums, near copies and constants. */
function awkwardColumns(random, count, rows) {
  const columns = [];
  const noise = () => Float64Array.from({ length: rows }, () => random.normal());
  const earlier = () => columns[random.below(columns.length)] ?? noise();
  const plus = (a, weight, b) => a.map((value, row) => value + weight * b[row]);
  const kinds = [
    () => plus(plus(noise(), 0.7, earlier()), -0.5, earlier()),
    () => plus(noise(), 1, earlier()).map(Math.round),
    () => noise().fill(10 ** random.below(7), 0, 1),
    () => earlier(),
    () => plus(earlier(), 1, earlier()),
    () => plus(earlier(), 10 ** -(1 + random.below(4)), noise()),
    () => noise().map((value) => 1e9 + value),
    () => noise().fill(3),
  ];
  while (columns.length < count) columns.push(kinds[random.below(2) * random.below(kinds.length)]());
  return columns;
}

/** With no more memory than that, the matrix stays rough. */
async function withKernels(columns, isRough, body) {
  const rows = columns[0].length;
  const memory = isRough ? roughCorrelationBytes(columns.length, rows) / 2 ** 20 : undefined;
  const backend = session.machine.cpu({ memory }, '');
  const kernels = await backend.correlations({ rows, columns }, control, isRough ? 'some' : 'all');
  return body(kernels).finally(() => kernels.dispose());
}

function slowCorrelation(x, y) {
  const centred = (column) => {
    const shifted = column.map((value) => value - column[0]);
    const mean = shifted.reduce((sum, value) => sum + value) / column.length;
    return shifted.map((value) => value - mean);
  };
  const dot = (a, b) => a.reduce((sum, value, row) => sum + value * b[row], 0);
  const [a, b] = [centred(x), centred(y)];
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
}

function pairsOf(count) {
  return range(count).flatMap((x) => range(x).map((y) => [x, y]));
}

function slowSlot(kernels, level, x, y, critical) {
  const { size, deepest = size } = level;
  const sets = range(deepest + 1 - size).flatMap((extra) => [...subsets([...candidatesOf(level, x)], size + extra)]);
  const found = { outcome: 0, set: undefined, r: 2, untestable: 0 };
  const strength = (r, set) => Math.abs(zOf(r, kernels.input.rows, set.length));
  for (const set of sets.filter((members) => !members.includes(y))) {
    const r = kernels.measure(x, y, set).statistic;
    if (Number.isNaN(r)) found.untestable++;
    const hasOtherSize = found.set && found.set.length !== set.length;
    if (hasOtherSize ? strength(r, set) < strength(found.r, found.set) : r * r < found.r ** 2)
      Object.assign(found, { outcome: r * r <= critical ? SEPARATED : TESTED, set: [...set], r });
    if (found.outcome === SEPARATED) break;
  }
  return found;
}

it('gives a correlation the same bits alone as in the whole matrix', async () => {
  for (const [count, rows] of [
    [2, 4],
    [7, 9],
    [37, 61],
    [13, 2311],
    [300, 20],
  ]) {
    const columns = awkwardColumns(new Random(count), count, rows);
    const pairs = pairsOf(count);
    const all = async (kernels) => pairs.map(([x, y]) => kernels.correlation(x, y));
    const whole = await withKernels(columns, false, all);
    expect(await withKernels(columns, true, all)).toEqual(whole);
    const errors = pairs.map(([x, y], pair) => Math.abs(whole[pair] - slowCorrelation(columns[x], columns[y])));
    expect(errors.filter((error) => !(error < 1e-13))).toEqual([]);
  }
});

it.each([
  [5, 4],
  [70, 33],
  [41, 1024],
  [19, 5003],
])('decides level 0 exactly from the rough matrix of %i columns and %i rows', async (count, rows) => {
  const random = new Random(rows);
  const columns = awkwardColumns(random, count, rows);
  await withKernels(columns, true, async (kernels) => {
    const pairs = pairsOf(count);
    const squares = pairs.map(([x, y]) => kernels.correlation(x, y) ** 2);
    const onTheLine = range(60).map(() => squares[random.below(squares.length)]);
    for (const critical of [0, 1, ...onTheLine, ...onTheLine.map((square) => square * (1 - 1e-12))]) {
      const dependent = await kernels.dependentPairs(critical, { control });
      expect(pairs.filter(([x, y], pair) => dependent.has(x, y) !== squares[pair] > critical)).toEqual([]);
    }
  });
});

describe.each([false, true])('a level, with a rough matrix: %s', (isRough) => {
  async function expectSlowOutcome(kernels, level, critical) {
    const { graph, size, roles } = level;
    const { outcomes, sets, deepest, untestable, weakest } = await kernels.scan(level, critical, { control });
    const [fast, slow] = [[], []];
    graph.forEachSlot((x, y, slot) => {
      const isSpared = y < x && outcomes[graph.twins[slot]] === SEPARATED;
      if (!(roles[slot] & OPEN) || isSpared) return;
      const { r, ...expected } = slowSlot(kernels, level, x, y, critical);
      const members = sets.subarray(slot * deepest).subarray(0, weakest?.sizes[slot] ?? size);
      const set = outcomes[slot] ? [...members] : undefined;
      fast.push({
        x,
        y,
        outcome: outcomes[slot],
        set,
        untestable: untestable[slot],
        r: set && weakest?.statistics[slot],
      });
      slow.push({ x, y, ...expected, r: expected.set && weakest && r });
    });
    expect(fast).toEqual(slow);
  }

  it.each(range(24))('finds the first set that separates, or else the weakest, in table %i', async (seed) => {
    const random = new Random(seed);
    const count = 6 + random.below(8);
    const columns = awkwardColumns(random, count, [12, 100, 1500][seed % 3]);
    const ends = pairsOf(count).filter(() => random.uniform() < 0.8);
    const graph = Adjacency.ofPairs(count, Int32Array.from(ends.flat()));
    const drawRole = () => [OPEN, CANDIDATE, OPEN | CANDIDATE][Math.min(2, random.below(6))];
    const roles = Uint8Array.from(graph.neighbors, drawRole);
    await withKernels(columns, isRough, async (kernels) => {
      for (const size of [1, 2, 3, 4]) {
        const onTheLine = slowSlot(kernels, { size, graph, roles }, ...ends[0], 0).r ** 2;
        for (const critical of [1e-6, 0.01, Math.min(0.5, onTheLine)])
          await expectSlowOutcome(kernels, { size, graph, roles }, critical);
        await expectSlowOutcome(kernels, { size, graph, roles, measured: true, deepest: size + (seed % 4) }, 0);
      }
    });
  });
});

it('lets two searches share the rough matrix', async () => {
  const columns = awkwardColumns(new Random(1), 60, 200);
  const levelZero = async (kernels) => (await kernels.dependentPairs(0.03, { control })).ends();
  const expected = await withKernels(columns, false, levelZero);
  const both = (kernels) => Promise.all([levelZero(kernels), levelZero(kernels)]);
  expect(await withKernels(columns, true, both)).toEqual([expected, expected]);
});
