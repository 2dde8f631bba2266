// Exploring a graph from node to node.
import { batch } from '@preact/signals';
import type { VNode } from 'preact';
import { spell } from '../../src/base/names';
import { counted, grouped } from '../../src/base/wording';
import { type Focus, RELATIONS, type Relation } from '../../src/picture/focus';
import { Choice, IconButton, Link } from '../controls';
import { selectedName, selection, walk } from '../store';
import { Notice } from '../widgets/notice';
import type { Shown } from './picture';

const TITLES: Record<Relation, string> = {
  neighbours: 'neighbours',
  blanket: 'Markov blanket',
  ancestors: 'ancestors',
  descendants: 'descendants',
};

export function describeFocus({ centre, relation }: Focus): string {
  return `${spell(centre)} and its ${TITLES[relation]}`;
}

function walkTo(steps: readonly Focus[], centre: string | undefined): void {
  batch(() => {
    walk.value = steps;
    if (centre !== undefined) selection.value = { nodes: [centre] };
  });
}

export function focusOn(centre: string, relation = walk.value.at(-1)?.relation ?? 'neighbours'): void {
  const last = walk.value.at(-1);
  if (last?.centre !== centre || last.relation !== relation) walkTo([...walk.value, { centre, relation }], centre);
}

/** Out of the first focus, its centre stays selected, so that it can be found in the whole. */
export function goBack(): void {
  walkTo(walk.value.slice(0, -1), (walk.value.at(-2) ?? walk.value.at(-1))?.centre);
}

function showWhole(): void {
  walkTo([], walk.value.at(-1)?.centre);
}

export function FocusTools({ shown: { focus } }: { shown: Shown }): VNode {
  const centre = selectedName() ?? focus?.centre;
  const toggle = (): void => {
    if (focus && centre === focus.centre) showWhole();
    else if (centre !== undefined) focusOn(centre);
  };
  return (
    <>
      <IconButton
        icon="target"
        label="Neighbourhood"
        pressed={focus !== undefined}
        disabled={centre === undefined}
        onClick={toggle}
      />
      {focus && (
        <>
          <Choice
            label="Focus"
            options={RELATIONS.map((relation) => [relation, TITLES[relation]])}
            value={focus.relation}
            onChange={(relation) => focusOn(focus.centre, relation)}
          />
          <IconButton icon="arrow-left" label="Back" onClick={goBack} />
        </>
      )}
    </>
  );
}

export function FocusNotice({ shown: { focus, caveat, diagram, picture } }: { shown: Shown }): VNode | null {
  if (!focus) return null;
  const share = `${grouped(diagram.nodes.length)} of ${counted(picture.diagram.nodes.length, 'node')}`;
  return (
    <Notice kind={caveat ? 'caution' : 'info'}>
      {describeFocus(focus)}: {share}. {caveat ?? 'Double-click a node to walk on.'}{' '}
      <Link label="Show the whole graph" onClick={showWhole} />
    </Notice>
  );
}
