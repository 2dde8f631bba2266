// Lauritzen (1995), "The EM algorithm for graphical association models with missing data". Each iteration adds the
// expected counts to the prior ones, just as counting adds the real ones.

import { present, range } from '../base/collections';
import type { Control } from '../base/control';
import { grouped, rounded } from '../base/wording';
import { Random } from '../numeric/random';
import { episodesOf } from './case-terms';
import { Expectation } from './expectation';
import { normalizedRows } from './factor';
import { type Experienced, type Learned, type LearningNode, ONE_CASE, revised } from './learning';

export interface EmSettings {
  seed: number;
  starts: number;
  iterations: number;
  /** An iteration that gains no more than this for each case is the last. */
  tolerance: number;
  bytes: number;
}

export interface Fit {
  /** The natural logarithm of the cases' probability. */
  logLikelihood: number;
  /** With that of the prior counts added. No iteration lowers it. */
  penalized: number;
}

interface Climb extends Omit<Learned, 'cases'>, Fit {
  /** At the start, and after each iteration. */
  trace: Fit[];
  converged: boolean;
}

export interface EmResult extends Learned, Climb {
  /** Where each start ended. */
  starts: Fit[];
  /** How many of them ended as well as the one that is taken. */
  agreeing: number;
}

type Learner = LearningNode & { node: number; prior: Experienced };

/** Ends that are this near for each case are one maximum. The earlier start is kept, and so the file's labels. */
const SAME_FIT = 1e-5;
/** EM never leaves a probability of 0, so a start has this much of a uniform row in any row that has one. */
const SOFTENING = 0.01;

/** The first start has the file's rows where there are any. Other rows are uniform over all distributions. */
function startingTable({ name, size, table, prior }: Learner, start: number, seed: number): Float64Array {
  const random = Random.named(seed, `${start} ${name}`);
  const exponentials = prior.values.map(() => -Math.log(random.inside()));
  const values = normalizedRows(exponentials, size);
  if (start > 0 || !table) return values;
  for (const row of range(prior.experience.length)) {
    const own = table.subarray(row * size, (row + 1) * size);
    const share = own.includes(0) ? SOFTENING : 0;
    const softened = own.map((p) => (1 - share) * p + share / size);
    if (!own.includes(NaN)) values.set(softened, row * size);
  }
  return values;
}

/** The log-likelihood of the prior counts, as if they were cases. */
function logPrior({ size, prior }: Learner, table: Float64Array): number {
  return table.reduce((sum, p, entry) => {
    const count = prior.values[entry] * prior.experience[Math.floor(entry / size)];
    return count > 0 ? sum + count * Math.log(p) : sum;
  }, 0);
}

/** `settings.tolerance` is for all the cases together. */
async function climb(
  expectation: Expectation,
  learners: readonly Learner[],
  start: number,
  { seed, starts, iterations, tolerance }: EmSettings,
  control: Control,
): Promise<Climb> {
  const values = new Map(learners.map((learner) => [learner.node, startingTable(learner, start, seed)]));
  const tables = new Map<number, Experienced>();
  const trace: Fit[] = [];
  for (let iteration = 0; ; iteration++) {
    await control.pause();
    const { logLikelihood, counts } = await expectation.under(values, control);
    let penalized = logLikelihood;
    for (const learner of learners) penalized += logPrior(learner, present(values.get(learner.node)));
    const converged = iteration > 0 && penalized - trace[iteration - 1].penalized <= tolerance;
    trace.push({ logLikelihood, penalized });
    control.report({
      message: `Start ${start + 1} of ${starts}, iteration ${grouped(iteration)}: log-likelihood ${rounded(logLikelihood, 8)}`,
      fraction: (start + iteration / iterations) / starts,
    });
    if (converged || iteration === iterations) return { tables, logLikelihood, penalized, trace, converged };
    for (const { node, name, prior } of learners) {
      const table = revised(prior, present(counts.get(node)), name);
      tables.set(node, table);
      values.set(node, table.values);
    }
  }
}

/** The best of several climbs. Gaps are taken to be missing at random. */
export async function learnByEm(
  nodes: readonly LearningNode[],
  weights: Float64Array,
  settings: EmSettings,
  control: Control,
  steps?: Int32Array,
  casesIn = ONE_CASE,
): Promise<EmResult> {
  const expectation = new Expectation(nodes, settings.bytes);
  control.report({ message: 'Preparing the cases' });
  for (const episode of episodesOf(nodes, weights, steps)) {
    await control.pause();
    expectation.add(episode);
  }
  const learners = nodes.flatMap(({ prior, ...rest }, node) =>
    prior && expectation.uses(node) ? [{ ...rest, node, prior }] : [],
  );
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const overall = { ...settings, tolerance: settings.tolerance * total };
  const beats = (a: Fit, b: Fit): boolean => a.penalized > b.penalized + SAME_FIT * total;
  let best = await climb(expectation, learners, 0, overall, control);
  const starts = best.trace.slice(-1);
  for (let start = 1; start < settings.starts; start++) {
    const end = await climb(expectation, learners, start, overall, control);
    starts.push(...end.trace.slice(-1));
    if (beats(end, best)) best = end;
  }
  const agreeing = starts.filter((end) => !beats(best, end)).length;
  const cases = [...expectation.usedRows].reduce((sum, row) => sum + casesIn(weights[row]), 0);
  return { ...best, starts, agreeing, cases };
}
