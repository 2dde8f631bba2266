// Each test statistic against its definition, without the engine around it.
import gammaln from '@stdlib/math-base-special-gammaln';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { correlate, standardize } from '../../src/data/moments';
import { MISSING_CODE } from '../../src/data/table';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { Random } from '../../src/numeric/random';
import { chiSquareTail } from '../../src/numeric/tails';
import { bayesTest } from '../../src/search/tests/bayes';
import { testwiseFisherZ } from '../../src/search/tests/fisher-z';
import { Judge, pValueOf } from '../../src/search/tests/independence-test';
import { embed, mixedTest, testwiseMixedTest } from '../../src/search/tests/mixed';
import { oracleTest } from '../../src/search/tests/oracle';
import { blockTest, RankTest } from '../../src/search/tests/rank';
import { testwiseKernels } from '../support/gaps';
import { forSeeds } from '../support/graphs';
import { indicators, near, typedColumn } from '../support/regression';
import { residuals } from '../support/statistics';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const dot = (a, b) => sum(a.map((value, row) => value * b[row]));
const continuous = (values) => ({ type: 'continuous', name: '', values: Float64Array.from(values) });
const discrete = (codes, count) => ({
  type: 'discrete',
  name: '',
  levels: range(count).map(String),
  codes: Uint8Array.from(codes, (code) => (Number.isNaN(code) ? MISSING_CODE : code)),
});

function correlationOf(columns) {
  const matrix = correlate(columns.map((column) => standardize(Float64Array.from(column))));
  return (a, b) => matrix.at(a, b);
}

/** The determinant of the residuals' sums of squares and products. */
function logVolume(columns, given) {
  return sum(
    columns.map((column, index) => {
      const [rest] = residuals([column], [...given, ...columns.slice(0, index)]);
      return Math.log(dot(rest, rest));
    }),
  );
}

function slowWilks(xs, ys, given) {
  const scale = xs[0].length - 1 - given.length - (xs.length + ys.length + 1) / 2;
  const statistic = scale * (logVolume(ys, given) - logVolume(ys, [...given, ...xs]));
  return { statistic, df: xs.length * ys.length };
}

async function mixedWithGaps(variables) {
  const embedding = embed(variables);
  const rows = (variables[0].values ?? variables[0].codes).length;
  return testwiseMixedTest(embedding, rows, await testwiseKernels(embedding.columns, { rows }));
}

describe('the mixed test', () => {
  it.each([false, true])("is Wilks's ratio with Bartlett's correction (gaps: %s)", async (gaps) => {
    for (const seed of range(40)) {
      const random = new Random(seed);
      const counts = range(2 + (seed % 4)).map(() => [0, 2, 3, 4][random.below(4)]);
      const values = counts
        .map((count) => (count ? range(60).map(() => random.below(count)) : typedColumn(random, 60)))
        .map((column) => column.map((value) => (gaps && random.uniform() < 0.04 ? NaN : value)));
      const variables = values.map((own, at) => (counts[at] ? discrete(own, counts[at]) : continuous(own)));
      const embedding = embed(variables);
      const test = gaps
        ? await mixedWithGaps(variables)
        : mixedTest(embedding, 60, { correlation: correlationOf(embedding.columns) });
      const present = range(60).filter((row) => values.every((column) => !Number.isNaN(column[row])));
      const [xs, ys, ...given] = values.map((column, at) => {
        const kept = present.map((row) => column[row]);
        return counts[at] ? indicators(kept) : [kept];
      });
      const { statistic, df } = slowWilks(xs, ys, given.flat());
      const set = range(given.length).map((at) => at + 2);
      expect(test.measure(1, 0, set)).toEqual({ statistic: near(statistic, 1e-6), df });
    }
  });

  const [a, b, c] = [
    [1, 2, 4, 3, 7, 5, 2, 0],
    [0, 1, 1, 0, 3, 2, 2, 5],
    [5, 1, 2, 2, 0, 1, 4, 4],
  ];
  const measure = async (variables, set = []) => (await mixedWithGaps(variables)).measure(0, 1, set);

  it('counts neither a repeated given column nor a level that no row has', async () => {
    const codes = [0, 2, 0, 2, 2, 0, 0, 2];
    const { statistic } = slowWilks([a], [codes], [c]);
    const wanted = { statistic: near(statistic), df: 1 };
    expect(await measure([continuous(a), discrete(codes, 4), continuous(c), continuous(c)], [2, 3])).toEqual(wanted);
    expect(await measure([discrete(codes, 4), continuous(a), continuous(c)], [2])).toEqual(wanted);
  });

  it('cannot be computed for an end that the set determines, or that has one level', async () => {
    const constant = discrete(Array(8).fill(0), 1);
    expect((await measure([a, b, a].map(continuous), [2])).statistic).toBeNaN();
    expect((await measure([a, b, b].map(continuous), [2])).statistic).toBeNaN();
    expect((await measure([constant, constant])).statistic).toBeNaN();
  });

  it('needs a row to spare', async () => {
    const firstRows = (count) => [a, b, c].map((column) => continuous(column.slice(0, count)));
    expect((await measure(firstRows(4), [2])).statistic).toBeNaN();
    expect((await measure(firstRows(5), [2])).statistic).toBeGreaterThan(0);
    expect((await mixedWithGaps(firstRows(5))).deepest).toBe(1);
  });

  it('finds two copies dependent, with a finite statistic', async () => {
    // Λ is held at 1e-10, whatever the given variables explain.
    expect((await measure([a, a].map(continuous))).statistic).toEqual(near(5.5 * Math.log(1e10)));
    expect((await measure([a, a, b].map(continuous), [2])).statistic).toEqual(near(4.5 * Math.log(1e10)));
  });
});

