// Which methods the graph and the columns allow, for a refusal to point to.
import { spellSet } from '../../base/names';
import type { Adjustment } from '../../graph/adjustment';
import { type FrontDoorQuery, smallestFrontDoor } from '../../graph/identification/front-door';
import { type IdentifyQuery, isIdentifiable } from '../../graph/identification/identify';
import type { Setting } from './setting';

export function frontDoorQuery({ query: { exposures, outcomes, isObserved } }: Setting): FrontDoorQuery {
  return { exposure: exposures[0], outcome: outcomes[0], isObserved };
}

export function identifyQuery({ query }: Setting): IdentifyQuery {
  return { ...query, given: [] };
}

/** The first method that would work where no set adjusts, as a sentence. */
export function wayForward(setting: Setting, adjustment: Adjustment): string | undefined {
  const { subject, query } = setting;
  const { graph } = subject;
  if (subject.isAncestral || !graph.hasOnly('->', '<->')) return undefined;
  const isSelected = query.selected.length > 0;
  const mediators = isSelected ? undefined : smallestFrontDoor(graph, frontDoorQuery(setting));
  if (mediators) return `Use method = front-door, which goes through ${spellSet(graph.namesOf(mediators))}.`;
  const [first, second] = adjustment.instruments();
  if (first)
    return `Use method = iv, ${second ? 'for example ' : ''}with instruments = ${spellSet(graph.namesOf([first.node]))}.`;
  if (isSelected || !isIdentifiable(graph, identifyQuery(setting))) return undefined;
  return 'Use method = formula, which takes every value as a category; `identify` shows the formula.';
}

/** What to do when the method that was asked for does not work. */
export function remedyFor(setting: Setting, adjustment: Adjustment): string {
  const [set] = adjustment.minimalSets();
  if (set)
    return `The set ${spellSet(setting.subject.graph.namesOf(set))} adjusts for the bias, so use method = regression or standardize.`;
  return (
    wayForward(setting, adjustment) ??
    'No other method works in this graph: measure a confounder, or find an instrument.'
  );
}
