// What an order search has to say of a table that cannot bear it.
import { range } from '../../../base/collections';
import { type Notice, noticeIf, noticeOn } from '../../../base/notice';
import { counted } from '../../../base/wording';
import type { ScoreSetup } from '../../scores/definition';
import type { OrderedDag } from './climb';

/** As a node's parents near the number of rows, any further one seems to explain it, whatever the penalty. */
export function parentsBorneBy(rows: number): number {
  return Math.min(Math.floor(rows / Math.log(rows)), rows - 3);
}

export function tableNotices({ variables, sample }: ScoreSetup, { parents }: OrderedDag): Notice[] {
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
  ];
}
