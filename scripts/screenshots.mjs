// Makes the pictures in docs/images, from the packaged extension in a real editor.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild, ROOT } from './shell.mjs';

installAndBuild();
const { Workbench } = await import('./workbench.mjs');
const settings = { 'editor.wordWrap': 'on', 'workbench.activityBar.location': 'hidden', 'editor.fontSize': 13 };
const bench = await Workbench.start({ target: 'universal', settings });
const folder = join(ROOT, 'docs/images');
mkdirSync(folder, { recursive: true });

async function shoot(name) {
  await bench.page.mouse.move(0, 0);
  await bench.page.waitForTimeout(1500);
  await bench.page.locator('.part.editor').screenshot({ path: join(folder, `${name}.png`) });
}

try {
  await bench.page.setViewportSize({ width: 1280, height: 860 });
  await bench.load('cohort.causal');
  await bench.editor.getByText('Run Search').waitFor();
  await bench.command('View: Close Primary Side Bar');
  await bench.command('Causal: Run Search');
  await bench.edge('glucose -- weight').waitFor({ state: 'attached' });
  await bench.button('Accept into the model').waitFor();
  await bench.clickEdge('smoking -> tar');
  await shoot('search');

  await bench.tab('Model');
  await bench.button('Console').click();
  await bench.panel.locator('.console .monaco-editor').click();
  await bench.page.keyboard.type('instruments ');
  await bench.page.keyboard.press('Escape');
  await bench.page.keyboard.press('Enter');
  await bench.panel.locator('.log pre').waitFor();
  await shoot('paths');

  await bench.useTheme('Dark Modern', 'vs-dark');
  await bench.open('laptop.causal');
  await bench.node('Screen').waitFor();
  await shoot('beliefs');
} finally {
  await bench.stop();
}
