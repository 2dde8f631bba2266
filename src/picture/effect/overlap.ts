// The propensities of the two arms, as histograms that mirror each other.
import { grouped } from '../../base/wording';
import type { Overlap } from '../../effects/study';
import type { Drawing } from '../print/drawing';
import { COLORS } from '../print/looks';
import type { Shape } from '../print/shapes';
import { AXIS_HEIGHT, Axis } from './axis';
import { label, line, PLOT_WIDTH, Sheet, THIN } from './sheet';

/** The words that the plots of a weighting need. */
export interface Weighting {
  /** The two groups that are compared, such as "dose = low" and "dose = high". */
  arms: readonly [from: string, to: string];
  /** What the propensity was fitted on. */
  given: string;
  /** The least and the greatest propensity. */
  ends: readonly string[];
}

const ARM_HEIGHT = 64;
const LEFT = 36;
/** So that a few rows alone at one end, which matter most, can be seen. */
const LEAST_BAR = 1;

export function overlapPlot(overlap: Overlap, { arms, given, ends }: Weighting, width = PLOT_WIDTH): Drawing {
  const { shares, effectiveRows } = overlap;
  const sheet = new Sheet(width);
  const axis = new Axis([0, 1], [LEFT, sheet.width - 4]);
  const tallest = Math.ceil(20 * Math.max(...shares.flat())) / 20;
  const armLabel = (arm: number): Shape[] => sheet.lines(`rows with ${arms[arm]}`, { x: LEFT }, 2);
  sheet.heading(`Overlap: the chance of ${arms[1]}, given ${given}`);
  sheet.add({ shapes: armLabel(1) });
  const middle = sheet.y + 2 + ARM_HEIGHT;
  for (const [arm, fill] of [COLORS.grey, COLORS.blue].entries()) {
    const bins = shares[arm].length;
    const shapes = shares[arm].flatMap((share, bin): Shape[] => {
      const height = Math.max(LEAST_BAR, (ARM_HEIGHT * share) / tallest);
      const [left, right] = [axis.at(bin / bins) + 0.5, axis.at((bin + 1) / bins) - 0.5];
      const top = arm === 1 ? middle - 0.5 - height : middle + 0.5;
      return share > 0 ? [{ kind: 'box', left, top, width: right - left, height, fill }] : [];
    });
    sheet.add({ shapes, description: `The share of the rows with ${arms[arm]} at each propensity` });
  }
  const scale = [-1, 0, 1].map((side) =>
    label(`${Math.round(100 * tallest * Math.abs(side))}%`, LEFT - 4, middle + side * ARM_HEIGHT, { anchor: 'end' }),
  );
  const upright = line(THIN, { x: LEFT, y: middle - ARM_HEIGHT }, { x: LEFT, y: middle + ARM_HEIGHT });
  sheet.add({ shapes: [...scale, upright, line(THIN, { x: LEFT, y: middle }, { x: axis.at(1), y: middle })] });
  sheet.y = middle + ARM_HEIGHT + 2;
  sheet.add({ shapes: armLabel(0) }, axis.group(sheet.y + 2, sheet.width));
  sheet.y += AXIS_HEIGHT + 4;
  const [from, to] = effectiveRows.map((rows, arm) => `${grouped(Math.round(rows))} with ${arms[arm]}`);
  sheet.note(
    `This chance, the propensity, runs from ${ends[0]} to ${ends[1]}. Once weighted, the rows are worth ${to} and ${from}.`,
  );
  return sheet.drawing('Overlap of the propensities');
}
