// Figures and `--on`, from the command, the editor's job and the API.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { Control } from '../../src/base/control';
import { figureOf } from '../../src/picture/figure';
import { diagramOf } from '../../src/picture/model-diagram';
import { svgOf } from '../../src/picture/svg';
import { jobHandlers } from '../../src/session/jobs';
import { CLI, causal, DIST, file, folder, run, session, sourceOf } from '../support/engine';
import { readPdf, readPng } from '../support/figures';

const table = file('drawn.csv', readFileSync(resolve('examples/cohort.csv')));
const attached = file('drawn.dagitty', 'dag { rain -> mud }');
const TEXT = `data "drawn.csv"
attach other "drawn.dagitty"
smoking -> cancer
exposure smoking
search pc (bootstrap = 4)
search pc (name = shallow, depth = 0)
`;
const model = file('drawn.causal', TEXT);
const written = async (...words) => (await causal('convert', ...words)).stdout;
const arrowsIn = (text) => text.match(/^\w+ -[->] \w+/gm);

describe('causal convert --on', () => {
  it("pipes a PDF of the result, with the model's roles and the bootstrap's labels", async () => {
    const words = [CLI, 'convert', model, '-', '--to', 'pdf', '--on', 'result'];
    const { texts } = readPdf((await run(process.execPath, words, { encoding: 'buffer' })).stdout);
    expect(texts).toEqual(expect.arrayContaining(['tar', '100%', 'exposure', expect.stringMatching(/^resamples/)]));
  });

  it('draws the result of a bare table, which is refused without it', async () => {
    const refused = await causal('convert', table, 'bare.png');
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('--on result') });
    expect(existsSync(join(folder, 'bare.png'))).toBe(false);
    await causal('convert', table, 'bare.png', '--on', 'result');
    expect(readPng(readFileSync(join(folder, 'bare.png'))).dpi).toBe(300);
  });

  it('writes the graph of a search, or an attached one', async () => {
    const found = arrowsIn((await causal('search', table)).stdout);
    expect(arrowsIn(await written(table, '-', '--to', 'causal', '--on', 'result'))).toEqual(found);
    const shallow = arrowsIn(await written(model, '-', '--to', 'causal', '--on', 'shallow'));
    expect(shallow.length).toBeGreaterThan(found.length);
    expect(await written(model, '-', '--to', 'dot', '--on', 'other')).toMatch(/rain"? -> "?mud/);
  });

  it('takes .csv as a list of edges, and not as the table', async () => {
    await causal('convert', table, 'found.csv', '--on', 'result');
    expect(readFileSync(join(folder, 'found.csv'), 'utf8')).toMatch(/^smoking,.*tar/m);
  });

  it.each([
    [['x.svg', '--on', 'shalow'], /neither an attached graph nor a search.*shallow/],
    [['x.cas', '--on', 'result'], /holds data/],
    [[model, '--on', 'result'], /the model itself/],
    [[attached, '--on', 'result'], /an attached graph itself/],
  ])('refuses %j', async (words, message) => {
    expect(await causal('convert', model, ...words)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('the figure job', async () => {
  const jobs = jobHandlers(session);
  const figureFrom = (text) => figureOf(diagramOf(sourceOf(text).model));
  const figure = await figureFrom('P -> 年');
  const write = (job) => jobs.figure({ figure, file: { path: model, text: TEXT }, ...job }, new Control());

  it('writes the figure that it is given, and not the file', async () => {
    const path = join(folder, 'view.svg');
    expect(await write({ path })).toEqual([]);
    expect(readFileSync(path, 'utf8')).toBe(`${svgOf(figure)}\n`);
  });

  it('goes by the target before the name, and gives back what is lost', async () => {
    const path = join(folder, 'view.txt');
    expect(await write({ path, target: 'pdf' })).toEqual([expect.stringContaining('lacks 年')]);
    expect(readPdf(readFileSync(path)).texts).toContain('P');
    const coloured = await figureFrom('P -> Q\nset Mine: P (color = "reddish")');
    expect(await write({ path, target: 'svg', figure: coloured })).toEqual([expect.stringContaining('reddish')]);
  });

  it('overwrites no input, and writes no other format', async () => {
    for (const path of [model, table, attached]) await expect(write({ path, target: 'svg' })).rejects.toThrow('itself');
    await expect(write({ path: join(folder, 'view.dot') })).rejects.toThrow('.svg, .png, .pdf or .tikz');
  });

  it('lists its targets', async () => {
    const targets = (await jobs.targets({}, new Control())).filter(({ isFigure }) => isFigure);
    expect(targets.map(({ name }) => name)).toEqual(['svg', 'png', 'pdf', 'tikz']);
  });
});

describe("the API's convert", async () => {
  const { close, convert, readModel, search } = await import(pathToFileURL(join(DIST, 'api.mjs')).href);
  afterAll(close);

  it('means the latest search by result', async () => {
    const opened = await readModel(table);
    await search(opened, { columns: ['smoking', 'tar'] });
    const path = join(folder, 'latest.pdf');
    expect(await convert(opened, path, { on: 'result' })).toEqual({ notices: [] });
    expect(readPdf(readFileSync(path)).texts).toEqual(['smoking', 'tar', 'direction not decided by the data']);
  });

  it('refuses a format that it does not know', async () => {
    const converting = convert(await readModel(model), join(folder, 'x.svg'), { to: 'jpeg' });
    await expect(converting).rejects.toMatchObject({
      code: 'bad-option',
      message: expect.stringContaining('png, pdf'),
    });
  });
});
