// Puts the parts of the panel together, and redraws them from the state.

import type { TabId } from '../src/protocol/panel';
import type { Drawer } from './console/drawer';
import { button, iconButton, tabs } from './controls';
import { type Child, h, refill } from './dom';
import { call, save } from './host';
import { Emphasis } from './stage/emphasis';
import { watchGestures } from './stage/gestures';
import { Stage } from './stage/stage';
import { attempt, state, update } from './store';
import { modelPage } from './tabs/model';
import { plotsPage } from './tabs/plots';
import { resultPage } from './tabs/result';
import { samplesPage } from './tabs/samples';
import { separationsPage } from './tabs/separations';
import { notice, type Page, runAgain, select } from './tabs/tab';
import { ViewTools } from './view-tools';

const TABS: Record<TabId, [title: string, page: () => Page]> = {
  model: ['Model', modelPage],
  result: ['Result', resultPage],
  separations: ['Separating sets', separationsPage],
  samples: ['Samples', samplesPage],
  plots: ['Plots', plotsPage],
};

export class PanelPage {
  private readonly stage = new Stage();
  private readonly tools = new ViewTools(this.stage);
  private readonly header = h('header', { class: 'row' });
  private readonly progress = h('div', { class: 'progress row', role: 'status' });
  private readonly toolbar = h('div', { class: 'row' });
  private readonly viewToolbar = h('div', { class: 'row view-tools' });
  private readonly notices = h('div', { class: 'notices', 'aria-live': 'polite' });
  private readonly instead = h('div', { class: 'instead', tabindex: 0, role: 'group', 'aria-label': 'Content' });
  private readonly details = h('div', { class: 'details', tabindex: 0, role: 'group', 'aria-label': 'Details' });
  private readonly progressText = h('span');
  private readonly progressParts = [
    h('span', { class: 'codicon codicon-loading codicon-modifier-spin', 'aria-hidden': 'true' }),
    this.progressText,
    button('Cancel', () => attempt(call('cancel', {}))),
  ];
  private readonly tabs: ReturnType<typeof tabs<TabId>>;
  private page: Page = {};

  constructor(private readonly drawer: Drawer) {
    const picture = h('div', { class: 'picture' }, this.stage.element, this.instead, this.notices, this.progress);
    const body = h(
      'div',
      { class: 'body' },
      h('div', { class: 'row toolbar' }, this.toolbar, this.viewToolbar),
      picture,
      this.details,
    );
    const titles = Object.entries(TABS).map(([id, [title]]): [TabId, string] => [id as TabId, title]);
    this.tabs = tabs(
      titles,
      body,
      (tab) => tab !== state.tab && update({ tab, selection: undefined, highlight: {}, failure: undefined }),
    );
    document.body.append(
      this.header,
      h('main', {}, h('h1', { class: 'unseen' }, 'Causal graph'), this.tabs.element),
      drawer.element,
    );
    // Places in a neighbourhood are not those of the whole picture, so they are not pinned.
    watchGestures(this.stage, () => ({
      choose: select,
      ...this.page.gestures,
      ...(this.tools.isNarrowed && { pin: undefined, add: undefined }),
    }));
  }

  redraw(): void {
    const { stage, tools } = this;
    this.page = TABS[state.tab][1]();
    const { toolbar = [], notices = [], details = [], empty, content, gestures } = this.page;
    const picture = tools.narrowed(this.page.picture);
    const instead = picture ? tools.tables(picture.diagram) : (content ?? empty);
    this.tabs.choose(state.tab);
    save({ tab: state.tab });
    refill(this.header, this.headerButtons());
    refill(this.toolbar, toolbar);
    refill(this.viewToolbar, picture ? tools.buttons() : []);
    refill(this.notices, [
      state.failure &&
        notice(
          'error',
          state.failure,
          ' ',
          h('button', { class: 'link', click: () => update({ failure: undefined }) }, 'Dismiss'),
        ),
      ...notices,
    ]);
    refill(this.instead, instead ?? []);
    refill(this.details, details);
    this.instead.hidden = !instead;
    this.instead.classList.toggle('centred', !picture && !content);
    this.details.hidden = this.details.childNodes.length === 0;
    stage.element.hidden = instead !== undefined;
    stage.element.classList.toggle('drawable', gestures?.connect !== undefined);
    stage.show(`${state.file?.uri} ${picture?.key}`, picture?.diagram);
    stage.emphasize(new Emphasis(state.highlight, state.selection));
    this.showProgress();
  }

  /** Cheap enough for every tick of a search. */
  showProgress(): void {
    this.progress.hidden = !state.progress;
    this.progressText.textContent = state.progress?.message ?? '';
    refill(this.progress, this.progressParts);
  }

  private headerButtons(): Child[] {
    const { locked = false } = state.file ?? {};
    return [
      state.view?.hasData && iconButton('play', 'Run the search', runAgain),
      iconButton('terminal', 'Console', () => this.drawer.toggle(), this.drawer.isOpen),
      iconButton(
        locked ? 'lock' : 'unlock',
        'Stay on this file',
        () => attempt(call('lock', { locked: !locked })),
        locked,
      ),
    ];
  }
}
