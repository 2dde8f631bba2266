import { findChromium } from '../scripts/chromium.mjs';
import { Workbench } from '../scripts/workbench.mjs';
import { languageServer } from './language-server.mjs';
import { median, show, timed } from './measure.mjs';
import { dagLines } from './workloads.mjs';

/** From a change that is sent to the language server to the diagnostics that come back. */
export async function typing() {
  const server = await languageServer();
  for (const lines of [2000, 20_000]) {
    const keystroke = await server.open([...dagLines(lines - 2), 'assert not X1 _||_ X2 | X3']);
    show(`${lines} lines:`, 1000 * (await median(() => timed(keystroke), undefined, 21)), 'ms');
  }
  server.close();
}

/** From the editor's switch to another file to its picture, and then the frames while it is dragged. */
export async function panel() {
  if (!findChromium()) return show('Chromium is not installed.');
  const bench = await Workbench.start({ target: 'universal' });
  try {
    for (const size of [100, 2000]) bench.write(`${size}.causal`, dagLines(size).join('\n'));
    await bench.load('dose.causal');
    await bench.command('Causal: Open Graph to the Side');
    await bench.node('dose').waitFor();
    await bench.editor.click();
    for (const size of [100, 2000]) {
      await bench.page.waitForTimeout(3000);
      const drawn = bench.panel.locator('.stage').evaluate(
        (stage, count) =>
          new Promise((done) => {
            let started;
            addEventListener('message', ({ data }) => {
              if (data.type === 'file') started = performance.now();
            });
            const look = () =>
              stage.dataset.nodes === count && requestAnimationFrame(() => done(performance.now() - started));
            new MutationObserver(look).observe(stage, { attributes: true });
          }),
        String(size),
      );
      await bench.page.locator('.explorer-item').getByText(`${size}.causal`, { exact: true }).click();
      const seconds = (await drawn) / 1000;
      const { x, y } = await bench.panel.locator('.stage').boundingBox();
      await bench.page.waitForTimeout(3000);
      await bench.page.mouse.move(x + 5, y + 5);
      await bench.page.mouse.down();
      const panning = await timed(() => bench.page.mouse.move(x + 200, y + 200, { steps: 60 }));
      await bench.page.mouse.up();
      show(`${size} nodes: drawn in`, seconds, 's, panned at', 60 / panning, 'steps a second');
    }
  } finally {
    await bench.stop();
  }
}
