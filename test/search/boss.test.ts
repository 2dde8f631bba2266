import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Cancelled, Control } from '../../src/base/control';
import { dot } from '../../src/data/moments';
import { forbiddenEdges, missingEdges } from '../../src/graph/knowledge-checks';
import { spellRule } from '../../src/language/print';
import { Random } from '../../src/numeric/random';
import { searchOrders } from '../../src/search/algorithms/boss/order-search';
import { ParentRules } from '../../src/search/algorithms/boss/rules';
import { ScoreClimber } from '../../src/search/algorithms/boss/score-climber';
import { ask, dataLine, search, session, sourceOf } from '../support/engine';
import { allSubsets, keysOf, randomDag, trueRules } from '../support/graphs';
import { simulatedData } from '../support/simulations';
import { csv, discretized, ENDLESS, linearRows, withColumns } from '../support/tables';

const boss = (text, settings = {}) => search(text, { algorithm: 'boss', ...settings });
const codesOf = ({ report }) => report.notices.map(({ code }) => code);

function randomTable(seed, size, density, rows) {
  const random = new Random(seed);
  return linearRows(random, randomDag(random, size, density), rows);
}

function randomKnowledge(seed, size) {
  const random = new Random(seed, 1);
  return trueRules(random, randomDag(random, size, 0.3))
    .map(spellRule)
    .join('\n');
}

function opened(text, settings = {}) {
  return session.search(sourceOf(text), { algorithm: 'boss', ...settings }, new Control());
}

/** The best score of any DAG that obeys the knowledge: every last node, with every set of parents among the rest. */
function bestScore({ score }, knowledge, depth = Infinity) {
  const known = new Map([['', 0]]);
  const bestFamily = (node, earlier) => {
    const required = earlier.filter((other) => knowledge.keeps(other, node));
    const sets = allSubsets(earlier.filter((other) => !knowledge.opposes(other, node)));
    const allowed = sets.filter((set) => set.length <= depth && required.every((other) => set.includes(other)));
    return Math.max(...allowed.map((set) => score.local(node, set)));
  };
  const bestOf = (nodes) => {
    if (known.has(`${nodes}`)) return known.get(`${nodes}`);
    const totals = nodes.map((last) => {
      const earlier = nodes.filter((node) => node !== last);
      return bestOf(earlier) + bestFamily(last, earlier);
    });
    return known.set(`${nodes}`, Math.max(...totals)).get(`${nodes}`);
  };
  return bestOf(range(knowledge.names.length));
}

describe('the order search, against every DAG', () => {
  const KINDS = {
    continuous: (table) => table,
    discrete: (table) => discretized(table),
    mixed: (table) =>
      discretized(
        table,
        (column) => column % 2,
        (level) => 'wxyz'[level],
      ),
  };
  const cases = Object.keys(KINDS).flatMap((kind) => ['nothing', 'knowledge', 'a depth'].map((limit) => [kind, limit]));

  it.each(cases)('finds the best score of a %s table, under %s', async (kind, limit) => {
    const missed = [];
    for (const seed of range(10)) {
      const data = dataLine(csv(KINDS[kind](randomTable(seed, 6, 0.45, 300))));
      const depth = limit === 'a depth' ? 1 + (seed % 2) : undefined;
      const text = data + (limit === 'knowledge' ? randomKnowledge(seed, 6) : '');
      const { result, setup } = await opened(text, { restarts: 50, ...(depth && { depth }) });
      const { graph, knowledge, report } = result;
      expect([...forbiddenEdges(graph, knowledge), ...missingEdges(graph, knowledge)]).toEqual([]);
      expect(report.validity.kind).not.toBe('neither');
      const gap = bestScore(setup, knowledge, depth) - report.score;
      expect(gap).toBeGreaterThan(-1e-6);
      if (gap > 1e-6) missed.push(seed);
    }
    expect(missed).toEqual([]);
  });
});

