// The options of all searches, gathered from the definitions.
import { present } from '../base/collections';
import type { OptionSpecs, OptionValues } from '../base/options';
import { defaultsOf, options, unionOf, valuesOf } from '../base/options';
import { joined } from '../base/wording';
import { ALGORITHMS } from './algorithms/algorithms';
import type { Algorithm } from './algorithms/definition';
import { ALPHA, COMMON_OPTIONS, DEVICE_OPTIONS, type SearchSettings } from './options';

export const ALGORITHM_CHOICE = options({
  algorithm: {
    type: 'choice',
    choices: ALGORITHMS.map(({ name }) => name),
    default: ALGORITHMS[0].name,
    help: 'The search to run.',
  },
});

/** The name must be one of the option's choices. */
export function algorithmNamed(name: string): Algorithm {
  return present(ALGORITHMS.find((algorithm) => algorithm.name === name));
}

/** All that the algorithm may use. */
export function optionsOfAlgorithm({ options: own, needs }: Algorithm): OptionSpecs {
  return { ...COMMON_OPTIONS, ...needs.options, ...own };
}

/** Any search may be given any of these, and says so if it has no use for one. */
export const SEARCH_OPTIONS: OptionSpecs = {
  ...ALGORITHM_CHOICE,
  ...unionOf(ALGORITHMS.map((algorithm) => ({ name: algorithm.name, options: optionsOfAlgorithm(algorithm) }))),
};

export function usersOf(key: string): string[] {
  const users = ALGORITHMS.filter((algorithm) => key in ALGORITHM_CHOICE || key in optionsOfAlgorithm(algorithm));
  return users.map(({ name }) => name);
}

/** Each option once, with those that the same algorithms use. */
export function optionGroups(): { users: string; options: OptionSpecs }[] {
  const groups = new Map<string, OptionSpecs>();
  for (const [key, spec] of Object.entries(SEARCH_OPTIONS)) {
    const names = usersOf(key);
    const users = names.length === ALGORITHMS.length ? 'every algorithm' : joined(names);
    groups.set(users, { ...groups.get(users), [key]: spec });
  }
  return [...groups].map(([users, options]) => ({ users, options }));
}

/** `given` must have been checked against `SEARCH_OPTIONS`. Every option that has a default gets a value. */
export function settingsFrom(given: OptionValues): SearchSettings {
  const shared = valuesOf({ ...ALGORITHM_CHOICE, ...COMMON_OPTIONS, ...DEVICE_OPTIONS, ...ALPHA }, given);
  const own = optionsOfAlgorithm(algorithmNamed(shared.algorithm));
  // Where the algorithm leaves an option open, another's default must not fill it.
  const defaults = Object.entries(defaultsOf(SEARCH_OPTIONS)).filter(
    ([key]) => own[key]?.default !== undefined || !(key in own),
  );
  return { ...Object.fromEntries(defaults), ...shared, ...given, ...valuesOf(own, given), algorithm: shared.algorithm };
}
