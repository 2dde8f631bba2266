import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { format } from 'node:util';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { expect, it } from 'vitest';
import { Workbench } from '../../scripts/workbench.mjs';
import { withChromium } from '../support/needs';

const PATHS = { extensionDevelopmentPath: resolve('.'), extensionTestsPath: resolve('test/editor/api-suite.cjs') };
/** code-server is installed without its native modules, and says so at length. */
const isNoise = (line) => line.includes('code-server/lib');
const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);
const desktop = hasDisplay ? await downloadAndUnzipVSCode().catch(() => undefined) : undefined;

if (desktop) {
  it('passes the API suite in desktop VS Code', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'causal-desktop-'));
    cpSync('examples', folder, { recursive: true });
    const tested = runTests({ ...PATHS, vscodeExecutablePath: desktop, launchArgs: [folder, '--disable-extensions'] });
    expect(await tested.finally(() => rmSync(folder, { recursive: true }))).toBe(0);
  });
} else {
  withChromium('code-server', () => {
    it('passes the API suite', { timeout: 600_000 }, async () => {
      const bench = await Workbench.start({ flags: ['--vscode-option', 'enable-smoke-test-driver'] });
      try {
        const { page, server } = bench;
        const log = [];
        await page.exposeFunction(
          'codeAutomationLog',
          (_level, words) => isNoise(format(...words)) || log.push(format(...words)),
        );
        const status = new Promise((end) => page.exposeFunction('codeAutomationExit', end));
        await page.goto(
          server.urlFor(
            bench.folder,
            Object.entries(PATHS).map(([key, path]) => [key, server.remote(path)]),
          ),
        );
        expect(await status, log.join('\n')).toBe(0);
        expect(log.join('\n')).toMatch(/[1-9]\d* passing/);
      } finally {
        await bench.stop();
      }
    });
  });
}
