// The Effect tab: it follows the file's exposure and outcome.
import type { RefObject, VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { PLOT_WIDTH } from '../../../src/picture/effect/sheet';
import type { Snapshot } from '../../../src/protocol/panel';
import type { ModelView } from '../../../src/protocol/server';
import type { EffectView } from '../../../src/questions/effect-view/effect-view';
import { EFFECT_FIGURES, effectFigure } from '../../../src/questions/effect-view/figures';
import { Button, Choice } from '../../controls';
import { call } from '../../host';
import { attempt, file, view } from '../../store';
import { plotOnShow, wasCopied } from '../../view/snapshot';
import { View } from '../../view/view';
import { Notice } from '../../widgets/notice';
import { FIGURE_TITLES, Findings } from './findings';
import { answered, chosenLine, estimating, followedLine, isCurrent, request, requested } from './state';

/** The typing has paused. */
const PAUSE_MS = 500;
const LEAST_WIDTH = 200;

function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(PLOT_WIDTH);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return Math.max(LEAST_WIDTH, Math.min(PLOT_WIDTH, width));
}

/** What Export takes if no figure's own button was pressed. */
function firstFigure(effect: EffectView): Snapshot | undefined {
  const [first] = EFFECT_FIGURES.flatMap((name) => {
    const figure = effectFigure(name, effect);
    return figure ? [{ figure, subject: FIGURE_TITLES[name] }] : [];
  });
  return first;
}

function Status({ model, effect }: { model: ModelView; effect?: EffectView }): VNode {
  const { done, error } = requested.value;
  if (model.broken !== undefined) return <span class="hint">The text has an error.</span>;
  if (done)
    return (
      <>
        <span class="codicon codicon-loading codicon-modifier-spin" aria-hidden="true" />
        <Button label="Cancel" onClick={() => attempt(call('stopEstimating', {}))} />
        <span class="hint">{estimating.value?.message ?? 'Working…'}</span>
      </>
    );
  if (!effect && error !== undefined && isCurrent(requested.value))
    return (
      <>
        <Button label="Try again" onClick={() => request()} />
        {error === '' && <span class="hint">Cancelled.</span>}
      </>
    );
  if (!effect) return <span class="hint">Working…</span>;
  if (!model.hasData) return <span class="hint">With a data line, the effect is estimated too.</span>;
  if (effect.depth === 'all')
    return <span class="hint">{effect.forest && 'Choose a row of the plot for its details.'}</span>;
  return (
    <>
      {effect.depth === 'none' && <Button label="Estimate" onClick={() => request('main')} primary />}
      <Button label="Compare sets and methods" onClick={() => request('all')} />
      <span class="hint">The table is large, so this waits to be asked.</span>
    </>
  );
}

function Document({ model, effect, isStale }: { model: ModelView; effect: EffectView; isStale: boolean }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const width = useWidth(element);
  return (
    <div ref={element} class={isStale ? 'effect outdated' : 'effect'} inert={isStale}>
      <Findings effect={effect} width={width} editable={model.editable} />
    </div>
  );
}

function FollowedEffect({ model }: { model: ModelView }): VNode {
  const { effectInputs, effectLines, broken } = model;
  const line = followedLine.value;
  const uri = file.value?.uri;
  const last = answered.value.uri === uri ? answered.value.value : undefined;
  const current = broken === undefined && isCurrent(answered.value) ? last : undefined;
  const isFirst = useRef(true);
  useEffect(() => {
    const pause = isFirst.current ? 0 : PAUSE_MS;
    isFirst.current = false;
    if (broken !== undefined || isCurrent(answered.value)) return undefined;
    const timer = setTimeout(() => (isCurrent(requested.value) && requested.value.done) || request(), pause);
    return () => clearTimeout(timer);
  }, [uri, effectInputs, line, broken]);
  useLayoutEffect(() => {
    plotOnShow.first = current && (() => firstFigure(current));
    return () => {
      plotOnShow.first = undefined;
    };
  }, [current]);
  const error = isCurrent(requested.value) ? requested.value.error : undefined;
  const trouble = broken ?? error;
  const toolbar = (
    <>
      {line !== undefined && effectLines.length > 1 && (
        <Choice
          label="The line to follow"
          options={effectLines.map((text) => [text, text.replace(/^ask\s+/, '')])}
          value={line}
          onChange={(text) => {
            chosenLine.value = text;
          }}
        />
      )}
      {last && !current && <strong class="out-of-date">Out of date.</strong>}
      <Status model={model} effect={current} />
      <span class="spacer" role="status">
        {wasCopied.value && 'Copied'}
      </span>
    </>
  );
  return (
    <View
      toolbar={toolbar}
      alerts={trouble && <Notice kind="caution">{trouble}</Notice>}
      content={last && <Document model={model} effect={last} isStale={!current} />}
    />
  );
}

export function EffectTab(): VNode {
  const model = view.value;
  if (!model)
    return <View empty={<p>{file.value ? 'Reading the file…' : 'Open a .causal file to see its effect.'}</p>} />;
  // A line that is half typed names no exposure for a moment.
  if (model.effectInputs !== undefined || model.broken !== undefined) return <FollowedEffect model={model} />;
  const advice = (
    <p>
      An effect needs one exposure and one outcome. Add lines such as <code>exposure smoking</code> and{' '}
      <code>outcome cancer</code>, or select a node in the Model tab and give it the role.
    </p>
  );
  return <View empty={advice} />;
}
