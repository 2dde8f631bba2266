// The built API, as a program imports it.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { DATA_OPTIONS } from '../../src/model/statement-options';
import { Random } from '../../src/numeric/random';
import { QUESTIONS } from '../../src/questions/questions';
import { causal, DIST, file, folder } from '../support/engine';
import { csv, ENDLESS } from '../support/tables';

const api = await import(pathToFileURL(join(DIST, 'api.mjs')).href);
const { append, ask, CausalError, close, parseModel, readModel, search, simulate } = api;
afterAll(close);

const COHORT = resolve('examples/cohort.causal');
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const neighborsOf = ({ edges }, node) => edges.flatMap(([a, , b]) => (a === node ? b : b === node ? a : [])).sort();
const printed = async (...words) => JSON.parse((await causal(...words, '--json')).stdout);

/** y rises by 5 at the middle one of three groups, so a line through the groups' codes is flat. */
const random = new Random(4);
const groupRows = [
  ['g', 'y', 'z'],
  ...range(600).map((row) => [(row % 3) * 1.5, (row % 3 === 1 ? 5 : 0) + random.normal(), random.normal()]),
];
const groups = file('groups.csv', csv(groupRows));

it('lists the devices as the command does', async () => {
  const { text, ...found } = await api.devices({ threads: 3 });
  expect(found).toEqual(await printed('devices', '--threads', '3'));
  expect(text).toMatch(/^CPU: WebAssembly SIMD on 3 threads\.\nDawn: /);
  await expect(api.devices({ threads: 0 })).rejects.toMatchObject({ code: 'bad-option' });
});

describe('the declarations', () => {
  const declared = readFileSync('src/api/causal.d.ts', 'utf8');

  it('name each export', () => {
    const names = [...declared.matchAll(/^export (?:function|const|class) (\w+)/gm)].map(([, name]) => name);
    expect(Object.keys(api).sort()).toEqual(names.sort());
  });

  it('name each key of an estimated effect', async () => {
    const keysOf = (name) =>
      [...new RegExp(`interface ${name} .*?\\n\\}`, 's').exec(declared)[0].matchAll(/^ {2}(\w+)\??:/gm)].map(
        ([, key]) => key,
      );
    const model = await readModel(resolve('examples/drug.causal'));
    for (const method of ['regression', 'aipw', 'iv']) {
      const answer = await ask(model, `effect (method = ${method})`);
      expect([...keysOf('EffectAnswer'), ...keysOf('Answer')]).toEqual(expect.arrayContaining(Object.keys(answer)));
      expect(keysOf('Effect')).toEqual(expect.arrayContaining(Object.keys(answer.effects[0])));
    }
  });

  it("name each key of a search's result", async () => {
    const [body] = /interface SearchResult \{.*?\n\}/s.exec(declared);
    const keys = [...body.matchAll(/^ {2}(\w+)\??:/gm)].map(([, key]) => key);
    const model = await readModel(COHORT);
    for (const options of [{ bootstrap: 2 }, { simulate: 50 }, { algorithm: 'ges' }])
      expect(keys).toEqual(expect.arrayContaining(Object.keys(await search(model, options))));
  });

  it('name each data option', () => {
    const [body] = /interface DataOptions \{.*?\n\}/s.exec(declared);
    expect([...body.matchAll(/^ {2}(\w+)\?:/gm)].map(([, key]) => key)).toEqual(Object.keys(DATA_OPTIONS));
  });
});

