// Beliefs and findings on the Model tab. The language server gives the beliefs that are quick, and the worker the rest.
import type { VNode } from 'preact';
import { getOrAdd } from '../../src/base/collections';
import { spell } from '../../src/base/names';
import type { Toggle } from '../../src/model/findings';
import { type Diagram, type DiagramNode, type NodeBars, withBars } from '../../src/picture/diagram';
import type { ModelView } from '../../src/protocol/server';
import type { BeliefPicture } from '../../src/questions/network/belief-picture';
import { Icon, IconButton, Link, Menu } from '../controls';
import { Fetched } from '../fetched';
import { call } from '../host';
import { edit, file, watched } from '../store';
import { Notice } from '../widgets/notice';

const KINDS = [
  ['is', 'Observe'],
  ['not', 'Rule out'],
  ['do', 'Intervene'],
] as const;

const slow = new Fetched<BeliefPicture>();
let last: { uri?: string; nodes: NodeBars[] } = { nodes: [] };

/** While there are no fresh beliefs the last ones stay, dimmed. */
export function withBeliefs(diagram: Diagram, { beliefs, broken }: ModelView): { diagram: Diagram; note?: VNode } {
  if (!beliefs) return { diagram };
  const uri = file.value?.uri;
  const isFetched = 'slow' in beliefs && broken === undefined;
  const { value, error } = isFetched ? slow.get([uri, beliefs.slow], () => call('beliefs', {})) : {};
  const picture = 'slow' in beliefs ? value : beliefs;
  const isFresh = picture !== undefined && !picture.failed && broken === undefined;
  if (isFresh || last.uri !== uri) last = { uri, nodes: picture?.nodes ?? [] };
  const shown = withBars(diagram, last.nodes.length > 0 ? last.nodes : (picture?.nodes ?? []));
  const dimmed = shown.nodes.map((node) => (isFresh ? node : { ...node, classes: [...node.classes, 'stale'] }));
  const text = broken === undefined ? (error ?? picture?.note ?? 'Working out the beliefs…') : '';
  const note = picture?.failed || error ? <Notice kind="error">{text}</Notice> : <p class="beliefs">{text}</p>;
  return { diagram: { ...shown, nodes: dimmed }, note: text === '' ? undefined : note };
}

export function toggleFinding(toggle: Toggle): void {
  edit({ type: 'toggleFinding', ...toggle });
}

/** The keyboard's way to what a click on a bar does. */
export function FindingMenus({ node: { name, bars = [] } }: { node: DiagramNode }): VNode | null {
  const states = bars.filter(({ state }) => state !== '').map(({ state, label }) => [state, label] as const);
  if (states.length === 0) return null;
  return (
    <>
      {KINDS.map(([kind, label]) => (
        <Menu
          key={kind}
          label={label}
          prompt={`${label}…`}
          options={states}
          onChoose={(state) => toggleFinding({ name, state, kind })}
        />
      ))}
    </>
  );
}

export function Findings({ model: { findings, editable } }: { model: ModelView }): VNode | null {
  if (findings.length === 0) return null;
  const byNode = new Map<string, string[]>();
  for (const { name, text } of findings) getOrAdd(byNode, name, () => []).push(text);
  return (
    <div class="row findings">
      <span>{editable ? 'Findings:' : 'Findings (the file is not changed):'}</span>
      {Array.from(byNode, ([name, own]) => (
        <button
          key={name}
          type="button"
          class="chip"
          title="Retract"
          data-key={`Retract ${name}`}
          onClick={() => edit({ type: 'retract', name })}
        >
          {own.join(', ')}
          <Icon name="close" />
        </button>
      ))}
      {byNode.size > 1 && <Link label="Retract all" onClick={() => edit({ type: 'retract' })} />}
    </div>
  );
}

export function WatchButton({ name }: { name: string }): VNode {
  const isWatched = watched.value.includes(name);
  const toggle = (): void => {
    watched.value = isWatched ? watched.value.filter((other) => other !== name) : [...watched.value, name];
  };
  return <IconButton icon="eye" label={`Watch ${name}`} pressed={isWatched} onClick={toggle} />;
}

/** Where bars are folded or out of view, this is how a finding's effect on another node is seen. */
export function Watched({ diagram }: { diagram: Diagram }): VNode {
  const nodes = diagram.nodes.filter(({ name }) => watched.value.includes(name));
  return (
    <div aria-live="polite">
      {nodes.map(({ name, beliefs, classes }) => (
        <p key={name} class={classes.includes('stale') ? 'watched stale' : 'watched'}>
          <WatchButton name={name} />
          <span>
            <strong>{spell(name)}</strong> {beliefs}
          </span>
        </p>
      ))}
    </div>
  );
}
