// A node's levels are n values, one for each state, or n + 1 cut points, rising or falling.

import { range } from '../base/collections';

/** A bin holds its smaller edge and not its larger one; the top bin holds both. Gives -1 for a value that fits no state. */
export function stateOfValue(levels: readonly number[], states: number, value: number): number {
  if (levels.length === states) return levels.findIndex((level) => Math.abs(level - value) <= 1e-9 * Math.abs(level));
  const bins = range(states).map((state) => [
    Math.min(levels[state], levels[state + 1]),
    Math.max(levels[state], levels[state + 1]),
  ]);
  const inside = bins.findIndex(([low, high]) => (low <= value && value < high) || (low === value && high === value));
  return inside >= 0 ? inside : bins.findIndex(([, high]) => high === value);
}

/** A value of a state, at the share `u` of its bin. An open bin is taken to be as wide as its neighbour. */
export function valueOfState(levels: readonly number[], states: number, state: number, u: number): number {
  if (levels.length === states) return levels[state];
  const edge = (index: number): number => {
    if (Number.isFinite(levels[index])) return levels[index];
    const inward = index === 0 ? 1 : -1;
    const [near, far] = [levels[index + inward], levels[index + 2 * inward]].map((level) =>
      Number.isFinite(level) ? level : NaN,
    );
    return (near || 0) + Math.sign(levels[index]) * (Math.abs(far - near) || 1);
  };
  return edge(state) + u * (edge(state + 1) - edge(state));
}
