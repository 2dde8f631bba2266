// What a PC search has to say of the tests that it could not run.
import { spell, spellList } from '../../../base/names';
import { type Notice, noticeIf } from '../../../base/notice';
import { counted } from '../../../base/wording';
import { collinearSets } from '../../../data/checks';
import type { Setup } from '../../job';
import type { PcSettings } from './options';
import type { Skeleton } from './skeleton';

const MOST_COLUMNS_EXAMINED = 200;

/** Why the tests of this pair could not be computed, as far as can be told. */
function causeOfFailure({ graph }: Skeleton, { sample, blocks }: Setup, [x, y]: readonly number[]): string {
  const around = new Set([x, y, ...graph.around(x), ...graph.around(y)]);
  const all = sample?.data.kind === 'table' && !blocks ? sample.data.columns : [];
  const columns = all.filter((column, index) => around.has(index) && column.type === 'continuous');
  const [members] = collinearSets(columns.slice(0, MOST_COLUMNS_EXAMINED), sample?.data.rows ?? 0);
  return members
    ? `${spellList(members)} are exactly collinear`
    : 'some variables determine others, or too few rows are left';
}

/** The tests of the remaining edges that could not be computed. */
export function untestableIn(skeleton: Skeleton, setup: Setup): { count: number; notices: Notice[] } {
  const pairs: number[][] = [];
  let count = 0;
  if (skeleton.hasUntestable) {
    skeleton.graph.forEachSlot((x, y) => {
      const failed = x < y ? skeleton.untestableCount(x, y) : 0;
      if (failed > 0) pairs.push([x, y]);
      count += failed;
    });
  }
  if (count === 0) return { count, notices: [] };
  const example = pairs[0].map((node) => spell(setup.variables[node])).join(' and ');
  const cause = causeOfFailure(skeleton, setup, pairs[0]);
  const message = `${counted(count, 'test')} could not be computed, for ${counted(pairs.length, 'edge')} that stayed, such as that of ${example}: ${cause}.`;
  return { count, notices: [{ code: 'untestable', message }] };
}

/** `level` is the size of the sets that are being tried. */
export function adviceOnCost(name: string, neighbours: number, level: number): string {
  const cause = `The most tests are for ${spell(name)}, which has ${counted(neighbours, 'neighbour')}.`;
  return `${cause} Limit the size of the sets, as by depth = ${Math.max(1, Math.min(3, level - 1))}, or search with boss.`;
}

export function endingNotices({ ending, levels, advice }: Skeleton, { sample }: Setup, settings: PcSettings): Notice[] {
  if (ending === 'timeout') {
    const message = `The search timed out after ${settings.timeout} s, having reached level ${levels.length - 1}. Some edges were not fully tested, and some were not directed.`;
    return [{ code: 'timed-out', message: advice ? `${message} ${advice}` : message }];
  }
  if (!sample) return [];
  const { rows } = sample.data;
  const largestSet = rows - 4;
  const message = `${counted(rows, 'row')} allow sets of at most ${largestSet} variables, which is too few for the depth.`;
  return noticeIf(ending === 'rows' || settings.depth > largestSet, 'too-few-rows', message);
}
