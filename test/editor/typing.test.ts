// Text is typed key by key, as suggestions and closing brackets act only on real keys.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { thisTarget } from '../../scripts/vsix.mjs';
import type { Workbench } from '../../scripts/workbench.mjs';
import { withChromium } from '../support/needs';
import { useWorkbench } from '../support/workbench';

/** A user's own settings, for every language. */
const EAGER = {
  'editor.acceptSuggestionOnEnter': 'on',
  'editor.acceptSuggestionOnCommitCharacter': true,
  'editor.autoClosingBrackets': 'always',
  'editor.autoClosingQuotes': 'always',
  'editor.formatOnType': true,
};

const START = 'weight -> pressure\nask adjust weight -> pressure\n';
const MODEL = `title "Diet (and weight)"
node weight, "blood pressure"
diet -> wt
{wt, we} -> w.kg -> "blood pressure"
set Body: wt, wei*
tier 1: diet, we (within = forbid)
tier 2: wt
param b = 0.5
Y = b * ex + Normal(0, 1)
ex ~ N(0, 1)
Y[t-1] -> lat
node Rain: yes, no
node Wet: y, n
P(Wet | Rain) {
  yes: 0.9, 0.1
  no: 0.2, 0.8
}
ask adjust diet -> wt
ask wt _||_ we
`;

withChromium('typing', () => {
  let bench: Workbench;
  useWorkbench({ target: thisTarget(), settings: EAGER }, async (started) => {
    bench = started;
    bench.write('enter.causal', START);
    for (const name of ['whole', 'slips']) bench.write(`${name}.causal`, '');
    bench.write('pasted.causal', 'x -> a\ndag {\na [exposure]\na -> b\n}');
    bench.write('a survey.csv.gz', gzipSync('age,height\n1,2.5\n2,3.1\n4,3.3\n'));
    bench.write('a survey.causal', '# mine\n');
    bench.write('admissions.tsv', 'age\tvisits\n1\t2.5\n2\t3.1\n4\t3.3\n');
    await bench.load('enter.causal');
    // An answer shows that the language server is up.
    await bench.editor.getByText(/no.adjustment/).waitFor();
  });

  const type = (text) => bench.page.keyboard.type(text, { delay: 45 });
  const press = (key) => bench.page.keyboard.press(key, { delay: 45 });
  const onDisk = (name) => readFileSync(join(bench.folder, name), 'utf8');

  async function goToEnd() {
    await bench.editor.click({ position: { x: 300, y: 10 } });
    await press('Control+End');
  }

  async function expectSaved(name, text) {
    await press('Control+s');
    await expect.poll(() => onDisk(name)).toBe(text);
  }

  async function quickFix(title) {
    await bench.editor.locator('.squiggly-error').first().waitFor();
    // The editor's own search for fixes, after a change, would cancel ours.
    await bench.page.waitForTimeout(1000);
    await press('Control+.');
    await bench.page.locator('.action-widget .monaco-list-row.focused', { hasText: title }).waitFor();
    await press('Enter');
    await bench.editor.locator('.squiggly-error').first().waitFor({ state: 'detached' });
  }

  /** Leaves `weight` chosen in the list of suggestions. */
  async function typeShortFor(word) {
    const suggestions = bench.page.locator('.suggest-widget.visible');
    await type('diet -> ');
    await bench.page.waitForTimeout(500);
    for (const letter of word) {
      await type(letter);
      await suggestions.waitFor();
    }
    await suggestions.locator('.monaco-list-row.focused', { hasText: 'weight' }).waitFor();
  }

  it('takes a suggestion on Tab, and on no other key', async () => {
    await goToEnd();
    await typeShortFor('wt');
    await press('Enter');
    // Each has another word, as a word that the file holds would be its own best suggestion.
    const endings = ['wg ', 'wh,', 'wi.', 'wgt(', 'wht{', 'wit"'];
    for (const ending of endings) {
      await typeShortFor(ending.slice(0, -1));
      await type(`${ending.at(-1)}\n`);
      await press('Shift+Tab');
    }
    await typeShortFor('wet');
    await press('Tab');
    const lines = ['wt', ...endings, 'weight'].map((ending) => `diet -> ${ending}`);
    await expectSaved('enter.causal', START + lines.join('\n'));
  });

  it('saves a whole model as it was typed', async () => {
    await bench.open('whole.causal');
    await goToEnd();
    // The editor indents a table's rows, as the language needs.
    for (const line of MODEL.trimEnd().split('\n')) {
      await type(line.trimStart());
      await bench.page.waitForTimeout(200);
      await press('Enter');
    }
    await expectSaved('whole.causal', MODEL);
  });

  it('mends a line of slips with one quick fix', async () => {
    await bench.open('slips.causal');
    await goToEnd();
    await type('blood pressure => heart attack');
    await quickFix('"blood pressure" -> "heart attack"');
    await expectSaved('slips.causal', '"blood pressure" -> "heart attack"');
  });

  it('converts dagitty text with a quick fix', async () => {
    await bench.open('pasted.causal');
    await goToEnd();
    await quickFix('Convert from dagitty');
    await expectSaved('pasted.causal', 'x -> a\nexposure a\n\na -> b');
  });

  it('starts a model from a table in the Explorer, and keeps the one that is there', async () => {
    await bench.page.locator('.explorer-item').getByText('a survey.csv.gz').click({ button: 'right' });
    await bench.page.getByRole('menuitem', { name: 'Start a Model from This Data' }).hover();
    await press('Enter');
    await bench.page.locator('.tab.active', { hasText: 'a survey-2.causal' }).waitFor();
    expect(onDisk('a survey-2.causal')).toMatch(/^data "a survey.csv.gz"\n# 3 rows of age, height/);
    expect(onDisk('a survey.causal')).toBe('# mine\n');
    await bench.panel.locator('[data-column="height"]').waitFor();
  });

  it('asks for the table when it is started from the palette', async () => {
    await bench.command('Causal: Start a Model from This Data');
    await bench.page.locator('.quick-input-title', { hasText: 'Start a Model' }).waitFor();
    await bench.pick('admissions.tsv');
    await bench.page.locator('.tab.active', { hasText: 'admissions.causal' }).waitFor();
    expect(existsSync(join(bench.folder, 'admissions.causal'))).toBe(true);
  });
});
