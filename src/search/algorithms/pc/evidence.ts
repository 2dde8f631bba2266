import { spell, spellSet } from '../../../base/names';
import { counted, rounded } from '../../../base/wording';
import type { Knowledge } from '../../../graph/knowledge';
import { citeRule } from '../../../graph/knowledge-checks';
import { shiftedPairs } from '../../../graph/lags';
import type { MixedGraph } from '../../../graph/mixed-graph';
import type { ConflictReport, EdgeStrength, Reasons, Separation, TripleReport } from '../../report';
import type { TestSetup } from '../../tests/definition';
import { pValueOf } from '../../tests/independence-test';
import { Explainer, nodesInConflict } from './explain';
import type { Orientation } from './orientation';
import type { Skeleton } from './skeleton';
import { explainTriple } from './triples';

const LEAST_NORMAL = 2 ** -1022;

interface SetTest {
  p: number;
  set: number[];
}

/** The reasons behind a PC result. p-values are computed when asked for, so the test must still be open. */
export class PcEvidence implements Reasons {
  private readonly knowledge: Knowledge;
  private readonly explainer: Explainer;

  constructor(
    private readonly graph: MixedGraph,
    private readonly setup: TestSetup,
    private readonly lags: number,
    private readonly skeleton: Skeleton,
    private readonly orientation: Orientation,
  ) {
    this.knowledge = skeleton.knowledge;
    this.explainer = new Explainer(graph.names, orientation.triples);
  }

  private name(node: number): string {
    return spell(this.graph.names[node]);
  }

  private describeTest(p: number, set: readonly number[]): string {
    const measure = this.setup.gives === 'probability' ? 'P(independent)' : 'p';
    return `${set.length > 0 ? `given ${spellSet(this.graph.namesOf(set))}` : 'given nothing'} (${measure} = ${rounded(p)})`;
  }

  private weakest(x: number, y: number): SetTest | undefined {
    const { test } = this.setup;
    const sizeOf = (set: number[]): number => Math.abs(test.measure(x, y, set).statistic);
    let best: SetTest | undefined;
    for (const set of this.skeleton.weakestSets(x, y)) {
      const p = pValueOf(test, x, y, set);
      // So small a p-value has too few digits to tell a level's two ends apart, and a GPU keeps only the weaker end.
      const isBlurred = p === best?.p && p > 0 && p < LEAST_NORMAL && set.length === best.set.length;
      if (best && isBlurred ? sizeOf(set) < sizeOf(best.set) : p > (best?.p ?? -1)) best = { p, set };
    }
    return best;
  }

  private whyMissing(x: number, y: number): string | undefined {
    const removal = this.skeleton.removal(x, y);
    const pair = `${this.name(x)} and ${this.name(y)}`;
    if (removal?.by === 'test')
      return `${pair} are independent ${this.describeTest(pValueOf(this.setup.test, x, y, removal.set), removal.set)}.`;
    if (removal?.by === 'knowledge')
      return `${pair} have no edge because of ${citeRule(removal.rule)}; they were not tested for it.`;
    return removal && `${pair} lost their edge with its shifted copy: ${this.whyMissing(...removal.of)}`;
  }

  private whyKept(x: number, y: number): string {
    const rule = this.knowledge.keeps(x, y);
    if (rule) return `The edge is kept by ${citeRule(rule)}.`;
    const weakest = this.weakest(x, y);
    const untestable = this.skeleton.untestableCount(x, y);
    const nearest = weakest ? ` The nearest to it was ${this.describeTest(weakest.p, weakest.set)}.` : '';
    const failed = untestable > 0 ? ` ${counted(untestable, 'test')} could not be computed.` : '';
    return `No test separated ${this.name(x)} and ${this.name(y)}.${nearest}${failed}`;
  }

  why(a: string, b: string): string[] {
    const [first, second] = this.graph.indicesOf([a, b]);
    const missing = this.whyMissing(first, second);
    if (missing) return [missing];
    const { lags } = this;
    // Only the latest copy of a lagged edge is oriented; the others follow it.
    const [x, y] = lags > 0 ? this.graph.indicesOf(shiftedPairs(a, b, { lags, initial: 1 })[0]) : [first, second];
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
      this.whyKept(first, second),
      ...(arrowheads.length > 0 ? arrowheads : ['No collider, rule or knowledge directs it.']),
      ...conflicts.slice(0, 3).map((conflict) => this.explainer.conflict(conflict)),
      ...(conflicts.length > 3 ? [`It has ${counted(conflicts.length - 3, 'more conflict')}.`] : []),
    ];
  }

  *separations(
    involving: (name: string) => boolean = () => true,
    skip = 0,
    withEmptySets = true,
  ): Generator<Separation> {
    const { names } = this.graph;
    const wanted = names.map(involving);
    let passed = 0;
    for (const [x, y] of this.skeleton.removedPairs(withEmptySets)) {
      if (!(wanted[x] || wanted[y]) || passed++ < skip) continue;
      const removal = this.skeleton.removal(x, y);
      const tested =
        removal?.by === 'test'
          ? { set: this.graph.namesOf(removal.set), p: pValueOf(this.setup.test, x, y, removal.set) }
          : {};
      yield { x: names[x], y: names[y], by: removal?.by ?? 'test', ...tested };
    }
  }

  *strengths(): Generator<EdgeStrength> {
    for (const edge of this.graph.edges) {
      const weakest = this.weakest(this.graph.index(edge[0]), this.graph.index(edge[2]));
      if (weakest) yield { edge, p: weakest.p, set: this.graph.namesOf(weakest.set) };
    }
  }

  *triples(): Generator<TripleReport> {
    const { names } = this.graph;
    for (const triple of this.orientation.triples) {
      yield {
        triple: [names[triple.x], names[triple.middle], names[triple.y]],
        verdict: triple.verdict,
        reason: explainTriple(triple, names),
      };
    }
  }

  *conflicts(): Generator<ConflictReport> {
    for (const conflict of this.orientation.conflicts) {
      yield { nodes: this.graph.namesOf(nodesInConflict(conflict)), message: this.explainer.conflict(conflict) };
    }
  }

  *log(): Generator<string> {
    for (const [x, y] of this.skeleton.removedPairs()) yield `removed: ${this.whyMissing(x, y)}`;
    for (const [a, , b] of this.graph.edges) yield `kept: ${this.whyKept(this.graph.index(a), this.graph.index(b))}`;
    for (const triple of this.orientation.triples) {
      const tied = triple.rival !== undefined && triple.rival.p === triple.witness?.p;
      if (!tied && triple.verdict !== 'ambiguous') continue;
      const nodes = [triple.x, triple.middle, triple.y].map((node) => this.name(node)).join(', ');
      yield `${tied ? 'tie' : 'ambiguous'}: ${nodes}: ${explainTriple(triple, this.graph.names)}.`;
    }
    const { neighbors, twins } = this.orientation.graph.skeleton;
    for (const [slot, cause] of this.orientation.causes) {
      yield `directed: ${this.name(neighbors[twins[slot]])} -> ${this.name(neighbors[slot])}, by ${this.explainer.cause(cause)}.`;
    }
    for (const { message } of this.conflicts()) yield `conflict: ${message}`;
  }
}
