// The tools that every picture has.
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { IconButton } from '../controls';
import { call } from '../host';
import { attempt } from '../store';
import { Finder } from './finder';
import { FocusTools } from './focus-tools';
import { layOutAnew, type Shown, stage, wantsBars } from './picture';
import { copyImage, wasCopied } from './snapshot';

export const asTable = signal(false);

function flip(flag: { value: boolean }): () => void {
  return () => {
    flag.value = !flag.value;
  };
}

export function ViewTools({ shown }: { shown: Shown }): VNode {
  const canUnfold = shown.diagram.nodes.some(({ bars }) => bars) && (stage.isFolded.value || wantsBars.value);
  return (
    <>
      <Finder shown={shown} />
      <FocusTools shown={shown} />
      <span class="spacer" role="status">
        {wasCopied.value && 'Copied'}
      </span>
      {canUnfold && (
        <IconButton icon="unfold" label="Show all belief bars" pressed={wantsBars.value} onClick={flip(wantsBars)} />
      )}
      <IconButton icon="screen-full" label="Fit" onClick={() => stage.fit()} />
      <IconButton icon="type-hierarchy" label="Lay out anew" onClick={() => layOutAnew(shown)} />
      <IconButton icon="table" label="Table view" pressed={asTable.value} onClick={flip(asTable)} />
      <IconButton icon="copy" label="Copy as Image" onClick={() => attempt(copyImage())} />
      <IconButton icon="export" label="Export" onClick={() => attempt(call('exportView', {}))} />
    </>
  );
}
