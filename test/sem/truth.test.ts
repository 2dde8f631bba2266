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
    expect(pairsOf(truthOf(sourceOf(text).model, graph.names).edges)).toEqual(pairsOf(graph.edges));
  });
});
