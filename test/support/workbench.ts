import { mkdirSync } from 'node:fs';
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
