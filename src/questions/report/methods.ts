// A methods paragraph for each effect that the file asks for, to be adapted for a paper.
import { spell } from '../../base/names';
import { VERSION } from '../../base/version';
import type { AskLine } from '../../model/question-call';
import type { Outcome } from '../ask';
import type { Context } from '../context';
import { comparisonOf } from '../effect-view/comparison';
import { type EstimateRow, reportIn } from '../effect-view/estimates';
import { effectsIn, type Followed, followedBy, lineOf } from '../effect-view/followed';
import { identifiedOf } from '../effect-view/identified';
import type { Markup } from './markup';
import { methodSentences } from './method-sentences';
import { Citations, type Cite } from './references';

/** What can be said without an estimate. */
async function identifyingSentences(followed: Followed, context: Context, cite: Cite): Promise<string[]> {
  const { found, sentence, formula } = await identifiedOf(followed, context);
  if (!found) return [];
  const source = found.identifiable && found.strategy !== 'general' ? 'Pearl 1995' : 'Shpitser and Pearl 2006';
  return [`${sentence.slice(0, -1)} ${cite(source)}.`, ...(formula ? [`That is, ${formula.text}.`] : [])];
}

function opening({ exposure, outcome, options: { on } }: Followed, cite: Cite): string {
  const graph = on === undefined ? `a causal graph ${cite('Pearl 1995')}` : `the causal graph ${spell(String(on))}`;
  return `We stated our assumptions about the total effect of ${spell(exposure)} on ${spell(outcome)} as ${graph}, and analysed it with Causal Graphs ${VERSION}.`;
}

/** Where no line asks for the effect, it is the one that the Effect tab leads with. */
async function estimateOf(
  followed: Followed,
  outcome: Outcome,
  context: Context,
): Promise<Pick<EstimateRow, 'report' | 'refusal'>> {
  const own = reportIn(outcome);
  if (followed.asked !== undefined || own.refusal?.code !== 'unsupported') return own;
  const { found } = await identifiedOf(followed, context);
  return (found && (await comparisonOf(followed, { isMainOnly: true, found }, context)).rows.at(0)) ?? own;
}

/** Without an `ask effect` line, it is about the file's exposure and outcome. */
export async function methodsSection(
  context: Context,
  markup: Markup,
  outcomeOf: (line: AskLine) => Promise<Outcome>,
): Promise<string[]> {
  const { model } = context;
  const asked = model.questions.flatMap((line) => {
    const followed = followedBy(line, model);
    return followed ? [{ line, followed }] : [];
  });
  const implied = effectsIn(model).at(0);
  const all = asked.length === 0 && implied ? [{ line: lineOf('effect', implied), followed: implied }] : asked;
  const citations = new Citations();
  const { cite } = citations;
  const parts: string[] = [];
  for (const { line, followed } of all) {
    const { report, refusal } = model.data ? await estimateOf(followed, await outcomeOf(line), context) : {};
    const sentences = report ? methodSentences(report, cite) : await identifyingSentences(followed, context, cite);
    const notes = [
      ...(refusal ? [`Nothing was estimated. ${refusal.message}`] : []),
      ...(report?.notices ?? []).map(({ message }) => message),
    ];
    parts.push(
      ...(all.length > 1 ? [markup.heading(line.text, 3)] : []),
      ...(sentences.length > 0 ? [markup.paragraph([opening(followed, cite), ...sentences].join(' '))] : []),
      ...notes.map((note) => markup.paragraph(`Note: ${note}`)),
    );
  }
  const { references } = citations;
  return references.length > 0
    ? [...parts, markup.heading('References', 3), ...references.map(markup.paragraph)]
    : parts;
}