describe("Fisher's z", () => {
  const test = async (...columns) => testwiseFisherZ(await testwiseKernels(columns), columns[0].length);

  it('needs four rows, and one more for each given variable', async () => {
    const fourRows = await test([1, 2, 3, 4, NaN], [1, 3, 2, 4, 0], [0, 1, 1, 3, 1]);
    expect(fourRows.measure(0, 1, [])).toEqual({ statistic: near(Math.atanh(0.8)), df: 0 });
    expect(pValueOf(fourRows, 0, 1, [2])).toBeNaN();
    expect(fourRows.deepest).toBe(1);
  });

  it.each([1, -1])('is finite for a correlation of %i', async (sign) => {
    const values = [0, 0, 2, 2];
    const opposite = values.map((value) => sign * value);
    expect((await test(values, opposite)).measure(0, 1, []).statistic).toEqual(near(sign * 27 * Math.LN2));
  });
});

describe('the Bayesian test', () => {
  const logEvidence = (counts, prior) =>
    gammaln(prior) -
    gammaln(prior + sum(counts)) +
    sum(counts.map((count) => gammaln(prior / counts.length + count) - gammaln(prior / counts.length)));

  it('multiplies the posteriors of the strata, whose priors multiply to one half', () => {
    forSeeds(30, (random, seed) => {
      const counts = range(2 + (seed % 3)).map(() => 2 + random.below(2));
      const rows = range(25).map(() => counts.map((count) => random.below(count)));
      const priorSize = [1, 0.5, 10][random.below(3)];
      const prior = counts.slice(2).reduce((share, count) => share / count, priorSize);
      const strata = [...new Set(rows.map((row) => row.slice(2).join()))];
      const rho = 0.5 ** (1 / strata.length);
      const posteriors = strata.map((stratum) => {
        const own = rows.filter((row) => row.slice(2).join() === stratum);
        const evidence = (size, cellOf) =>
          Math.exp(
            logEvidence(
              range(size).map((cell) => own.filter((row) => cellOf(row) === cell).length),
              prior,
            ),
          );
        const apart = rho * evidence(counts[0], ([x]) => x) * evidence(counts[1], ([, y]) => y);
        const together = (1 - rho) * evidence(counts[0] * counts[1], ([x, y]) => x * counts[1] + y);
        return apart / (apart + together);
      });
      const columns = counts.map((count, at) =>
        discrete(
          rows.map((row) => row[at]),
          count,
        ),
      );
      const set = range(counts.length).slice(2);
      const wanted = posteriors.reduce((product, posterior) => product * posterior, 1);
      expect(pValueOf(bayesTest(columns, priorSize), 1, 0, set)).toEqual(near(wanted));
    });
  });

  it('cannot be computed without a complete row', () => {
    expect(pValueOf(bayesTest([discrete([0, NaN], 2), discrete([NaN, 1], 2)], 1), 0, 1, [])).toBeNaN();
  });

  it('separates from one half upwards, whatever alpha is', () => {
    const judge = new Judge(bayesTest([], 1), 0.01);
    expect([0.5, 0.4999].map((p) => judge.separates(-Math.log(p), 0))).toEqual([true, false]);
  });
});

it('judges as the p-value does, in any order and with ties', () => {
  forSeeds(10, (random) => {
    const judge = new Judge({ pValue: chiSquareTail }, chiSquareTail(4, 1));
    for (const _ of range(100)) {
      const [statistic, df] = [random.below(21) / 2, 1 + random.below(3)];
      expect(judge.separates(statistic, df)).toBe(chiSquareTail(statistic, df) > judge.alpha);
      expect(judge.separates(NaN, df)).toBe(false);
    }
  });
});

