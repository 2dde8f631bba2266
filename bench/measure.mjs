import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../scripts/shell.mjs';

export const CLI = join(ROOT, 'dist/cli.mjs');
const USAGE = new URL('usage.mjs', import.meta.url).href;

/** One run of the command in a new process, with its wall time, CPU time and peak memory. */
export function causal(words, { fails = false, nodeFlags = [] } = {}) {
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, [...nodeFlags, '--import', USAGE, CLI, ...words], {
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const wall = (performance.now() - started) / 1000;
  if ((status !== 0) !== fails) throw new Error(`causal ${words.join(' ')} ended with ${status}: ${output[2]}`);
  return { wall, ...JSON.parse(output[3]), ...(words.includes('--json') && JSON.parse(output[1])) };
}

/** The run whose time is the median. */
export async function median(measure, timeOf = (seconds) => seconds, runs = 5) {
  const all = [];
  while (all.length < runs) all.push(await measure());
  return all.sort((a, b) => timeOf(a) - timeOf(b))[runs >> 1];
}

export async function timed(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export function show(...cells) {
  const text = (cell) => (typeof cell === 'number' ? String(Number(cell.toPrecision(3))) : cell);
  console.log(`  ${cells.map(text).join(' ')}`);
}
