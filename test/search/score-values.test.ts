// Each score against its definition, worked out the slow way.

import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { dot } from '../../src/data/moments';
import { MISSING_CODE } from '../../src/data/table';
import { Random } from '../../src/numeric/random';
import { discreteScore, instanceScore } from '../../src/search/scores/discrete';
import { gaussianScore } from '../../src/search/scores/gaussian';
import { cached } from '../../src/search/scores/score';
import { ask, dataLine, file, search } from '../support/engine';
import { simulatedData } from '../support/simulations';
import { residuals } from '../support/statistics';
import { csv } from '../support/tables';

const near = (value) => expect.closeTo(value, 7);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const subsets = (items) => items.reduce((all, item) => all.flatMap((some) => [some, [...some, item]]), [[]]);
const rising = (start, count) => sum(range(count).map((step) => Math.log(start + step)));
const messagesOf = ({ notices = [] }) => notices.map(({ message }) => message).join();

/** Every joint level of all columns is put in a cell by `cellOf`, and so is every row. */
function slowCells(sizes, body, node, cellOf, { kind, penalty, priorSize }, rows = body.length) {
  const joint = sizes.reduce((all, size) => all.flatMap((some) => range(size).map((level) => [...some, level])), [[]]);
  const cells = joint.map(cellOf);
  const size = sizes[node];
  const shares = [...new Set(cells)].map((cell) => {
    const inside = body.filter((row) => cellOf(row) === cell);
    const counts = range(size).map((level) => inside.filter((row) => row[node] === level).length);
    const prior = (priorSize * cells.filter((each) => each === cell).length) / cells.length;
    if (kind === 'bdeu') return sum(counts.map((count) => rising(prior / size, count))) - rising(prior, inside.length);
    const fit = sum(counts.map((count) => count && count * Math.log(count / inside.length)));
    return fit - (penalty / 2) * (size - 1) * Math.log(rows);
  });
  return sum(shares);
}

const byParents = (parents) => (row) => parents.map((parent) => row[parent]).join();

function slowInstance(sizes, body, node, own, settings, rows) {
  const { instance, parents, children, factors } = settings;
  const isLike = (row) => own.length > 0 && own.every((parent) => row[parent] === instance[parent]);
  const factorOf = (other) => {
    if (own.includes(other) === parents[node].includes(other)) return 1;
    return !own.includes(other) ? factors.deleted : children[node].includes(other) ? factors.reversed : factors.added;
  };
  const cellOf = (row) => (isLike(row) ? 'own' : byParents(parents[node])(row));
  return (
    sum(range(sizes.length).map((other) => Math.log(factorOf(other)))) +
    slowCells(sizes, body, node, cellOf, settings, rows)
  );
}

function slowGaussian(columns, regressors, penalty) {
  const rows = columns[0].length;
  const shares = columns.map((column, index) => {
    const given = [...regressors, ...columns.slice(0, index)];
    const [left] = residuals([column], given);
    return (
      (-rows / 2) * (Math.log((2 * Math.PI * dot(left, left)) / rows) + 1) -
      (penalty / 2) * (given.length + 2) * Math.log(rows)
    );
  });
  return sum(shares);
}

const columnsOf = (sizes, body) =>
  sizes.map((size, index) => ({
    type: 'discrete',
    name: `V${index}`,
    levels: range(size).map(String),
    codes: Uint8Array.from(body, (row) => row[index]),
    missing: body.filter((row) => row[index] === MISSING_CODE).length,
  }));

describe.each([
  { kind: 'bic', penalty: 1, priorSize: 1 },
  { kind: 'bic', penalty: 2.5, priorSize: 7 },
  { kind: 'bdeu', penalty: 1, priorSize: 1 },
  { kind: 'bdeu', penalty: 3, priorSize: 0.1 },
])('discrete scores, %j', (base) => {
  const sizes = [3, 2, 1, 4];
  const rowsOf = (random) =>
    range(5 + random.below(30)).map(() => sizes.map((size) => Math.min(random.below(size), random.below(size))));
  const settingsOf = (random) => ({
    ...base,
    instance: sizes.map((size) => random.below(size)),
    parents: [[], [0], [0], [0, 1, 2]],
    children: [[1, 2, 3], [3], [3], []],
    factors: { added: 0.5, deleted: 0.2, reversed: 0.01 },
  });

  it.each(range(4))('of every node with every set of parents, seed %d', (seed) => {
    const random = new Random(seed);
    const [body, settings] = [rowsOf(random), settingsOf(random)];
    const [forAll, forOne] = [discreteScore, instanceScore].map((make) => make(columnsOf(sizes, body), settings));
    for (const node of range(4)) {
      for (const own of subsets(range(4).toSpliced(node, 1))) {
        expect(forAll.local(node, own)).toEqual(near(slowCells(sizes, body, node, byParents(own), base)));
        expect(forOne.local(node, own)).toEqual(near(slowInstance(sizes, body, node, own, settings)));
      }
    }
  });

  it('skips rows with gaps, and pays for all', () => {
    const random = new Random(9);
    const [body, settings] = [rowsOf(random), settingsOf(random)];
    const gappy = [0, 1, 3].map((column) => [...settings.instance].with(column, MISSING_CODE));
    expect(instanceScore(columnsOf(sizes, [...body, ...gappy]), settings).local(1, [3])).toEqual(
      near(slowInstance(sizes, body, 1, [3], settings, body.length + 3)),
    );
  });
});

