// Other programs' searches. Each is missing unless this machine has it.
import { execFileSync, spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { findOnPath, ROOT } from '../scripts/shell.mjs';
import { show } from './measure.mjs';
import { FOLDER } from './workloads.mjs';

function pairsOf(edges) {
  return new Set(edges.map((ends) => [ends[0], ends.at(-1)].sort().join()));
}

/** Each peer prints its seconds, and then an edge a line. Gives nothing if it is not done within `mostSeconds`. */
function runPeer(program, words, mostSeconds = 0) {
  const options = { encoding: 'utf8', timeout: 1000 * mostSeconds, maxBuffer: 2 ** 28 };
  const { stdout, stderr, status, error } = spawnSync(program, words.map(String), options);
  if (error?.code === 'ETIMEDOUT') return undefined;
  if (status !== 0) throw error ?? new Error(stderr);
  const [seconds, ...lines] = stdout.trim().split('\n');
  return { seconds: Number(seconds), edges: lines.map((line) => line.split(' ')) };
}

export function yardstick() {
  if (!findOnPath('cc')) return undefined;
  const program = join(FOLDER, 'yardstick');
  execFileSync('cc', ['-O3', '-march=native', '-ffast-math', join(ROOT, 'bench/yardstick.c'), '-o', program, '-lm']);
  return (path, depth) => runPeer(program, [path, 0.01, depth]);
}

/** `others` are the further R packages that the searches in question need. */
export function pcalg(others = ['bnlearn']) {
  const loading = ['pcalg', ...others].map((name) => `library(${name})`).join('; ');
  if (spawnSync('Rscript', ['-e', loading]).status !== 0) return undefined;
  return (path, test, depth, mostSeconds) =>
    runPeer('Rscript', [join(ROOT, 'bench/peers.R'), path, test, depth, availableParallelism()], mostSeconds);
}

export function causalLearn() {
  if (spawnSync('python3', ['-c', 'import causallearn']).status !== 0) return undefined;
  return (path, test) => runPeer('python3', [join(ROOT, 'bench/peers.py'), path, test]);
}

/** Both runs have `seconds` and `edges`. */
export function showBeside(own, name, peer) {
  const [ours, theirs] = [pairsOf(own.edges), pairsOf(peer.edges)];
  const differing = ours.size + theirs.size - 2 * [...ours].filter((pair) => theirs.has(pair)).length;
  const verdict = differing === 0 ? 'the same skeleton' : `${differing} PAIRS DIFFER, of ${ours.size} edges`;
  show(`  ${name}`, peer.seconds, 's,', peer.seconds / own.seconds, 'times as long,', verdict);
}
