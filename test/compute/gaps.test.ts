// The kernels for testwise deletion, against a copy of each test's own rows.
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { TestBatch } from '../../src/compute/batch';
import { partialCorrelation } from '../../src/numeric/matrix';
import { Random } from '../../src/numeric/random';
import { subsets } from '../../src/numeric/subsets';
import { dataLine, search } from '../support/engine';
import { GAPS, slowKeptRows, testwiseKernels, withGaps } from '../support/gaps';
import { namesOf, randomDag } from '../support/graphs';
import { typedColumn } from '../support/regression';
import { csv, linearRows } from '../support/tables';

const VARIABLES = 9;

function slowZ(columns) {
  const { rows, correlations, varies } = slowKeptRows(columns);
  const freedom = rows - 1 - columns.length;
  const r = Math.max(-1 + 2 ** -53, Math.min(1 - 2 ** -53, partialCorrelation(correlations)));
  // A complete table's constants are left out before any test.
  const losesRows = rows < columns[0].length;
  if (losesRows && !(varies[0] && varies[1])) return NaN;
  return freedom < 1 ? NaN : Math.atanh(r) * Math.sqrt(freedom);
}

/** Typed numbers, among them years, rare ones among zeros, and a huge offset. Some outliers sit beside a gap. */
function awkwardColumns(random, rows, isGap) {
  const cause = range(rows).map(() => random.normal());
  const kinds = [
    () => typedColumn(random, rows, (row) => 2 * cause[row]),
    () => cause.map((value) => 2000 + Math.round(value + random.normal())),
    () => cause.map(() => Number(random.uniform() < 2 / rows)),
    () => cause.map((value) => 1e12 + Math.round(10 * (value + random.normal()))),
  ];
  const columns = range(VARIABLES).map((column) =>
    kinds[random.below(kinds.length)]().map((value, row) => (isGap(row, column) ? NaN : value)),
  );
  const gapRow = columns[0].findIndex(Number.isNaN);
  if (gapRow >= 0) columns[2][gapRow] = [1e3, -1e9, 1e30, 1e200][random.below(4)];
  return columns;
}

describe('testwise deletion', () => {
  it.each(Object.keys(GAPS))('gives each test the correlations and the z of its own rows: %s', async (name) => {
    for (const [seed, rows] of [5, 12, 63, 64, 65, 300, 700, 1301].entries()) {
      const random = new Random(seed);
      const columns = awkwardColumns(random, rows, GAPS[name](random, rows));
      const kernels = await testwiseKernels(columns);
      for (const trial of range(40)) {
        const chosen = random.shuffle(range(VARIABLES)).slice(0, 2 + (trial % 6));
        const own = chosen.map((column) => columns[column]);
        const [fast, slow] = [kernels.keptRows(chosen), slowKeptRows(own)];
        const wanted = slow.correlations.values.map((r, at) =>
          at % (own.length + 1) === 0 ? Number(slow.varies[at % own.length]) : r,
        );
        // Squares that overflow leave a column without correlations, though it varies.
        if (own.some((column) => column.includes(1e200)) && !chosen.includes(0)) continue;
        expect(fast.rows).toBe(slow.rows);
        expect(Math.max(...wanted.map((r, at) => Math.abs(r - fast.correlations.values[at])))).toBeLessThan(1e-12);
        const [x, y, ...set] = chosen;
        const [z, slowValue] = [kernels.measure(x, y, set).statistic, slowZ(own)];
        // The z of a perfect correlation is all rounding.
        const isPerfect = Math.abs(slowValue) > 8 * Math.sqrt(slow.rows - 1 - own.length);
        if (Number.isNaN(slowValue)) expect(z).toBeNaN();
        else if (isPerfect) expect(z / slowValue).toBeGreaterThan(0.5);
        else expect(z).toBeCloseTo(slowValue, 6);
      }
      kernels.dispose();
    }
  });

  it.each(Object.keys(GAPS))('gives the same bits on any threads, and in any order: %s', async (name) => {
    const random = new Random(1);
    const columns = awkwardColumns(random, 1500, GAPS[name](random, 1500));
    const tests = [...subsets(range(VARIABLES), 2)].flatMap(([x, y]) => {
      const others = range(VARIABLES).filter((other) => other !== x && other !== y);
      return range(4).flatMap((size) => [...subsets(others, size)].map((set) => [x, y, set]));
    });
    const batch = new TestBatch();
    for (const [x, y, set] of tests) {
      batch.startGroup(x, y, set.length);
      batch.add(set);
    }
    const [threaded, alone, cramped] = [
      await testwiseKernels(columns, { threads: 3 }),
      await testwiseKernels(columns, { threads: 1 }),
      await testwiseKernels(columns, { threads: 1, memory: 0.27 }),
    ];
    const { statistics } = await threaded.run(batch, { control: new Control() });
    const backwards = tests.toReversed().map(([x, y, set]) => alone.measure(y, x, set).statistic);
    expect([...statistics]).toEqual(backwards.reverse());
    // With no room to share moments, the same sums are made in another order.
    const unlike = tests.filter(
      ([x, y, set], at) => Math.abs(cramped.measure(x, y, set).statistic - statistics[at]) > 1e-6,
    );
    expect(unlike).toEqual([]);
    for (const kernels of [threaded, alone, cramped]) kernels.dispose();
  });

  it('knows whether every pair has enough rows in common', async () => {
    const kernels = await testwiseKernels([
      [1, 2, 3, 4, 5, NaN, NaN],
      [NaN, NaN, 3, 1, 2, 7, 5],
      [1, 2, 3, 4, 5, 6, 7],
    ]);
    expect([3, 4].map((rows) => kernels.allPairsHave(rows))).toEqual([true, false]);
    kernels.dispose();
  });
});

