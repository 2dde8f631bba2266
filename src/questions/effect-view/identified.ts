// What the graph alone says of an effect: its formula, or the hedge that shows why there is none.
import { claimName, spell, spellSet } from '../../base/names';
import { messagesOf } from '../../base/notice';
import { type Formula, formulaText, type Mention } from '../../graph/identification/formula';
import { type Identification, identifyEffect } from '../../graph/identification/identify';
import { type Equation, equationLatex } from '../../picture/effect/formula';
import { type Figure, figureOf } from '../../picture/figure';
import type { Lighting } from '../../picture/marking';
import { answerLine } from '../ask';
import type { Context } from '../context';
import { readingAids } from '../graph/formula-answer';
import { type Followed, lineOf } from './followed';
import { hedgeDiagram } from './hedge-diagram';

export interface Identified {
  /** Absent if the graph is of a kind that `identify` does not take. */
  found?: Identification;
  sentence: string;
  notes: string[];
  /** How to read the formula; or what is to blame, and the ways forward. */
  details: readonly string[];
  formula?: { equation: Equation; text: string; latex: string };
  hedge?: { figure: Figure; lighting: Lighting };
}

/** A longer set is written as one letter. */
const MOST_SPELT_OUT = 3;

function adjustmentEquation({ exposure, outcome }: Followed, set: readonly string[]): Equation {
  const name = claimName('Z', new Set([exposure, outcome, ...set]), '');
  const [x, y, z] = [exposure, outcome, name].map((each): Mention => ({ name: each, primes: 0 }));
  const factors: Formula[] = [
    { kind: 'probability', of: [y], given: [x, z] },
    { kind: 'probability', of: [z], given: [] },
  ];
  return {
    exposure,
    outcome,
    formula: { kind: 'sum', over: [z], body: { kind: 'product', factors } },
    shorthand: { name, set },
  };
}

function formulaOf(found: Identification, followed: Followed): Identified['formula'] {
  if (!found.identifiable || !found.formula) return undefined;
  const { exposure, outcome } = followed;
  const whole = { exposure, outcome, formula: found.formula };
  const isLong = found.strategy === 'adjustment' && found.set.length > MOST_SPELT_OUT;
  return {
    equation: isLong ? adjustmentEquation(followed, found.set) : whole,
    text: `P(${spell(outcome)} | do(${spell(exposure)})) = ${formulaText(found.formula)}`,
    latex: equationLatex(whole),
  };
}

function sentenceOn(found: Identification, { exposure, outcome }: Followed): string {
  const effect = `the effect of ${spell(exposure)} on ${spell(outcome)}`;
  if (!found.identifiable)
    return `The graph does not identify ${effect}, however many rows there are: hidden causes tie ${spellSet(found.hedge.outer)} into a hedge.`;
  if (found.strategy === 'front-door')
    return `The graph identifies ${effect} through the front door ${spellSet(found.mediators)}.`;
  if (found.strategy === 'general')
    return `No set adjusts for ${effect}, but a formula identifies it${found.formula ? '' : ', which is too long to write'}.`;
  return `The graph identifies ${effect} ${found.set.length > 0 ? `by adjusting for ${spellSet(found.set)}` : 'with no adjustment'}.`;
}

export async function identifiedOf(followed: Followed, context: Context): Promise<Identified> {
  const line = lineOf('identify', followed, { on: followed.options.on });
  const { answer, problem } = await answerLine(line, context);
  if (!answer) return { sentence: problem?.message ?? '', notes: [], details: [] };
  // An answer's JSON has the type of its question, but for the formula, which it holds as text.
  const verdict = answer.json as Identification;
  const notes = messagesOf(answer.notices ?? []);
  if (!verdict.identifiable) {
    const lighting = { ...answer.highlight };
    const figure = await figureOf(
      hedgeDiagram(context.model, { ...lighting, given: verdict.hedge.inner }),
      context.model.title,
    );
    const details = answer.details?.().slice(1) ?? [];
    return { found: verdict, sentence: sentenceOn(verdict, followed), notes, details, hedge: { figure, lighting } };
  }
  const subject = await context.endlessSubject(line.call);
  const { xs: exposures, ys: outcomes } = subject.sides(line.call);
  const found = identifyEffect(subject.graph, { exposures, outcomes, given: [], isObserved: subject.isObserved });
  const formula = formulaOf(found, followed);
  const details = formula ? readingAids(formula.equation.formula, [followed.exposure, followed.outcome]) : [];
  return { found, sentence: sentenceOn(found, followed), notes, details, formula };
}
