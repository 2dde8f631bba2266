// The Effect tab's job, its figures and the report's methods.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { Cancelled, Control } from '../../src/base/control';
import { svgOf } from '../../src/picture/svg';
import { agreementOf } from '../../src/questions/effect-view/agreement';
import { effectFigure, mainRow } from '../../src/questions/effect-view/figures';
import { reportFor } from '../../src/session/conversion';
import { Files } from '../../src/session/files';
import { jobHandlers } from '../../src/session/jobs';
import { Session } from '../../src/session/session';
import { ask, causal, DIST, dataLine, file, folder, session, sourceOf } from '../support/engine';
import { readPdf } from '../support/figures';

afterAll(() => session.close());

const [head, ...lines] = readFileSync(resolve('examples/drug.csv'), 'utf8').trim().split('\n');
const DATA = dataLine([head, ...lines].join('\n'));
const ROLES = 'exposure drug\noutcome death\n';
const GRAPH = `${ROLES}{age, diabetes} -> {severity, death}\n{diabetes, policy, severity} -> drug\n{drug, severity} -> death\n{death, drug} -> readmitted\n`;
const HIDDEN = `${ROLES}latent U\nU -> {drug, death}\npolicy -> drug -> death\n`;

const viewOf = (text, depth?, control = new Control(), line?) =>
  jobHandlers(session).effect({ file: { path: join(folder, 'model.causal'), text }, depth, line }, control);
const sectionsOf = ({ forest }) => forest.parts.flatMap(({ sections }) => sections);

