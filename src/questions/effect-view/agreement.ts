// Whether the choice of set and method matters. The estimates share their rows, so this describes them, and is no test.
import { rounded } from '../../base/wording';
import type { Figures } from '../../picture/effect/forest';
import type { EstimateRow } from './estimates';

export interface Agreement {
  matters: 'little' | 'somewhat' | 'much';
  text: string;
}

/** What every interval holds. It is empty if `low` is the greater. */
function sharedBy(all: readonly Figures[]): { low: number; high: number } {
  return {
    low: Math.max(...all.map(({ interval }) => interval[0])),
    high: Math.min(...all.map(({ interval }) => interval[1])),
  };
}

function agreementAmong(all: readonly Figures[], none: number, noun: string): Agreement {
  const estimates = all.map(({ estimate }) => estimate);
  const [least, most] = [Math.min(...estimates), Math.max(...estimates)];
  const { low, high } = sharedBy(all);
  const extent =
    rounded(least) === rounded(most) ? `are all ${rounded(least)}` : `run from ${rounded(least)} to ${rounded(most)}`;
  const spread = `the ${all.length} ${noun} ${extent}`;
  if (low > high) {
    const why =
      'The graph or a model may be wrong, or the effect may differ between the rows that each method weighs most.';
    return { matters: 'much', text: `The choice matters: ${spread}, and some intervals do not meet. ${why}` };
  }
  const open = all.filter(({ interval }) => interval[0] <= none && none <= interval[1]).length;
  const isClose = low <= least && most <= high;
  const closeness = isClose ? 'each within every interval' : 'though all their intervals meet';
  const split = open > 0 && open < all.length ? ` Some intervals allow for no effect, and others do not.` : '';
  if (!isClose || split)
    return { matters: 'somewhat', text: `The choice matters somewhat: ${spread}, ${closeness}.${split}` };
  const caveat = 'A confounder that the graph lacks could still bias them all.';
  return { matters: 'little', text: `The choice matters little: ${spread}, ${closeness}. ${caveat}` };
}

/** An instrument's effect is that in some rows only, so it counts apart where there are others. Nothing for one estimate. */
export function agreementOf(rows: readonly EstimateRow[]): Agreement | undefined {
  const all = rows.flatMap(({ effect }) => effect ?? []);
  if (all.length < 2) return undefined;
  const none = rows.some(({ report }) => report && report.scale !== 'difference') ? 1 : 0;
  const general = all.filter(({ instruments }) => !instruments);
  if (general.length < 2 || general.length === all.length) return agreementAmong(all, none, 'estimates');
  const agreement = agreementAmong(general, none, 'estimates without an instrument');
  const { low, high } = sharedBy(all);
  if (low <= high || agreement.matters === 'much') return agreement;
  const doubt =
    "An instrument's interval misses theirs: the graph may be wrong, or the effect may differ in those whom it moves.";
  return { matters: 'somewhat', text: `${agreement.text} ${doubt}` };
}
