import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { pairKey } from '../../src/graph/marks';
import { Random } from '../../src/numeric/random';
import { truthOf } from '../../src/session/simulated-input';
import { modelText, search, session, sourceOf } from '../support/engine';
import { keysOf, randomDag } from '../support/graphs';

async function searched(text, settings = {}, rows = 1000) {
  return (await session.search(sourceOf(text), settings, new Control(), { simulated: { rows } })).result.report;
}

const edgesOf = (text) =>
  keysOf(
    text
      .split(', ')
      .filter(Boolean)
      .map((edge) => edge.split(' ')),
  );
const COIN = (name) => `node ${name}: a, b\nP(${name}) = 0.5, 0.5\n`;
const COLLIDER = `${COIN('A')}${COIN('B')}node S: a, b, c\nP(S | A, B) {\n  *, *: 0.8, 0.1, 0.1\n  a, a: 0.1, 0.4, 0.5\n}\n`;

describe('a search of simulated rows', () => {
  it.each(['pc', 'ges'])('by %s names a constant, and misses its edges', async (algorithm) => {
    const { warnings, truth, graph } = await searched('A ~ Normal(9, 1)\nB ~ Normal(0, 1)\nC = A + B > 0', {
      algorithm,
    });
    expect(warnings).toEqual([expect.stringContaining('C came out constant')]);
    expect([graph.nodes, keysOf(truth.edges)]).toEqual([['A', 'B'], edgesOf('A -> C, B -> C')]);
  });

  it('names a node that never leaves one state', async () => {
    expect((await searched(`${COIN('A')}${COIN('B')}node C: a, b\nP(C) = 1, 0`)).warnings).toEqual([
      expect.stringContaining('C came out constant'),
    ]);
    await expect(searched('A = 1\nB ~ Normal(0, 1)')).rejects.toThrow('A came out constant');
  });

  it("carries the simulation's warnings, and its own", async () => {
    const loop = await searched('graph cyclic\nX = Normal(0, 1) - Y\nY = X + Normal(0, 1)', {}, 20);
    expect(loop.warnings).toEqual([
      expect.stringContaining('had not settled'),
      expect.stringContaining('feedback loop'),
    ]);
    expect((await searched('A ~ Normal(0, 1)\nB = 2 * A')).warnings[0]).toContain('follow exactly from others');
  });

  it.each([
    ['A -> B -> C', 'A -- B, B -- C', undefined],
    ['latent L\nA -> B -> L', 'A -- B', undefined],
    ['latent L\nA -> L -> B', 'A -- B', 'need not be direct causes'],
    ['latent L\nL -> {A, B}\nC -> B', 'A -> B, C -> B', 'need not be direct causes'],
    ['latent L\nL -> {A, B}\ntier 1: A\ntier 2: B', 'A -> B', 'need not be direct causes'],
    ['A -> X <-> Y <- B', 'A -> X, X <-> Y, B -> Y', 'assumes a DAG'],
    ['latent L\nA[t-1] -> L -> B', 'A[t-1] -> B', 'need not be direct causes'],
    ['selected S\nA -> S <- B', 'A -> S, B -> S', 'not selected on S'],
    ['A ~ Normal(0, 1)\nB ~ Normal(0, 1)\nA -> B', '', 'do not follow A -> B'],
    [`${COLLIDER}observe S = a`, 'A -- B', 'findings that select'],
    [`${COLLIDER}observe S != a`, 'A -- B, A -- S, B -- S', 'findings that select'],
    [`${COLLIDER}observe do(S = a)`, '', 'S came out constant'],
  ])('is held to the right truth for %j', async (text, wanted, note) => {
    const { truth, warnings } = await searched(text);
    expect(keysOf(truth.edges)).toEqual(edgesOf(wanted));
    expect(warnings.join()).toMatch(note ?? /^$/);
  });

  it('says when a model is too large for the edges that hidden causes leave', async () => {
    const { truth, warnings } = await searched(
      `latent L\nL -> {${range(2100).map((index) => `X${index}`)}}`,
      { depth: 0, alpha: 1e-9 },
      8,
    );
    expect([truth.edges, warnings[0]]).toEqual([[], expect.stringContaining('too large')]);
  });

  it.each(range(40))('is held to the pairs that the oracle joins, seed %d', async (seed) => {
    const random = new Random(seed);
    const dag = randomDag(random, 7, 0.35);
    const [first, second, third] = random.shuffle([...dag.names]);
    const text = `${modelText(dag)}latent ${first}, ${second}\n${seed % 2 ? `selected ${third}` : ''}`;
    const { graph } = await search(text, { test: 'oracle' });
    const pairsOf = (edges) => edges.map(([a, , b]) => pairKey(a, b)).sort();
    expect(pairsOf(truthOf(sourceOf(text).model, graph.names, 'cpdag').edges)).toEqual(pairsOf(graph.edges));
  });

  it.each([
    ['A -> B -> C', 'A o-o B, B o-o C', undefined],
    ['latent L\nA -> X <- L -> Y <- B', 'A o-> X, X <-> Y, B o-> Y', 'its PAG'],
    ['latent L\nL -> {A, B}\ntier 1: A\ntier 2: B', 'A o-> B', 'its PAG'],
    ['A -> B -> C\nforbid B -> A', 'A o-> B, B -> C', undefined],
    ['A -> B -> C\nrequire A -> B', 'A -> B, B -> C', undefined],
    ['latent L\nA -> L -> B\ntier 1: B\ntier 2: A', 'A o-o B', 'its PAG'],
    [`${COLLIDER}observe S = a`, 'A o-o B', 'findings that select'],
  ])('by FCI is held to the PAG for %j', async (text, wanted, note) => {
    const { truth, warnings } = await searched(text, { algorithm: 'fci' });
    expect(keysOf(truth.edges)).toEqual(edgesOf(wanted));
    expect(warnings.join()).toMatch(note ?? '');
    expect(warnings.join()).not.toMatch(/search fci|assumes a DAG/);
  });

  it('by PC points to FCI if a cause is hidden', async () => {
    expect((await searched('A -> X <-> Y <- B')).warnings.join()).toContain('`search fci`');
  });

  it.each(range(60))("is held to the oracle's PAG under true knowledge, seed %d", async (seed) => {
    const random = new Random(seed);
    const dag = randomDag(random, 9, 0.3);
    const [first, second, third] = random.shuffle([...dag.names]);
    const selects = seed % 4 === 0;
    const drawn = `${modelText(dag)}latent ${first}, ${second}\n${selects ? `selected ${third}\n` : ''}`;
    const isSeen = (name) => name !== first && name !== second;
    const known = dag.edges.filter(([from, , to]) => !selects && isSeen(from) && isSeen(to) && random.uniform() < 0.3);
    const rules = known.map(([from, , to]) =>
      random.below(2) ? `require ${from} -> ${to}` : `forbid ${to} -> ${from}`,
    );
    const text = drawn + rules.join('\n');
    const { graph } = await search(text, { algorithm: 'fci', test: 'oracle' });
    expect(keysOf(truthOf(sourceOf(text).model, graph.names, 'pag').edges)).toEqual(keysOf(graph.edges));
  });
});