describe('a testwise search', () => {
  function tableWith(name, seed, rows = 400) {
    const random = new Random(seed);
    return withGaps(linearRows(random, randomDag(random, 12, 0.3), rows), name, random);
  }
  const searchOf = (rows, settings) => search(dataLine(csv(rows)), { 'missing-rows': 'testwise', ...settings });

  it.each(Object.keys(GAPS))(
    'judges triples by whole levels as by single tests, in any column order: %s',
    async (name) => {
      for (const seed of range(3)) {
        const rows = tableWith(name, seed);
        const byLevels = [...(await searchOf(rows, { threads: 1 })).triples()];
        const mirrored = rows.map((cells) => cells.toReversed());
        // The log of ties needs every subset's p-value.
        const byTests = [...(await searchOf(mirrored, { verbose: true })).triples()];
        const verdicts = (triples) => triples.map(({ triple, verdict }) => `${triple} ${verdict}`);
        expect(verdicts(byLevels)).toEqual(verdicts(byTests));
        expect(byLevels.length).toBeGreaterThan(0);
      }
    },
  );

  it('keeps the edge of two columns that have no row in common, and says so', async () => {
    const result = await searchOf(tableWith('forms with no row in common', 1), { depth: 0 });
    expect(result.report.untestable).toBe(9);
    expect(result.why('V00', 'V01')[0]).toBe('No test separated V00 and V01. 1 test could not be computed.');
  });

  it('removes no edge by a test on rows where one of its ends is constant', async () => {
    const random = new Random(2);
    const body = range(400).map(() => {
      const smoker = random.below(2);
      const cigarettes = 15 + 4 * random.normal();
      const cough = 2 * smoker + (smoker * cigarettes) / 4 + random.normal();
      return [smoker, smoker ? cigarettes.toFixed(2) : '', cough.toFixed(3)];
    });
    const rows = [['smoker', 'cigarettes', 'cough'], ...body];
    const [first, whole] = [
      await searchOf(rows, { test: 'fisher-z', depth: 0 }),
      await searchOf(rows, { test: 'fisher-z' }),
    ];
    expect(first.report.untestable).toBe(1);
    expect(whole.graph.edges).toHaveLength(3);
    expect(whole.why('smoker', 'cough')[0]).toMatch(/could not be computed/);
  });

  it('says that it ran on the CPU when the GPU was asked for', async () => {
    const { report } = await searchOf(tableWith('2%', 1), { backend: 'gpu', threads: 2 });
    expect(report).toMatchObject({
      backend: 'cpu',
      backendReason: "WebAssembly on 2 threads: Fisher's z with testwise deletion has no GPU kernel.",
    });
  });

  it('ends at its deadline', async () => {
    // One strong common cause that is not in the table keeps the search going for hours.
    const random = new Random(1);
    const body = range(3000).map(() => {
      const cause = 3 * random.normal();
      return range(40).map(() => (cause + random.normal()).toFixed(3));
    });
    const { report } = await searchOf(withGaps([namesOf(40), ...body], '2%', random), { alpha: 0.9, timeout: 0.2 });
    expect(report.ending).toBe('timeout');
  });

  it('is refused if the memory option leaves no room', async () => {
    await expect(searchOf(tableWith('2%', 1, 6000), { memory: 1 })).rejects.toThrow(
      /12 variables with their gaps and correlations need .* the memory option allows/,
    );
  });
});
