// What a search by tests has to say of the tests that it could not run.
import { spell, spellList } from '../../../base/names';
import { type Notice, noticeIf } from '../../../base/notice';
import { counted } from '../../../base/wording';
import { collinearSets } from '../../../data/checks';
import type { Setup } from '../../job';
import type { Validity } from '../../report';
import type { TestSetup } from '../../tests/definition';
import type { TestSettings } from './options';
import type { Adjacencies, Skeleton } from './skeleton';

const MOST_COLUMNS_EXAMINED = 200;

export const TIMED_OUT: Validity = { kind: 'neither', reason: 'The search timed out.' };

/** Why the tests of this pair could not be computed, as far as can be told. */
function causeOfFailure({ graph }: Adjacencies, { sample, blocks }: Setup, [x, y]: readonly number[]): string {
  const around = new Set([x, y, ...graph.around(x), ...graph.around(y)]);
  const all = sample?.data.kind === 'table' && !blocks ? sample.data.columns : [];
  const columns = all.filter((column, index) => around.has(index) && column.type === 'continuous');
  const [members] = collinearSets(columns.slice(0, MOST_COLUMNS_EXAMINED), sample?.data.rows ?? 0);
  return members
    ? `${spellList(members)} are exactly collinear`
    : 'some variables determine others, or too few rows are left';
}

/** The tests of the remaining edges that could not be computed. */
export function untestableIn(skeleton: Adjacencies, setup: Setup): { count: number; notices: Notice[] } {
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
export function adviceOnCost(name: string, candidates: string, level: number, alternative?: string): string {
  const cause = `The most tests are for ${spell(name)}, which has ${candidates}.`;
  const other = alternative ? `, or search with ${alternative}` : '';
  return `${cause} Limit the size of the sets, as by depth = ${Math.max(1, Math.min(3, level - 1))}${other}.`;
}

/** A search with a timeout gives the advice when its time is up. */
export function whileWaiting(advice: string, { timeout }: TestSettings): string | undefined {
  return timeout === undefined ? `This search may take long. ${advice}` : undefined;
}

export function endingNotices(
  { ending, levels, advice }: Pick<Skeleton, 'ending' | 'levels' | 'advice'>,
  { sample, test }: TestSetup,
  settings: TestSettings,
): Notice[] {
  if (ending === 'timeout') {
    const message = `The search timed out after ${settings.timeout} s, having reached level ${levels.length - 1}. Some edges were not fully tested, and some were not directed.`;
    return [{ code: 'timed-out', message: advice ? `${message} ${advice}` : message }];
  }
  if (!sample) return [];
  const { rows } = sample.data;
  const largestSet = Math.min(rows - 4, test.deepest);
  const message = `${counted(rows, 'row')} allow sets of at most ${largestSet} variables, which is too few for the depth.`;
  return [
    ...noticeIf(ending === 'rows' || settings.depth > largestSet, 'too-few-rows', message),
    ...(test.doubts?.(Math.max(0, ...levels.map(({ level }) => level))) ?? []),
  ];
}
