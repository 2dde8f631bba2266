// A horizontal axis with round ticks.
import { range } from '../../base/collections';
import { SMALL_SIZE } from '../node-shape';
import type { Group } from '../print/shapes';
import { textWidth } from '../text-width';
import { label, line, THIN } from './sheet';

type Stretch = readonly [low: number, high: number];

export const AXIS_HEIGHT = 22;
const TICK_LENGTH = 4;
const TICK_ROOM = 55;
const TICK_DIGITS = 10;
const FEWEST_TICKS = 3;

function evenTicks([low, high]: Stretch, most: number): number[] {
  const least = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return count < FEWEST_TICKS ? evenTicks([low, high], most + 1) : range(count).map((index) => (first + index) * step);
}

/** A short stretch of ratios has too few of 1, 2 and 5, and is nearly even. */
function ratioTicks([low, high]: Stretch, most: number): number[] {
  if (high / low < 6) return evenTicks([low, high], most);
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const factors = high / low > 300 ? [1] : [1, 2, 5];
  const ticks = range(last - first + 1).flatMap((index) => factors.map((factor) => factor * 10 ** (first + index)));
  return ticks.filter((tick) => tick >= low && tick <= high);
}

export class Axis {
  /** `values` are drawn over `pixels`. Ratios are spaced by their logarithms. */
  constructor(
    readonly values: Stretch,
    private readonly pixels: Stretch,
    private readonly isRatio = false,
  ) {}

  /** A value beyond an end is put at that end. */
  at(value: number): number {
    const spaced = this.isRatio ? Math.log : Number;
    const [[low, high], [left, right]] = [this.values.map(spaced), this.pixels];
    return left + (right - left) * Math.max(0, Math.min(1, (spaced(value) - low) / (high - low)));
  }

  /** The line at `y`, with its ticks under it. `pageWidth` keeps the outer labels on the page. */
  group(y: number, pageWidth: number): Group {
    const [left, right] = this.pixels;
    const most = Math.max(3, Math.floor((right - left) / TICK_ROOM));
    const shapes: Group['shapes'] = [line(THIN, { x: left, y }, { x: right, y })];
    let free = -Infinity;
    for (const tick of (this.isRatio ? ratioTicks : evenTicks)(this.values, most)) {
      const [x, text] = [this.at(tick), String(Number(tick.toPrecision(TICK_DIGITS)))];
      const half = textWidth(text, SMALL_SIZE) / 2;
      const middle = Math.max(half, Math.min(pageWidth - half, x));
      shapes.push(line(THIN, { x, y }, { x, y: y + TICK_LENGTH }));
      if (middle - half < free) continue;
      shapes.push(label(text, middle, y + TICK_LENGTH + 8, { anchor: 'middle' }));
      free = middle + half + 4;
    }
    return { shapes };
  }
}
