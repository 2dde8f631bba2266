import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { ask, dataLine } from '../support/engine';
import { csv } from '../support/tables';

const random = new Random(4);
const rows = range(4000).map(() => {
  const z = random.normal();
  const x = z + random.normal();
  return [z, x, 2 * x + 3 * z + random.normal()];
});
const DATA = dataLine(csv([['Z', 'X', 'Y'], ...rows]));

it('estimates an effect behind a confounder, with an interval that holds the truth', async () => {
  const [{ interval, given }] = (await ask(`${DATA}Z -> {X, Y}\nX -> Y`, 'effect X -> Y')).effects;
  expect(given).toEqual(['Z']);
  expect(interval[0]).toBeGreaterThan(1.9);
  expect(interval[0]).toBeLessThan(2);
  expect(interval[1]).toBeGreaterThan(2);
});

it('gives each effect that a class allows', async () => {
  const { effects } = await ask(`${DATA}Z -- X -- Y -- Z`, 'effect X -> Y');
  expect(effects.map(({ estimate }) => Math.round(2 * estimate) / 2)).toEqual([0, 2, 3.5]);
});

it('marks the variables of an implication that the data contradicts', async () => {
  const { tests, marked } = await ask(`${DATA}Z -> X -> Y`, 'test');
  expect(tests).toMatchObject([{ given: ['X'], contradicted: true }]);
  expect(marked.map(({ code }) => code)).toEqual(['contradicted', 'contradicted']);
});

it('counts cells and margins, skipping missing values', async () => {
  const data = dataLine('A,B\nx,u\nx,v\ny,u\nx,u\nNA,v\ny,v\n');
  expect(await ask(data, 'table A, B (rows = "1-5")')).toMatchObject({
    total: 4,
    skipped: 1,
    margins: { A: { x: 3, y: 1 }, B: { u: 3, v: 1 } },
  });
});

it('gives the reasons for a result', async () => {
  const { reasons } = await ask(`${DATA}tier 1: Z\ntier 2: X, Y`, 'why Z, X');
  expect(reasons.join(' ')).toMatch(/tier/);
});
