// How far the arms differ in each covariate, before and after weighting (Austin and Stuart 2015).
import { counted, rounded } from '../../base/wording';
import type { Balance } from '../../effects/study';
import { SMALL_SIZE } from '../node-shape';
import type { Drawing } from '../print/drawing';
import { COLORS } from '../print/looks';
import { clipped, textWidth } from '../text-width';
import { AXIS_HEIGHT, Axis } from './axis';
import type { Weighting } from './overlap';
import { GUIDE, label, line, type Marker, marker, PLOT_WIDTH, Sheet, THIN } from './sheet';

/** The usual bound on a difference that does no harm. */
export const BALANCED = 0.1;

const MOST_ROWS = 40;
const ROW_HEIGHT = 16;
const BEFORE: Marker = { color: COLORS.red, shape: 'square', isHollow: true };
const AFTER: Marker = { color: COLORS.blue, shape: 'diamond' };

function nameOf({ name, level }: Balance): string {
  return level === undefined ? name : `${name} = ${level}`;
}

/** The largest difference before weighting comes first. Of too many, those that are left worst are kept. */
function shownOf(balance: readonly Balance[]): Balance[] {
  const largestFirst = (key: 'before' | 'after') => (a: Balance, b: Balance) => Math.abs(b[key]) - Math.abs(a[key]);
  return balance.toSorted(largestFirst('after')).slice(0, MOST_ROWS).sort(largestFirst('before'));
}

export function balancePlot(balance: readonly Balance[], { arms }: Weighting, width = PLOT_WIDTH): Drawing {
  const sheet = new Sheet(width);
  const shown = shownOf(balance);
  const room = Math.min(0.4 * sheet.width, Math.max(...shown.map((each) => textWidth(nameOf(each), SMALL_SIZE))));
  const values = [-BALANCED, BALANCED, ...shown.flatMap(({ before, after }) => [before, after])].filter(
    Number.isFinite,
  );
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const padding = 0.06 * (high - low);
  const axis = new Axis([low - padding, high + padding], [room + 10, sheet.width]);
  sheet.heading(`Balance: ${arms[1]} less ${arms[0]}, in standard deviations`);
  const [top, bottom] = [sheet.y, sheet.y + shown.length * ROW_HEIGHT + 2];
  const guides = [-BALANCED, 0, BALANCED].map((value) =>
    line(value === 0 ? THIN : GUIDE, { x: axis.at(value), y: top }, { x: axis.at(value), y: bottom }),
  );
  sheet.add({ shapes: guides });
  for (const [index, each] of shown.entries()) {
    const y = top + (index + 0.5) * ROW_HEIGHT;
    const [before, after] = [each.before, each.after].map((value) => ({ x: axis.at(value), y }));
    const name = label(clipped(nameOf(each), SMALL_SIZE, room), room, y, { anchor: 'end' });
    const points = [
      line({ color: COLORS.pale, width: 1 }, before, after),
      marker(BEFORE, before),
      marker(AFTER, after),
    ];
    const description = `${nameOf(each)}: ${rounded(each.before)} before weighting, ${rounded(each.after)} after`;
    sheet.add({ description, shapes: [name, ...(Number.isNaN(before.x + after.x) ? [] : points)] });
  }
  sheet.add(axis.group(bottom, sheet.width));
  sheet.y = bottom + AXIS_HEIGHT + 4;
  sheet.key([
    [BEFORE, 'before weighting'],
    [AFTER, 'after weighting'],
  ]);
  const beyond = balance.filter(({ after }) => Math.abs(after) > BALANCED).length;
  const verdict =
    beyond === 0
      ? 'every difference is within it'
      : `${counted(beyond, 'difference')} beyond it ${beyond === 1 ? 'is' : 'are'} left`;
  sheet.note(`The dashed lines mark the usual bound of ${BALANCED}. After weighting, ${verdict}.`);
  if (shown.length < balance.length)
    sheet.note(`Of ${counted(balance.length, 'difference')}, the ${MOST_ROWS} largest after weighting are shown.`);
  return sheet.drawing('Balance of the covariates');
}