describe('the kernel of the Gaussian score', () => {
  it.each(range(12))('goes the same way as the search by any score, seed %d', async (seed) => {
    const size = 11 + seed;
    const text = dataLine(csv(randomTable(seed, size, 0.3, 200))) + (seed % 2 ? randomKnowledge(seed, size) : '');
    const { result, setup } = await opened(text, { restarts: 0 });
    const rules = new ParentRules(result.knowledge, 0, seed % 3 ? size : 3);
    const { kernels, price } = setup.linear;
    const { table, mostParents, mostRequired } = rules;
    const [control, patience] = [new Control(), 3 * price];
    const plan = { starts: [{ order: range(size), parents: range(size).map(() => []) }], restarts: 3, kicks: 3, seed };
    const fast = kernels.climber({ table, firstMovable: 0, mostParents, mostRequired, price, patience }, control);
    const slow = new ScoreClimber(setup.score, rules, control, patience);
    const [found, wanted] = [
      await searchOrders(fast, rules, plan, control),
      await searchOrders(slow, rules, plan, control),
    ];
    fast.dispose();
    expect([found.best.order, found.best.parents]).toEqual([wanted.best.order, wanted.best.parents]);
  });

  it('gives one graph for any threads and any order of columns', async () => {
    const table = randomTable(1, 450, 0.008, 150);
    const shuffled = withColumns(table, new Random(2).shuffle(range(450)));
    const one = await boss(dataLine(csv(table)), { threads: 1, restarts: 4 });
    const three = await boss(dataLine(csv(shuffled)), { threads: 3, restarts: 4 });
    expect([...one.log()].length).toBeGreaterThan(1);
    expect([three.graph.edges, [...three.log()]]).toEqual([one.graph.edges, [...one.log()]]);
  });

  it('goes the same way when its cache fills up', async () => {
    const { result, setup } = await opened(dataLine(csv(randomTable(3, 30, 0.5, 300))), { restarts: 0 });
    const rules = new ParentRules(result.knowledge, 0, 29);
    const { kernels, price } = setup.linear;
    const problem = {
      table: rules.table,
      firstMovable: 0,
      mostParents: 29,
      mostRequired: 0,
      price,
      patience: Infinity,
    };
    const control = new Control();
    const plan = { starts: [{ order: range(30), parents: range(30).map(() => []) }], restarts: 10, kicks: 10, seed: 1 };
    // The second search finds the cache as the first left it, so it fills at other moments.
    const climber = kernels.climber(problem, control);
    const first = await searchOrders(climber, rules, plan, control);
    expect(await searchOrders(climber, rules, plan, control)).toEqual(first);
    climber.dispose();
  });

  it('finds the same graph from the covariances as from the rows', async () => {
    const [names, ...body] = randomTable(4, 12, 0.3, 400);
    const centred = names.map((_, column) => {
      const mean = body.reduce((sum, row) => sum + row[column], 0) / body.length;
      return body.map((row) => row[column] - mean);
    });
    const covariances = centred.map((a) => centred.map((b) => dot(a, b) / (body.length - 1)));
    const fromMatrix = await boss(dataLine(csv([names, ...covariances]), '(kind = covariance, rows = 400)'));
    const fromRows = await boss(dataLine(csv([names, ...body])));
    expect(fromMatrix.graph.edges).toEqual(fromRows.graph.edges);
    expect(fromMatrix.report.score).toBeCloseTo(fromRows.report.score, 6);
  });
});

describe('the options of the order search', () => {
  const table = randomTable(5, 10, 0.3, 1000);
  const data = dataLine(csv(table));

  it('states the penalty and restarts that it used, and leaves the penalty of GES alone', async () => {
    const { report } = await boss(data);
    expect(report.settings).toMatchObject({ penalty: 1.5, restarts: 50 });
    expect(report.method.stated).toEqual(['penalty', 'restarts']);
    expect((await boss(data, { penalty: 1.5 })).report.score).toBe(report.score);
    expect((await boss(data, { penalty: 1 })).report.score).toBeGreaterThan(report.score);
    expect((await search(data, { algorithm: 'ges' })).report.settings.penalty).toBe(1);
    expect((await boss(dataLine(csv(discretized(table))), { score: 'bdeu' })).report.method.stated).toEqual([
      'penalty',
      'restarts',
    ]);
  });

  it('resamples', async () => {
    expect((await boss(data, { bootstrap: 3 })).report.stability.resamples).toEqual([0, 1, 2]);
  });

  it.each(['gaussian-bic', 'bdeu'])('finds edges across time by %s, and none into the past', async (score) => {
    const random = new Random(6);
    const rows = [[0, 0]];
    while (rows.length < 3000) {
      const [x] = rows.at(-1);
      rows.push([random.normal(), 0].map((noise, column) => (column ? 0.9 * x + random.normal() : noise)));
    }
    const series = [['X', 'Y', 'Z'], ...rows.map(([x, y]) => [x, y, y + random.normal()])];
    const cut = discretized(series).map((row, index) =>
      index ? [row[0], row[1], +(row[1] + random.normal() > 1)] : row,
    );
    const result = await boss(dataLine(csv(score === 'bdeu' ? cut : series)), { lags: 2, score });
    expect(keysOf(result.graph.edges)).toEqual(
      keysOf([
        ['X[t-1]', '->', 'Y'],
        ['X[t-2]', '->', 'Y[t-1]'],
        ...['', '[t-1]', '[t-2]'].map((lag) => [`Y${lag}`, '->', `Z${lag}`]),
      ]),
    );
    expect(result.report.validity.kind).not.toBe('neither');
    expect(result.why('Y[t-1]', 'X[t-2]').join(' ')).toMatch(/latest copy.*Removing X\[t-1\] -> Y .*lags = 2/);
  });

  it.each([
    ['the kernel', dataLine(ENDLESS.csv, ENDLESS.options)],
    ['any score', dataLine(csv(discretized(table)))],
  ])('ends at its timeout with a class, and can be cancelled, by %s', async (_, text) => {
    const endless = { algorithm: 'boss', restarts: 1_000_000 };
    for (const timeout of [1e-6, 0.2]) {
      const result = await search(text, { ...endless, timeout });
      expect([result.report.ending, result.report.validity.kind]).toEqual(['timeout', 'cpdag']);
      expect(codesOf(result)).toContain('timed-out');
    }
    const abort = new AbortController();
    const control = new Control(abort.signal, ({ message }) => message.includes('order') && abort.abort());
    await expect(session.search(sourceOf(text), endless, control)).rejects.toThrow(Cancelled);
  });
});

