// Movement from one state of the picture to the next, so that the eye can follow it.
import { type ZoomTransform, zoomIdentity } from 'd3-zoom';
import type { Point } from '../../src/picture/diagram';
import { mix } from '../../src/picture/routing/curves';

const DURATION_MS = 280;

function isStill(): boolean {
  const isReduced = matchMedia('(prefers-reduced-motion: reduce)').matches;
  return isReduced || document.hidden || document.body.classList.contains('vscode-reduce-motion');
}

export function transformBetween(from: ZoomTransform, to: ZoomTransform, share: number): ZoomTransform {
  const { x, y } = mix(from, to, share);
  return zoomIdentity.translate(x, y).scale(from.k + share * (to.k - from.k));
}

export function movesAny(from: ReadonlyMap<string, Point>, to: ReadonlyMap<string, Point>): boolean {
  return [...to].some(([name, end]) => {
    const start = from.get(name) ?? end;
    return Math.hypot(start.x - end.x, start.y - end.y) > 1.5;
  });
}

/** A node that is new starts at its own place. */
export function placesBetween(
  from: ReadonlyMap<string, Point>,
  to: ReadonlyMap<string, Point>,
  share: number,
): Map<string, Point> {
  return new Map(Array.from(to, ([name, end]) => [name, mix(from.get(name) ?? end, end, share)]));
}

export class Motion {
  private frame = 0;
  private step?: (share: number) => void;

  get isRunning(): boolean {
    return this.step !== undefined;
  }

  /** Takes the place of any movement that is under way. The last step is called with 1. */
  start(step: (share: number) => void): void {
    cancelAnimationFrame(this.frame);
    this.step = step;
    const began = performance.now();
    const advance = (): void => {
      const time = isStill() ? 1 : (performance.now() - began) / DURATION_MS;
      if (time < 1) {
        step(time * time * (3 - 2 * time));
        this.frame = requestAnimationFrame(advance);
      } else this.finish();
    };
    advance();
  }

  finish(): void {
    const { step } = this;
    this.stop();
    step?.(1);
  }

  stop(): void {
    cancelAnimationFrame(this.frame);
    this.step = undefined;
  }
}
