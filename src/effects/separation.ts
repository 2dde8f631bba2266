// What is to blame when a logistic model predicts some rows with certainty: Albert and Anderson (1984), "On the
// existence of maximum likelihood estimates in logistic regression models".
import { spell } from '../base/names';
import { counted } from '../base/wording';
import type { ModelMatrix } from './model-matrix';
import { spellTerms } from './normal-equations';
import { largestIn } from './rows';
import type { Variable } from './study';
import { namesIn, spellLevel } from './terms';

/** A term is named if it moves the log odds by this share of what the strongest does. */
const LEAST_PART = 0.1;

export interface Separation {
  names: string[];
  /** The finding as a clause, given the name of what is predicted and the words for its being 0 and 1. */
  describe(name: string, states: readonly [string, string]): string;
}

function byLevel(variable: Variable, levels: number, events: Float64Array): Separation | undefined {
  const { name, values } = variable;
  // Bit 0 says that a level has a row without the event, and bit 1 that it has one with it.
  const seen = new Uint8Array(levels);
  for (let row = 0, unseen = 2 * levels; row < values.length && unseen > 0; row++) {
    const level = values[row] | 0;
    const bit = 1 << events[row];
    if ((seen[level] & bit) === 0) unseen--;
    seen[level] |= bit;
  }
  const oneSided = [...seen.keys()].filter((level) => seen[level] === 1 || seen[level] === 2);
  if (oneSided.length === 0) return undefined;
  const [first] = oneSided;
  const more =
    oneSided.length > 1 ? `, and the rows of ${counted(oneSided.length - 1, 'more level')} are all alike too` : '';
  return {
    names: [name],
    describe: (_, states) => `every row with ${spellLevel(variable, first)} has ${states[seen[first] - 1]}${more}`,
  };
}

function byThreshold({ name, values }: Variable, events: Float64Array): Separation | undefined {
  const least = [Infinity, Infinity];
  const most = [-Infinity, -Infinity];
  for (let row = 0; row < values.length; row++) {
    const side = events[row] | 0;
    least[side] = Math.min(least[side], values[row]);
    most[side] = Math.max(most[side], values[row]);
    if (least[0] < most[1] && least[1] < most[0]) return undefined;
  }
  const upper = least[1] >= most[0] ? 1 : 0;
  const lower = 1 - upper;
  const says = (relation: string, side: number): Separation => ({
    names: [name],
    describe: (_, states) => `every row with ${spell(name)} ${relation} has ${states[side]}`,
  });
  if (most[upper] > most[lower]) return says(`above ${most[lower]}`, upper);
  return least[lower] < least[upper] ? says(`below ${least[upper]}`, lower) : undefined;
}

/** A level or a threshold of one variable that leaves only one outcome. This takes no fit. */
export async function separationByOne(matrix: ModelMatrix, events: Float64Array): Promise<Separation | undefined> {
  if (!events.includes(1 - events[0]))
    return { names: [], describe: (_, states) => `every row has ${states[events[0]]}` };
  for (const { measured, indicated } of matrix.terms) {
    const [factor, ...others] = [...measured, ...indicated];
    if (factor?.power !== 1 || others.length > 0) continue;
    const { variable } = factor;
    const found = variable.levels ? byLevel(variable, variable.levels.length, events) : byThreshold(variable, events);
    if (found) return found;
    await matrix.control.pause();
  }
  return undefined;
}

/** The terms that drive the log odds out along a direction. Each column lies between -1 and 1, so they compare. */
export function separationAlong({ owners }: ModelMatrix, direction: Float64Array): Separation {
  const least = LEAST_PART * largestIn(direction.subarray(1));
  const terms = [...new Set(owners.filter((_, column) => column > 0 && Math.abs(direction[column]) >= least))];
  const source = terms.length > 0 ? `from ${spellTerms(terms)}` : 'with such uneven weights';
  return {
    names: namesIn(terms),
    describe: (name) => `${source} the model predicts ${spell(name)} with certainty in some rows`,
  };
}
