// What is known of the chosen row of the forest plot.
import type { VNode } from 'preact';
import type { EstimateRow } from '../../../src/questions/effect-view/estimates';
import { Button } from '../../controls';
import { edit, view } from '../../store';
import { Notice, Paragraphs } from '../../widgets/notice';
import { chosenLine } from './state';

export function Notices({ row }: { row: EstimateRow }): VNode {
  return (
    <>
      {row.report?.notices.map(({ message }) => (
        <Notice key={message} kind="caution">
          {message}
        </Notice>
      ))}
    </>
  );
}

function follow(line: string): void {
  if (!view.value?.effectLines.includes(line)) edit({ type: 'addLine', text: line });
  chosenLine.value = line;
}

export function RowDetails({ row, canWrite }: { row: EstimateRow; canWrite: boolean }): VNode {
  const { kind, line, report, refusal } = row;
  const isBiased = kind === 'biased';
  return (
    <section class="row-details" aria-label="The chosen row" aria-live="polite">
      {refusal && <Notice kind="caution">{refusal.message}</Notice>}
      {isBiased && (
        <p>This compares the rows as they are. The graph has an open biasing path, so it is not the effect.</p>
      )}
      {kind === 'other' && report && <p>{report.sentence}</p>}
      <Paragraphs lines={row.facts ?? []} />
      {kind === 'other' && <Notices row={row} />}
      {line !== undefined && report && (
        <div class="row">
          <code>{line}</code>
          {canWrite && <Button label="Write into the file" onClick={() => follow(line)} />}
        </div>
      )}
    </section>
  );
}
