import { copyFileSync, readdirSync, readFileSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { CLI, DIST, file, run } from '../support/engine';

it('keeps its bytecode, and takes neither that of another bundle nor one that is cut short', async () => {
  const bundle = file('launch/command.cjs', 'console.log(1);');
  const place = dirname(bundle);
  const launcher = join(place, 'cli.mjs');
  copyFileSync(CLI, launcher);
  for (const [chunk] of readFileSync(CLI, 'utf8').matchAll(/chunk-\w+\.mjs/g))
    copyFileSync(join(DIST, chunk), join(place, chunk));
  const output = async () => (await run(process.execPath, [launcher])).stdout.trim();
  const caches = () => readdirSync(place).filter((name) => name.endsWith('.cache'));

  expect([await output(), await output()]).toEqual(['1', '1']);
  expect(caches()).toHaveLength(1);

  // V8 itself would not tell this from the first, which is as long.
  writeFileSync(bundle, 'console.log(2);');
  utimesSync(bundle, 1, 1);
  expect(await output()).toBe('2');

  for (const name of caches()) truncateSync(join(place, name), 100);
  expect(await output()).toBe('2');
});
