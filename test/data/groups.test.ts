import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { eigenvalues } from '../../src/numeric/eigen';
import { Matrix } from '../../src/numeric/matrix';
import { Random } from '../../src/numeric/random';
import { resultText } from '../../src/questions/results/result-text';
import { ask, causal, dataLine, file, folder, search } from '../support/engine';
import { keysOf } from '../support/graphs';
import { mean, simulatedData } from '../support/simulations';
import { csv } from '../support/tables';

const SURVEY = readFileSync('examples/survey.causal', 'utf8');
const survey = await simulatedData(`${SURVEY}\nage ~ Normal(0, 1)\nscore = age + Normal(0, 1)`, { rows: 3000 });
const brief = ({ blocks }) => blocks.map(({ name, columns, rank }) => `${name}: ${columns.join(' ')} (${rank})`);

describe('blocks', () => {
  it.each([
    ['block A: a2, a1, a1\nblock a1, a2\nblock b*', '(singles = exclude)', ['A: a1 a2 (1)', 'L1: b1 b2 b3 b4 (1)']],
    [
      'block a1, b1\nblock a1, a2, a3, a4\nblock c1, c2 (rank = 2)',
      '(singles = exclude, disjoint = true)',
      ['L1: a1 a2 a3 a4 (1)', 'b1: b1 (1)', 'L2: c1 c2 (2)'],
    ],
    [
      'block a1, a2, b1, b2\nblock a3, a4, b3, b4\nblock c*',
      '(singles = noise, alpha = 0.001)',
      ['L1: a1 a2 b1 b2 (2)', 'L2: a3 a4 b3 b4 (2)', 'L3: c1 c2 c3 c4 (1)', 'Noise: age score (0)'],
    ],
    [
      `attach truth ${JSON.stringify(file('.causal', SURVEY))}\nblock a1, a2\nblock a3, a4\nblock b1, c1`,
      '(singles = exclude, known = truth)',
      ['Stress: a1 a2 (1)', 'Stress-2: a3 a4 (1)', 'Mixed1: b1 c1 (1)'],
    ],
  ])('%s %s', async (lines, options, wanted) =>
    expect(brief(await ask(survey + lines, `blocks ${options}`))).toEqual(wanted),
  );

  it('recovers a chain of three factors beside observed variables', async () => {
    const { report } = await search(`${survey}block S: a1, a2, a3, a4\nblock L: b*\nblock M: c*\nrequire S -> L`, {
      alpha: 0.001,
    });
    expect(keysOf(report.graph.edges)).toEqual(
      keysOf([
        ['S', '->', 'L'],
        ['L', '->', 'M'],
        ['age', '--', 'score'],
      ]),
    );
    expect(resultText(report)).toMatch(/^block L: b1, b2, b3, b4 \(rank = 1\)$[\s\S]*^latent L, M, S$/m);
  });

  it('keeps an observed variable from hiding a dependence', async () => {
    const { report } = await search(`${survey}block S: a1, a2, a3, a4\nblock L: b*\nblock age`, {
      alpha: 0.001,
      singles: 'exclude',
      depth: 1,
    });
    expect(report.graph.edges).toEqual([['L', '--', 'S']]);
  });

  it('refuses to search overlapping blocks', () =>
    expect(search(`${survey}block a1, b1\nblock b1, b2`)).rejects.toThrow('b1 is in two blocks'));

  it('finds eigenvalues', () => {
    expect(eigenvalues(Matrix.symmetric(3, (a, b) => [2, -1, 0][Math.abs(a - b)]))).toEqual(
      [2 + Math.SQRT2, 2, 2 - Math.SQRT2].map((value) => expect.closeTo(value, 12)),
    );
  });
});

describe('k-means', () => {
  const random = new Random(1);
  const rows = range(90).map((row) => [
    (10 * (row % 3) + random.normal()).toFixed(3),
    (1000 * random.normal()).toFixed(1),
    (row % 3) * 5 + Number(random.normal().toFixed(3)),
  ]);
  const data = dataLine(csv([['x', 'loud', 'y'], ...rows]));
  const planted = range(3).map((group) => range(30).map((index) => 3 * index + group + 1));

  it.each(['plus-plus', 'points', 'clusters'])('finds planted clusters from the start %s', async (start) => {
    const { clusters, centers } = await ask(data, `cluster 3 (start = ${start}, columns = {x, y})`);
    expect(clusters).toEqual(planted);
    expect(centers[1][0]).toBeCloseTo(mean(planted[1].map((row) => Number(rows[row - 1][0]))), 10);
  });

  it('scales on request, and keeps to the iteration limit', async () => {
    const apart = async (options) =>
      (await ask(data, `cluster 2 ${options}`)).centers.reduce((a, b) => Math.abs(a[0] - b[0]));
    expect([(await apart('')) < 5, (await apart('(scale = true)')) > 10]).toEqual([true, true]);
    expect(await ask(data, 'cluster 9 (iterations = 1)')).toMatchObject({ iterations: 1, converged: false });
  });

  it('gives k clusters even of equal points, and refuses more than there are', async () => {
    const equal = dataLine('x,y\n1.5,2.5\n1.5,2.5\n1.5,2.5\n,1\n3.5,1\n');
    expect((await ask(equal, 'cluster 4')).clusters).toEqual([[1], [2], [3], [5]]);
    await expect(ask(equal, 'cluster 5')).rejects.toThrow('4 complete rows');
  });

  it('clusters variables whatever the sign, from rows or a matrix', async () => {
    await causal('convert', file('.causal', survey), 'survey.cov.txt');
    for (const source of [survey, 'data "survey.cov.txt"']) {
      const { clusters } = await ask(source, 'cluster 2 (over = variables)');
      expect(clusters.map((members) => members.length).sort()).toEqual([12, 2]);
    }
  });

  it('saves clusters as a column', async () => {
    await causal('cluster', file('.causal', data), '3', 'labelled.csv', '--columns', 'x,y');
    expect(
      readFileSync(join(folder, 'labelled.csv'), 'utf8')
        .split('\n')
        .slice(0, 4)
        .map((line) => line.split(',')[3]),
    ).toEqual(['cluster', '1', '2', '3']);
  });
});
