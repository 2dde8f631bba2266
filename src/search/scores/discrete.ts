// BIC, and the BDeu of Heckerman, Geiger and Chickering (1995). Their instance-specific forms follow Jabbari,
// Visweswaran and Cooper (2018), "Instance-specific Bayesian network structure learning".

import { CellTable } from '../../data/cell-table';
import type { DiscreteColumn } from '../../data/table';
import { completeRows } from '../../data/table';
import { logEvidence } from '../tests/bayes';
import type { Score } from './score';

export type DiscreteSettings = { kind: 'bic'; penalty: number } | { kind: 'bdeu'; priorSize: number };

/** Rows that share one distribution of the node. */
export interface Stratum {
  counts: number[];
  /** Its share of all configurations. */
  weight: number;
}

/** `count` is the number of strata, those without rows too. */
export function scoreOf(
  strata: readonly Stratum[],
  count: number,
  { levels, codes }: DiscreteColumn,
  settings: DiscreteSettings,
): number {
  if (settings.kind === 'bdeu') {
    const { priorSize } = settings;
    const evidenceOf = ({ counts, weight }: Stratum): number =>
      counts.some((each) => each > 0) ? logEvidence(counts, levels.length, priorSize * weight) : 0;
    return strata.reduce((sum, stratum) => sum + evidenceOf(stratum), 0);
  }
  let logLikelihood = 0;
  for (const { counts } of strata) {
    const total = counts.reduce((sum, each) => sum + each, 0);
    for (const each of counts) if (each > 0) logLikelihood += each * Math.log(each / total);
  }
  // Each stratum has a free probability for all levels but one, and each costs half of ln N.
  return logLikelihood - (settings.penalty / 2) * count * (levels.length - 1) * Math.log(codes.length);
}

export function configurations(columns: readonly DiscreteColumn[], variables: readonly number[]): number {
  return variables.reduce((product, variable) => product * columns[variable].levels.length, 1);
}

function strataOf(
  columns: readonly DiscreteColumn[],
  node: number,
  parents: readonly number[],
  weightOf: (levels: number[]) => number,
  rows?: readonly number[],
): Stratum[] {
  return CellTable.count(
    [...parents, node].map((variable) => columns[variable]),
    rows,
  )
    .strata(parents.length)
    .map((cells) => ({ counts: cells.map(({ count }) => count), weight: weightOf(cells[0].levels) }));
}

/** Counted row by row, for the score of an instance. A search over the whole table has `counted.ts`. */
export function discreteScore(columns: readonly DiscreteColumn[], settings: DiscreteSettings): Score {
  return {
    local(node, parents) {
      const count = configurations(columns, parents);
      return scoreOf(
        strataOf(columns, node, parents, () => 1 / count),
        count,
        columns[node],
        settings,
      );
    },
  };
}

export type InstanceSettings = DiscreteSettings & {
  /** The instance's level in each column. */
  instance: readonly number[];
  /** By node, in the population's DAG. */
  parents: readonly (readonly number[])[];
  children: readonly (readonly number[])[];
  /** The prior's factor for each edge that is added, deleted or reversed. */
  factors: { added: number; deleted: number; reversed: number };
};

/** The logarithm of the prior's factors, one for each parent that a node has gained or lost against the population. */
export function structurePrior(
  node: number,
  own: readonly number[],
  { parents, children, factors }: InstanceSettings,
): number {
  const gained = own.filter((parent) => !parents[node].includes(parent));
  const lost = parents[node].filter((parent) => !own.includes(parent));
  const paid = [
    ...lost.map(() => factors.deleted),
    ...gained.map((parent) => (children[node].includes(parent) ? factors.reversed : factors.added)),
  ];
  return paid.reduce((sum, factor) => sum + Math.log(factor), 0);
}

/** The rows that agree with the instance on its own parents are one stratum, and the rest go by the population's parents. */
export function instanceScore(columns: readonly DiscreteColumn[], settings: InstanceSettings): Score {
  const { instance } = settings;
  return {
    local(node, own) {
      const usual = settings.parents[node];
      const [extra, dropped] = [
        own.filter((parent) => !usual.includes(parent)),
        usual.filter((parent) => !own.includes(parent)),
      ];
      const prior = structurePrior(node, own, settings);
      if (own.length === 0) return prior + discreteScore(columns, settings).local(node, usual);
      const [inside, outside]: number[][] = [[], []];
      for (const row of completeRows(
        [node, ...own, ...usual].map((variable) => columns[variable]),
        columns[node].codes.length,
      )) {
        (own.every((parent) => columns[parent].codes[row] === instance[parent]) ? inside : outside).push(row);
      }
      const count = configurations(columns, usual);
      const agrees = (levels: number[]): boolean =>
        usual.every((parent, axis) => !own.includes(parent) || levels[axis] === instance[parent]);
      const strata = [
        ...strataOf(columns, node, [], () => 1 / configurations(columns, own), inside),
        ...strataOf(
          columns,
          node,
          usual,
          (levels) => (1 - Number(agrees(levels)) / configurations(columns, extra)) / count,
          outside,
        ),
      ];
      const emptied = configurations(columns, extra) === 1 ? configurations(columns, dropped) : 0;
      return prior + scoreOf(strata, 1 + count - emptied, columns[node], settings);
    },
  };
}