it('lets the oracle condition on the selected nodes', () => {
  const graph = new MixedGraph({
    nodes: [...'ABCS'],
    edges: [
      ['A', '->', 'S'],
      ['B', '->', 'S'],
      ['B', '->', 'C'],
    ],
  });
  const [plain, selected] = [[], ['S']].map((some) => oracleTest({ graph, selected: some }, [...'CAB']));
  expect([pValueOf(plain, 0, 1, []), pValueOf(selected, 0, 1, []), pValueOf(selected, 0, 1, [2])]).toEqual([1, 0, 1]);
});

describe('the rank test', () => {
  const relatedColumns = (random, count, rows) => {
    const factor = range(rows).map(() => random.normal());
    return range(count).map(() => typedColumn(random, rows, (row) => 2 * factor[row]));
  };

  it("tests rank 0 by Wilks's ratio, with either side the larger", () => {
    forSeeds(20, (random) => {
      const [left, right] = [1 + random.below(4), 1 + random.below(4)];
      const columns = relatedColumns(random, left + right, 50);
      const { statistic, df } = slowWilks(columns.slice(0, left), columns.slice(left), []);
      const measures = new RankTest(correlationOf(columns), 50).measures(range(left), range(left + right).slice(left));
      expect(measures).toHaveLength(Math.min(left, right));
      expect(measures[0]).toEqual({ statistic: near(statistic, 1e-4), df });
    });
  });

  // Columns 0, 1 and 2 stand against 3, 4 and 5, each correlated with its opposite alone.
  const canonical = [0.2, 0.8, 0.5];
  const paired = (a, b) => (a === b ? 1 : Math.abs(a - b) === 3 ? canonical[a % 3] : 0);
  const sides = [
    [0, 1, 2],
    [3, 4, 5],
  ];

  it('leaves out the largest canonical correlations for a higher rank', () => {
    const statistic = (...kept) => near(-95.5 * sum(kept.map((r) => Math.log(1 - r * r))), 1e-5);
    expect(new RankTest(paired, 100).measures(...sides)).toEqual([
      { statistic: statistic(0.2, 0.5, 0.8), df: 9 },
      { statistic: statistic(0.2, 0.5), df: 4 },
      { statistic: statistic(0.2), df: 1 },
    ]);
  });

  it('adds a millionth to each variance, so that a column may stand on both sides', () => {
    const ridged = 1 + 1e-6;
    const [{ statistic }] = new RankTest(() => 0.9, 12.5).measures([0], [0]);
    expect(statistic).toEqual(near(-10 * Math.log(1 - ridged ** -2)));
    // Two columns with a correlation of 0.9 have the same with a third.
    const square = (2 * 0.9 ** 2) / (ridged + 0.9) / ridged;
    for (const sides of [
      [[0], [1, 2]],
      [[1, 2], [0]],
    ])
      expect(new RankTest(() => 0.9, 13).measures(...sides)[0].statistic).toEqual(
        near(-10 * Math.log(1 - square), 1e-10),
      );
  });

  it('estimates the least rank that is not rejected', () => {
    const rankAt = (rows) => new RankTest(paired, rows).estimate(...sides, 0.01);
    expect([10, 30, 100, 1000].map(rankAt)).toEqual([0, 1, 2, 3]);
    expect(new RankTest(paired, 4).measures([0, 1, 2], [3, 4])[0].statistic).toBeNaN();
  });

  it('tests blocks given a column as a partial correlation does', () => {
    forSeeds(10, (random) => {
      const columns = relatedColumns(random, 3, 50);
      const blocks = range(3).map((column) => ({ columns: [column], rank: random.below(2) }));
      const [u, v] = residuals(columns.slice(0, 2), columns.slice(2));
      const statistic = -46.5 * Math.log(1 - dot(u, v) ** 2 / (dot(u, u) * dot(v, v)));
      const test = blockTest(new RankTest(correlationOf(columns), 50), blocks);
      expect(test.measure(0, 1, [2])).toEqual({ statistic: expect.closeTo(statistic, 3), df: 1 });
    });
  });

  it('splits a given block between the sides, if it has two columns for each rank', () => {
    forSeeds(3, (random) => {
      const ranks = new RankTest(correlationOf(relatedColumns(random, 8, 50)), 50);
      const given = [
        { columns: [4, 5, 6, 7], rank: 2 },
        { columns: [4, 5, 6], rank: 2 },
      ];
      const test = blockTest(ranks, [{ columns: [0, 1], rank: 1 }, { columns: [2, 3], rank: 1 }, ...given]);
      expect(test.measure(1, 0, [2])).toEqual(ranks.measures([0, 1, 5, 7], [2, 3, 4, 6])[2]);
      expect(test.measure(0, 1, [3]).statistic).toBeNaN();
      expect(test.measure(0, 1, [2, 3]).statistic).toBeNaN();
    });
  });
});
