// Drives VS Code in Chromium as a user would. The editor tests and the screenshots share it.
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { findChromium } from './chromium.mjs';
import { startCodeServer } from './code-server.mjs';
import { ROOT } from './shell.mjs';
import { packageVsix } from './vsix.mjs';

const SETTINGS = {
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'workbench.editor.enablePreview': false,
  'files.simpleDialog.enable': true,
  // A tab's tooltip would cover what is to be clicked next.
  'workbench.hover.delay': 3_600_000,
  'breadcrumbs.enabled': false,
};

/** Between two keys, as a quick typist presses them. */
const KEY_MS = 60;

function launchChromium() {
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--enable-unsafe-webgpu'],
  });
}

export class Workbench {
  /** With a `target`, the packaged extension for it is installed. The workspace starts as a copy of the examples. */
  static async start({ target, settings, ...options } = {}) {
    const bench = new Workbench();
    bench.home = mkdtempSync(join(tmpdir(), 'causal-editor-'));
    bench.folder = join(bench.home, 'study');
    mkdirSync(bench.folder);
    cpSync(join(ROOT, 'examples'), bench.folder, { recursive: true });
    const vsix = target && packageVsix(target, bench.home);
    bench.server = await startCodeServer({
      profile: join(bench.home, 'profile'),
      vsix,
      settings: { ...SETTINGS, ...settings },
      ...options,
    });
    bench.browser = await launchChromium();
    bench.page = await bench.browser.newPage({ viewport: { width: 1440, height: 860 } });
    bench.page.setDefaultTimeout(40_000);
    bench.panel = bench.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
    return bench;
  }

  async load(file) {
    await this.page.goto(this.server.urlFor(this.folder, [['openFile', this.server.remote(join(this.folder, file))]]));
    await this.editor.locator('.view-line').first().waitFor();
  }

  get editor() {
    return this.page.locator('.editor-group-container').first().locator('.editor-instance .monaco-editor').first();
  }

  async pick(text) {
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first().click();
  }

  async quickInput(typed, text) {
    // Keys do not reach the workbench from every webview, and a click on the status bar always moves the focus out.
    await this.page.locator('.statusbar').click({ position: { x: 600, y: 10 } });
    await this.page.keyboard.press('F1');
    await this.page.locator('.quick-input-widget input').fill(typed);
    await this.pick(text);
  }

  command(title) {
    return this.quickInput(`>${title}`, title);
  }

  async open(file) {
    await this.page.locator('.editor-group-container').first().locator('.tab.active').click();
    await this.quickInput(file, file);
    await this.page.locator('.editor-group-container').first().locator('.tab.active', { hasText: file }).waitFor();
  }

  async answerInput(text) {
    await this.page.locator('.quick-input-widget input').fill(text);
    await this.page.keyboard.press('Enter');
  }

  /** The lines in view, with any answers at their ends. */
  async text() {
    const lines = await this.editor
      .locator('.view-line')
      .evaluateAll((all) => all.map((line) => [line.offsetTop, line.textContent]));
    return lines
      .sort(([a], [b]) => a - b)
      .map(([, line]) => line.replaceAll('\u00a0', ' ').replaceAll('\u200a', ''))
      .join('\n');
  }

  async goToEnd() {
    await this.editor.click({ position: { x: 300, y: 10 } });
    await this.page.keyboard.press('Control+End');
  }

  /** All at once, as a paste would. */
  async typeAtEnd(text) {
    await this.goToEnd();
    await this.page.keyboard.insertText(text);
  }

  /** Key by key, wherever the focus is. */
  keys(text) {
    return this.page.keyboard.type(text, { delay: KEY_MS });
  }

  async keysAtEnd(text) {
    await this.goToEnd();
    await this.keys(text);
  }

  /** From one point of the page to another, in small steps. */
  async drag([fromX, fromY], [toX, toY], steps = 12) {
    const { mouse } = this.page;
    await mouse.move(fromX, fromY);
    await mouse.down();
    for (let step = 1; step <= steps; step++) {
      await mouse.move(fromX + ((toX - fromX) * step) / steps, fromY + ((toY - fromY) * step) / steps);
      await this.page.waitForTimeout(KEY_MS / 2);
    }
    await mouse.up();
  }

  /** Waits until the picture is laid out and has stopped moving. */
  settled() {
    return this.panel.locator('.stage:not([aria-busy])').waitFor({ state: 'attached' });
  }

  async middleOf(locator) {
    await this.settled();
    const { x, y, width, height } = await locator.boundingBox();
    return [x + width / 2, y + height / 2];
  }

  /** For each node that is drawn: its middle in the pane, its name's height in pixels, and whether all of it is in view. */
  async nodes() {
    await this.settled();
    const entries = await this.panel.locator('.node').evaluateAll((all) =>
      all.map((node) => {
        const pane = node.ownerSVGElement.getBoundingClientRect();
        const box = node.querySelector('.outline').getBoundingClientRect();
        const label = node.querySelector('.label');
        const { e, f, d: scale } = node.getScreenCTM();
        const isInView =
          box.left >= pane.left && box.right <= pane.right && box.top >= pane.top && box.bottom <= pane.bottom;
        const nameHeight = scale * Number.parseFloat(getComputedStyle(label).fontSize);
        return [node.dataset.name, { x: Math.round(e - pane.left), y: Math.round(f - pane.top), nameHeight, isInView }];
      }),
    );
    return Object.fromEntries(entries);
  }

  async revert() {
    await this.editor.click({ position: { x: 300, y: 10 } });
    await this.command('File: Revert File');
  }

  async cursorLine() {
    return Number(await this.editor.locator('.active-line-number').textContent());
  }

  tab(title) {
    return this.panel.locator('vscode-panel-tab', { hasText: title }).click();
  }

  button(name) {
    return this.panel.locator(`[data-key=${JSON.stringify(name)}]`);
  }

  node(name) {
    return this.panel.locator(`.node[data-name=${JSON.stringify(name)}]`);
  }

  edge(text) {
    return this.panel.locator(
      `.edge:is([aria-label=${JSON.stringify(text)}], [aria-label^=${JSON.stringify(`${text},`)}])`,
    );
  }

  /** A point on an edge's line, on the page. */
  async pointOn(text) {
    await this.edge(text).waitFor({ state: 'attached' });
    await this.settled();
    const stage = await this.panel.locator('.stage').boundingBox();
    const { x, y } = await this.edge(text)
      .locator('.line')
      .evaluate((line) => {
        const point = line.getPointAtLength(0.6 * line.getTotalLength()).matrixTransform(line.getScreenCTM());
        const origin = line.ownerSVGElement.getBoundingClientRect();
        return { x: point.x - origin.x, y: point.y - origin.y };
      });
    return [stage.x + x, stage.y + y];
  }

  async clickEdge(text) {
    await this.page.mouse.click(...(await this.pointOn(text)));
  }

  toast(text) {
    return this.page.locator('.notification-list-item', { hasText: text });
  }

  /** Through the workspace's settings, as the picker shows each theme that it passes. */
  async useTheme(name, kind) {
    mkdirSync(join(this.folder, '.vscode'), { recursive: true });
    this.write('.vscode/settings.json', JSON.stringify({ 'workbench.colorTheme': name }));
    // With a file to open in its address, the window would not bring back its other editors.
    await this.page.goto(this.server.urlFor(this.folder, []));
    await this.page.locator(`.monaco-workbench.${kind}`).waitFor();
  }

  write(name, content) {
    writeFileSync(join(this.folder, name), content);
  }

  async stop() {
    await this.browser?.close();
    this.server?.stop();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}
