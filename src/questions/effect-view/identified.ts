// What the graph alone says of an effect: its formula, or the hedge that shows why there is none.
import { claimName, spell, spellSet } from '../../base/names';
import { messagesOf } from '../../base/notice';
import { type Formula, formulaLatex, formulaText, type Mention } from '../../graph/identification/formula';
import { type Identification, identifyEffect } from '../../graph/identification/identify';
import type { Equation } from '../../picture/effect/formula';
import { type Figure, figureOf } from '../../picture/figure';
import type { Lighting } from '../../picture/marking';
import { answerLine } from '../ask';
import type { Context } from '../context';
import { type Followed, lineOf } from './followed';
import { hedgeDiagram, hedgeLighting } from './hedge-diagram';

export interface Identified {
  /** Absent if the graph is of a kind that `identify` does not take. */
  found?: Identification;
  sentence: string;
  notes: string[];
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

export function formulaOf(found: Identification, followed: Followed): Identified['formula'] {
  if (!found.identifiable || !found.formula) return undefined;
  const { exposure, outcome } = followed;
  const { formula } = found;
  const isLong = found.strategy === 'adjustment' && found.set.length > MOST_SPELT_OUT;
  const equation = isLong ? adjustmentEquation(followed, found.set) : { exposure, outcome, formula };
  return { equation, text: formulaText(formula), latex: formulaLatex(formula) };
}

function sentenceOn(found: Identification, { exposure, outcome }: Followed): string {
  const effect = `the effect of ${spell(exposure)} on ${spell(outcome)}`;
  if (!found.identifiable) {
    const { outer, inner } = found.hedge;
    const hedge = `Hidden causes join up ${spellSet(outer)}, which holds the exposure and leads to ${spellSet(inner)}: this is called a hedge.`;
    return `The graph does not identify ${effect}: no formula gives it, however many rows there are. ${hedge}`;
  }
  if (found.strategy === 'front-door')
    return `The graph identifies ${effect} through the front door ${spellSet(found.mediators)}.`;
  if (found.strategy === 'general')
    return `No set adjusts for ${effect}, but a formula identifies it${found.formula ? '' : ', which is too long to write'}.`;
  return `The graph identifies ${effect} ${found.set.length > 0 ? `by adjusting for ${spellSet(found.set)}` : 'with no adjustment'}.`;
}

/** The question says which graphs it takes, and what to note. Its JSON has the formula only as text. */
export async function identificationOf(
  followed: Followed,
  context: Context,
): Promise<Pick<Identified, 'found' | 'sentence' | 'notes'>> {
  const line = lineOf('identify', followed, { on: followed.options.on });
  const { answer, problem } = await answerLine(line, context);
  if (!answer) return { sentence: problem?.message ?? '', notes: [] };
  const subject = await context.endlessSubject(line.call);
  const { xs: exposures, ys: outcomes } = subject.sides(line.call);
  const found = identifyEffect(subject.graph, { exposures, outcomes, given: [], isObserved: subject.isObserved });
  return { found, sentence: sentenceOn(found, followed), notes: messagesOf(answer.notices ?? []) };
}

export async function identifiedOf(followed: Followed, context: Context): Promise<Identified> {
  const identified = await identificationOf(followed, context);
  const { found } = identified;
  if (!found || found.identifiable) return { ...identified, formula: found && formulaOf(found, followed) };
  const lighting = hedgeLighting(await context.endlessSubject(lineOf('identify', followed).call), found.hedge);
  const figure = await figureOf(hedgeDiagram(context.model, lighting), context.model.title);
  return { ...identified, hedge: { figure, lighting } };
}