describe('the comparison', () => {
  it("gives each row a line whose answer it is, and leads with the file's first line or the chosen one", async () => {
    const second = 'ask effect (method = iv)';
    const text = `${DATA}${GRAPH}ask effect (method = aipw, level = 0.9, terms = {"age^2", "severity^2"})\n${second}\n`;
    expect(mainRow(await viewOf(text, 'main', new Control(), second)).method).toBe('iv');
    const view = await viewOf(text);
    expect(mainRow(view).report).toMatchObject({ method: 'aipw', terms: ['age^2', 'severity^2'] });
    const valid = view.rows.filter(({ kind }) => kind !== 'biased');
    expect(valid.map(({ method }) => method).join()).toBe(`${'regression,standardize,ipw,aipw,'.repeat(2)}iv`);
    for (const { line, effect } of valid) {
      const answer = await ask(text, line.replace(/^ask /, ''));
      expect(answer).toMatchObject({ effects: [effect], level: 0.9 });
    }
  });

  it('marks the plain difference of means as biased, and leaves it out of the verdict', async () => {
    const [drug, death] = ['drug', 'death'].map((name) => head.split(',').indexOf(name));
    const meanOf = (arm) => {
      const rows = lines.map((line) => line.split(',').map(Number)).filter((cells) => cells[drug] === arm);
      return rows.reduce((sum, cells) => sum + cells[death], 0) / rows.length;
    };
    const view = await viewOf(DATA + GRAPH);
    const biased = view.rows.filter(({ kind }) => kind === 'biased');
    expect(biased).toMatchObject([
      { line: undefined, effect: { estimate: expect.closeTo(meanOf(1) - meanOf(0), 10) } },
    ]);
    expect(view.forest.parts).toHaveLength(1);
    expect(view.agreement.text).toContain('the 8 estimates without an instrument');
    const unconfounded = await viewOf(`${DATA}${ROLES}drug -> death\n`);
    expect(unconfounded.rows.map(({ kind }) => kind)).not.toContain('biased');
  });

  it('gives another scale its own axis, and tells of each refusal once', async () => {
    const view = await viewOf(`${DATA}${GRAPH}adjusted readmitted\nask effect (method = ipw, scale = ratio)\n`);
    expect(view.forest.parts.map(({ quantity, isRatio }) => [quantity.split(' ')[0], isRatio])).toEqual([
      ['Ratio', true],
      ['Difference', false],
    ]);
    const refused = sectionsOf(view).flatMap(({ heading, rows }) =>
      rows.flatMap(({ refusal }) => (refusal ? `${heading}: ${refusal}` : [])),
    );
    expect(refused).toEqual([expect.stringMatching(/the file's set: .*readmitted/)]);
    const measured = await viewOf(`${DATA}{age, diabetes} -> death
diabetes -> severity -> death
ask effect severity -> death
`);
    expect(sectionsOf(measured).at(-1)).toMatchObject({
      heading: 'Not estimated with any set',
      rows: [{ label: 'standardisation' }, { label: 'weighting, doubly robust' }],
    });
  });

  it('keeps a slope off the axis of a contrast that is ten units wide', async () => {
    const rows = Array.from({ length: 40 }, (_, row) => [10 * (row % 2), row % 5, (row % 2) + ((row * 7) % 11)].join());
    const view = await viewOf(`${dataLine(['x,z,y', ...rows].join('\n'))}z -> {x, y}\nx -> y\nask effect x -> y\n`);
    expect(view.forest.parts.map(({ quantity }) => quantity)).toEqual([
      'Difference in mean y for one unit more of x',
      'Difference in mean y for x = 10 against 0',
    ]);
  });

  it('turns to an instrument where no set adjusts, unless the file names its method', async () => {
    expect(mainRow(await viewOf(DATA + HIDDEN)).method).toBe('iv');
    const named = await viewOf(`${DATA}${HIDDEN}ask effect (method = ipw)\n`);
    expect(mainRow(named)).toBeUndefined();
    expect(named.refusal).toMatch(/method = iv/);
  });

  it('takes the stronger of two instruments, and marks the weak one', async () => {
    const coins = dataLine([`${head},coin`, ...lines.map((line, row) => `${line},${row % 2}`)].join('\n'));
    const view = await viewOf(`${coins}${HIDDEN}coin -> drug\n`);
    expect(mainRow(view).effect.instruments).toEqual(['policy']);
    expect(sectionsOf(view).filter(({ heading }) => heading.endsWith('(weak instrument)'))).toMatchObject([
      { heading: expect.stringContaining('coin') },
    ]);
  });

  it('says when an instrument disagrees with estimates that agree', () => {
    const close = { effect: { estimate: 1, interval: [0.5, 1.5] } };
    const apart = { effect: { estimate: 3, interval: [2, 4], instruments: ['z'] } };
    expect(agreementOf([close, close, apart])).toEqual({
      matters: 'somewhat',
      text: expect.stringContaining('misses theirs'),
    });
  });

  it.each([
    ['little', [1, 0.5, 1.5], [1.2, 0.7, 1.7]],
    ['somewhat', [1, 0.5, 1.5], [1.8, 1.3, 2.3]],
    ['somewhat', [1, 0.1, 1.9], [0.8, -0.1, 1.7]],
    ['much', [1, 0.5, 1.5], [2.1, 1.6, 2.6]],
  ])('finds that the choice matters %s', (matters, ...figures) => {
    const rows = figures.map(([estimate, ...interval]) => ({ effect: { estimate, interval } }));
    expect(agreementOf(rows).matters).toBe(matters);
  });
});

describe('the job', () => {
  it('identifies without data, and with data that cannot be read', async () => {
    const formula = { text: `P(death | do(drug)) = ${(await ask(GRAPH, 'identify')).formula}` };
    expect(await viewOf(GRAPH)).toMatchObject({ rows: [], identified: { formula } });
    expect(await viewOf(`data "gone.csv"\n${GRAPH}`)).toMatchObject({
      refusal: expect.stringContaining('gone.csv'),
      identified: { formula },
    });
  });

  it('marks the hedge with the hidden causes that join it, and no others', async () => {
    const { hedge } = (await viewOf(`${HIDDEN}latent V, W\nV -> death\nW -> {policy, age}\n`)).identified;
    expect(hedge.lighting.nodes.toSorted()).toEqual(['U', 'death', 'drug']);
    expect(hedge.lighting.edges.map((edge) => edge.join(' ')).sort()).toEqual([
      'U -> death',
      'U -> drug',
      'drug -> death',
    ]);
    expect(hedge.figure.legend.map(({ text }) => text)).toEqual(
      expect.arrayContaining(['the hedge', "the hedge's inner part"]),
    );
  });

  it('reads no table outside the workspace in Restricted Mode', async () => {
    const inside = file('workspace/model.causal', '');
    const restricted = new Session(session.machine, new Files([dirname(inside)]));
    const view = await jobHandlers(restricted).effect({ file: { path: inside, text: DATA + GRAPH } }, new Control());
    expect(view).toMatchObject({ rows: [], refusal: expect.stringMatching(/workspace|Restricted/) });
    expect(view.identified.formula).toBeDefined();
  });

  it('waits to be asked on a large table', async () => {
    const rows = Array.from({ length: 50_001 }, (_, row) => `${row % 2},${row % 7}`);
    const text = `${dataLine(['drug,death', ...rows].join('\n'))}${ROLES}drug -> death\n`;
    expect(await viewOf(text)).toMatchObject({ depth: 'none', rows: [] });
    expect((await viewOf(text, 'main')).rows).toMatchObject([{ kind: 'main', report: { rows: 50_001 } }]);
  });

  it('tells of its progress, and stops when it is cancelled', async () => {
    const abort = new AbortController();
    const control = new Control(abort.signal, ({ message }) => message.startsWith('Estimate 3 of') && abort.abort());
    await expect(viewOf(DATA + GRAPH, 'all', control)).rejects.toBeInstanceOf(Cancelled);
  });
});

describe('causal convert --figure', () => {
  const model = file('effect.causal', DATA + GRAPH);

  it('writes what the tab shows', async () => {
    const { stdout } = await causal('convert', model, '-', '--to', 'svg', '--figure', 'forest');
    expect(stdout.trim()).toBe(svgOf(effectFigure('forest', await viewOf(DATA + GRAPH))));
    const api = await import(pathToFileURL(join(DIST, 'api.mjs')).href);
    await api.convert(await api.readModel(model), join(folder, 'balance.pdf'), { figure: 'balance' });
    await api.close();
    expect(readPdf(readFileSync(join(folder, 'balance.pdf'))).texts).toEqual(
      expect.arrayContaining(['severity', 'after weighting']),
    );
  });

  it.each([
    ['hedge.svg', 'hedge', /no hedge figure.*The graph identifies/],
    ['forest.dot', 'forest', /dot cannot hold a figure/],
  ])('refuses %s, and says why', async (out, figure, why) =>
    expect(await causal('convert', model, out, '--figure', figure)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(why),
    }),
  );
});

describe("the report's methods", () => {
  const methodsOf = (text) =>
    reportFor(session, sourceOf(text), join(folder, 'report.md'), file('.md', '{{methods}}'), new Control());

  it.each([
    [GRAPH, 'regression', /adjusting for age, diabetes and severity.*least squares.*classical.*robustness value/],
    [GRAPH, 'standardize', /logistic regression of death on drug, age, diabetes and severity.*E-value/],
    [GRAPH, 'ipw', /logistic regression of drug on age, diabetes and severity.*Propensities ran.*before weighting/],
    [GRAPH, 'aipw', /doubly robust.*sandwich/],
    [HIDDEN, 'iv', /policy as an instrument.*first-stage F.*HC1/],
    [`${ROLES}drug -> readmitted -> death\ndrug <-> death\n`, 'front-door', /passes through readmitted.*frequencies/],
    [`${ROLES}diabetes -> {drug, death}\ndrug -> death\n`, 'formula', /as sum.*diabetes.*frequencies/],
  ])('describes method %#, and lists just what it cites', async (graph, method, words) => {
    const question = `effect (method = ${method})`;
    const [paragraph, references] = (await methodsOf(`${DATA}${graph}ask ${question}\n`)).split('### References');
    expect(paragraph).toMatch(words);
    expect(paragraph).toContain((await ask(DATA + graph, question)).sentence);
    const works = (text, pattern) =>
      [...new Set([...text.matchAll(pattern)].map(([, name, year]) => `${name} ${year}`))].sort();
    expect(works(references, /^(\p{L}+) .*?\((\d{4})\)/gmu)).toEqual(
      works(paragraph, /\((\p{Lu}\p{L}+)[^()]* (\d{4})\)/gu),
    );
  });

  it('counts the rows that were left out', async () => {
    const gappy = dataLine(
      [head, ...lines.slice(0, 200).map((line, row) => (row < 7 ? line.replace(/^[^,]*/, '') : line))].join('\n'),
    );
    expect(await methodsOf(gappy + GRAPH)).toContain('Of 200 rows, we left out 7 that lacked a value and analysed 193');
  });

  it('gives the identification alone without data, and nothing without an effect', async () => {
    expect(await methodsOf(HIDDEN)).toMatch(/does not identify.*hedge/);
    expect(await methodsOf(DATA + HIDDEN)).toContain('policy as an instrument');
    expect(await methodsOf('A -> B\n')).toBe('');
  });
});