describe('Gaussian BIC', () => {
  function scoreOf(columns, penalty = 1, parts = columns.map((_, index) => [index])) {
    const rows = columns[0].length;
    const centred = columns.map((column) => column.map((value) => value - sum(column) / rows));
    const lengths = centred.map((column) => Math.sqrt(dot(column, column)));
    const correlation = (a, b) => dot(centred[a], centred[b]) / lengths[a] / lengths[b];
    return gaussianScore(
      { correlation, rows, deviations: lengths.map((length) => length / Math.sqrt(rows - 1)), parts },
      penalty,
    );
  }
  const halves = (seed, rows, units = [1, 1, 1, 1]) => {
    const random = new Random(seed);
    return units.map((unit) => range(rows).map(() => (unit * (random.below(9) - 2)) / 2));
  };

  it.each([
    [1, [1, 1, 1, 1]],
    [2.5, [1e-9, 1, 1e9, 0.1]],
  ])('with the penalty %d, in the units %j', (penalty, units) => {
    const [columns, plain] = [halves(1, 20, units), halves(1, 20)];
    const score = scoreOf(columns, penalty);
    const slow = (node, parents) =>
      slowGaussian(
        [plain[node]],
        parents.map((parent) => plain[parent]),
        penalty,
      ) -
      20 * Math.log(units[node]);
    for (const node of range(4)) {
      const others = range(4).toSpliced(node, 1);
      for (const parents of subsets(others)) {
        expect(score.local(node, parents)).toEqual(near(slow(node, parents)));
      }
    }
  });

  it('charges for a copy, which explains nothing more', () => {
    const [a, b, c] = halves(2, 20);
    const score = scoreOf([a, b, b.map((value) => 2 * value), c]);
    const price = Math.log(20) / 2;
    expect(score.local(0, [1, 2])).toEqual(near(score.local(0, [1]) - price));
    // An exact fit is taken to leave 1e-10 of the variance.
    const gain = -10 * Math.log(1e-10) - price;
    expect(score.local(1, [2]) - score.local(1, [])).toEqual(near(gain));
  });

  it('needs a row for each coefficient, the intercept and the variance', () => {
    const columns = [
      [1, 2, 4, 3],
      [0, 1, 1, 5],
      [2, 0, 1, 1],
      [1, 1, 0, 2],
    ];
    const score = scoreOf(columns);
    expect([score.local(0, [1, 2]), score.local(0, [1, 2, 3])]).toEqual([
      near(slowGaussian([columns[0]], columns.slice(1, 3), 1)),
      -Infinity,
    ]);
    expect(
      scoreOf(columns, 1, [
        [0, 1],
        [2, 3],
      ]).local(0, [1]),
    ).toBe(-Infinity);
  });

  it.each([[[[0, 1], [2], [3]]], [[[0], [1], [2, 3]]], [[[1], [0], [2]]]])(
    'with the columns grouped as %j',
    (parts) => {
      const columns = halves(3, 20);
      const score = scoreOf(columns, 2, parts);
      const of = (variables) => variables.flatMap((variable) => parts[variable].map((column) => columns[column]));
      expect(score.local(0, [2, 1])).toEqual(near(slowGaussian(of([0]), of([1, 2]), 2)));
    },
  );
});

it('lists the parents that help, best first, and by name where only rounding tells them apart', () => {
  const gains = [9, 2, 2 + 1e-12, 0, NaN, 8, -1, 1e-9, 3e5, -Infinity];
  const { candidates } = cached({ gains: () => Float64Array.from(gains) }).additions(0, [5]);
  expect([...candidates]).toEqual([8, 1, 2, 7]);
});

