// An order of the nodes with their families, and the move that takes one node to another place.
import type { OrderedDag, ScoredDag } from '../../../compute/orders';
import { type Families, type Family, LEAST_GAIN } from './families';
import type { ParentRules } from './rules';

export interface Move {
  node: number;
  place: number;
  gain: number;
  /** The families that it changes. */
  changed: readonly Family[];
}

export class Ordering {
  private readonly places: Int32Array;

  constructor(
    private readonly families: Families,
    private readonly rules: ParentRules,
    readonly order: number[],
    /** By node. */
    readonly chosen: Family[],
  ) {
    this.places = new Int32Array(order.length);
    for (const [place, node] of order.entries()) this.places[node] = place;
  }

  static of(families: Families, rules: ParentRules, { order, parents }: OrderedDag): Ordering {
    const chosen = parents.map((own, node) => families.of(node, own));
    return new Ordering(families, rules, [...order], chosen);
  }

  copy(): Ordering {
    return new Ordering(this.families, this.rules, [...this.order], [...this.chosen]);
  }

  get score(): number {
    return this.chosen.reduce((sum, { score }) => sum + score, 0);
  }

  toDag(): ScoredDag {
    return { order: [...this.order], parents: this.chosen.map(({ parents }) => parents), score: this.score };
  }

  placeOf(node: number): number {
    return this.places[node];
  }

  fit(node: number): void {
    this.chosen[node] = this.families.fitted(this.chosen[node], this.places, this.places[node]);
  }

  private afterGaining(family: Family, candidate: number, limit: number): Family {
    const { families, rules, places } = this;
    const isWanted = rules.requires(candidate, family.node) || families.helpful(family).includes(candidate);
    return isWanted ? families.fitted(families.with(family, candidate), places, limit) : family;
  }

  private afterLosing(family: Family, candidate: number, limit: number): Family {
    const { families, places } = this;
    if (!family.parents.includes(candidate)) return family;
    return families.fitted(families.without(family, candidate), places, limit);
  }

  /**
   * Tries the node at each place on the way to `goal`, by swaps with its neighbour, each of which changes two nodes'
   * candidates by one. Gives the best of these moves and the last. A required edge can bar the way, and it gives
   * up once the score has fallen by `patience`.
   */
  slide(node: number, goal: number, patience = Infinity): { best: Move; last: Move } {
    const { order, places, chosen, rules } = this;
    const home = places[node];
    const step = Math.sign(goal - home);
    const others: Family[] = [];
    let [own, place, gain] = [chosen[node], home, 0];
    const moveHere = (): Move => ({ node, place, gain, changed: [...others, own] });
    let best = moveHere();
    // Each node that it passes sees it on the other side.
    places[node] = step < 0 ? -1 : order.length;
    while (place !== goal) {
      const other = order[place + step];
      if (step < 0 ? rules.mustPrecede(other, node) : rules.mustPrecede(node, other)) break;
      place += step;
      const before = chosen[other];
      const theirs = step < 0 ? this.afterGaining(before, node, place) : this.afterLosing(before, node, place);
      const mine = step < 0 ? this.afterLosing(own, other, place) : this.afterGaining(own, other, place + 1);
      gain += theirs.score - before.score + (mine.score - own.score);
      own = mine;
      if (theirs !== before) others.push(theirs);
      if (gain > best.gain + LEAST_GAIN) best = moveHere();
      if (gain < best.gain - patience) break;
    }
    places[node] = home;
    return { best, last: moveHere() };
  }

  bestMove(node: number, patience: number): Move {
    const earlier = this.slide(node, this.rules.past.length, patience).best;
    const later = this.slide(node, this.order.length - 1, patience).best;
    return later.gain > earlier.gain + LEAST_GAIN ? later : earlier;
  }

  /** Gives the nodes whose edges changed. */
  make({ node, place, changed }: Move): number[] {
    const { order, places, chosen } = this;
    const home = places[node];
    order.splice(home, 1);
    order.splice(place, 0, node);
    for (let at = Math.min(home, place); at <= Math.max(home, place); at++) places[order[at]] = at;
    return changed.flatMap((family) => {
      const before = chosen[family.node];
      chosen[family.node] = family;
      return `${before.parents}` === `${family.parents}` ? [] : [family.node, ...before.parents, ...family.parents];
    });
  }
}
