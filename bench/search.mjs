// PC's skeleton on each backend, beside the yardstick and any peers that are installed.
import { execFileSync, spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { findOnPath, ROOT } from '../scripts/shell.mjs';
import { causal, median, show } from './measure.mjs';
import { FOLDER, tableOf, workload } from './workloads.mjs';

const SEARCHES = [
  ['g100', 'fisher-z', -1],
  ['g1000', 'fisher-z', -1],
  ['dense1600', 'fisher-z', 3],
  ['heavy1600', 'fisher-z', 3],
  ['d40', 'g2', 3],
  ['d400', 'g2', 3],
];

const pairsOf = (edges) =>
  edges
    .map((ends) => [ends[0], ends.at(-1)].sort().join())
    .sort()
    .join(' ');

/** Each peer prints its seconds, and then an edge a line. */
function runPeer(program, words) {
  const [seconds, ...lines] = execFileSync(program, words, { encoding: 'utf8' }).trim().split('\n');
  return { seconds: Number(seconds), pairs: pairsOf(lines.map((line) => line.split(' '))) };
}

function yardstick() {
  if (!findOnPath('cc')) return undefined;
  const program = join(FOLDER, 'yardstick');
  execFileSync('cc', ['-O3', '-march=native', '-ffast-math', join(ROOT, 'bench/yardstick.c'), '-o', program, '-lm']);
  return program;
}

const hasInR = (name) => spawnSync('Rscript', ['-e', `library(${name})`]).status === 0;

export async function search() {
  const program = yardstick();
  const [pcalg, bnlearn] = ['pcalg', 'bnlearn'].map(hasInR);
  const gpu = causal(['devices', '--json']).trials.find(({ adapter }) => adapter);
  for (const [name, test, depth] of SEARCHES) {
    const path = workload(name);
    const words = [
      'search',
      path,
      '--json',
      ...`--alpha 0.01 --test ${test} --df plain --depth=${depth} --colliders sepsets`.split(' '),
    ];
    const cpu = await median(
      () => causal([...words, '--backend', 'cpu']),
      ({ seconds }) => seconds.skeleton,
    );
    const own = cpu.seconds.skeleton;
    show(`${name}: cpu`, own, 's');
    const beside = (peer, { seconds, pairs }) =>
      show(
        `  ${peer}`,
        seconds,
        's,',
        seconds / own,
        'times as long,',
        pairs === pairsOf(cpu.graph.edges) ? 'the same skeleton' : 'ANOTHER SKELETON',
      );
    if (program && test === 'fisher-z')
      beside(
        'yardstick',
        await median(
          () => runPeer(program, [path, '0.01', String(depth)]),
          ({ seconds }) => seconds,
        ),
      );
    // pcalg would take hours on the heavy table, and a software adapter minutes.
    const isHeavy = name === 'heavy1600';
    if (pcalg && (bnlearn || test === 'fisher-z') && !isHeavy)
      beside(
        'pcalg',
        runPeer('Rscript', [join(ROOT, 'bench/peers.R'), path, test, String(depth), String(availableParallelism())]),
      );
    if (gpu && !(gpu.software && isHeavy)) {
      const { seconds, graph } = causal([...words, '--backend', 'gpu']);
      beside(`gpu (${gpu.adapter}${gpu.software ? ', software' : ''})`, {
        seconds: seconds.skeleton,
        pairs: pairsOf(graph.edges),
      });
    }
  }
}

export async function whole() {
  for (const [name, flags] of [
    ['dense1600', '--depth 3 --alpha 0.01'],
    ['g10000', '--depth 3 --alpha 0.01'],
    ['g1000', '--algorithm ges'],
  ]) {
    const words = ['search', workload(name), ...flags.split(' '), '--backend', 'cpu'];
    const { wall, megabytes } = await median(
      () => causal(words),
      (run) => run.wall,
      3,
    );
    show(`${name} ${flags}:`, wall, 's,', megabytes, 'MB');
  }
}

function wholeSearch(path, flags) {
  const words = ['search', path, '--alpha', '0.01', '--backend', 'cpu', ...flags];
  return median(
    () => causal(words),
    (run) => run.wall,
    3,
  );
}

/** The whole command with testwise deletion, beside the same table without its gaps. */
export async function gaps() {
  for (const [name, kinds, flags] of [
    ['g200', ['few-gaps', '2-percent', '30-percent', 'blocks'], []],
    ['dense1600', ['few-gaps', '2-percent'], ['--depth', '3']],
    ['long100', ['2-percent'], []],
    ['mixed40', ['2-percent'], ['--test', 'mixed']],
    ['d400', ['2-percent'], ['--depth', '3']],
  ]) {
    const testwise = [...flags, '--missing-rows', 'testwise'];
    const complete = await wholeSearch(tableOf(name), testwise);
    show(`${[name, ...flags].join(' ')}:`, complete.wall, 's');
    for (const kind of kinds) {
      const { wall } = await wholeSearch(workload(`${name}-${kind}`), testwise);
      show(`  ${kind}:`, wall, 's,', wall / complete.wall, 'times as long');
    }
  }
}

/** The whole command on measurements, categories and ratings, with the test that `auto` chooses. */
export async function mixed() {
  const { wall, test, levels } = await wholeSearch(workload('mixed40'), ['--json']);
  const tests = levels.reduce((sum, level) => sum + level.tests, 0);
  show(`mixed40, ${test}:`, wall, 's,', String(tests), 'tests for the skeleton');
}
