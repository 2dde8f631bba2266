// Puts the cause of a mark into words.
import { spell } from '../../../base/names';
import type { KnowledgeRule } from '../../../graph/knowledge';
import { citeRule } from '../../../graph/knowledge-checks';
import type { MixedGraph } from '../../../graph/mixed-graph';
import type { RuleStep } from '../../../graph/pag-rules/marking';
import { explainTriple } from '../pc/triples';
import type { Verdicts } from '../pc/verdicts';

export type MarkCause = KnowledgeRule | RuleStep | number;

export class MarkExplainer {
  constructor(
    private readonly graph: MixedGraph,
    private readonly verdicts: Verdicts,
    /** Says by what a pair is separated. */
    private readonly separation: (x: number, y: number) => { set: readonly number[]; words: string },
  ) {}

  private readonly name = (node: number): string => spell(this.graph.names[node]);

  /** With the marks that it has in the result. */
  readonly path = (nodes: readonly number[]): string => this.graph.spellWalk(this.graph.walkThrough(nodes));

  tests(triple: number): string {
    return explainTriple(this.verdicts.at(triple), this.graph.names);
  }

  private noCollider([a, middle, b]: readonly number[]): string {
    const tests = this.tests(this.verdicts.triples.find(a, middle, b));
    return `${this.name(middle)} is no collider between ${this.name(a)} and ${this.name(b)} (${tests})`;
  }

  private discriminated(path: readonly number[]): string {
    const [first, middle, last] = [path[0], ...path.slice(-2)];
    const { set, words } = this.separation(first, last);
    const [holds, is] = set.includes(middle) ? ['holds', 'no'] : ['lacks', 'a'];
    const name = this.name(middle);
    return `${this.path(path)} is a discriminating path for ${name}. ${words}, and that set ${holds} ${name}, so ${name} is ${is} collider on the path`;
  }

  private premises({ rule, paths }: RuleStep): string {
    const [path, other] = paths;
    const [first, second, third] = path.map(this.name);
    const spelled = this.path(path);
    switch (rule) {
      case 1:
        return `on ${spelled}, an arrowhead from ${first} meets ${second}, and ${this.noCollider(path)}`;
      case 2:
        return `by ${spelled}, ${third} can be no cause of ${first}`;
      case 3:
        return `${spelled} is a collider, and ${this.noCollider(other)}`;
      case 4:
        return this.discriminated(path);
      case 5:
        return `no node on the cycle ${spelled} is a collider, which only selection can explain`;
      case 6:
        return `on ${spelled}, ${second} has a -- edge, and no arrowhead can meet such a node`;
      case 7:
        return `on ${spelled}, the tail at ${first} and an arrowhead at ${second} from ${third} could not both hold, as ${this.noCollider(path)}`;
      case 8:
        return `the tails on ${spelled} lead from ${first} to ${third}`;
      case 9:
        return `${spelled} is an uncovered path that may be directed, and an arrowhead at ${first} would direct all of it, against that arrowhead`;
      case 10:
        return `${spelled} and ${this.path(other)} are uncovered paths that may be directed, and at least one of them leads out of ${first}, as ${this.noCollider([path[1], path[0], other[1]])}`;
    }
  }

  cause(cause: MarkCause): string {
    if (typeof cause === 'number') {
      const [x, middle, y] = this.verdicts.triples.nodes(cause).map(this.name);
      return `the collider at ${middle} between ${x} and ${y} (${this.tests(cause)})`;
    }
    return 'paths' in cause ? `rule R${cause.rule}: ${this.premises(cause)}` : `the knowledge ${citeRule(cause)}`;
  }
}
