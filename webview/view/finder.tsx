import { batch } from '@preact/signals';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { grouped } from '../../src/base/wording';
import type { DiagramNode } from '../../src/picture/diagram';
import { TextField } from '../controls';
import { highlight, selection } from '../store';
import { focusOn } from './focus-tools';
import { type Shown, stage } from './picture';

const MOST_LIT = 50;

/** By name or title. A name that starts so comes first, and a short one before a long one. */
function matching(nodes: readonly DiagramNode[], text: string): string[] {
  const wanted = text.trim().toLowerCase();
  const lateness = (name: string): number => (name.toLowerCase().startsWith(wanted) ? 0 : 1);
  return nodes
    .filter(({ name, title = '' }) => wanted !== '' && `${name}\n${title}`.toLowerCase().includes(wanted))
    .map(({ name }) => name)
    .sort((a, b) => lateness(a) - lateness(b) || a.length - b.length);
}

/** Enter goes to the next match, and takes the focus along if the match lies outside it. */
export function Finder({ shown: { picture, diagram } }: { shown: Shown }): VNode {
  const [{ text, position }, setSearch] = useState({ text: '', position: 0 });
  const found = matching(picture.diagram.nodes, text);
  const isShown = (name: string | undefined): boolean => diagram.nodes.some((node) => node.name === name);
  const goTo = (typed: string, wanted: number): void => {
    const names = matching(picture.diagram.nodes, typed);
    const name = names.at(wanted);
    setSearch({ text: typed, position: wanted });
    batch(() => {
      highlight.value = { nodes: names.slice(0, MOST_LIT) };
      selection.value = name === undefined ? undefined : { nodes: [name] };
    });
    if (name !== undefined) stage.reveal([name], true);
  };
  const onKeyDown = ({ key, shiftKey }: KeyboardEvent): void => {
    if (key === 'Escape') goTo('', 0);
    if (key !== 'Enter' || found.length === 0) return;
    const step = isShown(found[position]) ? (shiftKey ? -1 : 1) : 0;
    const next = (position + step + found.length) % found.length;
    goTo(text, next);
    if (!isShown(found[next])) focusOn(found[next]);
  };
  return (
    <>
      <TextField label="Find" value={text} onInput={(typed) => goTo(typed, 0)} onKeyDown={onKeyDown} />
      <span class="matches" role="status">
        {text.trim() !== '' && (found.length > 0 ? `${position + 1}/${grouped(found.length)}` : 'none')}
      </span>
    </>
  );
}
