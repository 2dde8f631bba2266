// The ways to estimate an effect that are worth comparing: each valid set by each method, and the ways that need no set.
import { getOrAdd, take } from '../../base/collections';
import { spell, spellSet } from '../../base/names';
import type { OptionValues } from '../../base/options';
import { joined } from '../../base/wording';
import type { Adjustment } from '../../graph/adjustment';
import type { Method } from '../effect/report';
import { productOf } from '../effect/terms';
import { smallestFirst } from '../graph/effect-query';
import type { Subject } from '../subject';
import type { Followed } from './followed';

export interface Way {
  method: Method;
  options: OptionValues;
  /** What its section of the plot is headed by, if it is refused. */
  heading: string;
  /** If the graph does not allow it, it is not worth a row. */
  isTentative?: boolean;
}

export interface Plan {
  ways: Way[];
  /** Why each set is there, by its spelling. */
  setTitles: Map<string, string[]>;
  /** What was left out. */
  notes: string[];
  /** Whether some set of columns is valid, and whether the empty one is not. */
  hasSet?: boolean;
  isBiased?: boolean;
}

const MOST_MINIMAL_SETS = 3;
const MOST_INSTRUMENTS = 3;
/** Among so many, the smallest are chosen. */
const SETS_SEARCHED = 200;
const BY_ADJUSTMENT: readonly Method[] = ['regression', 'standardize', 'ipw', 'aipw'];

/** The options that say what is estimated, and so pass from the file's line to every method that has them. */
const FOR_ALL = ['from', 'to', 'event', 'level', 'weight', 'count'];
const PASSED_ON: Record<Method, readonly string[]> = {
  regression: ['errors'],
  standardize: ['scale', 'target'],
  ipw: ['scale', 'target'],
  aipw: ['scale', 'target'],
  iv: ['errors'],
  'front-door': ['scale'],
  formula: ['scale'],
};

export function optionsFor(method: Method, { options }: Followed, own: OptionValues = {}): OptionValues {
  const passed = Object.entries(options).filter(([key]) => FOR_ALL.includes(key) || PASSED_ON[method].includes(key));
  return { method, ...own, ...Object.fromEntries(passed) };
}

/** A regression's slope is a difference, over all rows. */
export function needsMeans({ options }: Followed): boolean {
  return (options.scale ?? 'difference') !== 'difference' || options.target === 'treated';
}

function withSet({ exposure, options: { terms } }: Followed, set: readonly string[]): OptionValues {
  const fits = (term: string): boolean => productOf(term).every(({ name }) => name === exposure || set.includes(name));
  const kept = typeof terms === 'object' ? terms.map(String).filter(fits) : [];
  return { adjust: set, terms: kept.length > 0 ? kept : undefined };
}

export function setHeading(set: readonly string[], titles: Plan['setTitles']): string {
  const why = titles.get(spellSet(set));
  return `Adjusted for ${set.length > 0 ? spellSet(set) : 'nothing'}${why ? `: ${joined(why)}` : ''}`;
}

export function instrumentHeading(instruments: readonly string[], given: readonly string[]): string {
  const noun = instruments.length > 1 ? 'instruments' : 'instrument';
  const by = `By the ${noun} ${joined(instruments.map(spell))}${given.length > 0 ? `, given ${spellSet(given)}` : ''}`;
  return `${by}: the effect in those whose exposure ${instruments.length > 1 ? 'they move' : 'it moves'}`;
}

export const FRONT_DOOR_HEADING = 'Through the front door';
export const FORMULA_HEADING = 'By the formula, on the frequencies of the values';

export function planOf(subject: Subject, adjustment: Adjustment, followed: Followed, byFormula: boolean): Plan {
  const { graph } = subject;
  const sets = new Map<string, string[]>();
  const setTitles: Plan['setTitles'] = new Map();
  const offer = (names: readonly string[], title: string): void => {
    const set = names.toSorted();
    sets.set(spellSet(set), set);
    getOrAdd(setTitles, spellSet(set), () => []).push(title);
  };
  const { adjust, method } = followed.options;
  const adjusted = subject.withRole('adjusted');
  const optimal = adjustment.optimalSet();
  const { sets: found, isComplete } = adjustment.minimalSetsWithin(SETS_SEARCHED);
  const minimal = found.map((set) => graph.namesOf(set)).sort(smallestFirst);
  if (typeof adjust === 'object' && method !== 'iv') offer(adjust.map(String), "the line's set");
  if (adjusted.length > 0) offer(graph.namesOf(adjusted), "the file's set");
  if (optimal) offer(graph.namesOf(optimal), 'optimal');
  for (const set of minimal.slice(0, MOST_MINIMAL_SETS)) offer(set, 'minimal');

  const way = (by: Method, heading: string, own?: OptionValues): Way => ({
    method: by,
    heading,
    options: optionsFor(by, followed, own),
  });
  const isPlain = !subject.isAncestral && graph.hasOnly('->', '<->');
  const instruments = take(isPlain ? adjustment.instruments() : [], MOST_INSTRUMENTS);
  const byInstrument = instruments.items.map(({ node, given }) => {
    const [names, set] = [graph.namesOf([node]), graph.namesOf(given)];
    return way('iv', instrumentHeading(names, set), { instruments: names, ...withSet(followed, set) });
  });
  const offered = isPlain || subject.isAncestral ? BY_ADJUSTMENT : (['regression'] as const);
  const methods = offered.filter((by) => by !== 'regression' || !needsMeans(followed));
  const ways = [
    ...[...sets.values()].flatMap((set) =>
      methods.map((by) => way(by, setHeading(set, setTitles), withSet(followed, set))),
    ),
    ...(isPlain ? [{ ...way('front-door', FRONT_DOOR_HEADING), isTentative: true }] : []),
    ...(byFormula ? [way('formula', FORMULA_HEADING)] : []),
    ...byInstrument,
  ];
  const count = `${isComplete ? '' : 'at least '}${minimal.length}`;
  const notes = [
    ...(minimal.length > MOST_MINIMAL_SETS
      ? [`Of ${count} minimal sets, the ${MOST_MINIMAL_SETS} smallest are shown.`]
      : []),
    ...(instruments.more ? [`Only the first ${MOST_INSTRUMENTS} instruments are shown.`] : []),
    ...(needsMeans(followed) && sets.size > 0
      ? ['Regression is left out, as it gives only a difference over all rows.']
      : []),
    ...(followed.options.terms ? ['A term is used wherever the set has its variables.'] : []),
  ];
  return { ways, setTitles, notes, hasSet: minimal.length > 0 };
}
