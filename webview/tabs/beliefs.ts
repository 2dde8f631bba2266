// Belief bars on the Model tab. The language server gives those that are quick, and the worker the rest.

import type { Diagram, DiagramNode } from '../../src/picture/diagram';
import { withBars } from '../../src/picture/diagram';
import type { ModelView } from '../../src/protocol/server';
import type { BeliefPicture } from '../../src/questions/network/belief-picture';
import { choice } from '../controls';
import type { Child } from '../dom';
import { h } from '../dom';
import { call } from '../host';
import { edit, Fetched, state } from '../store';
import { notice } from './tab';

const slow = new Fetched<BeliefPicture>();
let last: { uri?: string; nodes: BeliefPicture['nodes'] } = { nodes: [] };

export interface Beliefs {
  diagram: Diagram;
  note?: Child;
}

/** While there are no fresh beliefs the last ones stay, dimmed. */
export function withBeliefs({ diagram, beliefs, broken }: ModelView): Beliefs {
  if (!beliefs) return { diagram };
  const fetched =
    'slow' in beliefs && broken === undefined
      ? slow.get([state.file?.uri, beliefs.slow], () => call('beliefs', {}))
      : undefined;
  const picture = 'slow' in beliefs ? fetched?.value : beliefs;
  const isFresh = picture !== undefined && !picture.failed && broken === undefined;
  if (isFresh || last.uri !== state.file?.uri) last = { uri: state.file?.uri, nodes: picture?.nodes ?? [] };
  const shown = withBars(diagram, last.nodes.length > 0 ? last.nodes : (picture?.nodes ?? []));
  const text = broken === undefined ? (fetched?.error ?? picture?.note ?? 'Working out the beliefs…') : '';
  return {
    diagram: isFresh
      ? shown
      : { ...shown, nodes: shown.nodes.map((node) => ({ ...node, classes: [...node.classes, 'stale'] })) },
    note:
      text !== '' && (picture?.failed || fetched?.error ? notice('error', text) : h('p', { class: 'beliefs' }, text)),
  };
}

export function toggleFinding(name: string, chosen: string, kind: 'is' | 'not' | 'do'): void {
  edit({ type: 'toggleFinding', name, state: chosen, kind });
}

/** The keyboard's way to what a click on a bar does. */
export function findingControls({ name, bars = [] }: DiagramNode): Child[] {
  const states = bars.filter((bar) => bar.state !== '').map((bar): [string, string] => [bar.state, bar.label]);
  const kinds = [
    ['is', 'Observe'],
    ['not', 'Rule out'],
    ['do', 'Intervene'],
  ] as const;
  return states.length === 0
    ? []
    : kinds.map(([kind, label]) =>
        choice(label, [['', `${label}…`], ...states], '', (chosen) => toggleFinding(name, chosen, kind)),
      );
}
