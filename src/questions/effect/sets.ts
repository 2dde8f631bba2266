// The adjustment set: the user's, checked; or the graph's choice; or in a class, one for each set of parents.
import { take } from '../../base/collections';
import { Fault } from '../../base/fault';
import { byName, spell, spellList, spellSet } from '../../base/names';
import { Adjustment } from '../../graph/adjustment';
import { possibleDescendants, possibleParents } from '../../graph/class-effects';
import { judgeSet, patternOfSubject } from '../graph/effect-query';
import { nodesNamed, type Setting } from './setting';
import { wayForward } from './ways';

const MOST_PARENT_SETS = 1024;
const MOST_SETS_COMPARED = 50;

export const NO_SET = 'No set of columns adjusts for the bias';

export function adjustOption({ subject }: Setting, set: readonly number[]): string {
  return `adjust = ${spellSet(subject.graph.namesOf(set).toSorted(byName))}`;
}

/** The first few minimal sets, among which advice looks for a better one. */
export function otherSets(adjustment: Adjustment): number[][] {
  return take(adjustment.minimalSets(), MOST_SETS_COMPARED).items;
}

/** For a fit that fails on some members of its set: names a valid set without them, if there is one. */
export function withSparingSet(fault: Fault, setting: Setting, adjustment: Adjustment, used: readonly string[]): Fault {
  const culprits = used.filter((name) => fault.nodes.includes(name));
  const spared = (set: readonly number[]): string[] => {
    const names = setting.subject.graph.namesOf(set);
    return culprits.filter((name) => !names.includes(name));
  };
  const [best] = otherSets(adjustment).sort((a, b) => spared(b).length - spared(a).length);
  if (!best || spared(best).length === 0) return fault;
  const advice = `${adjustOption(setting, best)} is valid too, and does without ${spellList(spared(best))}.`;
  return new Fault(fault.code, `${fault.message} ${advice}`, fault.nodes);
}

/** The nodes that would complete a valid set, were they columns of the data. */
function absentColumns({ subject, query }: Setting, adjustment: Adjustment): string[] {
  const { graph, isObserved } = subject;
  const withEveryColumn = new Adjustment(
    adjustment.graph,
    { ...query, isObserved },
    subject.isAncestral ? graph : undefined,
  );
  const [set = []] = withEveryColumn.minimalSets();
  return graph.namesOf(set.filter((node) => !query.isObserved(node)));
}

/** Where no set of columns is valid. */
function remedyWithoutSet(setting: Setting, adjustment: Adjustment): string {
  const { leftOut } = setting.dataset;
  const absent = absentColumns(setting, adjustment);
  const other = wayForward(setting, adjustment);
  if (absent.length === 0) return other ?? 'Measure what would block it.';
  const unread = absent.find((name) => leftOut.has(name));
  const lack = unread
    ? `The column ${spell(unread)} is left out: ${leftOut.get(unread)}. To use it, name it in the data option discrete or continuous.`
    : `The data has no column for ${spellList(absent)}: add it, or check the spelling.`;
  return other ? `${lack} ${other}` : lack;
}

function checked(setting: Setting, adjustment: Adjustment, set: number[]): number[] {
  const { valid, reason } = judgeSet(setting.subject, adjustment, set);
  if (valid) return set;
  const mended = adjustment.mended(set);
  const remedy = mended
    ? `Use ${adjustOption(setting, mended)}.`
    : `${NO_SET}. ${remedyWithoutSet(setting, adjustment)}`;
  throw new Fault('bad-adjustment', `${adjustOption(setting, set)} is not valid: ${reason}. ${remedy}`);
}

export function adjustmentSet(setting: Setting, adjustment: Adjustment): number[] {
  const { adjust } = setting.options;
  if (adjust) return checked(setting, adjustment, nodesNamed(setting, adjust));
  const set = adjustment.optimalSet() ?? take(adjustment.minimalSets(), 1).items[0];
  if (set) return set;
  const { reason } = judgeSet(setting.subject, adjustment, []);
  throw new Fault('unsupported', `${NO_SET}: ${reason}. ${remedyWithoutSet(setting, adjustment)}`);
}

/** One for each choice of the exposure's parents, and `null` where no causal path then leads to the outcome. */
export function setsInClass({ subject, query }: Setting): (number[] | null)[] {
  const { names } = subject.graph;
  const [[x], [y]] = [query.exposures, query.outcomes];
  const { items, more } = take(possibleParents(patternOfSubject(subject), x), MOST_PARENT_SETS);
  if (more)
    throw new Fault(
      'too-large',
      `${spell(names[x])} has more than ${MOST_PARENT_SETS} possible sets of parents. Direct some of its edges.`,
    );
  const sets = items.map(({ parents, narrowed }) => (possibleDescendants(narrowed, x).has(y) ? parents : null));
  const hidden = sets.flatMap((set) => set ?? []).find((node) => !query.isObserved(node));
  if (hidden === undefined) return sets;
  throw new Fault(
    'unsupported',
    `In a class the effect is adjusted for each possible set of parents, and ${spell(names[hidden])} is not measured. Direct the edges.`,
  );
}
