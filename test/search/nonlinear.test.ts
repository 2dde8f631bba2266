import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { NOT_RUN, TestBatch } from '../../src/compute/batch';
import { Machine } from '../../src/compute/machine';
import { Random } from '../../src/numeric/random';
import { pValueOf } from '../../src/search/tests/independence-test';
import { nonlinear } from '../../src/search/tests/nonlinear';
import { ask, DIST, dataLine, file, search } from '../support/engine';
import { slowNonlinearP } from '../support/nonlinear';
import { tableOfColumns } from '../support/regression';
import { csv } from '../support/tables';

const machine = new Machine(DIST);
const modelOf = (columns) => dataLine(csv(tableOfColumns(columns)));
const tested = (columns, claim) => ask(modelOf(columns), `test ${claim} (test = nonlinear)`);
const normals = (random, rows) => range(rows).map(() => random.normal());
const cut = (value, cuts) => cuts.filter((bound) => value > bound).length;
const pairsIn = ({ edges }) => edges.map(([from, , to]) => [from, to].sort().join('')).sort();

function columnOf(values, index) {
  const named = { name: `C${index}`, missing: 0 };
  if (typeof values[0] !== 'string') return { ...named, type: 'continuous', values: Float64Array.from(values) };
  const levels = [...new Set(values)].sort();
  return { ...named, type: 'discrete', levels, codes: Uint8Array.from(values, (value) => levels.indexOf(value)) };
}

async function testOn(columns, device = {}) {
  const data = { kind: 'table', rows: columns[0].length, columns: columns.map(columnOf) };
  const backends = { cpu: () => machine.cpu(device, '') };
  return (await nonlinear.create({ data, options: {}, backends, control: new Control() })).test;
}

async function pOf(columns) {
  const test = await testOn(columns);
  const p = pValueOf(test, 0, 1, range(columns.length).slice(2));
  test.dispose();
  return p;
}

const KINDS = [
  (value) => value,
  (value) => 1e9 * Math.exp(value),
  (value) => Math.round(2 * value) / 2,
  (value) => Math.max(0, value),
  (value) => Number(value > 0.5),
  (value) => cut(value, [-0.5, 0.5]),
  (value) => 'cab'[cut(value, [-0.3, 0.8])],
  (value) => `L${cut(value, [-1.5, -1, -0.6, -0.3, 0, 0.2, 0.5, 0.9, 1.4])}`,
];

function mixedColumns(random, rows) {
  const shared = normals(random, rows);
  return KINDS.map((make) => shared.map((value) => make(0.4 * value + random.normal())));
}

/** B and C are U-shaped in A, and D has both for its causes. */
function curvedColumns(random, rows) {
  const A = normals(random, rows);
  const [B, C] = range(2).map(() => A.map((a) => a * a - 1 + random.normal()));
  return { A, B, C, D: B.map((b, row) => Math.tanh(b) - Math.tanh(C[row]) + 0.5 * random.normal()) };
}

describe('the kernel of the nonlinear test', () => {
  it.each([97, 112, 150])('agrees with the slow way on %i rows', async (rows) => {
    const random = new Random(rows);
    const columns = mixedColumns(random, rows);
    const test = await testOn(columns);
    for (const trial of range(10)) {
      const [x, y, ...set] = random.shuffle(range(KINDS.length)).slice(0, 2 + (trial % 5));
      const slow = slowNonlinearP(
        columns[x],
        columns[y],
        set.map((member) => columns[member]),
      );
      // The kernel moves to whole degrees of freedom by an approximation.
      expect(Math.abs(pValueOf(test, x, y, set) - slow), `${x}, ${y} | ${set}`).toBeLessThan(0.01 * slow + 1e-5);
    }
  });

  it('gives the same bits alone, in any order, and in batches on any threads and memory', async () => {
    const random = new Random(2);
    const columns = mixedColumns(random, 3000);
    const claims = range(60).map((trial) => random.shuffle(range(KINDS.length)).slice(0, 2 + (trial % 4)));
    const batch = new TestBatch();
    for (const [x, y, ...set] of claims) {
      batch.startGroup(x, y, set.length);
      batch.add(set);
    }
    const alone = await testOn(columns);
    const expected = claims.map(([x, y, ...set]) => alone.measure(y, x, set.toReversed()).statistic);
    for (const device of [{ threads: 1 }, { threads: 3, memory: 4 }]) {
      const { statistics } = await (await testOn(columns, device)).run(batch, { control: new Control() });
      expect([...statistics]).toEqual(expected);
    }
  });

  it('runs the tests of a group up to one that separates, and spares those far after it', async () => {
    const random = new Random(3);
    const { A, B, C } = curvedColumns(random, 300);
    const test = await testOn([B, C, ...range(30).map((index) => (index === 6 ? A : normals(random, 300)))]);
    const batch = new TestBatch();
    batch.startGroup(0, 1, 1);
    for (const index of range(30)) batch.addSingle(2 + index);
    const { dfs } = await test.run(batch, { control: new Control() }, { alpha: 0.01, pValue: test.pValue });
    expect(dfs.slice(0, 7)).not.toContain(NOT_RUN);
    expect(dfs[29]).toBe(NOT_RUN);
  });

  it('refuses at once what does not fit in memory', async () => {
    const columns = range(3).map(() => range(100_000));
    await expect(testOn(columns, { memory: 5 })).rejects.toMatchObject({ code: 'too-large' });
  });
});

