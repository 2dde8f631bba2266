// What the panel knows. Every change is followed by one redraw.

import type { Progress } from '../src/base/control';
import type { Edge } from '../src/graph/marks';
import type { Action } from '../src/language/actions';
import type { Target } from '../src/language/features/linking';
import type { Plots } from '../src/picture/plots';
import type { Run, TabId } from '../src/protocol/panel';
import type { ModelView } from '../src/protocol/server';
import type { Highlight } from '../src/questions/question';
import { call } from './host';

export interface State {
  file?: { uri: string; name: string; locked: boolean };
  /** Its diagram is the last one that was not broken. */
  view?: ModelView;
  runs: Run[];
  /** An earlier run that the user chose; otherwise the newest is on show. */
  chosenRun?: string;
  progress?: Progress;
  tab: TabId;
  selection?: Target;
  highlight: Highlight;
  /** The edge that was selected last, which the Plots tab takes up. */
  lastEdge?: Edge;
  /** From an answer in the console. */
  answerPlots?: { question: string; plots: Plots } /** Why the last thing that the user did could not be done. */;
  failure?: string;
}

export const state: State = { runs: [], tab: 'model', highlight: {} };

let redraw = (): void => {};
let scheduled = false;

export function onUpdate(listener: () => void): void {
  redraw = listener;
}

export function update(changes: Partial<State> = {}): void {
  Object.assign(state, changes);
  if (scheduled) return;
  scheduled = true;
  queueMicrotask(() => {
    scheduled = false;
    redraw();
  });
}

export function shownRun(): Run | undefined {
  return state.runs.find(({ id }) => id === state.chosenRun) ?? state.runs[0];
}

/** Shows why a call failed, if it does. */
export function attempt(action: Promise<unknown>): void {
  if (state.failure) update({ failure: undefined });
  action.catch(({ message }: Error) => update({ failure: message || undefined }));
}

export function edit(action: Action): void {
  attempt(call('edit', { action }));
}

/** Selects something, lights it up and reveals its line. */
export function choose(target: Target, highlight: Highlight = {}): void {
  update({ selection: target, highlight, lastEdge: target.edge });
  attempt(call('reveal', { target }));
}

/** A value that is fetched when its key changes. */
export class Fetched<Value> {
  private key?: string;
  value?: Value;
  error?: string;

  /** `keepOld` leaves the last value on show until the new one is there. */
  get(key: unknown, fetch: () => Promise<Value>, keepOld = false): this {
    const wanted = JSON.stringify(key);
    if (wanted === this.key) return this;
    Object.assign(this, { key: wanted, value: keepOld ? this.value : undefined, error: undefined });
    const settle = (value: Value | undefined, error?: string): void => {
      if (this.key !== wanted) return;
      Object.assign(this, { value, error });
      update();
    };
    fetch().then(settle, ({ message }: Error) => settle(undefined, message || 'Cancelled.'));
    return this;
  }
}
