// Makes the pictures in docs/images, from the packaged extension in a real editor.
import { mkdirSync, readFileSync } from 'node:fs';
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

/** The example cohort as a questionnaire would have it: numbered, with smoking in words and some incomes not given. */
function questionnaire() {
  const [head, ...rows] = readFileSync(join(ROOT, 'examples/cohort.csv'), 'utf8').trim().split('\n');
  const names = head.split(',');
  const lines = rows.map((row, index) => {
    const { age, smoking, income, weight } = Object.fromEntries(row.split(',').map((cell, at) => [names[at], cell]));
    const habit = ['never', 'social', 'daily', 'heavy'][[11, 15, 19].filter((cut) => smoking > cut).length];
    return [index + 1, age, habit, index % 12 === 0 ? '' : income, weight].join();
  });
  return ['id,age,smoking,income,weight', ...lines].join('\n');
}

try {
  bench.write('answers.csv', questionnaire());
  bench.write('answers.causal', 'data "answers.csv" (scales = {"never < social < daily < heavy"})\n\nsearch pc\n');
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

  await bench.button('Console').click();
  await bench.open('answers.causal');
  await bench.button('Put the words in order…').click();
  await shoot('data');

  await bench.open('vitamins.causal');
  await bench.editor.getByText('Run Search').first().click();
  await bench.button('Accept into the model').waitFor();
  await bench.clickEdge('pressure <-> vitamins');
  await shoot('hidden');

  await bench.open('drug.causal');
  await bench.command('Causal: Show the Effect');
  await bench.panel.locator('[data-figure=forest] .choice').first().waitFor();
  await shoot('effect');

  await bench.useTheme('Dark Modern', 'vs-dark');
  await bench.open('laptop.causal');
  await bench.node('Screen').waitFor();
  await shoot('beliefs');
} finally {
  await bench.stop();
}
