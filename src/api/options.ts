// From the options that a program passes to those of a job.

import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { spell } from '../base/names';
import { type OptionSpecs, options, type Values, valuesOf } from '../base/options';
import type { DataOptions } from '../data/options';
import type { Model } from '../model/model';
import { DATA_OPTIONS } from '../model/statement-options';
import { spellState, stateNames } from '../model/states';
import { ON } from '../questions/context';
import { EFFECT_FIGURES } from '../questions/effect-view/figures';
import { SEARCH_OPTIONS } from '../search/settings';
import { besideFile } from '../session/files';
import { checkedOptions } from '../session/given-options';
import type { Remarks } from '../session/remarks';
import { type SearchRequest, SIMULATED_ROWS } from '../session/requests';

const OUT: OptionSpecs = { out: { type: 'path', help: "The folder for the result's files." } };

function among<Value>(options: Record<string, Value>, specs: OptionSpecs): Record<string, Value> {
  return Object.fromEntries(Object.entries(options).filter(([key]) => Object.hasOwn(specs, key)));
}

export function searchRequestOf(given: Record<string, unknown>): SearchRequest {
  const options = checkedOptions(given, { ...SEARCH_OPTIONS, ...DATA_OPTIONS, ...SIMULATED_ROWS, ...OUT });
  return {
    overrides: among(options, SEARCH_OPTIONS),
    data: among(options, DATA_OPTIONS),
    simulate: options.simulate === undefined ? undefined : Number(options.simulate),
    out: options.out === undefined ? undefined : resolve(String(options.out)),
  };
}

const CONVERT_OPTIONS = options({
  ...ON,
  to: { type: 'text', help: "The format to write, if the file's name does not say." },
  figure: { type: 'choice', choices: EFFECT_FIGURES, help: "A figure of the file's effect, in place of its graph." },
});

export function convertOptionsOf(
  given: Record<string, unknown>,
): { data: DataOptions } & Values<typeof CONVERT_OPTIONS> {
  const checked = checkedOptions(given, { ...DATA_OPTIONS, ...CONVERT_OPTIONS });
  return { ...valuesOf(CONVERT_OPTIONS, among(checked, CONVERT_OPTIONS)), data: among(checked, DATA_OPTIONS) };
}

/** A program may hand `ask` the options that it made for a search, so other keys are no error. */
export function askOptionsOf(given: Record<string, unknown>): { data: DataOptions; others: string[] } {
  return {
    data: checkedOptions(among(given, DATA_OPTIONS), DATA_OPTIONS),
    others: Object.keys(given).filter((key) => given[key] !== undefined && !Object.hasOwn(DATA_OPTIONS, key)),
  };
}

/**
 * Makes the paths absolute. A relative one is looked for beside the model, as on a line of it,
 * and then in the working folder, as a flag is.
 */
export function withFoundPaths<Given extends object>(
  options: Given,
  specs: OptionSpecs,
  places: { model: string; folder: string },
  remarks: Remarks,
): Given {
  const found = Object.entries(options)
    .filter(([key]) => specs[key]?.type === 'path')
    .map(([key, path]) => {
      const [beside, here] = [besideFile(places.model, path), resolve(places.folder, path)];
      if (beside !== here && existsSync(beside) && existsSync(here))
        remarks.say(
          'assumed',
          `The option ${key} is taken as ${beside}, and not as ${here}. Give the whole path to choose.`,
        );
      return [key, existsSync(beside) ? beside : here];
    });
  return { ...options, ...Object.fromEntries(found) };
}

/** `{ X: 1 }` as the flag `X = 1`. */
export function assignmentsOf(model: Model, values: Record<string, string | number>): string[] {
  return Object.entries(values).map(([name, value]) => {
    const isState = stateNames(model, name).includes(String(value));
    return `${spell(name)} = ${isState ? spellState(String(value)) : value}`;
  });
}
