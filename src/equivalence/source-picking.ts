// Each orientation of a connected chordal graph has one source: He, Jia and Yu (2015), "Counting and exploring
// sizes of Markov equivalence classes of directed acyclic graphs". With some edges fixed, counting is #P-hard,
// so this search serves only until the parts left have none, and gives up past a stated number of steps.
import { range } from '../base/collections';
import { Fault } from '../base/fault';
import { LIMITS } from '../base/limits';
import { spellList } from '../base/names';
import { grouped } from '../base/wording';
import { applyMeekRules } from '../graph/meek';
import { Pdag } from '../graph/pdag';
import { bucketsInOrder } from './buckets';
import { CliquePicking } from './clique-picking';
import { inSequence, type Orientations, oneOf, only, renumbered } from './orientations';

const DEEPEST = 500;

/** The orientations of connected chordal parts of `fixed` that keep its arrows. */
export class SourcePicking {
  private readonly solved = new Map<string, Orientations>();
  private steps = 0;

  constructor(
    private readonly fixed: Pdag,
    private readonly names: readonly string[],
  ) {}

  of(nodes: number[], depth = 0): Orientations {
    if (nodes.length === 1) return only(nodes);
    const key = nodes.join();
    const known = this.solved.get(key) ?? this.solve(nodes, depth);
    this.solved.set(key, known);
    return known;
  }

  private solve(nodes: number[], depth: number): Orientations {
    const part = this.fixed.skeleton.induced(nodes);
    const fixedSlots: number[] = [];
    part.forEachSlot((from, to, slot) => {
      if (this.fixed.directs(nodes[from], nodes[to])) fixedSlots.push(slot);
    });
    if (fixedSlots.length === 0) return renumbered(new CliquePicking(part), nodes);
    const effects = new Set(fixedSlots.map((slot) => part.neighbors[slot]));
    const sources = range(nodes.length).filter((node) => !effects.has(node));
    return oneOf(
      sources.flatMap((source) => {
        this.spend(part.neighbors.length ** 2 / nodes.length, nodes, depth);
        const rooted = new Pdag(part);
        rooted.heads.fill(1, part.offsets[source], part.offsets[source + 1]);
        applyMeekRules(rooted);
        if (fixedSlots.some((slot) => rooted.isIn(slot))) return [];
        const components = bucketsInOrder(rooted).map((bucket) => bucket.map((node) => nodes[node]));
        return inSequence(components.map((component) => this.of(component, depth + 1)));
      }),
    );
  }

  private spend(steps: number, nodes: readonly number[], depth: number): void {
    this.steps += steps;
    if (this.steps <= LIMITS.constrainedSteps && depth < DEEPEST) return;
    const names = nodes.map((node) => this.names[node]);
    throw new Fault(
      'too-large',
      `Counting the DAGs that respect the knowledge among ${spellList(names)} takes more than ` +
        `${grouped(LIMITS.constrainedSteps)} steps. Direct more of their edges, or state the knowledge as tiers, which have no limit.`,
      names,
    );
  }
}
