import { spell } from '../../../base/names';
import { rounded } from '../../../base/wording';
import type { Knowledge } from '../../../graph/knowledge';
import { citeRule } from '../../../graph/knowledge-checks';
import { type MixedGraph, spellEdge } from '../../../graph/mixed-graph';
import type { Step } from './agenda';

/** `scoreName` is for a search that goes by more than one score. */
type NamedStep = Step & { scoreName?: string };

/** The reasons behind a greedy search's result, which are the steps that it took. */
export class StepEvidence {
  constructor(
    private readonly graph: MixedGraph,
    private readonly knowledge: Knowledge,
    private readonly steps: readonly NamedStep[],
  ) {}

  private describe({ kind, from, to, gain, scoreName = 'score' }: NamedStep, index: number): string {
    const [cause, effect] = this.graph.namesOf([from, to]);
    const change = `${kind === 'insert' ? 'added' : 'removed'} ${spellEdge([cause, '->', effect])}`;
    return `Step ${index + 1} ${change}, which raised the ${scoreName} by ${rounded(gain)}.`;
  }

  private history(x: number, y: number): string[] {
    const isOfPair = ({ from, to }: Step): boolean => (from === x && to === y) || (from === y && to === x);
    return this.steps.flatMap((step, index) => (isOfPair(step) ? this.describe(step, index) : []));
  }

  private whyMissing(x: number, y: number): string[] {
    const pair = this.graph.namesOf([x, y]).map(spell).join(' and ');
    const rule = this.knowledge.removes(x, y);
    if (rule) return [`${pair} have no edge because of ${citeRule(rule)}.`];
    const history = this.history(x, y);
    return history.length > 0 ? history : [`No step that would join ${pair} raised the score.`];
  }

  private whyDirected(x: number, y: number): string {
    const { graph, knowledge } = this;
    const [from, to] = graph.parents(y).includes(x) ? [x, y] : [y, x];
    if (!graph.parents(to).includes(from)) return 'Either direction gives the same class.';
    const rule = knowledge.opposes(to, from);
    if (rule) return `Its direction comes from the knowledge ${citeRule(rule)}.`;
    const where = knowledge.isEmpty ? '' : ', in every DAG that the knowledge allows';
    return `Reversing it would make or break a collider, or close a cycle${where}.`;
  }

  why(a: string, b: string): string[] {
    const [x, y] = this.graph.indicesOf([a, b]);
    if (!this.graph.adjacency.adjacent(x, y)) return this.whyMissing(x, y);
    const rule = this.knowledge.keeps(x, y);
    const kept = rule ? [`The edge is kept by ${citeRule(rule)}.`] : [];
    return [...kept, ...this.history(x, y), this.whyDirected(x, y)];
  }

  log(): string[] {
    return this.steps.map((step, index) => this.describe(step, index));
  }
}
