// Reading, exploring and exporting pictures of real sizes, with real keys and drags.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Workbench } from '../../scripts/workbench.mjs';
import { Random } from '../../src/numeric/random';
import { causal } from '../support/engine';
import { withChromium } from '../support/needs';
import { axeViolations, useWorkbench } from '../support/workbench';

const STUDY = `exposure diet
outcome stroke
latent frailty
income -> {diet, exercise}
exercise -> weight -> stroke
diet -> pressure -> stroke
age -> {diet, stroke}
frailty -> {weight, stroke}
stroke -> admission -> rehabilitation -> recovery -> return_to_work
`;

/** Each node has up to two parents among the dozen before it. */
function sparseDag(size, nameOf) {
  const random = new Random(size);
  const earlier = (node) => Math.max(0, node - 1 - Math.floor(12 * random.uniform()));
  return Array.from({ length: size }, (_, node) => ({
    name: nameOf(node),
    parents: node === 0 ? [] : [...new Set([earlier(node), earlier(node)])].slice(0, 1 + (node % 2)).map(nameOf),
  }));
}

function networkText(nodes) {
  const tableOf = ({ name, parents }) =>
    parents.length === 0
      ? `P(${name}) = 0.5, 0.3, 0.2`
      : `P(${name} | ${parents}) { ${parents.map(() => '*')}: 0.1, 0.2, 0.7; ${parents.map(() => 'low')}: 0.8, 0.1, 0.1 }`;
  return nodes.map((node) => `node ${node.name}: low, mid, high\n${tableOf(node)}\n`).join('');
}

