// Where Preact ends and D3 begins.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Emphasis } from '../stage/emphasis';
import { type Gestures, watchGestures } from '../stage/gestures';
import { type Hit, targetOf } from '../stage/picking';
import { choose, highlight, selection, unselect } from '../store';
import { focusOn, goBack } from './focus-tools';
import { pinDropped, type Shown, stage } from './picture';
import { onShow } from './snapshot';

export function select(hit: Hit): void {
  const target = targetOf(hit);
  if (target) choose(target);
  else unselect();
}

const USUAL: Gestures = { choose: select, focus: focusOn, back: goBack };
let current = USUAL;
watchGestures(stage, () => current);

interface Props {
  shown: Shown;
  gestures?: Partial<Gestures>;
  /** It keeps its size, so that what is exported meanwhile is laid out for the pane. */
  isCovered: boolean;
}

export function StageHost({ shown, gestures, isCovered }: Props): VNode {
  const host = useRef<HTMLDivElement>(null);
  const [lit, selected] = [highlight.value, selection.value];
  useLayoutEffect(() => {
    host.current?.append(stage.screen.element);
    return () => {
      onShow.current = undefined;
    };
  }, []);
  useLayoutEffect(() => {
    const { key, family, diagram, basis, unfolded, start, focus } = shown;
    onShow.current = shown;
    // A place in a focus is no place in the whole picture, so nothing is added there.
    current = { ...USUAL, ...gestures, drop: (name) => pinDropped(shown, name), ...(focus && { add: undefined }) };
    stage.show({ key, family, diagram, basis, unfolded, start });
  });
  useLayoutEffect(() => {
    stage.emphasize(new Emphasis(lit, selected));
    stage.reveal(selected?.nodes ?? lit.nodes ?? []);
  }, [lit, selected]);
  const classes = ['stage-host', isCovered && 'covered', gestures?.connect && 'drawable'];
  return <div ref={host} class={classes.filter(Boolean).join(' ')} />;
}