it('works each local score out once, in any order of the parents', () => {
  const asked = [];
  const score = cached({ local: (node, parents) => asked.push([node, parents]) });
  expect([score.local(0, [10, 2]), score.local(0, [2, 10]), score.local(1, [2, 10]), score.local(0, [2, 10])]).toEqual([
    1, 1, 2, 1,
  ]);
  expect(asked).toEqual([
    [0, [2, 10]],
    [1, [2, 10]],
  ]);
});

describe('the question', () => {
  const random = new Random(4);
  const body = range(40).map((row) => [row % 3, random.below(2), Number(row % 3 === 0 || random.below(4) === 0)]);
  const sizes = [3, 2, 2];
  const words = dataLine(csv([['A', 'B', 'C'], ...body.map((row) => row.map((level) => 'xyz'[level]))]));
  const numbers = dataLine(csv([['A', 'B', 'C'], ...body]), '(continuous = {A, B, C})');
  const [a, b, c] = range(3).map((column) => body.map((row) => row[column]));
  const indicators = [0, 1].map((level) => a.map((value) => Number(value === level)));
  const cells = (kind) => slowCells(sizes, body, 2, byParents([0]), { kind, penalty: 2, priorSize: 4 });
  const mixed = dataLine(
    csv([['A', 'C'], ...body.map(([level, , value]) => ['xyz'[level], value])]),
    '(continuous = {C})',
  );

  it.each([
    ['auto', 'bdeu', words, cells('bdeu')],
    ['bdeu', 'bdeu', numbers, cells('bdeu')],
    ['bic', 'discrete-bic', words, cells('bic')],
    ['discrete-bic', 'discrete-bic', numbers, cells('bic')],
    ['auto', 'gaussian-bic', numbers, slowGaussian([c], [a], 2)],
    ['bic', 'gaussian-bic', numbers, slowGaussian([c], [a], 2)],
    [
      'gaussian-bic',
      'gaussian-bic',
      dataLine(csv([['A', 'B', 'C'], ...body]), '(discrete = {A, C})'),
      slowGaussian([c], [a], 2),
    ],
    ['auto', 'mixed-bic', mixed, slowGaussian([c], indicators, 2)],
    ['mixed-bic', 'mixed-bic', words, slowGaussian([c], indicators, 2)],
  ])('takes %s as %s', async (asked, kind, data, wanted) => {
    const answer = await ask(`${data}A -> C`, `score (score = ${asked}, penalty = 2, prior-size = 4)`);
    expect([answer.kind, answer.local.C, answer.score]).toEqual([kind, near(wanted), near(wanted + answer.local.A)]);
    expect(messagesOf(answer)).toMatch(
      kind === 'bdeu' ? /^The option penalty is ignored/ : /^The option prior-size is ignored/,
    );
  });

  it('gives a covariance matrix the score of its rows', async () => {
    const centred = [a, b].map((column) => column.map((value) => value - sum(column) / 40));
    const matrix = dataLine(
      csv([['A', 'B'], ...centred.map((x) => centred.map((y) => dot(x, y) / 39))]),
      '(kind = covariance, rows = 40)',
    );
    expect((await ask(`${matrix}A -> B`, 'score')).local.B).toEqual(near(slowGaussian([b], [a], 1)));
  });

  it('scores the present of a lagged graph', async () => {
    expect((await ask(`${numbers}A[t-1] -> C`, 'score')).local.C).toEqual(
      near(slowGaussian([c.slice(1)], [a.slice(0, -1)], 1)),
    );
    await expect(ask(`${numbers}lags 2 (initial = 2)\nA[t-1] -> C`, 'score')).rejects.toThrow('period of 2');
  });

  it('says that it dropped rows, and offers no option that it lacks', async () => {
    const answer = await ask(
      `${dataLine(csv([['A', 'C'], ...body.map(([x, , z]) => [x, z]), [1, '']]))}A -> C`,
      'score',
    );
    expect([answer.rows, messagesOf(answer)]).toEqual([40, 'Dropped 1 of 41 rows with missing values (C lacks 1).']);
  });

  describe('for one instance', () => {
    const attached = (text) => `${words}attach all ${JSON.stringify(file('.causal', text))}\n`;
    const factors = { added: 0.5, deleted: 0.2, reversed: 0.01 };
    const options = 'population = all, k-addition = 0.5, k-deletion = 0.2, k-reorientation = 0.01';

    it.each(['bic', 'bdeu'])('holds its graph against the population, by %s', async (kind) => {
      const text = `${attached('A -> C -> B')}B -> C\nA -> B`;
      const settings = {
        kind,
        penalty: 1,
        priorSize: 1,
        factors,
        instance: body[4],
        parents: [[], [2], [0]],
        children: [[2], [], [1]],
      };
      const slow = (rows, graph) => graph.map((own, node) => slowInstance(sizes, rows, node, own, settings));
      const rest = body.toSpliced(4, 1);
      const [A, B, C] = slow(rest, [[], [0], [1]]);
      const instance = { A: 'y', B: 'xy'[body[4][1]], C: 'xy'[body[4][2]] };
      expect(await ask(text, `score (row = 5, score = ${kind}, ${options})`)).toMatchObject({
        score: near(A + B + C),
        local: { A: near(A), B: near(B), C: near(C) },
        localPrior: { A: 0, B: near(Math.log(0.5 * 0.2)), C: near(Math.log(0.01 * 0.2)) },
        prior: near(Math.log(0.5 * 0.2 * 0.01 * 0.2)),
        populationScore: near(sum(slow(rest, settings.parents))),
        rows: 39,
        instance,
      });
      const path = JSON.stringify(file('.csv', csv([['C', 'B', 'A'], Object.values(instance).reverse()])));
      expect(await ask(text, `score (instance = ${path}, score = ${kind}, ${options})`)).toMatchObject({
        score: near(sum(slow(body, [[], [0], [1]]))),
        rows: 40,
      });
    });

    it.each(['A -> B -> C', 'C -> B -> A', 'A <- B -> C'])(
      'pays for no reversal of an open edge of %s',
      async (population) => {
        const answer = await ask(`${attached(population)}A -- B -- C`, `score (row = 1, ${options})`);
        expect([answer.prior, answer.score]).toEqual([0, near(answer.populationScore)]);
      },
    );

    it.each(['bdeu', 'bic'])('agrees with the search, by %s', async (kind) => {
      const data = await simulatedData(
        'Z ~ Indicator(0.5)\nX ~ Indicator(0.5)\nY = IF(Z AND Indicator(0.9), X, Indicator(0.5))',
        { rows: 1500 },
      );
      const path = JSON.stringify(file('.csv', 'X,Y,Z\n1.0,1,0\n'));
      const text = `${data}search instance (instance = ${path}, score = ${kind}, k-deletion = 0.7)`;
      const [{ report }, answer] = [await search(text), await ask(text, `score (on = result, instance = ${path})`)];
      expect([answer.score, answer.populationScore]).toEqual([near(report.instanceScore), near(report.score)]);
      expect([answer.score > answer.populationScore, answer.prior]).toEqual([true, near(Math.log(0.7))]);
      expect(messagesOf(await ask(text, 'score (on = result)'))).toContain("as if it were the population's");
    });

    it.each(range(25))('is never lower for what the search finds than for where it starts, seed %d', async (seed) => {
      const text =
        'Z ~ Indicator(0.5)\nX ~ Indicator(0.3 + 0.2 * Z)\nW ~ Indicator(0.5)\nY = IF(Z AND Indicator(0.8), X, W OR Indicator(0.4))\nV = XOR(Y, Indicator(0.3))';
      const data =
        (await simulatedData(text, { rows: 400, seed })) + (seed % 2 ? 'forbid V -> Y\nforbid X -> Z\n' : '');
      const line = `${data}search instance (row = 1, k-addition = 0.5, k-deletion = 0.9)`;
      const [result, answer] = [await search(line), await ask(line, 'score (on = result, row = 1)')];
      const gains = result
        .log()
        .flatMap((step) => /instance's score by (.+)\.$/.exec(step)?.[1] ?? [])
        .map(Number);
      const risen = answer.score - result.report.score;
      expect(answer.score).toEqual(near(result.report.instanceScore));
      expect(Math.abs(risen - sum(gains))).toBeLessThan(0.005 * sum(gains) + 1e-7);
    });

    it('says what it assumes or ignores', async () => {
      expect(messagesOf(await ask(`${words}A -> C`, 'score (row = 40)'))).toContain("taken as the population's too");
      expect(messagesOf(await ask(`${words}A -> C`, 'score (k-addition = 0.5)'))).toContain('k-addition is ignored');
    });

    it.each([
      ['row = 41', 'from 1 to 40'],
      ['row = 1, score = gaussian-bic', 'bdeu or bic'],
      ['row = 1, score = mixed-bic', 'bdeu or bic'],
      ['row = 1, population = all', 'has B'],
      [`instance = ${JSON.stringify(file('.csv', 'A,B\nx,x\n'))}`, 'no value for C'],
      [`instance = ${JSON.stringify(file('.csv', 'A,C\nx,w\n'))}`, 'C = w, which no other row has'],
    ])('refuses case %#', (given, reason) =>
      expect(ask(`${attached('A -> B -> C')}A -> C`, `score (${given})`)).rejects.toThrow(reason),
    );
  });
});
