// The pane under the picture. Only the user changes its height, so that no message ever moves the picture.
import { signal } from '@preact/signals';
import type { ComponentChildren, TargetedPointerEvent, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { IconButton } from '../controls';
import { save, saved } from '../host';

const LEAST_HEIGHT = 48;
const KEY_STEP = 24;
/** What is left for the tabs, the bars and the picture. */
const RESERVE = 220;

export const detailsPane = signal(saved.details ?? { height: 160, isOpen: true });

function greatestHeight(): number {
  return Math.max(LEAST_HEIGHT, window.innerHeight - RESERVE);
}

function change(changes: Partial<typeof detailsPane.value>): void {
  detailsPane.value = { ...detailsPane.value, ...changes };
  save({ details: detailsPane.value });
}

function resize(height: number): void {
  change({ height: Math.round(Math.max(LEAST_HEIGHT, Math.min(greatestHeight(), height))), isOpen: true });
}

function Splitter(): VNode {
  const { height, isOpen } = detailsPane.value;
  const shownHeight = isOpen ? height : 0;
  const floor = useRef(0);
  const begin = (event: TargetedPointerEvent<HTMLElement>): void => {
    floor.current = event.clientY + shownHeight;
    event.currentTarget.setPointerCapture(event.pointerId);
    event.preventDefault();
  };
  const follow = ({ currentTarget, pointerId, clientY }: TargetedPointerEvent<HTMLElement>): void => {
    if (currentTarget.hasPointerCapture(pointerId)) resize(floor.current - clientY);
  };
  const step = ({ key }: KeyboardEvent): void => {
    if (key === 'ArrowUp' || key === 'ArrowDown') resize(shownHeight + (key === 'ArrowUp' ? KEY_STEP : -KEY_STEP));
  };
  return (
    <hr
      class="splitter"
      tabIndex={0}
      data-key="Resize the details"
      aria-label="Resize the details"
      aria-orientation="horizontal"
      aria-valuemin={0}
      aria-valuemax={Math.max(height, greatestHeight())}
      aria-valuenow={shownHeight}
      onPointerDown={begin}
      onPointerMove={follow}
      onKeyDown={step}
    />
  );
}

interface Props {
  tools: ComponentChildren;
  legend: ComponentChildren;
  children: ComponentChildren;
}

export function DetailsPane({ tools, legend, children }: Props): VNode {
  const { height, isOpen } = detailsPane.value;
  return (
    <>
      <Splitter />
      <div class="row view-tools">
        <IconButton
          icon={isOpen ? 'chevron-down' : 'chevron-up'}
          label="Details"
          pressed={isOpen}
          onClick={() => change({ isOpen: !isOpen })}
        />
        {tools}
      </div>
      <div class="pane" hidden={!isOpen} style={{ '--height': `${height}px` }}>
        {legend}
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard */}
        <section class="details" tabIndex={0} aria-label="Details">
          {children}
        </section>
      </div>
    </>
  );
}
