// From a table to the edges that can be believed.

import { expect, it } from 'vitest';
import type { Workbench } from '../../scripts/workbench.mjs';
import { causal } from '../support/engine';
import { withChromium } from '../support/needs';
import { axeViolations, useWorkbench } from '../support/workbench';

const equations = (last) =>
  `A ~ Normal(0, 1)\nB ~ Normal(0, 1)\nC = 0.7 * A + 0.7 * B + Normal(0, 1)\nD = ${last} + Normal(0, 1)\n`;

withChromium('trust in the panel', () => {
  let bench: Workbench;
  useWorkbench({ target: 'universal' }, async (started) => {
    bench = started;
    for (const [name, last] of Object.entries({ straight: 'C', curved: 'C + 0.3 * C * C' })) {
      const path = `${bench.folder}/${name}`;
      bench.write(`${name}-truth.causal`, equations(last));
      await causal('simulate', `${path}-truth.causal`, '--rows', '1000', '--out', `${path}.csv`);
    }
    bench.write('straight.causal', 'data "straight.csv"\n');
    bench.write('curved.causal', 'data "curved.csv"\nsearch pc\n');
    await bench.load('straight.causal');
  });
  const banner = () => bench.panel.locator('.banner').textContent();
  const details = () => bench.panel.locator('.details').textContent();

  it('offers the algorithms for a file without a search, and judges the result unasked', async () => {
    await bench.editor.getByText('Run Search…').waitFor();
    await bench.command('Causal: Run Search');
    await bench.page.locator('.quick-input-title', { hasText: 'Which algorithm?' }).waitFor();
    const first = bench.page.locator('.quick-input-list .monaco-list-row').first();
    await expect.poll(() => first.textContent()).toMatch(/^boss.*recommended.*most accurate/);
    await bench.page.keyboard.press('Enter');
    await bench.edge('C -> D').waitFor({ state: 'attached' });
    const before = await bench.nodes();
    await expect.poll(banner).toMatch(/Edges: 3 firm\./);
    expect(await bench.nodes()).toEqual(before);
    await bench.clickEdge('C -> D');
    await expect.poll(details).toMatch(/This edge is firm\. Of 30 resamples/);
    expect(await axeViolations(bench)).toEqual([]);
  });

  it('accepts the firm edges into the model in one step', async () => {
    await bench.button('Accept into the model').selectOption('firm');
    await expect.poll(() => bench.text()).toMatch(/A -> C\nB -> C\nC -> D/);
    await bench.panel.locator('.stage svg').press('Control+z');
    await expect.poll(() => bench.text()).not.toMatch(/->/);
  });

  it('shows an alarm above the picture, calls nothing firm, and lays PC over its second opinion', async () => {
    await bench.open('curved.causal');
    await bench.command('Causal: Run Search');
    await expect.poll(banner).toMatch(/Alarms?: .*not linear/);
    expect(await bench.panel.locator('.edge.firm').count()).toBe(0);
    expect(await bench.panel.locator('.edge.stable').count()).toBeGreaterThan(0);
    expect(await axeViolations(bench)).toEqual([]);
    await bench.button('Compare').selectOption({ label: 'Against the second opinion, boss' });
    await bench.panel.locator('.edge.agrees').first().waitFor({ state: 'attached' });
  });

  it('draws the circles of a PAG, says what its edges mean, and samples no DAGs from it', async () => {
    await bench.open('vitamins.causal');
    await bench.editor.getByText('Run Search').first().click();
    await bench.clickEdge('price o-> vitamins');
    expect(await bench.edge('price o-> vitamins').locator('.circles').getAttribute('d')).toMatch(/^M.*A/);
    await expect
      .poll(details)
      .toMatch(/price causes vitamins, or they share a hidden cause.*The arrowhead at vitamins/);
    expect(await bench.panel.locator('.legend').textContent()).toContain('neither causes the other');
    await bench.button('Accept as').selectOption({ label: 'price -> vitamins' });
    await expect.poll(() => bench.text()).toMatch(/^price -> vitamins$/m);
    await bench.tab('Samples');
    await bench.panel.getByText('The result is a PAG.').waitFor();
  });
});
