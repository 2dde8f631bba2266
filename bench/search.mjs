// The searches, beside the yardstick and any peers that are installed.
import { causal, median, show } from './measure.mjs';
import { causalLearn, pcalg, showBeside, yardstick } from './peers.mjs';
import { tableOf, workload } from './workloads.mjs';

const SEARCHES = [
  ['g100', 'fisher-z', -1],
  ['g1000', 'fisher-z', -1],
  ['dense1600', 'fisher-z', 3],
  ['heavy1600', 'fisher-z', 3],
  ['d40', 'g2', 3],
  ['d400', 'g2', 3],
];

function adapter() {
  return causal(['devices', '--json']).trials.find((trial) => trial.adapter);
}

/** The run with the median time to the skeleton. */
async function skeleton(path, test, depth, backend) {
  const flags = `--alpha 0.01 --test ${test} --df adjusted --depth=${depth} --colliders sepsets --backend ${backend}`;
  const run = () => {
    const { seconds, graph } = causal(['search', path, '--json', ...flags.split(' ')]);
    return { seconds: seconds.skeleton, edges: graph.edges };
  };
  return median(run, ({ seconds }) => seconds);
}

export async function search() {
  const [inC, inR, inPython, gpu] = [yardstick(), pcalg(), causalLearn(), adapter()];
  for (const [name, test, depth] of SEARCHES) {
    const path = workload(name);
    const own = await skeleton(path, test, depth, 'cpu');
    show(`${name}: cpu`, own.seconds, 's');
    if (inC && test === 'fisher-z')
      showBeside(
        own,
        'yardstick',
        await median(
          () => inC(path, depth),
          ({ seconds }) => seconds,
        ),
      );
    // pcalg would take hours on the heavy table. causal-learn would on any wide one, and has no limit on depth.
    if (inR && name !== 'heavy1600') showBeside(own, 'pcalg', inR(path, test, depth));
    if (inPython && ['g100', 'd40'].includes(name)) showBeside(own, 'causal-learn', inPython(path, test));
    if (gpu && !gpu.software) showBeside(own, gpu.adapter, await skeleton(path, test, depth, 'gpu'));
  }
}

function wholeSearch(path, flags) {
  return median(
    () => causal(['search', path, '--json', '--backend', 'cpu', ...flags.split(' ')]),
    (run) => run.wall,
    3,
  );
}

const PC = '--alpha 0.01 --depth 3';
const GES = '--algorithm ges';
const BOSS = '--algorithm boss';

export async function whole() {
  for (const [name, flags] of [
    ['dense1600', PC],
    ['heavy1600', PC],
    ['g10000', PC],
    ['d400', PC],
    ['g1000', GES],
    ['d400', GES],
  ]) {
    const { wall, megabytes } = await wholeSearch(workload(name), flags);
    show(`${name} ${flags}:`, wall, 's,', megabytes, 'MB');
  }
  const inR = pcalg();
  if (!inR) return;
  const { wall, graph } = await wholeSearch(workload('g300'), GES);
  show(`g300 ${GES}:`, wall, 's');
  showBeside({ seconds: wall, edges: graph.edges }, 'pcalg', inR(workload('g300'), 'ges', -1));
}

/** Each search on ten times the rows, and on ten times the variables. */
export function growth() {
  for (const [name, flags] of [
    ['g1000', PC],
    ['d400', PC],
    ['mixed20', PC],
    ['g300', GES],
    ['d100', GES],
    ['mixed20', GES],
    ['g300', BOSS],
    ['d100', BOSS],
  ]) {
    const cells = [undefined, 'rows', 'variables'].flatMap((tenfold) => {
      const { wall, megabytes, graph } = causal([
        'search',
        workload(name, tenfold),
        '--json',
        '--backend',
        'cpu',
        ...flags.split(' '),
      ]);
      return [wall, 's,', megabytes, 'MB,', String(graph.edges.length), 'edges;'];
    });
    show(`${name} ${flags}:`, ...cells);
  }
}

/** Dawn has a process of its own, so the command's CPU time is what a GPU that took no time would leave. */
export async function ceiling() {
  if (!adapter()) return show('There is no WebGPU adapter.');
  // V8 compacts its heap after 8 s of waiting, which only a slow adapter gives it.
  const nodeFlags = ['--no-memory-reducer'];
  const cpuTime = (words, runs) => median(() => causal(words, { nodeFlags }).cpu, undefined, runs);
  for (const [name, depth] of [
    ['dense1600', 3],
    ['factor44', 4],
  ]) {
    const words = ['search', workload(name), '--json', '--alpha=0.01', `--depth=${depth}`];
    const reading = await cpuTime(['check', workload(name)], 5);
    const onCpu = (await cpuTime([...words, '--backend=cpu'], 5)) - reading;
    const onHost = (await cpuTime([...words, '--backend=gpu'], 3)) - reading;
    show(`${name}: the CPU backend`, onCpu, 's, the host', onHost, 's, at most', onCpu / onHost, 'times as fast');
  }
}

/** The whole command with testwise deletion, beside the same table without its gaps. */
export async function gaps() {
  for (const [name, kinds, flags] of [
    ['g200', ['few-gaps', '2-percent', '30-percent', 'blocks'], '--alpha 0.01'],
    ['dense1600', ['few-gaps', '2-percent'], PC],
    ['long100', ['2-percent'], '--alpha 0.01'],
    ['mixed40', ['2-percent'], '--alpha 0.01 --test mixed'],
    ['d400', ['2-percent'], PC],
  ]) {
    const testwise = `${flags} --missing-rows testwise`;
    const complete = await wholeSearch(tableOf(name), testwise);
    show(`${name} ${flags}:`, complete.wall, 's');
    for (const kind of kinds) {
      const { wall } = await wholeSearch(workload(`${name}-${kind}`), testwise);
      show(`  ${kind}:`, wall, 's,', wall / complete.wall, 'times as long');
    }
  }
}

/** The whole command on measurements, categories and ratings, with the test that `auto` chooses. */
export async function mixed() {
  const { wall, test, levels } = await wholeSearch(workload('mixed40'), '--alpha 0.01');
  const tests = levels.reduce((sum, level) => sum + level.tests, 0);
  show(`mixed40, ${test}:`, wall, 's,', String(tests), 'tests for the skeleton');
}
