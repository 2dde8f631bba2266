// The effect that a file is about: that of its exposure and outcome, as its last `ask effect` line asks for it.
import { Fault } from '../../base/fault';
import { spell } from '../../base/names';
import type { OptionValues } from '../../base/options';
import { spellOptions } from '../../language/print-values';
import { type Model, withRole } from '../../model/model';
import { NOWHERE } from '../../model/problem';
import type { AskLine } from '../../model/question-call';

export interface Followed {
  exposure: string;
  outcome: string;
  options: OptionValues;
  /** Whether a line of the file asks for it. */
  isAsked: boolean;
}

/** A line about one exposure and one outcome. Without names it means those of the file. */
export function followedBy({ call }: AskLine, model: Model): Followed | undefined {
  const isStated = call.first.length + call.second.length > 0;
  const [exposures, outcomes] = isStated
    ? [call.first, call.second].map((side) => side.map(({ name }) => name))
    : [withRole(model, 'exposure'), withRole(model, 'outcome')];
  if (call.name !== 'effect' || exposures.length !== 1 || outcomes.length !== 1) return undefined;
  return { exposure: exposures[0], outcome: outcomes[0], options: call.options, isAsked: true };
}

export function followedIn(model: Model): Followed | undefined {
  const [exposures, outcomes] = [withRole(model, 'exposure'), withRole(model, 'outcome')];
  const asked = model.questions
    .flatMap((line) => followedBy(line, model) ?? [])
    .filter(({ options }) => options.on === undefined);
  const fits = (names: string[], name: string): boolean => names.length === 0 || names.includes(name);
  const last = asked.findLast(({ exposure, outcome }) => fits(exposures, exposure) && fits(outcomes, outcome));
  if (last || exposures.length !== 1 || outcomes.length !== 1) return last;
  return { exposure: exposures[0], outcome: outcomes[0], options: {}, isAsked: false };
}

export function requireFollowed(model: Model): Followed {
  const followed = followedIn(model);
  if (followed) return followed;
  throw new Fault(
    'bad-question',
    'An effect needs one exposure and one outcome. Give the file an `exposure` and an `outcome` line, or a line such as: ask effect X -> Y',
  );
}

export function lineOf(name: string, { exposure, outcome }: Followed, options: OptionValues = {}): AskLine {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const [first, second] = [exposure, outcome].map((side) => [{ name: side, span: NOWHERE }]);
  return {
    call: { name, span: NOWHERE, first, second, given: [], options: Object.fromEntries(given) },
    span: NOWHERE,
    text: `ask ${name} ${spell(exposure)} -> ${spell(outcome)}${spellOptions(given)}`,
  };
}
