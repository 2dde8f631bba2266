import { resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { getOrAdd, range } from '../../src/base/collections';
import { Cancelled, Control } from '../../src/base/control';
import { dot } from '../../src/data/moments';
import { topologicalOrder } from '../../src/graph/cycles';
import { forbiddenEdges, missingEdges } from '../../src/graph/knowledge-checks';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { patternOf } from '../../src/graph/pattern';
import { spellRule } from '../../src/language/print';
import { Random } from '../../src/numeric/random';
import { ask, dataLine, file, search, session, sourceOf } from '../support/engine';
import { hasCycle, keysOf, randomDag, slowClass, trueRules } from '../support/graphs';
import { simulatedData } from '../support/simulations';
import { residuals } from '../support/statistics';
import { csv, discretized, linearRows } from '../support/tables';

const seeds = (count) => range(count).map((seed) => [seed]);

/** The exact covariances of a linear model on the DAG, as if from a huge sample. */
function exactData(random, dag) {
  const loadings = [];
  for (const node of topologicalOrder(dag)) {
    loadings[node] = dag.parents(node).reduce(
      (sum, parent) => {
        const weight = (0.4 + 0.5 * random.uniform()) * (random.below(2) ? 1 : -1);
        return sum.map((value, source) => value + weight * loadings[parent][source]);
      },
      new Float64Array(dag.size).fill(1, node, node + 1),
    );
  }
  return dataLine(
    csv([dag.names, ...loadings.map((a) => loadings.map((b) => dot(a, b)))]),
    '(kind = covariance, rows = 1000000000)',
  );
}

/** GES by its definition: try every edge on every DAG of the class, and take the best. */
function slowGes(names, local) {
  const scoreOf = (edges) =>
    names.reduce(
      (sum, name) =>
        sum +
        local(
          name,
          edges.filter(([, , to]) => to === name).map(([from]) => from),
        ),
      0,
    );
  let edges = [];
  for (const adding of [true, false]) {
    for (;;) {
      const options = slowClass({ edges }).flatMap((member) =>
        adding
          ? names.flatMap((a) =>
              names
                .filter((b) => a !== b && !member.some((edge) => edge.includes(a) && edge.includes(b)))
                .map((b) => [...member, [a, '->', b]]),
            )
          : member.map((_, index) => member.toSpliced(index, 1)),
      );
      const best = options
        .filter((option) => !hasCycle({ edges: option }))
        .reduce((a, b) => (scoreOf(b) > scoreOf(a) + 1e-7 ? b : a), edges);
      if (best === edges) break;
      edges = best;
    }
  }
  return patternOf(new MixedGraph({ nodes: names, edges }), 'dag').edges(names);
}

function slowBic([names, ...body]) {
  const known = new Map();
  const columnOf = (name) => body.map((row) => row[names.indexOf(name)]);
  return (name, parents) =>
    getOrAdd(known, `${name} ${parents.toSorted()}`, () => {
      const [left] = residuals([columnOf(name)], parents.map(columnOf));
      return (
        (-body.length / 2) * (Math.log((2 * Math.PI * dot(left, left)) / body.length) + 1) -
        ((parents.length + 2) * Math.log(body.length)) / 2
      );
    });
}

describe('scores', () => {
  const counts = dataLine(`A,B\n${'y,y\n'.repeat(6)}${'y,n\n'.repeat(2)}${'n,n\n'.repeat(2)}`);

  it('gives the discrete BIC and BDeu by their formulas', async () => {
    expect((await ask(`${counts}A -> B`, 'score (score = bic, penalty = 2)')).local.B).toBeCloseTo(
      6 * Math.log(0.75) + 2 * Math.log(0.25) - 2 * Math.log(10),
      10,
    );
    const rising = (start, count) => range(count).reduce((sum, step) => sum + Math.log(start + step), 0);
    expect((await ask(`${counts}A -> B`, 'score (score = bdeu)')).local.B).toBeCloseTo(
      rising(0.25, 6) + 2 * rising(0.25, 2) - rising(0.5, 8) - rising(0.5, 2),
      10,
    );
  });

  it.each([
    ['gaussian-bic', () => false],
    ['bdeu', () => true],
    ['mixed-bic', (column) => column % 2],
  ])('%s is the same for equivalent DAGs', async (kind, isDiscrete) => {
    const random = new Random(2);
    const dag = randomDag(random, 3, 1);
    const table = linearRows(random, dag, 300);
    const [data, [a, b, c]] = [dataLine(csv(discretized(table, isDiscrete, (level) => 'wxyz'[level]))), dag.names];
    const [chain, fork, collider] = await Promise.all(
      [`${a} -> ${b} -> ${c}`, `${a} <- ${b} -> ${c}`, `${a} -> ${b} <- ${c}`].map((edges) =>
        ask(data + edges, 'score'),
      ),
    );
    expect([chain.kind, chain.score]).toEqual([kind, expect.closeTo(fork.score, 7)]);
    expect(chain.score).not.toBeCloseTo(collider.score, 2);
    if (kind === 'gaussian-bic') expect(collider.local[b]).toBeCloseTo(slowBic(table)(b, [a, c]), 7);
  });
});

describe('GES', () => {
  it.each(seeds(30))('takes the steps of the slow search, seed %d', async (seed) => {
    const random = new Random(seed);
    const dag = randomDag(random, 6, 0.45);
    const table = linearRows(random, dag, 150);
    expect(keysOf((await search(dataLine(csv(table)), { algorithm: 'ges' })).graph.edges)).toEqual(
      keysOf(slowGes(dag.names, slowBic(table))),
    );
  });

  it.each(seeds(20))('finds the true CPDAG from exact covariances, seed %d', async (seed) => {
    const random = new Random(seed);
    const dag = randomDag(random, 9, 0.25);
    expect(keysOf((await search(exactData(random, dag), { algorithm: 'ges' })).graph.edges)).toEqual(
      keysOf(patternOf(dag, 'dag').edges(dag.names)),
    );
  });

  it.each(seeds(60))('keeps to knowledge that the data goes against, seed %d', async (seed) => {
    const random = new Random(seed);
    const dag = randomDag(random, 7, 0.4);
    const rules = trueRules(random, randomDag(random, 7, 0.3));
    const { graph, knowledge, report } = await search(
      dataLine(csv(linearRows(random, dag, 300))) + rules.map(spellRule).join('\n'),
      { algorithm: 'ges' },
    );
    expect([...forbiddenEdges(graph, knowledge), ...missingEdges(graph, knowledge)]).toEqual([]);
    expect(report.validity.kind).not.toBe('neither');
  });

  it('gives reasons, resamples, and can be cancelled', async () => {
    const text = `data ${JSON.stringify(resolve('examples/cohort.csv'))}\nsearch ges (bootstrap = 3)`;
    const result = await search(text);
    expect(result.why('smoking', 'tar')[0]).toMatch(/^Step \d+ added .* raised the score by/);
    expect(result.report.stability.resamples).toEqual([0, 1, 2]);
    const abort = new AbortController();
    await expect(
      session.search(
        sourceOf(text),
        {},
        new Control(abort.signal, ({ message }) => message.startsWith('Adding') && abort.abort()),
      ),
    ).rejects.toThrow(Cancelled);
  });
});

describe('the search for one instance', () => {
  const truth =
    'Z ~ Indicator(0.5)\nX ~ Discrete(1, 1, 1)\nW ~ Indicator(0.5)\nY = IF(Z AND Indicator(0.8), X, IF(Indicator(0.5), 2 * W, Discrete(1, 1, 1)) * (1 - Z))';
  const joins = (graph, a, b) => graph.edges.some((edge) => edge.includes(a) && edge.includes(b));

  it.each(['bdeu', 'bic'])('finds a dependence only in the context where it holds, by %s', async (score) => {
    const data = await simulatedData(truth, { rows: 4000 });
    for (const Z of [0, 1]) {
      const { report } = await search(`${data}tier 1: X, Z, W\ntier 2: Y`, {
        algorithm: 'instance',
        score,
        instance: file('.csv', `X,Y,Z,W\n1,1,${Z},0\n`),
      });
      expect([
        joins(report.population, 'X', 'Y'),
        joins(report.graph, 'X', 'Y'),
        joins(report.graph, 'W', 'Y'),
      ]).toEqual([true, Z === 1, Z === 0]);
    }
  });

  it('leaves its own row out, and asks for one', async () => {
    const data = await simulatedData(truth, { rows: 200 });
    expect((await search(`${data}search instance (row = 17)`)).report.rows).toBe(199);
    await expect(search(`${data}search instance`)).rejects.toThrow('from 1 to 200');
  });
});
