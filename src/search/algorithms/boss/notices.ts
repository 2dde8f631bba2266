// What an order search has to say of a table that cannot bear it.
import { range } from '../../../base/collections';
import { type Notice, noticeIf, noticeOn } from '../../../base/notice';
import { counted } from '../../../base/wording';
import type { OrderedDag } from '../../../compute/orders';
import type { ScoreSetup } from '../../scores/definition';

/** As a node's parents near the number of rows, any further one seems to explain it, whatever the penalty. */
export function parentsBorneBy(rows: number): number {
  return Math.min(Math.floor(rows / Math.log(rows)), rows - 3);
}

/** A node with less of its variance left follows from its parents, up to the rounding of its digits. */
const DETERMINED = 1e-8;

function determinedNodes({ score, linear, sample }: ScoreSetup, { parents }: OrderedDag): number[] {
  if (!linear) return [];
  const shareLeft = (node: number): number => {
    const likelihoodGain =
      score.local(node, parents[node]) - score.local(node, []) + linear.price * parents[node].length;
    return Math.exp((-2 * likelihoodGain) / sample.data.rows);
  };
  return range(parents.length).filter((node) => shareLeft(node) < DETERMINED);
}

export function tableNotices(setup: ScoreSetup, dag: OrderedDag): Notice[] {
  const { variables, sample } = setup;
  const { parents } = dag;
  const { rows } = sample.data;
  const most = parentsBorneBy(rows);
  const full = range(variables.length).filter((node) => parents[node].length >= most);
  const size = `${counted(variables.length, 'variable')} and only ${counted(rows, 'row')}`;
  return [
    ...noticeIf(
      variables.length > rows,
      'too-few-rows',
      `With ${size}, weak edges are missed and some edges are there by chance.`,
    ),
    ...noticeOn(
      'too-few-rows',
      full.map((node) => variables[node]),
      (list) =>
        `The search gave no more parents to ${list}: ${counted(rows, 'row')} can bear only ${most} for a node. So many may fit by chance; try a higher penalty.`,
    ),
    ...noticeOn(
      'collinear-columns',
      determinedNodes(setup, dag).map((node) => variables[node]),
      (list) =>
        `Other columns determine ${list} exactly. The data cannot tell which of such columns is the cause, so do not trust their edges.`,
    ),
  ];
}
