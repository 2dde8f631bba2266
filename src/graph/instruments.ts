// Henckel, Buttenschön and Maathuis (2024), "Graphical tools for selecting conditional instrumental sets".
import type { Adjustment } from './adjustment';
import type { Walk } from './mixed-graph';
import { openPath } from './separation';
import { Separators } from './separators';

export type InstrumentFlaw =
  /** `unusable` is a node that is unobserved, an end of the effect, on a causal path, or an effect of one. */
  | { kind: 'unusable' | 'given' | 'selection'; node: number }
  | { kind: 'unrelated' }
  /** A path of the `biasGraph`, from an instrument to the outcome. */
  | { kind: 'open'; path: Walk };

/** Why two-stage least squares with these instruments and this set would miss the effect; nothing if it would not. */
export function instrumentFlaw(
  adjustment: Adjustment,
  instruments: readonly number[],
  set: readonly number[],
): InstrumentFlaw | undefined {
  const { graph, biasGraph, query, fatal } = adjustment;
  // Selecting on the exposure joins an instrument to the exposure's hidden causes.
  const selected = fatal?.kind === 'selected' ? fatal.node : query.exposures.find((x) => query.selected.includes(x));
  if (selected !== undefined) return { kind: 'selection', node: selected };
  const unusable = [...instruments, ...set].find((node) => !adjustment.isUsable(node));
  if (unusable !== undefined) return { kind: 'unusable', node: unusable };
  const given = [...set, ...adjustment.selected];
  const twice = instruments.find((node) => given.includes(node));
  if (twice !== undefined) return { kind: 'given', node: twice };
  const path = openPath(biasGraph, instruments, query.outcomes, given);
  if (path) return { kind: 'open', path };
  return openPath(graph, instruments, query.exposures, given) ? undefined : { kind: 'unrelated' };
}

function nearestSeparator(adjustment: Adjustment, instruments: readonly number[]): number[] | undefined {
  const { biasGraph, query, selected, isUsable: allowed } = adjustment;
  const separators = new Separators(biasGraph, { xs: query.outcomes, ys: instruments, including: selected, allowed });
  return separators.minimal()?.slice(selected.length);
}

/** A set given which the instruments are valid: what each needs alone, or else what they need together. */
export function setForInstruments(adjustment: Adjustment, instruments: readonly number[]): number[] | undefined {
  const needed = new Set(instruments.flatMap((node) => nearestSeparator(adjustment, [node]) ?? []));
  const candidates = [
    [...needed].filter((node) => !instruments.includes(node)),
    nearestSeparator(adjustment, instruments),
  ];
  return candidates.find((set) => set && !instrumentFlaw(adjustment, instruments, set));
}
