import { present } from '../../../base/collections';
import { citeRule } from '../../../graph/knowledge-checks';
import { ARROW, TAIL } from '../../../graph/marks';
import { meaningIn } from '../../../graph/meanings';
import type { MixedGraph } from '../../../graph/mixed-graph';
import type { ConflictReport } from '../../report';
import type { TestSetup } from '../../tests/definition';
import { TestEvidence, toldConflicts } from '../pc/test-evidence';
import { NONE } from '../pc/unshielded';
import { AMBIGUOUS, type Verdicts } from '../pc/verdicts';
import { MarkExplainer } from './explain';
import { type FciMarking, overruledTriples } from './marks';
import type { Occasion, PrunedSkeleton } from './pruned-skeleton';

const END_NAMES = ['tail', 'arrowhead', 'circle'];

/** The reasons behind a result of FCI or RFCI. */
export class FciEvidence extends TestEvidence {
  private readonly explainer: MarkExplainer;
  private readonly overruled: number[];

  constructor(
    graph: MixedGraph,
    setup: TestSetup,
    private readonly pruned: PrunedSkeleton,
    verdicts: Verdicts,
    private readonly marking: FciMarking,
  ) {
    super(graph, setup, pruned, verdicts);
    this.overruled = overruledTriples(marking, verdicts);
    this.explainer = new MarkExplainer(graph, verdicts, (x, y) => {
      const set = present(pruned.keptSet(x, y));
      return { set, words: this.describeSeparation(x, y, set) };
    });
  }

  get conflictCount(): number {
    return this.marking.clashes.size + this.overruled.length;
  }

  private describeOccasion(occasion: Occasion): string {
    if (occasion.is === 'possible-d-sep')
      return 'This set was drawn from Possible-D-SEP, which reaches past the neighbours.';
    const nodes = occasion.nodes.map((node) => this.name(node)).join(', ');
    const kind = occasion.is === 'triple' ? 'triple' : 'discriminating path';
    return `This set was tried because it helps to separate the ends of the ${kind} ${nodes}.`;
  }

  protected override whyMissing(x: number, y: number): string | undefined {
    const { removal, occasion } = this.pruned.laterRemoval(x, y) ?? {};
    if (removal?.by === 'knowledge')
      return `${this.name(x)} and ${this.name(y)} have no edge because of ${citeRule(removal.rule)}, though no test separated them.`;
    const told = super.whyMissing(x, y);
    return occasion ? `${told} ${this.describeOccasion(occasion)}` : told;
  }

  /** The node that a slot's mark is at, and the other end. */
  private endsOf(slot: number): [node: number, other: number] {
    const { neighbors, twins } = this.marking.graph;
    return [neighbors[slot], neighbors[twins[slot]]];
  }

  private whyCircle(node: number, other: number): string {
    const { triples, kinds } = this.verdicts;
    const tripleWith = (far: number): number => (far === other ? NONE : triples.find(other, node, far));
    const far = triples.graph.around(node).find((end) => kinds[tripleWith(end)] === AMBIGUOUS);
    const open = `The circle at ${this.name(node)} stays, as no collider, rule or knowledge settles it.`;
    if (far === undefined) return open;
    const triple = [other, node, far].map((member) => this.name(member)).join(', ');
    return `${open} The triple ${triple} is ambiguous: ${this.explainer.tests(tripleWith(far))}.`;
  }

  private whyEnd(slot: number): string {
    const [node, other] = this.endsOf(slot);
    const cause = this.marking.causes.get(slot);
    if (cause === undefined) return this.whyCircle(node, other);
    return `The ${END_NAMES[this.marking.ends[slot]]} at ${this.name(node)} comes from ${this.explainer.cause(cause)}.`;
  }

  private tellClash(slot: number): string {
    const [node, other] = this.endsOf(slot);
    const kept = this.marking.ends[slot];
    const wanted = END_NAMES[kept === TAIL ? ARROW : TAIL];
    const cause = this.explainer.cause(present(this.marking.clashes.get(slot)));
    return `The ${END_NAMES[kept]} at ${this.name(node)} on ${this.explainer.path([node, other])} was drawn first, and stays. The ${wanted} that was skipped came from ${cause}.`;
  }

  private tellOverruled(triple: number): string {
    const path = this.explainer.path(this.verdicts.triples.nodes(triple));
    return `Other marks made ${path} a collider, though ${this.explainer.tests(triple)}.`;
  }

  protected whyMarked(a: string, b: string): string[] {
    const { graph, marking } = this;
    const [x, y] = graph.indicesOf([a, b]);
    const slots = [marking.graph.slot(y, x), marking.graph.slot(x, y)];
    const { fromX, fromY } = this.verdicts.triples;
    const overruled = this.overruled.filter((triple) => slots.includes(fromX[triple]) || slots.includes(fromY[triple]));
    const [edge] = graph.edgesOf(graph.walkThrough([x, y]));
    return [
      ...slots.map((slot) => this.whyEnd(slot)),
      ...slots.filter((slot) => marking.clashes.has(slot)).map((slot) => this.tellClash(slot)),
      ...toldConflicts(overruled, (triple) => this.tellOverruled(triple)),
      `These marks say: ${meaningIn(graph, edge, 'pag')}`,
    ];
  }

  *conflicts(): Generator<ConflictReport> {
    for (const slot of this.marking.clashes.keys())
      yield { nodes: this.graph.namesOf(this.endsOf(slot)), message: this.tellClash(slot) };
    for (const triple of this.overruled)
      yield { nodes: this.graph.namesOf(this.verdicts.triples.nodes(triple)), message: this.tellOverruled(triple) };
  }

  protected *markingLog(): Generator<string> {
    for (const slot of this.marking.causes.keys())
      yield `marked: ${this.explainer.path(this.endsOf(slot))}: ${this.whyEnd(slot)}`;
  }
}
