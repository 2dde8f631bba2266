import { shiftedPairs } from '../../../graph/lags';
import type { MixedGraph } from '../../../graph/mixed-graph';
import type { ConflictReport } from '../../report';
import type { TestSetup } from '../../tests/definition';
import { Explainer, nodesInConflict } from './explain';
import type { Orientation } from './orientation';
import type { Skeleton } from './skeleton';
import { TestEvidence, toldConflicts } from './test-evidence';

/** The reasons behind a PC result. */
export class PcEvidence extends TestEvidence {
  private readonly explainer: Explainer;

  constructor(
    graph: MixedGraph,
    setup: TestSetup,
    private readonly lags: number,
    skeleton: Skeleton,
    private readonly orientation: Orientation,
  ) {
    super(graph, setup, skeleton, orientation.triples);
    this.explainer = new Explainer(graph.names, orientation.triples);
  }

  protected whyMarked(a: string, b: string): string[] {
    const { lags } = this;
    // Only the latest copy of a lagged edge is oriented; the others follow it.
    const [x, y] = this.graph.indicesOf(lags > 0 ? shiftedPairs(a, b, { lags, initial: 1 })[0] : [a, b]);
    const arrowheads = [
      [x, y],
      [y, x],
    ].flatMap(([from, to]) => {
      const cause = this.orientation.causes.get(this.orientation.graph.skeleton.slot(from, to));
      return cause ? `The arrowhead at ${this.name(to)} comes from ${this.explainer.cause(cause)}.` : [];
    });
    const conflicts = this.orientation.conflicts.filter((conflict) => {
      const nodes = nodesInConflict(conflict);
      return (nodes[1] === x && nodes.includes(y)) || (nodes[1] === y && nodes.includes(x));
    });
    return [
      ...(arrowheads.length > 0 ? arrowheads : ['No collider, rule or knowledge directs it.']),
      ...toldConflicts(conflicts, (conflict) => this.explainer.conflict(conflict)),
    ];
  }

  *conflicts(): Generator<ConflictReport> {
    for (const conflict of this.orientation.conflicts) {
      yield { nodes: this.graph.namesOf(nodesInConflict(conflict)), message: this.explainer.conflict(conflict) };
    }
  }

  protected *markingLog(): Generator<string> {
    const { neighbors, twins } = this.orientation.graph.skeleton;
    for (const [slot, cause] of this.orientation.causes) {
      yield `directed: ${this.name(neighbors[twins[slot]])} -> ${this.name(neighbors[slot])}, by ${this.explainer.cause(cause)}.`;
    }
  }
}
