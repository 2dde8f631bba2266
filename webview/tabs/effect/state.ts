// When the effect is worked out, and whether what is on show still fits the text.
import { computed, signal } from '@preact/signals';
import type { Progress } from '../../../src/base/control';
import type { Depth, EffectView } from '../../../src/questions/effect-view/effect-view';
import { call } from '../../host';
import { file, view } from '../../store';

interface Outcome {
  uri?: string;
  /** The view's `effectInputs` when it was asked for. */
  inputs?: string;
  line?: string;
  value?: EffectView;
  /** Empty after a cancellation. */
  error?: string;
}

/** The last answer that came. */
export const answered = signal<Outcome>({});
/** The last request, with its error once it has failed. */
export const requested = signal<Outcome & { done?: Promise<void> }>({});
export const estimating = signal<Progress>();

export const chosenLine = signal<string>();
export const followedLine = computed(() => {
  const lines = view.value?.effectLines ?? [];
  return lines.find((line) => line === chosenLine.value) ?? lines.at(0);
});

export function isCurrent({ uri, inputs, line }: Outcome): boolean {
  return uri === file.value?.uri && inputs === view.value?.effectInputs && line === followedLine.value;
}

/** Without a depth, the worker estimates only if that is cheap. */
export function request(depth?: Depth): void {
  const asked = { uri: file.value?.uri, inputs: view.value?.effectInputs, line: followedLine.value };
  const settle = ({ value, error }: Outcome): void => {
    if (requested.value.done !== done) return;
    // The text may have gone back to that of the last answer.
    if (value && isCurrent(asked)) answered.value = { ...asked, value };
    requested.value = { ...asked, error };
  };
  const done: Promise<void> = call('effect', { depth, line: asked.line }).then(
    (value) => settle({ value }),
    ({ message }: Error) => settle({ error: message }),
  );
  requested.value = { ...asked, done };
}
