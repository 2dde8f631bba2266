import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { dataLine, search } from '../support/engine';

function noise(variables, rows, draw) {
  const random = new Random(variables);
  const lines = range(rows).map(() => range(variables).map(() => draw(random)));
  return dataLine([range(variables).map((index) => `V${index}`), ...lines].join('\n'));
}

const number = (random) => random.below(10_000) / 100;
const coin = (random) => ['no', 'yes'][random.below(2)];

async function run(text, settings = {}) {
  const { graph, report } = await search(text, { algorithm: 'ges', ...settings });
  return { edges: graph.edges.length, message: report.notices.find(({ code }) => code === 'low-penalty')?.message };
}

describe('GES on unrelated columns', () => {
  it.each([
    ['numbers', number, 'penalty = '],
    ['categories', coin, 'score = bic with penalty = '],
  ])('of %s foretells its false edges, and names a penalty that is high enough', async (_, draw, remedy) => {
    const text = noise(80, 500, draw);
    const { edges, message } = await run(text);
    expect(message).toContain(`\`search boss\`, or ${remedy}`);
    const [foretold, penalty] = [/about (\d+)/, /penalty = (\d+(?:\.\d)?)/].map((form) =>
      Number(form.exec(message)[1]),
    );
    expect(foretold).toBeGreaterThan(edges / 2);
    const mended = await run(text, { score: 'bic', penalty });
    expect(mended.edges).toBeLessThan(3);
    expect(mended.message).toBeUndefined();
  });

  it('says nothing of a small table', async () => {
    expect((await run(noise(8, 500, number))).message).toBeUndefined();
  });
});

describe('BOSS on unrelated categories', () => {
  const text = noise(40, 500, coin);

  it('charges for each parent, unless the penalty is 1 or less', async () => {
    const found = [];
    for (const penalty of [undefined, 1, 0.5]) found.push(await run(text, { algorithm: 'boss', restarts: 0, penalty }));
    const [priced, plain, low] = found.map(({ edges }) => edges);
    expect(priced).toBeLessThan(2);
    expect(plain).toBeGreaterThan(4);
    expect(low).toBe(plain);
  });

  it('charges in resamples too', async () => {
    const { report } = await search(text, { algorithm: 'boss', restarts: 0, bootstrap: 2, penalty: 20 });
    expect(report.stability.pairs).toEqual([]);
  });
});
