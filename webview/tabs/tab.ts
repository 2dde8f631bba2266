import type { Diagram } from '../../src/picture/diagram';
import { button } from '../controls';
import { type Child, h } from '../dom';
import { call } from '../host';
import type { Gestures } from '../stage/gestures';
import { type Hit, targetOf } from '../stage/picking';
import { attempt, choose, shownRun, state, update } from '../store';

/** What a tab shows now. */
export interface Page {
  /** Pictures with the same key share their layout. */
  picture?: { key: string; diagram: Diagram };
  /** In place of a picture. */
  empty?: Child[];
  /** In place of a picture, and not centred. */
  content?: Child[];
  toolbar?: Child[];
  notices?: Child[];
  details?: Child[];
  gestures?: Partial<Gestures>;
}

export function select(hit: Hit): void {
  const target = targetOf(hit);
  if (target) choose(target);
  else update({ selection: undefined, highlight: {} });
}

export function notice(kind: 'good' | 'caution' | 'error', ...content: Child[]): HTMLElement {
  const icon = { good: 'pass', caution: 'warning', error: 'error' }[kind];
  return h(
    'div',
    { class: `notice ${kind}` },
    h('span', { class: `codicon codicon-${icon}`, role: 'img', 'aria-label': kind }),
    h('div', {}, ...content),
  );
}

export function legend(entries: readonly [kind: string, label: string][]): HTMLElement {
  return h(
    'ul',
    { class: 'legend', 'aria-label': 'Legend' },
    ...entries.map(([kind, label]) => h('li', {}, h('span', { class: `swatch ${kind}` }), label)),
  );
}

export function runAgain(): void {
  attempt(
    call('search', { like: shownRun()?.id }).then(() => update({ tab: state.tab === 'model' ? 'result' : state.tab })),
  );
}

export function noResult(): Page {
  const advice = state.view?.hasData
    ? 'Search the data for the graphs that fit it.'
    : 'A search needs data. Add a line such as: data "measurements.csv"';
  return {
    empty: [
      h('p', {}, state.progress ? 'The search is running.' : `No result yet. ${advice}`),
      !state.progress && button('Run Search', runAgain, { primary: true }),
    ],
  };
}

export function staleNotice(): Child {
  const run = shownRun();
  const isStale =
    run &&
    state.view &&
    (run.simulated ? run.simulated.digest !== state.view.digest : run.inputs !== state.view.searchInputs) &&
    !state.progress;
  return (
    isStale &&
    notice(
      'caution',
      `Stale: ${run.simulated ? 'the model' : 'the data, the knowledge or the search'} has changed since this run. `,
      h('button', { class: 'link', click: runAgain }, 'Run again'),
    )
  );
}
