import { spell, spellSet } from '../../../base/names';
import { counted, rounded } from '../../../base/wording';
import { citeRule } from '../../../graph/knowledge-checks';
import type { MixedGraph } from '../../../graph/mixed-graph';
import type { ConflictReport, EdgeStrength, Reasons, Separation, TripleReport } from '../../report';
import type { TestSetup } from '../../tests/definition';
import { pValueOf } from '../../tests/independence-test';
import type { Adjacencies } from './skeleton';
import { explainTriple } from './triples';
import type { Verdicts } from './verdicts';

const LEAST_NORMAL = 2 ** -1022;

interface SetTest {
  p: number;
  set: number[];
}

/** The reasons that every search by tests has. p-values are computed when asked for, so the test must still be open. */
export abstract class TestEvidence implements Reasons {
  constructor(
    protected readonly graph: MixedGraph,
    private readonly setup: TestSetup,
    private readonly skeleton: Adjacencies,
    protected readonly verdicts: Verdicts,
  ) {}

  abstract conflicts(): Iterable<ConflictReport>;
  /** For an edge that is left: a sentence for each of its marks and conflicts. */
  protected abstract whyMarked(a: string, b: string): string[];
  /** A line for each step that drew a mark, in order. */
  protected abstract markingLog(): Iterable<string>;

  protected name(node: number): string {
    return spell(this.graph.names[node]);
  }

  private describeTest(p: number, set: readonly number[]): string {
    const measure = this.setup.gives === 'probability' ? 'P(independent)' : 'p';
    return `${set.length > 0 ? `given ${spellSet(this.graph.namesOf(set))}` : 'given nothing'} (${measure} = ${rounded(p)})`;
  }

  protected describeSeparation(x: number, y: number, set: readonly number[]): string {
    const test = this.describeTest(pValueOf(this.setup.test, x, y, set), set);
    return `${this.name(x)} and ${this.name(y)} are independent ${test}`;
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

  protected whyMissing(x: number, y: number): string | undefined {
    const removal = this.skeleton.removal(x, y);
    const pair = `${this.name(x)} and ${this.name(y)}`;
    if (removal?.by === 'test') return `${this.describeSeparation(x, y, removal.set)}.`;
    if (removal?.by === 'knowledge')
      return `${pair} have no edge because of ${citeRule(removal.rule)}; they were not tested for it.`;
    return removal && `${pair} lost their edge with its shifted copy: ${this.whyMissing(...removal.of)}`;
  }

  private whyKept(x: number, y: number): string {
    const rule = this.skeleton.knowledge.keeps(x, y);
    if (rule) return `The edge is kept by ${citeRule(rule)}.`;
    const weakest = this.weakest(x, y);
    const untestable = this.skeleton.untestableCount(x, y);
    const nearest = weakest ? ` The nearest to it was ${this.describeTest(weakest.p, weakest.set)}.` : '';
    const failed = untestable > 0 ? ` ${counted(untestable, 'test')} could not be computed.` : '';
    return `No test separated ${this.name(x)} and ${this.name(y)}.${nearest}${failed}`;
  }

  why(a: string, b: string): string[] {
    const [x, y] = this.graph.indicesOf([a, b]);
    const missing = this.whyMissing(x, y);
    return missing ? [missing] : [this.whyKept(x, y), ...this.whyMarked(a, b)];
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
    for (const triple of this.verdicts) {
      yield {
        triple: [names[triple.x], names[triple.middle], names[triple.y]],
        verdict: triple.verdict,
        reason: explainTriple(triple, names),
      };
    }
  }

  *log(): Generator<string> {
    for (const [x, y] of this.skeleton.removedPairs()) yield `removed: ${this.whyMissing(x, y)}`;
    for (const [a, , b] of this.graph.edges) yield `kept: ${this.whyKept(this.graph.index(a), this.graph.index(b))}`;
    for (const triple of this.verdicts) {
      const tied = triple.rival !== undefined && triple.rival.p === triple.witness?.p;
      if (!tied && triple.verdict !== 'ambiguous') continue;
      const nodes = [triple.x, triple.middle, triple.y].map((node) => this.name(node)).join(', ');
      yield `${tied ? 'tie' : 'ambiguous'}: ${nodes}: ${explainTriple(triple, this.graph.names)}.`;
    }
    yield* this.markingLog();
    for (const { message } of this.conflicts()) yield `conflict: ${message}`;
  }
}

const MOST_CONFLICTS_TOLD = 3;

/** The first few of an edge's conflicts in words, and the number of the rest. */
export function toldConflicts<Conflict>(
  conflicts: readonly Conflict[],
  tell: (conflict: Conflict) => string,
): string[] {
  const more = conflicts.length - MOST_CONFLICTS_TOLD;
  const rest = more > 0 ? [`It has ${counted(more, 'more conflict')}.`] : [];
  return [...conflicts.slice(0, MOST_CONFLICTS_TOLD).map(tell), ...rest];
}
