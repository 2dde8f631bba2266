import { mkdirSync, readFileSync } from 'node:fs';
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { Workbench } from '../../scripts/workbench.mjs';

/** One editor for a suite. A test that fails leaves a screenshot in test-results/. */
export function useWorkbench(options, started) {
  let bench: Workbench;
  beforeAll(async () => {
    bench = await Workbench.start(options);
    await started(bench);
  });
  beforeEach(({ task, onTestFailed }) =>
    onTestFailed(async () => {
      mkdirSync('test-results', { recursive: true });
      await bench.page.screenshot({ path: `test-results/${task.name.replace(/\W+/g, '-').slice(0, 40)}.png` });
    }),
  );
  afterAll(() => bench?.stop());
}

export async function axeViolations(bench) {
  const body = bench.panel.locator('body');
  const frame = await (await body.elementHandle()).ownerFrame();
  await frame.evaluate(readFileSync('node_modules/axe-core/axe.min.js', 'utf8'));
  const found = await body.evaluate(() => axe.run(document, { iframes: false }));
  return found.violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
}