withChromium('the views', () => {
  let bench: Workbench;
  const large = sparseDag(1000, (node) => `gene${node}`);
  const pathOf = (name) => join(bench.folder, name);
  useWorkbench({ target: 'universal' }, async (started) => {
    bench = started;
    bench.write('typed.causal', '');
    bench.write('whole.causal', STUDY);
    bench.write(
      'large.causal',
      large.flatMap(({ name, parents }) => parents.map((cause) => `${cause} -> ${name}\n`)).join(''),
    );
    bench.write('net.causal', networkText(sparseDag(36, (node) => `Measurement${node}`)));
    bench.write(
      'effect.causal',
      'data "drug.csv"\nexposure drug\noutcome death\nseverity -> {drug, death}\ndrug -> death\n',
    );
    bench.write('bare.causal', 'data "cohort.csv"\nsearch pc (bootstrap = 20, seed = 1)\n');
    await causal('convert', pathOf('net.causal'), pathOf('foreign.bif'));
    await causal('convert', pathOf('orchard.causal'), pathOf('decisions.dne'));
    await bench.load('typed.causal');
    await bench.command('Causal: Open Graph');
    await bench.button('Add a variable').waitFor();
  });
  const saved = (name) => readFileSync(pathOf(name), 'utf8');
  const details = () => bench.panel.locator('.details').textContent();
  const legend = () => bench.panel.locator('.legend li').allTextContents();
  const names = async () => Object.keys(await bench.nodes()).sort();
  const classOf = (name) => bench.node(name).getAttribute('class');

  async function open(file, node) {
    await bench.open(file);
    await bench.page.locator('.tab', { hasText: `Graph: ${file}` }).waitFor();
    await bench.node(node).waitFor({ state: 'attached' });
  }

  async function exported(format, name, button = 'Export') {
    await bench.button(button).click();
    await bench.pick(format);
    // The dialog fills in its own proposal a moment after it opens.
    await bench.page.locator('.quick-input-list .monaco-list-row', { hasText: 'cohort.csv' }).waitFor();
    const box = bench.page.locator('.quick-input-widget input');
    await expect.poll(() => box.inputValue()).toMatch(/study\/\w+\.\w+$/);
    await bench.answerInput(pathOf(name));
    await expect.poll(() => existsSync(pathOf(name))).toBe(true);
    await bench.toast(`Wrote ${name}`).waitFor();
    await bench.command('Notifications: Clear All Notifications');
    return saved(name);
  }

  it('ends a graph that is typed key by key as the same file opened afresh', async () => {
    // The pause after each line is one in which the picture is laid out and fills the pane.
    await bench.goToEnd();
    for (const line of STUDY.split(/(?<=\n)/)) {
      await bench.keys(line);
      await bench.settled();
    }
    await bench.edge('recovery -> return_to_work').waitFor({ state: 'attached' });
    const typed = await bench.nodes();
    await open('whole.causal', 'frailty');
    expect(await bench.nodes()).toEqual(typed);
  });

  it('moves nothing for a message, and marks a cycle', async () => {
    const before = await bench.nodes();
    await bench.keysAtEnd('stroke -> ');
    await bench.panel.locator('.notice', { hasText: 'last picture' }).waitFor();
    expect(await bench.nodes()).toEqual(before);
    await bench.keys('pressure');
    await expect.poll(() => bench.edge('pressure -> stroke').getAttribute('class')).toMatch(/cycle/);
    expect(await bench.edge('diet -> pressure').getAttribute('class')).not.toMatch(/cycle/);
    expect(await legend()).toContain('part of a cycle');
    await bench.revert();
  });

  it('lists every minimal set, and writes none until it is told to', async () => {
    const sets = () => bench.panel.locator('.sets .chip').allTextContents();
    await expect.poll(sets).toEqual(['{age, exercise}', '{age, income}']);
    await bench.page.mouse.click(...(await bench.middleOf(bench.node('age'))));
    await bench.button('Set {age, income}').click();
    await expect.poll(details).toMatch(/Preview: Adjusting for \{age, income\} identifies/);
    expect(await classOf('income')).toMatch(/adjusted/);
    expect(await bench.panel.locator('.edge.biasing').count()).toBe(0);
    expect(await axeViolations(bench)).toEqual([]);
    expect(await bench.text()).not.toMatch(/adjusted/);
    await bench.button('Write into the file').click();
    await expect.poll(() => bench.text()).toMatch(/^adjusted age, income$/m);
    await expect.poll(details).not.toMatch(/Preview/);
    await bench.node('age').click({ modifiers: ['Shift'] });
    await expect.poll(() => bench.text()).toMatch(/^adjusted income$/m);
    await bench.revert();
  });

  it('lets the details be resized and closed', async () => {
    const height = async () => (await bench.panel.locator('.stage').boundingBox()).height;
    const before = await height();
    const [x, y] = await bench.middleOf(bench.button('Resize the details'));
    await bench.drag([x, y], [x, y - 48]);
    expect(await height()).toBe(before - 48);
    for (const key of ['ArrowDown', 'ArrowDown']) await bench.button('Resize the details').press(key);
    expect(await height()).toBe(before);
    await bench.button('Details').click();
    expect(await height()).toBeGreaterThan(before + 100);
    await bench.button('Details').click();
  });

  it('opens a network of 36 nodes whole and readable, and takes findings without touching its file', async () => {
    await open('foreign.bif', 'Measurement35');
    await bench.node('Measurement0').locator('.strip rect').first().waitFor();
    const before = await bench.nodes();
    expect(Object.values(before).filter(({ nameHeight, isInView }) => nameHeight >= 10 && isInView)).toHaveLength(36);
    const belief = () => bench.node('Measurement1').getAttribute('aria-label');
    const prior = await belief();
    await bench.node('Measurement0').click();
    await bench.node('Measurement0').locator('[data-state="low"]').click();
    await expect.poll(belief).toMatch(/low 80%, mid 10%/);
    expect(await axeViolations(bench)).toEqual([]);
    await bench.page.keyboard.press('Escape');
    expect(await bench.nodes()).toEqual(before);

    await bench.button('Console').click();
    await bench.panel.locator('.console .monaco-editor').click();
    await bench.keys('beliefs Measurement1\n');
    await expect.poll(() => bench.panel.locator('.log pre').textContent()).toMatch(/low\s+80%/);
    await bench.button('Console').click();
    await bench.button('Retract Measurement0').click();
    await expect.poll(belief).toBe(prior);
    await bench.panel.locator('.stage svg').press('Control+z');
    await expect.poll(belief).toMatch(/low 80%/);
    expect(await bench.page.locator('.tab.dirty', { hasText: 'foreign.bif' }).count()).toBe(0);
  });

  it("draws a decision's policy, and follows a click on a bar of a Netica file", async () => {
    await open('decisions.dne', 'Heaters');
    const notes = () => bench.node('Heaters').locator('.notes text').allTextContents();
    await expect.poll(notes).toContain('given → light');
    await bench.node('Night').locator('[data-state="mild"]').click();
    await expect.poll(notes).toEqual(['best: leave']);
  });

  it('opens 1,000 nodes on a readable part, and walks from focus to focus', async () => {
    await bench.open('large.causal');
    await bench.panel.locator('.stage[data-nodes="1000"]').waitFor({ timeout: 120_000 });
    const seen = Object.values(await bench.nodes()).filter(({ isInView }) => isInView);
    expect(seen.length).toBeGreaterThan(5);
    expect(Math.min(...seen.map(({ nameHeight }) => nameHeight))).toBeGreaterThanOrEqual(10);
    await bench.panel.locator('.overview').waitFor();

    await bench.button('Find').click();
    await bench.keys('gene777');
    await expect.poll(async () => (await bench.nodes()).gene777?.isInView).toBe(true);
    const around = (centre) => {
      const children = large.filter(({ parents }) => parents.includes(centre)).map(({ name }) => name);
      return [centre, ...large.find(({ name }) => name === centre).parents, ...children].sort();
    };
    await bench.button('Neighbourhood').click();
    await expect.poll(names).toEqual(around('gene777'));
    const [next] = large[777].parents;
    await bench.page.mouse.dblclick(...(await bench.middleOf(bench.node(next))));
    await expect.poll(names).toEqual(around(next));
    expect(await axeViolations(bench)).toEqual([]);
    await bench.page.keyboard.press('b');
    await expect.poll(names).toEqual(around('gene777'));
    const svg = await exported('SVG', 'focus.svg');
    expect([...new Set(svg.match(/gene\d+/g))].sort()).toEqual(around('gene777'));
    await bench.button('Back').click();
    await expect.poll(async () => (await bench.nodes()).gene777?.isInView).toBe(true);
    expect(await bench.panel.locator('.stage').getAttribute('data-nodes')).toBe('1000');
  });

  it('keeps where the nodes of a result are dragged, and exports them so', async () => {
    await bench.open('bare.causal');
    await bench.command('Causal: Run Search');
    await bench.node('cough').waitFor();
    expect((await legend()).join()).toMatch(/%resamples with this edge and this direction/);
    const [x, y] = await bench.middleOf(bench.node('cough'));
    const pane = await bench.panel.locator('.stage').boundingBox();
    await bench.drag([x, y], [pane.x + 50, pane.y + 30]);
    const dragged = await bench.nodes();
    await bench.page.locator('.tab', { hasText: 'Graph: bare.causal' }).click({ button: 'middle' });
    await bench.command('Causal: Open Graph');
    await bench.tab('Result');
    await bench.node('cough').waitFor();
    const offsets = (places) => {
      const { cough, tar } = places;
      const unit = Math.hypot(tar.x - cough.x, tar.y - cough.y);
      return Object.keys(dragged).flatMap((name) => [
        (places[name].x - cough.x) / unit,
        (places[name].y - cough.y) / unit,
      ]);
    };
    const alike = offsets(dragged).map((offset) => expect.closeTo(offset, 1));
    expect(offsets(await bench.nodes())).toEqual(alike);

    const svg = await exported('SVG', 'result.svg');
    const texts = [...svg.matchAll(/translate\((\S+) (\S+)\)"><title>(\w+)/g)];
    expect(offsets(Object.fromEntries(texts.map(([, x, y, text]) => [text, { x: +x, y: +y }])))).toEqual(alike);
    expect(svg).toMatch(/\d+%<.*resamples with this edge/s);
    expect(await exported('PDF', 'result.pdf')).toMatch(/^%PDF/);
    expect(await exported('dagitty', 'result.dagitty')).toMatch(/"?tar"? (->|--|<-) |(->|--|<-) "?tar/);
  });

  it('copies the view as an image', async () => {
    await bench.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await bench.command('Causal: Copy as Image');
    await bench.panel.getByText('Copied').waitFor();
    const width = await bench.page.evaluate(async () => {
      const [item] = await navigator.clipboard.read();
      return (await createImageBitmap(await item.getType('image/png'))).width;
    });
    expect(width).toBeGreaterThan(600);
  });

  it('follows an effect, never shows an old estimate as current, and exports its plots', async () => {
    const answer = bench.panel.locator('.effect:not(.outdated) .answer');
    await bench.open('effect.causal');
    await bench.command('Causal: Show the Effect');
    await answer.getByText('linear regression').waitFor();
    expect(await bench.panel.locator('math mi').allTextContents()).toContain('severity');
    await bench.panel.getByRole('button', { name: /doubly robust/ }).press('Enter');
    expect(await axeViolations(bench)).toEqual([]);
    await bench.button('Write into the file').click();
    await answer.getByText('doubly robust').waitFor();
    expect(await exported('SVG', 'balance.svg', 'Export the balance plot')).toContain('after weighting');
    await bench.keysAtEnd('drug <-> ');
    await bench.panel.locator('.effect.outdated').waitFor();
    await bench.keys('death');
    await bench.panel.locator('[data-figure=hedge]').getByText("the hedge's inner part").waitFor();
    expect(await bench.panel.locator('.answer').count()).toBe(0);
  });

  it('takes a paste in the console', async () => {
    await bench.page.evaluate(() => navigator.clipboard.writeText('neighbors tar'));
    await bench.button('Console').click();
    await bench.panel.locator('.console .monaco-editor').click();
    await bench.page.keyboard.press('Control+v');
    await expect.poll(() => bench.panel.locator('.console .view-line').textContent()).toMatch(/neighbors\star/);
    // Desktop VS Code can paste only into a text area.
    expect(await bench.panel.locator('.console textarea.inputarea').count()).toBe(1);
  });
});
