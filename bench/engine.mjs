import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import * as api from '../dist/api.mjs';
import { causal, median, show, timed } from './measure.mjs';
import { OVERSIZED, writeOversized } from './oversized.mjs';
import { dagLines, FOLDER, scratchFile, workload } from './workloads.mjs';

export async function reading() {
  for (const name of ['g100', 'long100', 'dense1600', 'heavy1600', 'd40', 'd400']) {
    const path = workload(name);
    const size = statSync(path).size / 1e6;
    const words = ['search', path, '--json', '--timeout', '0.001'];
    const { seconds } = await median(
      () => causal(words),
      (run) => run.seconds.read,
    );
    const { megabytes } = causal(['check', path]);
    const library = await timed(() => Papa.parse(readFileSync(path, 'utf8'), { dynamicTyping: true, step() {} }));
    show(
      `${name},`,
      size,
      'MB:',
      size / seconds.read,
      'MB/s, peak',
      megabytes,
      'MB; Papa Parse',
      size / library,
      'MB/s',
    );
  }
}

export async function classes() {
  for (const question of ['count', 'sample 1000 (as = orders)']) {
    const { seconds } = await median(
      () => causal(['ask', workload('c4000'), question, '--json']),
      (run) => run.seconds,
      3,
    );
    show(`c4000, ${question}:`, seconds, 's');
  }
}

export async function simulation() {
  const path = scratchFile('linear.causal', dagLines(100).join('\n'));
  const model = await api.readModel(path);
  show('100 variables by 100,000 rows:', await median(() => timed(() => api.simulate(model, { rows: 100_000 }))), 's');
  const small = scratchFile('small.causal', 'A -> B -> C');
  for (const rows of ['10000', '10000000'])
    show(
      `3 variables by ${rows} rows, written:`,
      causal(['simulate', small, '--rows', rows, '--out', join(FOLDER, 'rows.csv')]).megabytes,
      'MB',
    );
}

/** The standard networks are other people's, so they come from the folder that NETWORKS names. */
export async function networks() {
  const folder = process.env.NETWORKS;
  if (!folder) return show('Set NETWORKS to a folder of .bif files.');
  for (const name of readdirSync(folder).filter((file) => /\.bif(\.gz)?$/.test(file))) {
    const words = ['ask', join(folder, name), 'beliefs', '--json'];
    const { seconds, megabytes } = await median(
      () => causal(words),
      (run) => run.seconds,
      3,
    );
    show(`${name}, every belief:`, seconds, 's,', megabytes, 'MB');
  }
}

export function limits() {
  for (const name of Object.keys(OVERSIZED))
    show(`${name}: refused in`, causal(writeOversized(name, FOLDER), { fails: true }).wall, 's');
}
