// Products and sums of probabilities that are simplified as they are made. Each rule is an identity for every positive
// distribution that the graph allows. Equal factors are one object, so that they cancel and are never copied.
import { getOrAdd } from '../../base/collections';
import { type NodeSet, STEPS_OF_A_SET } from './node-set';
import type { Projection } from './projection';

interface Made {
  id: number;
  free: NodeSet;
  /** How many probabilities it has when it is written out. */
  length: number;
}
type Probability = Made & { kind: 'probability'; node: number; given: NodeSet };
type Sum = Made & { kind: 'sum'; over: NodeSet; body: Product };
export type Factor = Probability | Sum;

/** Each factor with its power, which is negative below the line. */
export type Product = ReadonlyMap<Factor, number>;

/** After the first of these, a formula is simplified only in cheap ways. After the second it is given up. */
const THOROUGH_STEPS = 1_500_000;
const MOST_STEPS = 4_000_000;

export class TooMuchWork extends Error {}

export function times(left: Product, right: Product, sign = 1): Product {
  const product = new Map(left);
  for (const [factor, power] of right) {
    const total = (product.get(factor) ?? 0) + sign * power;
    if (total === 0) product.delete(factor);
    else product.set(factor, total);
  }
  return product;
}

export function lengthOf(product: Product): number {
  return [...product].reduce((total, [factor, power]) => total + Math.abs(power) * factor.length, 0);
}

const alone = (factor: Factor): Product => new Map([[factor, 1]]);

export class Algebra {
  private readonly factors = new Map<string, Factor>();
  private readonly probabilities = new Map<string, Probability>();
  private readonly firstStep: number;

  constructor(private readonly graph: Projection) {
    this.firstStep = graph.meter.steps;
  }

  private get steps(): number {
    return this.graph.meter.steps - this.firstStep;
  }

  private spend(sets: number): void {
    this.graph.meter.steps += sets * STEPS_OF_A_SET;
    if (this.steps > MOST_STEPS) throw new TooMuchWork();
  }

  /** P(node | given), without the conditions that the others separate from the node. */
  probability(node: number, given: NodeSet): Probability {
    this.spend(2);
    return getOrAdd(this.probabilities, `${node}|${given.key}`, () => {
      const needed = given.and(this.graph.connected(this.graph.setOf([node]), given).all);
      const id = this.factors.size + this.probabilities.size;
      const made = { id, kind: 'probability', node, given: needed, free: needed.with(node), length: 1 } as const;
      return getOrAdd(this.probabilities, `${node}|${needed.key}`, () => made);
    });
  }

  private freeIn(product: Product): NodeSet {
    this.spend(product.size);
    return [...product.keys()].reduce((all, { free }) => all.or(free), this.graph.setOf([]));
  }

  private mentioning(product: Product, nodes: NodeSet): Product {
    this.spend(1 + product.size / 8);
    return new Map([...product].filter(([{ free }]) => free.meets(nodes)));
  }

  private plainSum(over: NodeSet, body: Product): Factor {
    const powers = [...body].map(([{ id }, power]) => `${id}^${power}`).sort();
    return getOrAdd(this.factors, `${over.key}:${powers}`, () => {
      const id = this.factors.size + this.probabilities.size;
      return { id, kind: 'sum', over, body, free: this.freeIn(body).minus(over), length: lengthOf(body) };
    });
  }

  /**
   * Rewrites the factors that mention a node as its probability given others, times a `rest` without it. Each step is
   * Bayes' rule, P(v | C) P(a | v, C) = P(a | C) P(v | a, C), where separations let the two factors share their C.
   */
  private reversed(factors: Product, node: number): { own: Probability; rest: Product } | undefined {
    if (factors.size > 1 && this.steps > THOROUGH_STEPS) return undefined;
    const all = [...factors.keys()].filter((factor) => factor.kind === 'probability');
    if (all.length < factors.size || [...factors.values()].some((power) => power !== 1)) return undefined;
    let own = all.find((factor) => factor.node === node);
    let rest: Product = new Map();
    for (const next of all.filter((factor) => factor !== own).sort((a, b) => a.node - b.node)) {
      if (!own || own.free.has(next.node)) return undefined;
      const shared = own.given.or(next.given).without(node);
      if (this.probability(node, shared) !== own) return undefined;
      if (this.probability(next.node, shared.with(node)) !== next) return undefined;
      rest = times(rest, alone(this.probability(next.node, shared)));
      own = this.probability(node, shared.with(next.node));
    }
    return own && { own, rest };
  }

  /** The product summed over one node, if that needs no further sign of a sum. */
  private summedAway(product: Product, node: number): Product | undefined {
    const self = this.graph.setOf([node]);
    const inside = this.mentioning(product, self);
    const outside = (): Product => times(product, inside, -1);
    const reversed = this.reversed(inside, node);
    if (reversed) return times(outside(), reversed.rest);
    const [[first, power]] = inside;
    if (inside.size === 1 && power === 1 && first.kind === 'sum')
      return times(outside(), this.sum(first.body, first.over.with(node)));
    const mayCancel = [...product].some(([other, power]) => power < 0 && other.kind === 'sum' && other.over.has(node));
    if (!mayCancel || inside.size === product.size) return undefined;
    const summed = times(outside(), this.sum(inside, self));
    return lengthOf(summed) < lengthOf(product) - lengthOf(inside) ? summed : undefined;
  }

  /** Takes inner sums into the outer one, where no other factor uses their nodes. */
  private opened(product: Product, over: NodeSet): [Product, NodeSet] {
    let taken = this.freeIn(product).or(over);
    let [body, all] = [product, over];
    for (const [factor, power] of product) {
      if (factor.kind !== 'sum' || power !== 1 || !factor.free.meets(over) || factor.over.meets(taken)) continue;
      body = times(times(body, alone(factor), -1), factor.body);
      [all, taken] = [all.or(factor.over), taken.or(factor.over)];
    }
    return [body, all];
  }

  /** The product must depend on each node that it is summed over. */
  sum(product: Product, over: NodeSet): Product {
    let [body, left] = this.opened(product, over);
    for (let before: NodeSet | undefined; before !== left; ) {
      before = left;
      for (const node of left.members.reverse()) {
        const summed = this.summedAway(body, node);
        if (summed) [body, left] = [summed, left.without(node)];
      }
    }
    // Nodes that share no factor get sums of their own, and what mentions none of them stays outside.
    while (!left.isEmpty) {
      let group = this.graph.setOf([left.members[0]]);
      for (let before = this.graph.setOf([]); !before.holds(group); ) {
        before = group;
        group = group.or(this.freeIn(this.mentioning(body, group)).and(left));
      }
      const inside = this.mentioning(body, group);
      body = times(times(body, inside, -1), alone(this.plainSum(group, inside)));
      left = left.minus(group);
    }
    return body;
  }

  /** The product over its own sum. */
  normalized(product: Product, over: NodeSet): Product {
    for (const node of over.members.reverse()) {
      const inside = this.mentioning(product, this.graph.setOf([node]));
      const reversed = this.reversed(inside, node);
      if (!reversed) continue;
      const rest = times(times(product, inside, -1), reversed.rest);
      return times(alone(reversed.own), this.normalized(rest, over.without(node)));
    }
    return times(product, this.sum(product, over), -1);
  }
}
