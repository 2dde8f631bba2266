// The packaged extension, used as a person would use it.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { thisTarget } from '../../scripts/vsix.mjs';
import type { Workbench } from '../../scripts/workbench.mjs';
import { withChromium } from '../support/needs';
import { axeViolations, useWorkbench } from '../support/workbench';

const HOSTILE = '<img src=x onerror=document.title=1>';

withChromium('the installed extension', () => {
  let bench: Workbench;
  useWorkbench({ target: thisTarget() }, async (started) => {
    bench = started;
    bench.write('sketch.causal', '# A sketch\nrain -> wet\nnode sprinkler\n');
    bench.write('hostile.causal', `${JSON.stringify(HOSTILE)} -> Y\n`);
    await bench.load('cohort.causal');
  });
  const text = () => bench.text();
  const details = () => bench.panel.locator('.details').textContent();
  const saved = (name) => readFileSync(join(bench.folder, name), 'utf8');
  const runs = () => bench.button('Run').textContent();

  const violations = () => axeViolations(bench);

  it('answers at the end of a line, and underlines a cycle as it is typed', async () => {
    await expect.poll(text).toMatch(/ask adjust.*age, genotype/);
    await bench.keysAtEnd('cough -> tar');
    await bench.editor.locator('.squiggly-error').first().waitFor();
    await bench.page.keyboard.press('F8');
    await expect.poll(() => bench.editor.locator('.marker-widget').textContent()).toMatch(/cough -> tar/);
    await bench.editor.locator('.zone-widget .codicon-close').click();
    await bench.revert();
    await expect.poll(() => bench.editor.locator('.squiggly-error').count()).toBe(0);
  });

  it('runs the search from the palette, and links an edge to its line and its reasons', async () => {
    await bench.command('Causal: Run Search');
    await bench.edge('weight -> glucose').or(bench.edge('glucose -- weight')).waitFor({ state: 'attached' });
    await bench.clickEdge('smoking -> tar');
    const line = saved('cohort.causal')
      .split('\n')
      .findIndex((typed) => typed.includes('smoking -> tar'));
    await expect.poll(() => bench.cursorLine()).toBe(line + 1);
    await expect.poll(details).toMatch(/p = .*tier/s);
  });

  it('reruns as the alpha slider is dragged, and moves no node', async () => {
    const before = await bench.nodes();
    const [x, y] = await bench.middleOf(bench.button('alpha'));
    await bench.drag([x, y], [x + 60, y], 30);
    await expect.poll(runs).toMatch(/alpha 0\.2\b/);
    expect(await bench.panel.locator('.alpha-value').textContent()).toBe('0.2');
    for (const [name, { x, y }] of Object.entries(await bench.nodes()))
      expect(Math.hypot(x - before[name].x, y - before[name].y)).toBeLessThan(8);
    await bench.button('alpha').press('ArrowLeft');
    await expect.poll(runs).toMatch(/alpha 0\.15\b/);
    await bench.page.keyboard.press('End');
    await expect.poll(runs).toMatch(/alpha 0\.2\b/);
  });

  it('filters the separating sets key by key, and lights up a pair with its set', async () => {
    await bench.tab('Separating sets');
    await bench.button('Filter by variable').click();
    await bench.keys('cough');
    const pairs = () => bench.panel.locator('.details tbody td:first-child').allTextContents();
    await expect.poll(async () => (await pairs()).filter((pair) => !pair.includes('cough'))).toEqual([]);
    expect(await bench.button('Filter by variable').locator('input').inputValue()).toBe('cough');
    await bench.panel.locator('.details tr', { hasText: 'cough, tar' }).click();
    await expect.poll(() => bench.node('cancer').getAttribute('class')).toMatch(/given/);
  });

  it('answers in the console, and keeps the question as a line', async () => {
    await bench.tab('Model');
    await bench.button('Console').click();
    await bench.panel.locator('.console .monaco-editor').click();
    await bench.keys('parents smok');
    await bench.panel.locator('.suggest-widget .monaco-list-row', { hasText: 'smoking' }).waitFor();
    await bench.page.keyboard.press('Tab');
    await bench.page.keyboard.press('Enter');
    await expect.poll(() => bench.panel.locator('.log pre').textContent()).toMatch(/age, genotype, income/);
    await bench.button('Keep as ask line').click();
    await expect.poll(text).toMatch(/ask parents smoking.*income/);
    await bench.command('File: Save All Files');
  });

  it.each([
    ['Dark Modern', 'vs-dark'],
    ['Default High Contrast', 'hc-black'],
    ['Light Modern', 'vs'],
  ])('comes back after a reload with its result, and passes axe in %s', async (theme, kind) => {
    await bench.useTheme(theme, kind);
    await bench.node('smoking').waitFor();
    await bench.tab('Result');
    await expect.poll(runs).toMatch(/alpha 0\.2\b/);
    await bench.edge('smoking -> tar').waitFor({ state: 'attached' });
    expect(await violations()).toEqual([]);
    await bench.tab('Model');
    await bench.node('tar').click({ button: 'right' });
    await bench.button('Console').click();
    await bench.panel.locator('.console .monaco-editor').waitFor();
    expect(await violations()).toEqual([]);
    await bench.button('Console').click();
  });

  it('marks a result stale when the knowledge changes, and steps through the samples of the next', async () => {
    await bench.tab('Result');
    await bench.keysAtEnd('forbid smoking -- tar\n');
    await bench.panel.locator('.notice', { hasText: 'Stale' }).getByText('Run again').click();
    await expect.poll(() => bench.edge('smoking -> tar').count()).toBe(0);
    await bench.revert();
    await bench.command('Causal: Run Search');
    await bench.edge('smoking -> tar').waitFor({ state: 'attached' });
    await bench.tab('Separating sets');
    await bench.panel.locator('.details tr').first().waitFor();
    expect(await violations()).toEqual([]);
    await bench.tab('Samples');
    await bench.button('Next DAG').click();
    await expect.poll(() => bench.panel.locator('.draw').textContent()).toBe('Draw 2 of 50');
    expect(await violations()).toEqual([]);
  });

  it('puts the result in place of the drawn edges, after a preview', async () => {
    await bench.command('Causal: Save Result');
    await bench.pick('In place');
    await bench.page.locator('.monaco-diff-editor').waitFor();
    await bench.pick('Apply');
    await bench.page.locator('.monaco-diff-editor').waitFor({ state: 'hidden' });
    await expect.poll(text).toMatch(/# What we believe.*glucose -- weight.*search pc/s);
    await bench.revert();
  });

  it('draws by editing the text, which Undo takes back', async () => {
    await bench.open('sketch.causal');
    await bench.node('sprinkler').hover();
    const before = await text();
    await bench.drag(
      await bench.middleOf(bench.node('sprinkler').locator('.handle')),
      await bench.middleOf(bench.node('wet')),
    );
    await expect.poll(text).toMatch(/sprinkler -> wet/);
    await bench.edge('sprinkler -> wet').waitFor({ state: 'attached' });
    await bench.clickEdge('rain -> wet');
    await bench.button('Reverse').click();
    await expect.poll(text).toMatch(/wet -> rain|rain <- wet/);
    await bench.edge('wet -> rain').waitFor({ state: 'attached' });
    const placed = await bench.nodes();
    const [x, y] = await bench.middleOf(bench.node('rain'));
    await bench.drag([x, y], [x + 120, y - 30]);
    await expect.poll(text).toMatch(/layout \{\s+rain: /);
    const dropped = await bench.nodes();
    expect([dropped.wet, dropped.sprinkler]).toEqual([placed.wet, placed.sprinkler]);
    expect(Math.hypot(dropped.rain.x - placed.rain.x - 120, dropped.rain.y - placed.rain.y + 30)).toBeLessThan(3);
    for (const gone of [/layout/, /wet -> rain|rain <- wet/, /sprinkler -> wet/]) {
      await bench.panel.locator('.stage svg').press('Control+z');
      await expect.poll(text).not.toMatch(gone);
    }
    expect(await text()).toBe(before);
  });

  it('works by keyboard', async () => {
    const stage = bench.panel.locator('.stage svg');
    for (const key of ['ArrowDown', 'F2']) await stage.press(key);
    await bench.page.locator('.quick-input-title', { hasText: 'Rename' }).waitFor();
    await bench.keys('new name\n');
    await bench.node('new name').waitFor();
    expect(await text()).toContain('"new name"');
  });

  it('observes, rules out and retracts a state by clicks on its bar', async () => {
    await bench.open('laptop.causal');
    const bar = bench.node('Light').locator('[data-state="dark"]');
    const belief = () => bench.node('Charger').getAttribute('aria-label');
    await expect.poll(belief).toMatch(/broken \d/);
    const before = await belief();
    await bar.click();
    await expect.poll(belief).not.toBe(before);
    expect(await violations()).toEqual([]);
    await bench.command('File: Save All Files');

    await expect.poll(() => saved('laptop.causal')).toMatch(/^observe .*Light = dark/m);
    await bar.click({ modifiers: ['Shift'] });
    await expect.poll(() => bar.getAttribute('class')).toMatch(/ruled-out/);
    await bar.click({ modifiers: ['Shift'] });
    await expect.poll(belief).toBe(before);
  });

  it('shows markup in a name as text', async () => {
    await bench.open('hostile.causal');
    expect(await bench.node(HOSTILE).locator('.label').textContent()).toMatch(/^<img src=x/);
    await bench.button('Table view').click();
    await bench.panel.locator('td', { hasText: HOSTILE }).first().waitFor();
    await bench.editor.locator('.view-line span span').first().hover();
    await expect.poll(() => bench.editor.locator('.monaco-hover:visible').textContent()).toContain(HOSTILE);
    expect(await bench.panel.locator('img').count()).toBe(0);
    expect(await bench.page.locator('.monaco-hover img').count()).toBe(0);
  });
});