describe('the level of the nonlinear test', () => {
  const curves = (z) => z.reduce((sum, value, index) => sum + (index % 2 ? value ** 2 : Math.sin(2 * value)), 0);

  it.each([
    ['one curve and little noise', 1, (z, noise) => Math.abs(z[0]) + 0.2 * noise],
    ['five curves', 5, (z, noise) => curves(z) / 2 + noise],
    ['an interaction among four', 4, (z, noise) => z[0] * z[1] + noise],
    ['a spread that changes', 2, (z, noise) => Math.exp(z[0] / 2) * noise],
  ])('holds with %s', async (_name, size, effect) => {
    const random = new Random(size);
    const pValues = [];
    while (pValues.length < 100) {
      const rows = range(300).map(() => normals(random, size));
      const [x, y] = range(2).map(() => rows.map((z) => effect(z, random.normal())));
      pValues.push(await pOf([x, y, ...range(size).map((member) => rows.map((z) => z[member]))]));
    }
    expect(pValues.filter((p) => !(p > 0.05)).length).toBeLessThan(12);
    expect(pValues.filter((p) => p < 0.5).length).toBeGreaterThan(30);
  });

  it('is not fooled by two rare events that never meet', async () => {
    const [x, y] = [0, 1].map((first) => range(1000).map((row) => Number(row % 50 === first)));
    expect(await pOf([x, y])).toBeGreaterThan(0.3);
  });
});

describe('test = nonlinear', () => {
  const columns = curvedColumns(new Random(5), 600);

  it('sees a U, and sees through a curved common cause', async () => {
    expect(await tested(columns, 'A _||_ B')).toMatchObject({ test: 'nonlinear', independent: false, warnings: [] });
    expect(await tested(columns, 'B _||_ C | A')).toMatchObject({ independent: true });
    expect(await ask(modelOf(columns), 'test B _||_ C | A')).toMatchObject({ test: 'fisher-z', independent: false });
  });

  it.each(['pc', 'fci'])('lets %s find the curved edges', async (algorithm) => {
    const { report } = await search(modelOf(columns), { algorithm, test: 'nonlinear' });
    expect(pairsIn(report.graph)).toEqual(['AB', 'AC', 'BD', 'CD']);
  });

  it('takes no repeated row of a resample for a dependence', async () => {
    const random = new Random(6);
    const unrelated = Object.fromEntries([...'ABCDEF'].map((name) => [name, normals(random, 200)]));
    const { report } = await search(modelOf(unrelated), { test: 'nonlinear', bootstrap: 20 });
    const found = report.stability.pairs.flatMap(({ counts }) => Object.values(counts)).reduce((a, b) => a + b, 0);
    expect(found / (20 * 15)).toBeLessThan(0.05);
    expect(report.warnings.join()).toContain('each drawn row once');
  });

  it('cannot test a variable that the set determines', async () => {
    const derived = { ...columns, E: columns.A.map(Math.exp) };
    await expect(tested(derived, 'E _||_ B | A')).rejects.toMatchObject({ code: 'collinear-columns' });
  });

  it('says when it is past what was checked, and refuses too few rows and a matrix', async () => {
    const few = (rows) => curvedColumns(new Random(7), rows);
    const { warnings } = await tested(few(50), 'A _||_ D | B, C');
    expect(warnings).toEqual([expect.stringContaining('from 100 rows'), expect.stringContaining('curves in 1')]);
    const { report } = await search(modelOf(few(50)), { test: 'nonlinear', depth: 6 });
    expect(report.warnings.join()).toMatch(/sets of at most 5 variables.*from 100 rows/);
    await expect(tested(few(19), 'A _||_ B')).rejects.toMatchObject({ code: 'too-few-rows' });
    const matrix = `data ${JSON.stringify(file('.cov.txt', '100\nA\tB\n1\n0.5\t1\n'))}\n`;
    await expect(ask(matrix, 'test A _||_ B (test = nonlinear)')).rejects.toMatchObject({ code: 'needs-rows' });
  });

  it('says what it pools, and that two categories given many measurements are in doubt', async () => {
    const [a, b, c, d, , , three, ten] = mixedColumns(new Random(8), 300);
    const { warnings } = await tested({ a, b, c, d, three, ten }, 'three _||_ ten | a, b, c, d');
    expect(warnings).toEqual([expect.stringContaining('In ten,'), expect.stringContaining('such as ten, three')]);
  });

  it('is what trust advises for curves, unless the search used it', async () => {
    const bent = { A: columns.A, B: columns.A.map((a, row) => a + 0.5 * columns.B[row]) };
    const adviceWith = async (test) => {
      const { alarms } = await ask(`${modelOf(bent)}search pc (test = ${test})\n`, 'trust (resamples = 2)');
      return alarms.find(({ code }) => code === 'not-linear').message;
    };
    expect(await adviceWith('fisher-z')).toContain('Search with test = nonlinear');
    expect(await adviceWith('nonlinear')).toContain("The search's own test allows for that");
  });
});
