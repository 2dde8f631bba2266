// The estimate, its plots and its formula, from top to bottom.
import { signal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { drawingOf, type Printable } from '../../../src/picture/print/drawing';
import type { EffectView } from '../../../src/questions/effect-view/effect-view';
import { type EffectFigure, effectFigure, mainRow } from '../../../src/questions/effect-view/figures';
import { IconButton, Link } from '../../controls';
import { call } from '../../host';
import { attempt, highlight, showTab } from '../../store';
import { copyImage, copyText, plotOnShow } from '../../view/snapshot';
import { Notice, Paragraphs } from '../../widgets/notice';
import { Mathematics } from './mathematics';
import { Plot } from './plot';
import { Notices, RowDetails } from './row-details';

export const FIGURE_TITLES: Record<EffectFigure, string> = {
  forest: 'the forest plot',
  overlap: 'the overlap plot',
  balance: 'the balance plot',
  formula: 'the formula',
  hedge: 'the hedge',
};

const chosenRow = signal<string>();

interface PartProps {
  title: string;
  name: EffectFigure;
  /** As it is printed. */
  figure(): Printable | undefined;
  children: ComponentChildren;
}

function Part({ title, name, figure, children }: PartProps): VNode {
  const subject = FIGURE_TITLES[name];
  const taking = (act: () => Promise<unknown>) => (): void => {
    const taken = figure();
    plotOnShow.chosen = taken && { figure: taken, subject };
    attempt(act());
  };
  return (
    <section class="part" data-figure={name} aria-label={title}>
      <div class="row">
        <h2>{title}</h2>
        {figure() && <IconButton icon="copy" label={`Copy ${subject} as an image`} onClick={taking(copyImage)} />}
        {figure() && (
          <IconButton icon="export" label={`Export ${subject}`} onClick={taking(() => call('exportView', {}))} />
        )}
      </div>
      {children}
    </section>
  );
}

function Identification({ effect }: { effect: EffectView }): VNode {
  const { sentence, notes, details, formula, hedge, found } = effect.identified;
  const name = hedge ? 'hedge' : 'formula';
  const showOnGraph = (): void => {
    showTab('model');
    highlight.value = { ...hedge?.lighting, meaning: 'the hedge' };
  };
  return (
    <Part title="Identification" name={name} figure={() => effectFigure(name, effect)}>
      <Notice kind={found ? (found.identifiable ? 'good' : 'caution') : 'info'}>
        {[sentence, ...notes].join(' ')}
      </Notice>
      {hedge && <Plot drawing={drawingOf(hedge.figure)} />}
      {hedge && <Link label="Show it in the Model tab" onClick={showOnGraph} />}
      {formula && <Mathematics equation={formula.equation} text={formula.text} />}
      <div class="hint">
        <Paragraphs lines={details} />
      </div>
      {formula && (
        <div class="row">
          <Link label="Copy as text" onClick={() => attempt(copyText(formula.text))} />
          <Link label="Copy as LaTeX" onClick={() => attempt(copyText(formula.latex))} />
        </div>
      )}
    </Part>
  );
}

export function Findings({ effect, width, editable }: { effect: EffectView; width: number; editable: boolean }): VNode {
  const { rows, refusal, agreement, notes } = effect;
  const main = mainRow(effect);
  const row = rows.find(({ id }) => id === chosenRow.value) ?? main;
  const choose = (id: string): void => {
    chosenRow.value = id;
  };
  const plotPart = (
    name: EffectFigure,
    title: string,
    before?: ComponentChildren,
    after?: ComponentChildren,
  ): VNode | undefined => {
    const fitted = effectFigure(name, effect, { row, width });
    return (
      fitted && (
        <Part title={title} name={name} figure={() => effectFigure(name, effect, { row })}>
          {before}
          <Plot drawing={drawingOf(fitted)} chosen={row?.id} onChoose={choose} />
          {after}
        </Part>
      )
    );
  };
  const verdict = agreement && (
    <Notice kind={agreement.matters === 'little' ? 'good' : 'caution'}>{agreement.text}</Notice>
  );
  const details = row && <RowDetails row={row} canWrite={editable && !(row.kind === 'main' && effect.isAsked)} />;
  return (
    <>
      {main && <p class="answer">{main.report?.sentence}</p>}
      {refusal !== undefined && refusal !== effect.identified.sentence && (
        <Notice kind={main ? 'info' : 'caution'}>
          {main ? 'No set of columns adjusts for the bias, so another method stands in.' : refusal}
        </Notice>
      )}
      {main && <Notices row={main} />}
      {notes.map((note) => (
        <Notice key={note} kind="info">
          {note}
        </Notice>
      ))}
      {!effect.forest && details}
      <Identification effect={effect} />
      {plotPart('forest', 'Sets and methods', verdict, details)}
      {plotPart('overlap', 'Overlap')}
      {plotPart('balance', 'Balance')}
    </>
  );
}
