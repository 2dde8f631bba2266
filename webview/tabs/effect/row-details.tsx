// What is known of the chosen row of the forest plot.
import type { VNode } from 'preact';
import { counted, rounded } from '../../../src/base/wording';
import type { EstimateRow } from '../../../src/questions/effect-view/estimates';
import { Button } from '../../controls';
import { edit } from '../../store';
import { Notice, Paragraphs } from '../../widgets/notice';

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

function factsOf({ report, effect, kind }: EstimateRow): string[] {
  if (!report || !effect?.given) return [];
  const { standardError, means, firstStageF, eValue, robustness } = effect;
  const [from, to] = effect.contrast ?? report.contrast ?? [];
  const error = `The standard error${report.scale === 'difference' ? '' : ' of the logarithm'} is ${rounded(standardError)}`;
  const facts = [`${error}, from ${counted(report.rows, 'row')}.`];
  if (kind === 'biased') return facts;
  if (means) facts.push(`The outcome's mean would be ${rounded(means[1])} under ${to}, and ${rounded(means[0])} under ${from}.`);
  if (firstStageF !== undefined) facts.push(`The first-stage F is ${rounded(firstStageF)}; below 10, an instrument is weak.`);
  if (eValue)
    facts.push(
      `To explain the estimate away, a hidden confounder would need a risk ratio of ${rounded(eValue.estimate)} with both the exposure and the outcome (the E-value).`,
    );
  if (robustness)
    facts.push(
      `To explain the estimate away, a hidden confounder would have to explain ${rounded(100 * robustness.estimate, 2)}% of what is left of the variance of both the exposure and the outcome (the robustness value).`,
    );
  return facts;
}

export function RowDetails({ row, canWrite }: { row: EstimateRow; canWrite: boolean }): VNode {
  const { kind, line, report, refusal, heading } = row;
  const isBiased = kind === 'biased';
  return (
    <section class="row-details" aria-label="The chosen row" aria-live="polite">
      {refusal && <Notice kind="caution">{refusal.message}</Notice>}
      {isBiased && <p>This compares the rows as they are. The graph has an open biasing path, so it is not the effect.</p>}
      {kind === 'other' && report && <p>{report.effects.length > 1 ? heading : report.sentence}</p>}
      <Paragraphs lines={factsOf(row)} />
      {kind === 'other' && <Notices row={row} />}
      {line !== undefined && report && (
        <div class="row">
          <code>{line}</code>
          {canWrite && <Button label="Write into the file" onClick={() => edit({ type: 'addLine', text: line })} />}
        </div>
      )}
    </section>
  );
}
