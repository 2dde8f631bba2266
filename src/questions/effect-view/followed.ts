// The effect that a file is about: that of its exposure and outcome, as an `ask effect` line asks for it.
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
  /** The line of the file that asks for it, if one does. */
  asked?: string;
}

/** A line about one exposure and one outcome. Without names it means those of the file. */
export function followedBy({ call, text }: AskLine, model: Model): Followed | undefined {
  const isStated = call.first.length + call.second.length > 0;
  const [exposures, outcomes] = isStated
    ? [call.first, call.second].map((side) => side.map(({ name }) => name))
    : [withRole(model, 'exposure'), withRole(model, 'outcome')];
  if (call.name !== 'effect' || exposures.length !== 1 || outcomes.length !== 1) return undefined;
  return { exposure: exposures[0], outcome: outcomes[0], options: call.options, asked: text };
}

/** The lines about the file's exposure and outcome; or, if it has none, a plain question about them. */
export function effectsIn(model: Model): Followed[] {
  const [exposures, outcomes] = [withRole(model, 'exposure'), withRole(model, 'outcome')];
  const fits = (names: string[], name: string): boolean => names.length === 0 || names.includes(name);
  const asked = model.questions
    .flatMap((line) => followedBy(line, model) ?? [])
    .filter(
      ({ exposure, outcome, options }) =>
        options.on === undefined && fits(exposures, exposure) && fits(outcomes, outcome),
    );
  if (asked.length > 0 || exposures.length !== 1 || outcomes.length !== 1) return asked;
  return [{ exposure: exposures[0], outcome: outcomes[0], options: {} }];
}

/** That of the line with this text, or else the first. */
export function requireFollowed(model: Model, line?: string): Followed {
  const all = effectsIn(model);
  const followed = all.find(({ asked }) => asked === line) ?? all.at(0);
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