describe('the reasons of the order search', () => {
  it('gives what the score would lose by each change', async () => {
    const data = await simulatedData(
      'A ~ Normal(0, 1)\nB ~ Normal(0, 1)\nC = A + B + Normal(0, 1)\nD = A + Normal(0, 1)',
      {
        rows: 500,
      },
    );
    const result = await boss(data, { penalty: 2 });
    const scoreOf = async (edges) =>
      (await ask(`${data}node A, B, C, D\nA -> D\n${edges}`, 'score (penalty = 2)')).score;
    const lossIn = (sentence) => Number(sentence.match(/lower the score by ([\d.]+)\.$/)[1]);
    const lossOf = async (edges) => Number((result.report.score - (await scoreOf(edges))).toPrecision(3));
    expect(result.why('C', 'B').map(lossIn)).toEqual([await lossOf('A -> C'), await lossOf('A -> C -> B')]);
    expect(lossIn(result.why('B', 'D')[2])).toBe(await lossOf('A -> C <- B <- D'));
    expect(result.why('A', 'D')[1]).toContain('leaves its direction open');
    const informed = await boss(`${data}require B -> D\nforbid A -- C`);
    expect(informed.why('B', 'D').join(' ')).toMatch(/kept by `require B -> D`.*comes from the knowledge/);
    expect(informed.why('A', 'C')).toEqual(['A and C have no edge because of `forbid A -- C`.']);
  });
});

describe('the order search on degenerate tables', () => {
  const [names, ...body] = randomTable(7, 8, 0.3, 200);
  const withColumn = (cellOf) => dataLine(csv([[...names, 'W'], ...body.map((row, at) => [...row, cellOf(row, at)])]));
  const expectSound = ({ report }, mostEdges) => {
    expect(report.validity.kind).not.toBe('neither');
    expect(Number.isFinite(report.score)).toBe(true);
    expect(report.graph.edges.length).toBeLessThanOrEqual(mostEdges);
  };

  it.each([
    ['repeated-column', (row) => row[0]],
    ['constant-column', () => 1.5],
    ['collinear-columns', (row) => 3 - 2 * row[0]],
    ['collinear-columns', (row) => row[0] + row[1] - row[2]],
  ])('gives a sparse class and the notice %s', async (code, cellOf) => {
    const { result, table } = await opened(withColumn(cellOf));
    expectSound(result, 16);
    // A copy or a constant is left out when the table is read.
    const { notices } = code === 'collinear-columns' ? result.report : table.dataset;
    expect(notices.map((notice) => notice.code)).toContain(code);
  });

  it('bears a column that a lag or a resample leaves constant', async () => {
    const data = withColumn((_, at) => (at === 0 ? 0.5 : 1.5));
    expectSound(await boss(data, { lags: 1, score: 'gaussian-bic' }), 32);
    expectSound(await boss(data, { bootstrap: 6, score: 'gaussian-bic' }), 16);
  });

  it.each([5, 12, 30])('says that %d rows are too few for 40 columns', async (rows) => {
    const data = dataLine(csv(randomTable(8, 40, 0.05, rows)));
    const result = await boss(data);
    expectSound(result, 40 * Math.floor(rows / Math.log(rows)));
    expect(codesOf(result)).toContain('too-few-rows');
    expect((await boss(data, { penalty: 0.1, restarts: 1 })).report.warnings.join()).toContain('no more parents');
  });
});
