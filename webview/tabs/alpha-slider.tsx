import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Run } from '../../src/protocol/panel';
import { call } from '../host';
import { attempt, shownRun } from '../store';

const STEPS = [1e-6, 1e-5, 1e-4, 5e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2];
/** A search that takes longer than this is not rerun at every move. */
const LIVE_SECONDS = 3;

/** Where the user has put the slider, while the result has yet to follow. */
const wanted = signal<number>();

/** One rerun at a time; the last position always gets its turn. */
async function follow(): Promise<void> {
  try {
    for (let done: number | undefined; done !== wanted.value; ) {
      done = wanted.value;
      await call('search', { like: shownRun.value?.id, alpha: done });
    }
  } finally {
    wanted.value = undefined;
  }
}

function moveTo(alpha: number): void {
  const isFollowing = wanted.value !== undefined;
  wanted.value = alpha;
  if (!isFollowing) attempt(follow());
}

export function AlphaSlider({ run: { report } }: { run: Run }): VNode | null {
  const { seconds, settings, method } = report;
  const input = useRef<HTMLInputElement>(null);
  const isInUse = input.current !== null && input.current === document.activeElement;
  if (!method.usesAlpha || (seconds.skeleton + seconds.orient > LIVE_SECONDS && !isInUse)) return null;
  const alpha = wanted.value ?? settings.alpha;
  const position = STEPS.findLastIndex((step) => step <= alpha);
  return (
    <label class="alpha">
      alpha
      <input
        ref={input}
        type="range"
        min={0}
        max={STEPS.length - 1}
        value={Math.max(0, position)}
        aria-label="Alpha"
        aria-valuetext={String(alpha)}
        data-key="alpha"
        onInput={({ currentTarget }) => moveTo(STEPS[currentTarget.valueAsNumber])}
      />
      <span class="alpha-value">{alpha}</span>
    </label>
  );
}
