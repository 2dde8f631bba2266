// The mediators of a front door, and the formula of the general method.
import { Fault } from '../../base/fault';
import { spell, spellSet } from '../../base/names';
import type { Adjustment } from '../../graph/adjustment';
import type { Formula } from '../../graph/identification/formula';
import { type FrontDoorFlaw, frontDoorFlaw, smallestFrontDoor } from '../../graph/identification/front-door';
import { identifyEffect } from '../../graph/identification/identify';
import { nodesNamed, type Setting } from './setting';
import { frontDoorQuery, identifyQuery, remedyFor } from './ways';

function spellFlaw({ subject: { graph }, exposure, outcome }: Setting, flaw: FrontDoorFlaw): string {
  if ('node' in flaw)
    return `${spell(graph.names[flaw.node])} is ${flaw.kind === 'end' ? 'the exposure or the outcome' : 'latent'}`;
  const clauses = {
    bypass: 'meets no mediator',
    'exposure-confounded': `confounds the effect of ${spell(exposure)} on a mediator`,
    'outcome-confounded': `confounds the effect of a mediator on ${spell(outcome)}`,
  };
  return `${graph.spellWalk(flaw.path)} ${clauses[flaw.kind]}`;
}

export function mediatorsOf(setting: Setting, adjustment: Adjustment): number[] {
  const { subject, options, query } = setting;
  const { graph } = subject;
  const named = options.mediators && nodesNamed(setting, options.mediators);
  const smallest = smallestFrontDoor(graph, frontDoorQuery(setting));
  const measured = adjustment.causal.filter((node) => query.isObserved(node) && !query.outcomes.includes(node));
  const tried = named ?? smallest ?? measured;
  const flaw = frontDoorFlaw(graph, frontDoorQuery(setting), tried);
  if (!flaw) return tried;
  const verdict = named
    ? `${spellSet(graph.namesOf(named))} is no front door`
    : 'No set of columns is a front door for this effect';
  const remedy = smallest ? `Use mediators = ${spellSet(graph.namesOf(smallest))}.` : remedyFor(setting, adjustment);
  throw new Fault('bad-mediators', `${verdict}: ${spellFlaw(setting, flaw)}. ${remedy}`);
}

/** `set` is empty unless the formula is that of an adjustment. */
export function formulaOf(setting: Setting, adjustment: Adjustment): { formula: Formula; set: string[] } {
  const found = identifyEffect(setting.subject.graph, identifyQuery(setting));
  if (!found.identifiable)
    throw new Fault(
      'not-identifiable',
      `No formula in the columns gives this effect, as unmeasured causes tie ${spellSet(found.hedge.outer)} together. ${remedyFor(setting, adjustment)}`,
      found.hedge.outer,
    );
  if (!found.formula) throw new Fault('too-large', 'The formula for this effect is too long to work out.');
  return { formula: found.formula, set: found.strategy === 'adjustment' ? found.set : [] };
}
