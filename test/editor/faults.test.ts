// The universal package, which has no Dawn, in a workspace that is not trusted, with things going wrong.

import { appendFileSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Workbench } from '../../scripts/workbench.mjs';
import { Random } from '../../src/numeric/random';
import { randomDag } from '../support/graphs';
import { withChromium } from '../support/needs';
import { descendants, living } from '../support/processes';
import { csv, discretized, ENDLESS, linearRows } from '../support/tables';
import { useWorkbench } from '../support/workbench';

withChromium('faults in the editor', () => {
  let bench: Workbench;
  const settings = { 'security.workspace.trust.startupPrompt': 'never', 'security.workspace.trust.banner': 'never' };
  useWorkbench({ target: 'universal', trusted: false, settings }, async (started) => {
    bench = started;
    const random = new Random(1);
    cpSync('examples/cohort.csv', join(bench.home, 'outside.csv'));
    bench.write('outside.causal', 'data "../outside.csv"\n');
    bench.write('gpu.causal', 'data "cohort.csv"\nsearch pc (backend = gpu)\n');
    bench.write('counts.csv', csv(discretized(linearRows(random, randomDag(random, 6, 0.4), 500))));
    bench.write('counts.causal', 'data "counts.csv"\nsearch pc (backend = gpu, test = g2)\n');
    bench.write('endless.csv', ENDLESS.csv);
    bench.write(
      'slow.causal',
      `data "endless.csv" ${ENDLESS.options}\nsearch pc (name = "quick", depth = 0)\nsearch pc (name = "endless", threads = 1)\n`,
    );
    await bench.load('outside.causal');
  });
  const details = () => bench.panel.locator('.details').textContent();
  const progress = () => bench.panel.locator('.progress');
  const processes = (pattern) => descendants(bench.server.pid, pattern);

  async function run(name) {
    await bench.command('Causal: Run Search');
    await bench.pick(name);
    if (name === 'endless')
      await progress()
        .getByText(/Level [2-9]/)
        .waitFor();
    else await bench.panel.locator('.details', { hasText: 'on the CPU' }).waitFor();
  }

  it('reads nothing outside the workspace in Restricted Mode', async () => {
    await bench.editor.locator('.squiggly-error').waitFor();
    await bench.command('Causal: Run Search');
    await bench.pick('recommended');
    await bench.toast('outside the workspace').waitFor();
  });

  it("falls through to the panel's WebGPU, and finds the CPU's graph there", async () => {
    const edges = () =>
      bench.panel.locator('.edge').evaluateAll((all) =>
        all
          .filter((edge) => !edge.matches('.faint'))
          .map((edge) => edge.ariaLabel.split(',')[0])
          .sort(),
      );
    await bench.open('gpu.causal');
    await bench.command('Causal: Run Search');
    await expect.poll(details, { timeout: 120_000 }).toMatch(/on the GPU/);
    await bench.button('run').click();
    await expect.poll(details).toMatch(/the panel's WebGPU/);
    await bench.edge('smoking -- tar').or(bench.edge('smoking -> tar')).waitFor({ state: 'attached' });
    const onGpu = await edges();
    bench.write('gpu.causal', 'data "cohort.csv"\nsearch pc\n');
    await expect.poll(() => bench.text()).not.toMatch(/backend/);
    await bench.command('Causal: Run Search');
    await expect.poll(details).toMatch(/on the CPU/);
    expect(await edges()).toEqual(onGpu);
  });

  it('marks the result stale when the data changes', async () => {
    appendFileSync(join(bench.folder, 'cohort.csv'), '\n');
    await bench.panel.locator('.notice', { hasText: 'Stale' }).waitFor();
  });

  it("counts on the panel's WebGPU, and times it when asked", async () => {
    await bench.open('counts.causal');
    await bench.command('Causal: Run Search');
    await expect.poll(details, { timeout: 120_000 }).toMatch(/on the GPU/);
    await bench.command('Causal: Show Compute Devices');
    await bench.pick('Time the CPU and the GPU');
    const lines = bench.page.locator('.quick-input-list .monaco-list-row');
    await lines.filter({ hasText: /PC on counts .* s on the CPU, and .* s on / }).waitFor({ timeout: 120_000 });
    await bench.page.keyboard.press('Escape');
  });

  it('cancels a search and keeps the previous result', async () => {
    await bench.open('slow.causal');
    await run('quick');
    const outcome = () => bench.button('run').textContent();
    const before = await outcome();
    await run('endless');
    await bench.button('Cancel').click();
    await progress().waitFor({ state: 'hidden' });
    expect(await outcome()).toBe(before);
  });

  it('lets a second search replace one that is running', async () => {
    await run('endless');
    await run('quick');
    await progress().waitFor({ state: 'hidden' });
    expect(await bench.button('Run').locator('option').count()).toBe(2);
  });

  it('starts the language server again when it dies, and leaves no process of the old one', async () => {
    await bench.open('cohort.causal');
    await expect.poll(() => bench.text()).toMatch(/ask adjust.*age, genotype/);
    const [server] = processes(/dist\/server\.mjs/);
    await expect.poll(() => descendants(server.pid, /worker\.mjs/)).toHaveLength(1);
    const [worker] = descendants(server.pid, /worker\.mjs/);
    process.kill(server.pid, 'SIGKILL');
    await expect.poll(() => living(worker.pid)).toBeUndefined();
    await bench.keysAtEnd('ask parents tar\n');
    await expect.poll(() => bench.text()).toMatch(/ask parents tar.*smoking/);
    await bench.revert();
  });

  it('says so when the worker is killed', async () => {
    await bench.open('slow.causal');
    await run('endless');
    for (const { pid } of processes(/worker\.mjs/)) process.kill(pid, 'SIGKILL');
    await bench.toast('The worker ended unexpectedly').waitFor();
  });

  it('follows a document that is edited and renamed in a run, and stops when it is closed', async () => {
    await run('endless');
    await bench.keysAtEnd('# Typed in the run.\n');

    await bench.page.locator('.explorer-item', { hasText: 'slow.causal' }).click();
    await bench.page.keyboard.press('F2');
    await bench.page.locator('.explorer-item input').fill('renamed.causal');
    await bench.page.keyboard.press('Enter');
    await bench.page.locator('.tab', { hasText: 'Graph: renamed.causal' }).waitFor();
    await progress().getByText(/Level/).waitFor();
    await bench.page.locator('.tab[data-resource-name="renamed.causal"]').click({ button: 'middle' });
    await bench.page.locator('.monaco-dialog-box').getByRole('button', { name: 'Save', exact: true }).click();
    await bench.toast('renamed.causal was closed').waitFor();
    await expect.poll(() => bench.toast('Causal search').count()).toBe(0);
    expect(readFileSync(join(bench.folder, 'renamed.causal'), 'utf8')).toMatch(/# Typed in the run\.\n$/);
    await bench.open('renamed.causal');
    await run('quick');
  });
});
