// What the panel knows. Whatever reads a signal is drawn again when it changes.
import { batch, computed, signal } from '@preact/signals';
import { isOneOf } from '../src/base/collections';
import type { Progress } from '../src/base/control';
import { messageOf } from '../src/base/fault';
import type { Edge } from '../src/graph/marks';
import type { Action } from '../src/language/actions';
import type { Target } from '../src/language/features/linking';
import type { Focus } from '../src/picture/focus';
import type { Plots } from '../src/picture/plots';
import { type Checking, type KeptPins, type Run, TAB_IDS, type TabId } from '../src/protocol/panel';
import type { ModelView, Spotlight } from '../src/protocol/server';
import { call, save, saved } from './host';

export const file = signal<{ uri: string; name: string; locked: boolean }>();
/** Its diagram is the last one that was not broken. */
export const view = signal<ModelView>();
export const runs = signal<Run[]>([]);
/** An earlier run that the user chose; otherwise the newest is on show. */
export const chosenRun = signal<string>();
export const progress = signal<Progress>();
export const checking = signal<Checking>();
export const tab = signal<TabId>(isOneOf(TAB_IDS, saved.tab) ? saved.tab : 'model');
export const selection = signal<Target>();
export const highlight = signal<Spotlight>({});
/** The edge that was selected last, which the Plots tab takes up. */
export const lastEdge = signal<Edge>();
/** From an answer in the console. */
export const answerPlots = signal<{ question: string; plots: Plots }>();
/** Why the last thing that the user did could not be done. */
export const failure = signal<string>();
export const keptPins = signal<KeptPins>({});
/** The steps of a walk from focus to focus. The last is on show. */
export const walk = signal<readonly Focus[]>([]);
/** The nodes that the picture shows as adjusted for, in place of the file's. */
export const preview = signal<readonly string[]>();
/** The nodes whose beliefs the details keep on show. */
export const watched = signal<readonly string[]>([]);

export const shownRun = computed(() => runs.value.find(({ id }) => id === chosenRun.value) ?? runs.value.at(0));
export const isRunning = computed(() => progress.value !== undefined);

export function unselect(): void {
  batch(() => {
    selection.value = undefined;
    highlight.value = {};
  });
}

/** The Data tab is on show because the file draws nothing, and not by the user's choice. */
let isLedToData = false;

export function showTab(id: TabId): void {
  isLedToData = false;
  batch(() => {
    tab.value = id;
    failure.value = undefined;
    unselect();
  });
  save({ tab: id });
}

/** A file that has only data opens on it, and turns to its graph once it draws one. */
export function leadToTab({ hasData, diagram }: ModelView): void {
  const isFirstView = view.value === undefined;
  if (isLedToData && diagram.edges.length > 0) showTab('model');
  else if (isFirstView && hasData && diagram.nodes.length === 0 && tab.value === 'model' && runs.value.length === 0) {
    showTab('data');
    isLedToData = true;
  }
}

export function forgetFile(): void {
  batch(() => {
    for (const own of [view, chosenRun, lastEdge, answerPlots, preview]) own.value = undefined;
    runs.value = [];
    walk.value = [];
    watched.value = [];
    showTab('model');
  });
}

/** Shows why a call failed, if it does. */
async function succeeds(action: Promise<unknown>): Promise<boolean> {
  failure.value = undefined;
  try {
    await action;
    return true;
  } catch (error) {
    failure.value = messageOf(error) || undefined;
    return false;
  }
}

export function attempt(action: Promise<unknown>): void {
  void succeeds(action);
}

export function tryEdit(action: Action): Promise<boolean> {
  return succeeds(call('edit', { action }));
}

export function edit(action: Action): void {
  void tryEdit(action);
}

/** Selects something, lights it up and reveals its line. */
export function choose(target: Target, lighting: Spotlight = {}): void {
  batch(() => {
    selection.value = target;
    highlight.value = lighting;
    lastEdge.value = target.edge ?? lastEdge.value;
  });
  attempt(call('reveal', { target }));
}

export function selectedName(): string | undefined {
  return selection.value?.nodes.length === 1 ? selection.value.nodes[0] : undefined;
}
