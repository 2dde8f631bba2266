// Whether the choice of set and method matters. The estimates share their rows, so this describes them, and is no test.
import { rounded } from '../../base/wording';
import type { ForestPart } from '../../picture/effect/forest';

export interface Agreement {
  matters: 'little' | 'somewhat' | 'much';
  text: string;
}

/** Nothing for fewer than two estimates. */
export function agreementOf({ sections, isRatio }: ForestPart): Agreement | undefined {
  const all = sections.flatMap(({ rows }) => rows.flatMap(({ kind, figures }) => (kind !== 'biased' && figures) || []));
  if (all.length < 2) return undefined;
  const estimates = all.map(({ estimate }) => estimate);
  const [least, most] = [Math.min(...estimates), Math.max(...estimates)];
  // What every interval holds.
  const low = Math.max(...all.map(({ interval }) => interval[0]));
  const high = Math.min(...all.map(({ interval }) => interval[1]));
  const none = isRatio ? 1 : 0;
  const open = all.filter(({ interval }) => interval[0] <= none && none <= interval[1]).length;
  const spread =
    rounded(least) === rounded(most)
      ? `the ${all.length} estimates are all ${rounded(least)}`
      : `the ${all.length} estimates run from ${rounded(least)} to ${rounded(most)}`;
  const isSplit = open > 0 && open < all.length;
  const split = isSplit
    ? ` But ${open} of the intervals ${open === 1 ? 'allows' : 'allow'} for no effect, and the rest do not.`
    : '';
  if (low > high) {
    const why =
      'The graph or a model may be wrong, or the effect may differ between the people whom each method weighs most.';
    return { matters: 'much', text: `The choice matters: ${spread}, and some intervals do not meet. ${why}` };
  }
  if (least < low || most > high)
    return {
      matters: 'somewhat',
      text: `The choice matters somewhat: ${spread}, though all their intervals meet.${split}`,
    };
  const lead = isSplit ? 'The choice matters little for the size' : 'The choice matters little';
  return {
    matters: isSplit ? 'somewhat' : 'little',
    text: `${lead}: ${spread}, each within every interval.${split} A confounder that the graph lacks could still bias them all.`,
  };
}