describe('data options', () => {
  it('give the graph that the flags give, for one call', async () => {
    const path = file('.csv', csv(groupRows, '|').replaceAll('.', ','));
    const model = await readModel(path);
    const { graph } = await search(model, { separator: 'pipe', decimal: 'comma', ignore: ['z'], discrete: 'g' });
    const flags = ['--separator', 'pipe', '--decimal', 'comma', '--ignore', 'z', '--discrete', 'g'];
    expect(graph).toEqual({ nodes: ['g', 'y'], edges: [['g', '--', 'y']] });
    expect(graph).toEqual((await printed('search', path, ...flags)).graph);
    expect((await search(model)).graph.nodes).toEqual(['g', 'y', 'z']);
  });

  it('reach effect', async () => {
    const model = await parseModel('data "groups.csv"\ng -> y', join(folder, 'model.causal'));
    const mean = (group) => groupRows.reduce((sum, [g, y]) => (g === group ? sum + y / 200 : sum), 0);
    const question = 'effect g -> y (from = 0, to = 1.5)';
    const [levels] = (await ask(model, question, { discrete: ['g'] })).effects;
    const [line] = (await ask(model, question)).effects;
    expect(levels.estimate).toBeCloseTo(mean(1.5) - mean(0), 9);
    expect(line.estimate).toBeCloseTo((mean(3) - mean(0)) / 2, 9);
  });

  it("outrank the data line's type for a column, and an empty list clears the line's", async () => {
    const model = await parseModel('data "groups.csv" (discrete = g, ignore = z)', join(folder, 'model.causal'));
    expect((await search(model)).test).toBe('regression');
    const { test, graph } = await search(model, { continuous: 'g', ignore: '' });
    expect([test, graph.nodes]).toEqual(['fisher-z', ['g', 'y', 'z']]);
    expect((await search(model, { continuous: 'g', discrete: 'g' })).warnings.join()).toContain('both');
  });

  it("are all that ask heeds of a search's options", async () => {
    const { count, notices } = await ask(await parseModel('A -> B'), 'count', { alpha: 0.01 });
    expect([count, notices]).toEqual(['2', [{ code: 'bad-option', message: expect.stringContaining('alpha') }]]);
  });

  it('are said to be ignored where no data is read', async () => {
    const { notices } = await ask(await parseModel('A -> B'), 'count', { ignore: 'A' });
    expect(notices).toEqual([{ code: 'bad-option', message: expect.stringContaining('ignore is ignored') }]);
  });

  it.each([
    [{ discret: 'g' }, 'bad-option', 'Did you mean discrete?'],
    [{ discrete: ['G'] }, 'unknown-column', 'names G'],
    [{ discrete: [{}] }, 'bad-option', 'an array of strings'],
    [{ alpha: 2 }, 'bad-option', 'between 0 and 1'],
    [{ alpha: null }, 'bad-option', 'between 0 and 1'],
  ])('are refused as %j', async (options, code, words) => {
    const refusal = await search(await readModel(groups), options).catch((error) => error);
    expect(refusal).toBeInstanceOf(CausalError);
    expect(refusal).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});

describe('why', () => {
  const reasons = async (model, on = '') => (await ask(model, `why smoking, cough ${on}`)).reasons;
  const SHALLOW = { depth: 0 };

  it('explains the saved search at first, and then the one just run', async () => {
    const model = await readModel(COHORT);
    const saved = await reasons(model);
    expect(saved.join()).toMatch(/given/);
    const { graph } = await search(model, SHALLOW);
    const twin = await parseModel(readFileSync(COHORT, 'utf8').replace('alpha = 0.01', '$&, depth = 0'), COHORT);
    expect(await reasons(model)).toEqual(await reasons(twin));
    expect(await reasons(model)).not.toEqual(saved);
    expect((await ask(model, 'neighbors cough (on = result)')).nodes).toEqual(neighborsOf(graph, 'cough'));
    expect(await reasons(await readModel(COHORT))).toEqual(saved);
  });

  it('still does after other searches, and after close', async () => {
    const model = await readModel(COHORT);
    await search(model, { ...SHALLOW, ignore: 'tar' });
    const first = await reasons(model);
    await search(await readModel(COHORT));
    expect(await reasons(model)).toEqual(first);
    await close();
    expect(await reasons(model)).toEqual(first);
  });

  it('leaves a named search its own', async () => {
    const model = await parseModel('data "cohort.csv"\nsearch pc (name = "deep")', COHORT);
    const deep = await reasons(model, '(on = deep)');
    await search(model, SHALLOW);
    expect(await reasons(model, '(on = deep)')).toEqual(deep);
    expect(await reasons(model)).not.toEqual(deep);
  });

  it('says so if it is asked with other data options than the search had', async () => {
    const model = await readModel(groups);
    await search(model, { ignore: 'z' });
    expect(codesOf(await ask(model, 'why g, y', { ignore: ['z'] }))).not.toContain('assumed');
    expect(codesOf(await ask(model, 'why g, y', { discrete: 'g' }))).toContain('assumed');
  });

  it('says so if the search could not be had again', async () => {
    const path = file('.csv', csv(groupRows));
    const model = await readModel(path);
    await search(model);
    await close();
    writeFileSync(path, csv(groupRows.slice(0, 300)));
    expect(codesOf(await ask(model, 'why g, y'))).toContain('data-changed');
  });
});

/** Empties every array and object that can be reached. */
function wreck(value) {
  if (ArrayBuffer.isView(value)) value.fill(0);
  else if (typeof value === 'object' && value !== null) {
    Object.values(value).forEach(wreck);
    if (Array.isArray(value)) value.length = 0;
    else for (const key of Object.keys(value)) delete value[key];
  }
}

const ASKED = {
  'examples/cohort.causal': [
    ...['model', 'smoking _||_ cough | tar', 'sepset smoking, cough', 'paths smoking, cancer', 'degrees', 'exogenous'],
    ...['parents', 'children', 'ancestors', 'descendants', 'possible-descendants'].map((name) => `${name} tar`),
    ...['neighbors tar', 'blanket tar', 'connected tar', 'subgraph tar, smoking', 'cpdag', 'moral', 'complete'],
    ...['mag', 'pag', 'identify'],
    ...['compare result', 'equals result', 'adjust', 'instruments', 'implications', 'count', 'sample 2', 'list'],
    ...['repair', 'why smoking, tar', 'triples', 'conflicts', 'test', 'effect', 'score', 'cluster 2', 'fit'],
    ...['equations', 'parameters', 'trust (resamples = 5)', 'columns'],
  ],
  'examples/laptop.causal': [
    ...['beliefs', 'P(Board = good)', 'mpe', 'sensitivity Board', 'junction', 'absorb Power', 'copy Fan', 'tabulate'],
    ...['learn (from = findings, fresh = true)', `case 1 (cases = ${JSON.stringify(file('.cas', 'Fan\nspins\n'))})`],
  ],
  'examples/orchard.causal': ['decide'],
  'examples/pump.causal': ['unroll 2'],
  [file('.causal', 'data "groups.csv" (discrete = g)\nblock B: y, z (rank = 1)')]: ['table g', 'blocks'],
};

describe('what is handed out', () => {
  it.each(Object.entries(ASKED))('from %s is what the command prints, and a copy', async (path, questions) => {
    const { stdout, stderr } = await causal('ask', resolve(path), ...questions, '--json');
    const lines = stdout.trim().split('\n');
    const model = await readModel(path);
    wreck(model.graph);
    for (const [index, text] of questions.entries()) {
      const { question, notices, error, seconds, ...json } = JSON.parse(lines[index]);
      expect(error, stderr).toBeUndefined();
      wreck(await ask(model, text));
      const answer = JSON.parse(JSON.stringify(await ask(model, text)));
      expect(answer, text).toMatchObject({ ...json, notices: expect.arrayContaining(notices ?? []) });
    }
  });

  it('is tried above for each question', () => {
    const tried = Object.values(ASKED).flatMap((questions) => questions.map((text) => text.split(/[ (]/)[0]));
    expect(QUESTIONS.filter(({ name, usage }) => !tried.includes(name) && usage.startsWith(name))).toEqual([]);
  });

  it('from a search or a simulation is a copy too', async () => {
    const model = await readModel(COHORT);
    const result = await search(model);
    const [graph, rows] = structuredClone([result.graph, await simulate(model, { rows: 3 })]);
    wreck(result);
    wreck(await simulate(model, { rows: 3 }));
    expect((await ask(model, 'neighbors cough (on = result)')).nodes).toEqual(neighborsOf(graph, 'cough'));
    expect(await simulate(model, { rows: 3 })).toEqual(rows);
  });
});

describe('notices', () => {
  it('tell of an import in each job, once', async () => {
    const model = await readModel(file('.amat', '"x" "y"\n"x" 0 0\n"y" 1 0\n'));
    const results = [await ask(model, 'count'), await simulate(model), await search(model, { test: 'oracle' })];
    for (const result of [...results, await ask(model, 'count')]) expect(codesOf(result)).toEqual(['not-converted']);
    for (const { warnings } of results.slice(1)) expect(warnings.join()).toContain('does not say its convention');
  });

  it('tell of the reading of a table, also when it is loaded already', async () => {
    const model = await readModel(file('.csv', `${csv(groupRows)}0,oops,1\n`));
    for (const result of [await search(model), await search(model), await ask(model, 'test y _||_ z')])
      expect(codesOf(result).filter((code) => code === 'stray-word')).toHaveLength(1);
  });

  it("hold an answer's own", async () => {
    const model = await readModel(file('.csv', `${csv(groupRows)}0,,1\n`));
    expect((await ask(model, 'cluster 2')).notices).toContainEqual({
      code: 'left-out',
      message: '1 row with missing values is left out.',
    });
  });
});

it('searches simulated rows of a model that has no file, and writes the result', async () => {
  const out = join(folder, 'simulated');
  const model = await parseModel('A -> C <- B', join(folder, 'unsaved.causal'));
  const { graph } = await search(model, { simulate: 2000, alpha: 0.001, out });
  expect(graph.edges.map((edge) => edge.join(' ')).sort()).toEqual(['A -> C', 'B -> C']);
  expect(existsSync(join(out, 'sepsets.csv'))).toBe(true);
});

it('simulates the rows that the command does', async () => {
  const text = 'param b = 1\nX ~ Normal(0, 1)\nZ ~ Normal(0, 1)\nY = b * X + Z';
  const { columns } = await simulate(await parseModel(text), { rows: 2, seed: 9, do: { X: 2 }, param: { b: 3 } });
  const flags = ['--rows', '2', '--seed', '9', '--do', 'X=2', '--param', 'b=3'];
  const { stdout } = await causal('simulate', file('.causal', text), ...flags);
  expect(columns.Y).toEqual(columns.Z.map((z) => 6 + z));
  const names = Object.keys(columns);
  expect(csv([names, ...range(2).map((row) => names.map((name) => columns[name][row]))])).toBe(stdout);
});

it('appends cases in the order of the calls', async () => {
  const model = await parseModel('node A: y, n\nobserve A = y');
  const path = join(folder, 'seen.csv');
  const added = await Promise.all([append(model, path, { id: 40, frequency: 0.5 }), append(model, path)]);
  expect(added).toEqual([
    { cases: 1, id: 40, notices: [] },
    { cases: 2, id: 41, notices: [] },
  ]);
  expect(readFileSync(path, 'utf8')).toBe('IDnum,NumCases,A\n40,0.5,y\n41,1,y\n');
});

it('gives diagnostics their places, and refuses a model with errors', async () => {
  const model = await parseModel('A -> B\nB -> A');
  expect(model.diagnostics).toMatchObject([1, 2].map((line) => ({ code: 'cycle', line, column: 1 })));
  await expect(ask(model, 'count')).rejects.toMatchObject({ name: 'CausalError', code: 'cycle' });
  await expect(readModel(join(folder, 'absent.causal'))).rejects.toMatchObject({ code: 'missing-file' });
  await expect(ask({ ...model }, 'count')).rejects.toThrow(TypeError);
});

it("stops a job with its signal's reason, and runs the next", async () => {
  const endless = await parseModel(`data ${JSON.stringify(file('.csv', ENDLESS.csv))} ${ENDLESS.options}`);
  await expect(search(endless, { signal: AbortSignal.timeout(200) })).rejects.toMatchObject({ name: 'TimeoutError' });
  expect((await ask(await parseModel('A -> B'), 'count')).count).toBe('2');
});
