import { appendFileSync, existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as api from '../dist/api.mjs';
import { causal, median, show, timed } from './measure.mjs';
import { FOLDER, nameOf, Random, range, scratchFile } from './workloads.mjs';

const ROWS = 1_000_000;
const ROWS_PER_WRITE = 10_000;
const COVARIATES = range(20).map(nameOf);
const WORDS = ['north', 'east', 'middle', 'south', 'west'];
const DOUBLY_ROBUST = 'effect arm -> event (method = aipw)';

function rowOf(random, categories) {
  let sum = 0;
  const cells = COVARIATES.map((_, index) => {
    const value = index < categories ? random.index(WORDS.length) - 2 : random.normal();
    sum += index < categories ? 0.7 * value : value;
    return index < categories ? WORDS[value + 2] : value.toFixed(3);
  });
  const coin = (logOdds) => Number(random.next() < 1 / (1 + Math.exp(-logOdds)));
  const arm = coin(0.2 * sum);
  return `${cells},${arm},${coin(arm + 0.25 * sum - 2)},${(arm + sum + random.normal()).toFixed(3)}\n`;
}

/** Every covariate confounds the effects of `arm` on `event` and on `score`. The first few are categories. */
function confounded(categories) {
  const name = `confounded${categories}`;
  const path = join(FOLDER, `${name}.csv`);
  if (!existsSync(path)) {
    const random = new Random(1);
    writeFileSync(`${path}.part`, `${COVARIATES},arm,event,score\n`);
    for (let row = 0; row < ROWS; row += ROWS_PER_WRITE)
      appendFileSync(`${path}.part`, Array.from({ length: ROWS_PER_WRITE }, () => rowOf(random, categories)).join(''));
    renameSync(`${path}.part`, path);
  }
  const edges = `{${COVARIATES.join(', ')}} -> {arm, event, score}\narm -> {event, score}`;
  return scratchFile(`${name}.causal`, `data "${name}.csv"\n${edges}\n`);
}

/** Its wall time, its CPU time, and the longest that a cancellation would have had to wait. */
async function asked(model, question) {
  let [last, longest] = [performance.now(), 0];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  const before = process.cpuUsage();
  const wall = await timed(() => api.ask(model, question));
  const { user, system } = process.cpuUsage(before);
  clearInterval(timer);
  tick();
  return { wall, cpu: (user + system) / 1e6, longest };
}

export async function effects() {
  for (const categories of [0, 7, 20]) {
    const path = confounded(categories);
    const [read, whole] = [
      ['check', path],
      ['ask', path, DOUBLY_ROBUST],
    ].map((words) => causal(words));
    show(`A million rows and 20 covariates, ${categories} of them categories of 5 levels`);
    show('  reading:', read.wall, 's,', read.megabytes, 'MB; with aipw:', whole.wall, 's,', whole.megabytes, 'MB');
    const model = await api.readModel(path);
    // The first question reads the table, which is then kept.
    await api.ask(model, 'effect arm -> score');
    for (const question of [DOUBLY_ROBUST, 'effect arm -> score (method = aipw)', 'effect arm -> score']) {
      const { wall, cpu, longest } = await median(
        () => asked(model, question),
        (run) => run.wall,
        3,
      );
      show(`  ${question}:`, wall, 's,', cpu, 's of CPU, at most', longest, 'ms between pauses');
    }
    await api.close();
  }
}
