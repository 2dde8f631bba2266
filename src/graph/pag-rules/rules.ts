// The ten orientation rules of Zhang (2008), "On the completeness of orientation rules for causal discovery in the
// presence of latent confounders and selection bias". Each method settles circles at one node. A * is any mark.
import { present } from '../../base/collections';
import { biconnectedComponents, NO_COMPONENT } from '../biconnected';
import { ARROW, CIRCLE, TAIL } from '../marks';
import type { Marking, RuleStep } from './marking';
import { discriminatingPaths, type IsUncovered, UncoveredWalks } from './paths';

/** What the rules need to know of the separating sets. */
export interface Separations {
  /** Of an unshielded triple. False if that is not known. */
  isNoncollider(a: number, middle: number, b: number): boolean;
  /** Whether a discriminating path has a collider at its last node but one, if that is known. */
  endsInCollider(path: readonly number[]): boolean | undefined;
}

class Rules {
  constructor(
    private readonly marking: Marking,
    private readonly separations: Separations,
  ) {}

  private readonly isUncovered: IsUncovered = (a, middle, b) =>
    a !== b && !this.marking.graph.adjacent(a, b) && this.separations.isNoncollider(a, middle, b);

  private direct(from: number, to: number, step: RuleStep): void {
    this.marking.put(from, to, TAIL, step);
    this.marking.put(to, from, ARROW, step);
  }

  /** a *-> b o-* c, uncovered, gives b -> c. */
  r1(b: number): void {
    const heads = this.marking.meeting(b, ARROW);
    for (const c of heads.length > 0 ? this.marking.meeting(b, CIRCLE) : []) {
      const a = heads.find((node) => this.isUncovered(node, b, c));
      if (a !== undefined) this.direct(b, c, { rule: 1, paths: [[a, b, c]] });
    }
  }

  /** a -> b *-> c or a *-> b -> c, with a *-o c, gives a *-> c. */
  r2(c: number): void {
    const { marking } = this;
    const heads = marking.meeting(c, ARROW);
    for (const a of heads.length > 0 ? marking.meeting(c, CIRCLE) : []) {
      const b = heads.find(
        (node) =>
          marking.graph.adjacent(a, node) &&
          marking.at(node, a) === ARROW &&
          (marking.at(a, node) === TAIL || marking.at(node, c) === TAIL),
      );
      if (b !== undefined) marking.put(c, a, ARROW, { rule: 2, paths: [[a, b, c]] });
    }
  }

  /** a *-> b <-* c and a *-o d o-* c, uncovered, with d *-o b, gives d *-> b. */
  r3(b: number): void {
    const { marking } = this;
    const heads = marking.meeting(b, ARROW);
    for (const d of heads.length > 1 ? marking.meeting(b, CIRCLE) : []) {
      const sides = heads.filter((node) => marking.graph.adjacent(d, node) && marking.at(d, node) === CIRCLE);
      for (const a of sides) {
        const c = sides.find((node) => this.isUncovered(a, d, node));
        if (c === undefined) continue;
        const paths = [b, d].map((middle) => [a, middle, c]);
        marking.put(b, d, ARROW, { rule: 3, paths });
        break;
      }
    }
  }

  /** A discriminating path d, …, a, b, c with b o-* c gives a <-> b <-> c if b is a collider, or else b -> c. */
  r4(b: number): void {
    const { marking } = this;
    for (const c of marking.meeting(b, CIRCLE)) {
      for (const path of marking.at(b, c) === CIRCLE ? discriminatingPaths(marking, b, c) : []) {
        const isCollider = this.separations.endsInCollider(path);
        if (isCollider === undefined) continue;
        const step: RuleStep = { rule: 4, paths: [path] };
        marking.put(b, c, isCollider ? ARROW : TAIL, step);
        marking.put(c, b, ARROW, step);
        if (isCollider) marking.put(b, path[path.length - 3], ARROW, step);
        break;
      }
    }
  }

  readonly hasTwoCircles = (slot: number): boolean =>
    this.marking.ends[slot] === CIRCLE && this.marking.ends[this.marking.graph.twins[slot]] === CIRCLE;

  /** An uncovered cycle of o-o edges becomes --. It lies within one of the `components` that those edges form. */
  r5(a: number, components: Int32Array): void {
    const { graph } = this.marking;
    for (let first = graph.offsets[a]; first < graph.offsets[a + 1]; first++) {
      if (components[first] === NO_COMPONENT) continue;
      const passes = (slot: number): boolean => components[slot] === components[first] && this.hasTwoCircles(slot);
      const walks = new UncoveredWalks(graph, first, passes, this.isUncovered);
      for (const b of graph.around(a)) {
        if (!passes(graph.slot(b, a)) || !this.isUncovered(b, a, graph.neighbors[first])) continue;
        const path = walks.to(b, (previous) => this.isUncovered(previous, b, a));
        if (!path) continue;
        this.undirect([...path, a]);
        break;
      }
    }
  }

  private undirect(cycle: number[]): void {
    const step: RuleStep = { rule: 5, paths: [cycle] };
    for (let index = 1; index < cycle.length; index++) {
      this.marking.put(cycle[index - 1], cycle[index], TAIL, step);
      this.marking.put(cycle[index], cycle[index - 1], TAIL, step);
    }
  }

