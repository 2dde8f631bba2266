// The frame that every tab fills: a toolbar, a picture or something in its place, and the details.
import type { ComponentChildren, VNode } from 'preact';
import { legendOf } from '../../src/picture/legend';
import { MOST_ROUTED_EDGES } from '../../src/picture/scene';
import { Button, Link } from '../controls';
import { call } from '../host';
import type { Gestures } from '../stage/gestures';
import { attempt, failure, progress } from '../store';
import { Legend } from '../widgets/legend';
import { Notice } from '../widgets/notice';
import { DetailsPane, detailsPane } from './details-pane';
import { FocusNotice } from './focus-tools';
import { type Picture, shownOf, stage } from './picture';
import { litDiagram } from './snapshot';
import { StageHost } from './stage-host';
import { TableView } from './table-view';
import { asTable, ViewTools } from './view-tools';

interface Props {
  picture?: Picture;
  gestures?: Partial<Gestures>;
  /** In place of a picture. */
  empty?: ComponentChildren;
  /** In place of a picture, and not centred. */
  content?: ComponentChildren;
  toolbar?: ComponentChildren;
  /** One line above the picture. */
  banner?: ComponentChildren;
  /** What must be seen even while the details are closed. */
  alerts?: ComponentChildren;
  /** The details. */
  children?: ComponentChildren;
}

/** Apart from the rest, as it changes at every tick of a search. */
function Progress(): VNode {
  return (
    <div class="progress row" role="status" hidden={!progress.value}>
      <span class="codicon codicon-loading codicon-modifier-spin" aria-hidden="true" />
      <span>
        {progress.value?.message} <span class="advice">{progress.value?.advice}</span>
      </span>
      <Button label="Cancel" onClick={() => attempt(call('cancel', {}))} />
    </div>
  );
}

function Failure(): VNode | null {
  const dismiss = (): void => {
    failure.value = undefined;
  };
  if (failure.value === undefined) return null;
  return (
    <Notice kind="error">
      {failure.value} <Link label="Dismiss" onClick={dismiss} />
    </Notice>
  );
}

export function View({ picture, gestures, empty, content, toolbar, banner, alerts, children }: Props): VNode {
  const shown = picture && shownOf(picture);
  const instead = shown ? asTable.value && <TableView diagram={shown.diagram} /> : (content ?? empty);
  const hasPane = shown !== undefined || children !== undefined;
  const areAlertsInPane = hasPane && detailsPane.value.isOpen;
  const notices = (
    <div class="notices" aria-live="polite">
      <Failure />
      {alerts}
      {shown && <FocusNotice shown={shown} />}
    </div>
  );
  return (
    <div class="body">
      <div class="row toolbar">{toolbar}</div>
      {banner}
      <div class="picture">
        {shown && <StageHost shown={shown} gestures={gestures} isCovered={asTable.value} />}
        {instead && (
          // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard
          <section class={shown || content ? 'instead' : 'instead centred'} tabIndex={0} aria-label="Content">
            {instead}
          </section>
        )}
        {!areAlertsInPane && notices}
        <Progress />
      </div>
      {hasPane && (
        <DetailsPane
          tools={shown && <ViewTools shown={shown} />}
          legend={shown && <Legend entries={legendOf(litDiagram(shown), stage.isFolded.value)} />}
        >
          {areAlertsInPane && notices}
          {children}
          {shown && shown.diagram.edges.length > MOST_ROUTED_EDGES && (
            <p class="hint">
              With so many edges, some pass behind nodes. Click a node to light up its own, or double-click to focus on
              it.
            </p>
          )}
        </DetailsPane>
      )}
    </div>
  );
}
