// From a table to the types of its columns.

import { expect, it } from 'vitest';
import type { Workbench } from '../../scripts/workbench.mjs';
import { withChromium } from '../support/needs';
import { axeViolations, useWorkbench } from '../support/workbench';

const rowOf = (_, row) => [['calm', 'wild', 'breezy'][row % 3], row % 5 ? (row * 7) % 31 : '', (row * 11) % 37, 1];
const table = (rows) => ['wind,<i>rain</i>,sun,site', ...Array.from({ length: rows }, rowOf)].join('\n');

withChromium('the Data tab', () => {
  let bench: Workbench;
  useWorkbench(
    { target: 'universal', settings: { 'files.readonlyInclude': { '**/locked.causal': true } } },
    async (started) => {
      bench = started;
      bench.write('weather.csv', table(40));
      bench.write('weather.causal', 'data "weather.csv"\n');
      bench.write('locked.causal', 'data "weather.csv"\n');
      bench.write('drawn.causal', 'data "weather.csv"\na -> b\n');
      await bench.load('weather.causal');
      await bench.editor.getByText('Show Data').waitFor();
      await bench.command('Causal: Open Graph');
    },
  );
  const lead = () => bench.panel.locator('.lead strong').textContent();
  const column = (name) => bench.panel.locator(`[data-column="${name}"]`).textContent();
  const firstLine = async () => (await bench.text()).split('\n')[0];

  it('opens for a file that has only data, and follows the table', async () => {
    await expect.poll(lead).toMatch(/32 of 40 rows and 3 of 4 columns/);
    expect(await column('<i>rain</i>')).toMatch(/^<i>rain<\/i>.*8 gaps \(20%\)/);
    bench.write('weather.csv', table(50));
    await expect.poll(lead).toMatch(/40 of 50 rows/);
  });

  it('makes a column ordinal and orders its words by keyboard, and undoes that in one step', async () => {
    await bench.button('Type of wind').press('o');
    await bench.button('Move breezy down').press('Enter');
    expect(await axeViolations(bench)).toEqual([]);
    await bench.button('Write the order').click();
    await expect.poll(firstLine).toBe('data "weather.csv" (ordinal = {wind}, scales = {"calm < breezy < wild"})');
    await expect.poll(() => column('wind')).toMatch(/calm\s\(17\) < breezy\s\(16\) < wild\s\(17\)/);
    await bench.page.keyboard.press('Control+z');
    await expect.poll(firstLine).toBe('data "weather.csv" (ordinal = {wind})');
    await expect.poll(lead).toMatch(/would be refused.*order of its words/);
  });

  it('leaves a read-only file as it is', async () => {
    await bench.open('locked.causal');
    await expect.poll(lead).toMatch(/40 of 50 rows/);
    await bench.button('Type of sun').selectOption('discrete');
    await bench.panel.getByText('The file is read-only').waitFor();
    await expect.poll(firstLine).toBe('data "weather.csv"');
    await expect.poll(() => bench.button('Type of sun').inputValue()).toBe('automatic');
    await bench.open('weather.causal');
    await expect.poll(lead).toMatch(/would be refused/);
  });

  it("applies a notice's fix, and turns to the graph once one is typed", async () => {
    await bench.button('Type of wind').selectOption('automatic');
    await bench.button('Add site to ignore').click();
    await expect.poll(firstLine).toBe('data "weather.csv" (ignore = {site})');
    await bench.keysAtEnd('wind -> sun');
    await bench.edge('wind -> sun').waitFor({ state: 'attached' });
  });

  it('opens by Show Data just after a reload, while the old panel is being restored', async () => {
    await bench.open('drawn.causal');
    await bench.tab('Model');
    await bench.page.goto(bench.server.urlFor(bench.folder, []));
    await bench.editor.getByRole('button', { name: 'Show Data' }).click();
    await bench.panel.locator('[data-column]').first().waitFor();
    expect(await bench.page.locator('.tab', { hasText: 'Graph' }).count()).toBe(1);
  });
});
