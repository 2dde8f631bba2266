// The verdict on the effect, and the sets that would identify it. Choosing a set previews it.
import type { VNode } from 'preact';
import { spellSet, splitLag } from '../../src/base/names';
import type { Diagram, DiagramNode } from '../../src/picture/diagram';
import { withEdgeClasses } from '../../src/picture/marking';
import type { ModelView } from '../../src/protocol/server';
import type { BiasPicture } from '../../src/questions/graph/bias-picture';
import { Button, Link } from '../controls';
import { Fetched } from '../fetched';
import { call } from '../host';
import { attempt, edit, file, preview } from '../store';
import { Notice } from '../widgets/notice';

export interface Judged {
  diagram: Diagram;
  bias?: BiasPicture;
  /** The set that the picture and the verdict are about, if it is not the file's. */
  previewed?: readonly string[];
}

const previews = new Fetched<{ uri?: string; adjusted: readonly string[]; bias: BiasPicture | null }>();

function adjustedIn({ nodes }: Diagram): string[] {
  return nodes.filter(({ classes }) => classes.includes('adjusted')).map(({ name }) => name);
}

function isSameSet(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name) => b.includes(name));
}

function withAdjusted(diagram: Diagram, names: readonly string[]): Diagram {
  const restyled = (node: DiagramNode): DiagramNode => {
    const others = node.classes.filter((role) => role !== 'adjusted');
    return { ...node, classes: names.includes(node.name) ? [...others, 'adjusted'] : others };
  };
  return { ...diagram, nodes: diagram.nodes.map(restyled) };
}

function withPaths(diagram: Diagram, { causal, biasing }: BiasPicture): Diagram {
  return withEdgeClasses(diagram, { causal, biasing });
}

/** A preview shows only with its own verdict, so that the picture and the words never disagree. */
export function judged({ diagram, bias, digest, broken }: ModelView): Judged {
  if (!bias) return { diagram };
  const adjusted = preview.value?.filter((name) => diagram.nodes.some((node) => node.name === name));
  const uri = file.value?.uri;
  const { value } =
    adjusted && broken === undefined
      ? previews.getOrLatest([uri, digest, adjusted], async () => ({
          uri,
          adjusted,
          bias: await call('preview', { adjusted }),
        }))
      : {};
  if (!value?.bias || value.uri !== uri) return { diagram: withPaths(diagram, bias), bias };
  return {
    diagram: withPaths(withAdjusted(diagram, value.adjusted), value.bias),
    bias: value.bias,
    previewed: value.adjusted,
  };
}

function showSet(names: readonly string[] | undefined, { diagram }: ModelView): void {
  preview.value = names && !isSameSet(names, adjustedIn(diagram)) ? names : undefined;
}

/** In the text if it can be edited and no preview is on show; else in the preview. */
export function toggleAdjusted(name: string, model: ModelView): void {
  const before = preview.value ?? adjustedIn(model.diagram);
  const on = !before.includes(name);
  if (model.editable && !preview.value) edit({ type: 'setRole', name, role: 'adjusted', on });
  else showSet(on ? [...before, name] : before.filter((other) => other !== name), model);
}

function PreviewButtons({ names, model }: { names: readonly string[]; model: ModelView }): VNode {
  const end = (): void => showSet(undefined, model);
  // The role belongs to a variable at every step in time, so the text cannot hold a set of single steps.
  const isWritable = model.editable && model.diagram.nodes.every(({ name }) => splitLag(name).lag === 0);
  const write = (): void => attempt(call('edit', { action: { type: 'setAdjusted', names } }).then(end));
  return (
    <>
      {isWritable && <Button label="Write into the file" onClick={write} primary />}
      <Link label="End the preview" onClick={end} />
    </>
  );
}

export function Verdict({ judged: { bias, previewed }, model }: { judged: Judged; model: ModelView }): VNode | null {
  if (!bias) return null;
  const { sets, moreSets } = bias;
  const current = previewed ?? adjustedIn(model.diagram);
  const isListed = sets.some((set) => set.length > 0) || (sets.length > 0 && current.length > 0);
  return (
    <>
      <Notice kind={bias.biased === false ? 'good' : 'caution'}>
        {previewed && <strong>Preview: </strong>}
        <span class="verdict">{bias.verdict}</span>
      </Notice>
      {(isListed || previewed) && (
        <fieldset class="row sets" aria-label="Minimal adjustment sets">
          {isListed && (
            <span>{moreSets ? `Some of the minimal sets:` : `Minimal ${sets.length > 1 ? 'sets' : 'set'}:`}</span>
          )}
          {sets.map((set) => (
            <button
              key={spellSet(set)}
              type="button"
              class="chip"
              data-key={`Set ${spellSet(set)}`}
              aria-pressed={isSameSet(set, current)}
              onClick={() => showSet(isSameSet(set, current) ? undefined : set, model)}
            >
              {set.length > 0 ? spellSet(set) : 'nothing'}
            </button>
          ))}
          {previewed && <PreviewButtons names={previewed} model={model} />}
        </fieldset>
      )}
    </>
  );
}
