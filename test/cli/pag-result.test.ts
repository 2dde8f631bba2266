// The example with a hidden cause, and what becomes of a result that is a PAG.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { adjacency } from '../../src/formats/csv/adjacency';
import { writeFormat } from '../../src/formats/losses';
import { spellEdge } from '../../src/graph/mixed-graph';
import { drawnOf } from '../../src/model/drawn';
import { resultText } from '../../src/questions/results/result-text';
import { describeValidity } from '../../src/search/describe';
import { ask, causal, file, search, sourceOf } from '../support/engine';
import { keysOf } from '../support/graphs';

const TABLE = resolve('examples/vitamins.csv');
const study = readFileSync('examples/vitamins.causal', 'utf8').replace('"vitamins.csv"', JSON.stringify(TABLE));

it('makes vitamins.csv from its equations', async () => {
  const { stdout } = await causal('simulate', resolve('examples/vitamins-truth.causal'), '--rows=2000', '--seed=1');
  expect(stdout).toBe(readFileSync(TABLE, 'utf8'));
});

it('fools PC with the example, and not FCI', async () => {
  const edgesBy = async (name) => (await search(study, { name })).graph.edges.map(spellEdge);
  expect(await edgesBy('pc')).toContain('vitamins -> pressure');
  expect(await edgesBy('fci')).toEqual(expect.arrayContaining(['pressure <-> vitamins', 'exercise -> pressure']));
});

it.each([
  ['A -> C\nB -> C\nC -> D', ''],
  ['A -> B', 'tier 1: A\ntier 2: B'],
  ['A -> B', 'require A -> B'],
])('writes the result of %j with %j so that it reads back as it is', async (truth, rules) => {
  const { report } = await search(`${truth}\n${rules}\nsearch fci (test = oracle)`);
  const text = resultText(report);
  expect(/^graph .*/m.exec(text)?.[0]).toBe('graph pag');
  expect(await causal('check', file('.causal', text + rules))).toMatchObject({ status: 0, stdout: '' });
  const { model } = sourceOf(text);
  expect(keysOf(drawnOf(model).graph.edges)).toEqual(keysOf(report.graph.edges));
  expect(writeFormat(adjacency, model).text).toMatch(/^amat\.pag/);
});

it('gives a key to just the marks that occur', async () => {
  const { report } = await search('A -> C\nB -> C\nC -> D\nsearch fci (test = oracle)');
  expect(resultText(report).match(/(?<=^# A )\S+(?= B )/gm)).toEqual(['->', 'o->']);
});

it.each(['count', 'repair', 'sample'])('makes no DAGs of a PAG by %s', async (question) => {
  await expect(ask(study, `${question} (on = fci)`)).rejects.toThrow(/The result is a PAG/);
});

it('advises no repair of marks that do not fit', () => {
  expect(describeValidity({ kind: 'neither' }, 'complete', 'pag')).not.toMatch(/repair|DAG/);
});

it('explains the marks in the report of a PAG, and not of a DAG', async () => {
  const reportOf = async (text) => (await causal('report', file('.causal', text), '-')).stdout;
  expect(await reportOf('A o-o B')).toMatch(/What the edges mean.*B causes A/s);
  expect(await reportOf('A -> B')).not.toMatch(/What the edges mean/);
});
