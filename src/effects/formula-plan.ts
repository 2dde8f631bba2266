// A formula rearranged to be worked out: one variable to each probability, and each sum as far in as it can go
// (variable elimination; Zhang and Poole 1994).
import { type Formula, freeNamesOf, type Mention, spellMention } from '../graph/identification/formula';

/** A value of a variable while a plan is worked out. Equal mentions share one. */
export interface Slot {
  name: string;
  code: number;
}

interface Uses {
  free: readonly Slot[];
  /** The free slots whose distribution it is. */
  heads: readonly Slot[];
}

export type Share = Uses & { kind: 'share'; of: Slot; given: readonly Slot[] };
export type Plan =
  | Share
  /** In place of the outcome's probability: its mean in a cell, or with `isUnit` the mean of 1. */
  | (Uses & { kind: 'mean'; isUnit: boolean; given: readonly Slot[] })
  /** Where `guide` is 0, so is the body. */
  | (Uses & { kind: 'sum'; over: Slot; body: Plan; guide?: Share })
  | (Uses & { kind: 'product'; factors: readonly Plan[] })
  | (Uses & { kind: 'ratio'; above: Plan; below: Plan });

function usesOf(parts: readonly Plan[], bound?: Slot): Uses {
  const all = (key: keyof Uses): Slot[] =>
    [...new Set(parts.flatMap((part) => part[key]))].filter((slot) => slot !== bound);
  return { free: all('free'), heads: all('heads') };
}

function share(of: Slot, given: readonly Slot[]): Share {
  return { kind: 'share', of, given, free: [...given, of], heads: [of] };
}

/** Shares come first, as one that is 0 saves the rest. */
function product(parts: readonly Plan[]): Plan {
  const factors = parts.toSorted((a, b) => Number(b.kind === 'share') - Number(a.kind === 'share'));
  return factors.length === 1 ? factors[0] : { kind: 'product', factors, ...usesOf(factors) };
}

function summed(parts: readonly Plan[], slots: readonly Slot[]): Plan[] {
  let factors = [...parts];
  const left = new Set(slots);
  const isCondition = (slot: Slot): boolean =>
    factors.some(
      ({ free, heads }) => free.includes(slot) && !heads.includes(slot) && heads.some((head) => left.has(head)),
    );
  while (left.size > 0) {
    // Effects go inside their causes, so that each sum runs over the values that occur with those outside it.
    const over = [...left].findLast((slot) => !isCondition(slot)) ?? [...left][0];
    const inside = factors.filter(({ free }) => free.includes(over));
    const guide = inside.filter((factor) => factor.kind === 'share').find(({ of }) => of === over);
    const sum: Plan = { kind: 'sum', over, body: product(inside), guide, ...usesOf(inside, over) };
    factors = [...factors.filter((factor) => !inside.includes(factor)), sum];
    left.delete(over);
  }
  return factors;
}

/** What is no part of the conditional probability stands before it, where its 0 makes a 0 / 0 harmless. */
function divided(above: readonly Plan[], below: Plan): Plan[] {
  const inside = above.filter(({ heads }) => heads.some((head) => below.heads.includes(head)));
  const ratio: Plan = { kind: 'ratio', above: product(inside), below, ...usesOf([...inside, below]) };
  return [...above.filter((factor) => !inside.includes(factor)), ratio];
}

/**
 * The outcome's mean under a formula for its distribution, with the exposure at the code of `exposureSlot`. The formula
 * must mention the outcome once, before a bar and above every line, as those of `identifyEffect` for one outcome do.
 */
export function planOf(formula: Formula, exposureSlot: Slot, outcome: string): Plan {
  const slots = new Map([[spellMention({ name: exposureSlot.name, primes: 0 }), exposureSlot]]);
  const slotOf = (mention: Mention): Slot => {
    const slot = slots.get(spellMention(mention)) ?? { name: mention.name, code: 0 };
    slots.set(spellMention(mention), slot);
    return slot;
  };

  function factorsOf(part: Formula, isUnit: boolean): Plan[] {
    if (part.kind === 'product') return part.factors.flatMap((factor) => factorsOf(factor, isUnit));
    if (part.kind === 'sum') return summed(factorsOf(part.body, isUnit), part.over.map(slotOf));
    if (part.kind === 'ratio') return divided(factorsOf(part.above, isUnit), product(factorsOf(part.below, isUnit)));
    const heads = part.of.filter(({ name }) => name !== outcome).map(slotOf);
    const given = [...part.given.map(slotOf), ...heads];
    const shares = heads.map((head) => share(head, given.slice(0, given.indexOf(head))));
    return heads.length === part.of.length
      ? shares
      : [...shares, { kind: 'mean', isUnit, given, free: given, heads: [] }];
  }

  // Frequencies obey the graph's separations only nearly, so a formula that uses them may add up to nearly 1.
  const [above, below] = [false, true].map((isUnit) => product(factorsOf(formula, isUnit)));
  const mean: Plan = { kind: 'ratio', above, below, free: above.free, heads: [] };
  const idle = freeNamesOf(formula)
    .filter((name) => name !== outcome && name !== exposureSlot.name)
    .map((name) => slotOf({ name, primes: 0 }));
  return product(summed([...idle.map((slot) => share(slot, [])), mean], idle));
}