  /** a -- b o-* c gives a tail at b. */
  r6(b: number): void {
    const { marking } = this;
    const a = marking.meeting(b, TAIL).find((node) => marking.at(node, b) === TAIL);
    if (a === undefined) return;
    for (const c of marking.meeting(b, CIRCLE)) marking.put(b, c, TAIL, { rule: 6, paths: [[a, b, c]] });
  }

  /** a --o b o-* c, uncovered, gives a tail at b. */
  r7(b: number): void {
    const { marking } = this;
    const circles = marking.meeting(b, CIRCLE);
    const tails = circles.filter((node) => marking.at(node, b) === TAIL);
    for (const c of circles) {
      const a = tails.find((node) => this.isUncovered(node, b, c));
      if (a !== undefined) marking.put(b, c, TAIL, { rule: 7, paths: [[a, b, c]] });
    }
  }

  /** The nodes c with a o-> c, whose circles the last three rules turn into tails. */
  private halfDirected(a: number): number[] {
    return this.marking.meeting(a, CIRCLE).filter((c) => this.marking.at(c, a) === ARROW);
  }

  /** a -> b -> c or a --o b -> c, with a o-> c, gives a -> c. */
  r8(a: number): void {
    const { marking } = this;
    const onward = marking.meeting(a, TAIL).filter((node) => marking.at(node, a) !== TAIL);
    for (const c of onward.length > 0 ? this.halfDirected(a) : []) {
      const b = onward.find((node) => marking.directs(node, c));
      if (b !== undefined) marking.put(a, c, TAIL, { rule: 8, paths: [[a, b, c]] });
    }
  }

  /** By their second node. */
  private possiblyDirectedWalks(a: number): Map<number, UncoveredWalks> {
    const { graph, ends } = this.marking;
    const passes = (slot: number): boolean => ends[slot] !== TAIL && ends[graph.twins[slot]] !== ARROW;
    const walks = new Map<number, UncoveredWalks>();
    for (let slot = graph.offsets[a]; slot < graph.offsets[a + 1]; slot++)
      if (passes(slot)) walks.set(graph.neighbors[slot], new UncoveredWalks(graph, slot, passes, this.isUncovered));
    return walks;
  }

  r9And10(a: number): void {
    const targets = this.halfDirected(a);
    if (targets.length === 0) return;
    const walks = this.possiblyDirectedWalks(a);
    for (const c of targets) {
      const step = this.r9(a, c, walks) ?? this.r10(a, c, walks);
      if (step) this.marking.put(a, c, TAIL, step);
    }
  }

  /** An uncovered, possibly directed path a, b, …, c, with c, a, b uncovered too. */
  private r9(a: number, c: number, walks: Map<number, UncoveredWalks>): RuleStep | undefined {
    for (const [b, from] of walks)
      if (from.reaches(c) && this.isUncovered(c, a, b)) return { rule: 9, paths: [present(from.to(c))] };
    return undefined;
  }

  /** b -> c <- d, and uncovered, possibly directed paths from a to b and to d that leave a by an uncovered triple. */
  private r10(a: number, c: number, walks: Map<number, UncoveredWalks>): RuleStep | undefined {
    const parents = this.marking.meeting(c, ARROW).filter((node) => this.marking.directs(node, c));
    const ways = [...walks]
      .map(([second, from]) => ({ second, from, reached: parents.filter((node) => from.reaches(node)).slice(0, 2) }))
      .filter(({ reached }) => reached.length > 0);
    for (const one of ways) {
      for (const other of ways) {
        const [b] = one.reached;
        const d = other.reached.find((node) => node !== b);
        if (d === undefined || !this.isUncovered(one.second, a, other.second)) continue;
        return { rule: 10, paths: [one.from.to(b), other.from.to(d)].map((path) => [...present(path), c]) };
      }
    }
    return undefined;
  }
}

/** Visits every node, and again those whose edges change, until a whole round changes nothing. */
function* exhaust(marking: Marking, visit: (node: number) => void): Generator<void> {
  const { touched, causes, graph } = marking;
  for (let drawn = -1; drawn < causes.size; ) {
    drawn = causes.size;
    touched.clear();
    for (let node = 0; node < graph.size; node++) if (graph.degree(node) > 1) touched.add(node);
    for (const node of touched) {
      touched.delete(node);
      visit(node);
      yield;
    }
  }
}

/** Applies the rules until nothing changes. It yields after each small piece of work, so that a caller can pause. */
export function* applyRules(marking: Marking, separations: Separations): Generator<void> {
  const rules = new Rules(marking, separations);
  for (let drawn = -1; drawn < marking.causes.size; ) {
    yield* exhaust(marking, (node) => {
      rules.r1(node);
      rules.r2(node);
      rules.r3(node);
      rules.r4(node);
    });
    drawn = marking.causes.size;
    const components = biconnectedComponents(marking.graph, rules.hasTwoCircles);
    yield* exhaust(marking, (node) => rules.r5(node, components));
    yield* exhaust(marking, (node) => {
      rules.r6(node);
      rules.r7(node);
    });
    yield* exhaust(marking, (node) => {
      rules.r8(node);
      rules.r9And10(node);
    });
  }
}
