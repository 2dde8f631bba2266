// The reasons behind an order search's result: what one change to its best DAG would do to the score.
import { spell } from '../../../base/names';
import { counted, rounded } from '../../../base/wording';
import { citeRule } from '../../../graph/knowledge-checks';
import { shiftedPairs } from '../../../graph/lags';
import { type MixedGraph, spellEdge } from '../../../graph/mixed-graph';
import { descendants } from '../../../graph/reach';
import type { Score } from '../../scores/score';
import type { Outcome } from './order-search';
import type { ParentRules } from './rules';

function effectOf(change: number): string {
  if (!Number.isFinite(change)) return 'would leave a score that cannot be computed';
  return `would ${change > 0 ? 'raise' : 'lower'} the score by ${rounded(Math.abs(change))}`;
}

export class OrderEvidence {
  /** `pattern` is the class of `dag`. Both have the names of the rules, in their order. */
  constructor(
    private readonly dag: MixedGraph,
    private readonly pattern: MixedGraph,
    private readonly score: Score,
    private readonly rules: ParentRules,
    private readonly lags: number,
    private readonly outcome: Outcome,
  ) {}

  private arrow(from: number, to: number): string {
    return spellEdge([this.dag.names[from], '->', this.dag.names[to]]);
  }

  /** What the score gains if the parent is added to the node, or dropped if it is there. */
  private change(parent: number, node: number): number {
    const parents = this.dag.parents(node);
    const others = parents.includes(parent) ? parents.filter((other) => other !== parent) : [...parents, parent];
    return this.score.local(node, others) - this.score.local(node, parents);
  }

  /** Why the DAG has no room for this arrow, apart from the opposite one. */
  private obstacle(from: number, to: number): string | undefined {
    const { dag, rules } = this;
    const rule = rules.knowledge.opposes(from, to);
    if (rule) return `would go against ${citeRule(rule)}`;
    const children = dag.children(to).filter((child) => child !== from);
    if (descendants(dag, children).has(from)) return 'would close a cycle';
    const isFull = dag.parents(to).length >= rules.mostParents;
    return isFull ? `would give ${spell(dag.names[to])} more than ${counted(rules.mostParents, 'parent')}` : undefined;
  }

  private whyMissing(x: number, y: number): string[] {
    const pair = this.dag.namesOf([x, y]).map(spell).join(' and ');
    const rule = this.rules.knowledge.removes(x, y);
    if (rule) return [`${pair} have no edge because of ${citeRule(rule)}.`];
    const adding = (from: number, to: number): string =>
      `Adding ${this.arrow(from, to)} ${this.obstacle(from, to) ?? effectOf(this.change(from, to))}.`;
    return [`${pair} have no edge in the best DAG that was found.`, adding(x, y), adding(y, x)];
  }

  private whyKept(from: number, to: number): string {
    const rule = this.rules.knowledge.keeps(from, to);
    if (rule) return `The edge is kept by ${citeRule(rule)}.`;
    return `Removing ${this.arrow(from, to)} from the best DAG that was found ${effectOf(this.change(from, to))}.`;
  }

  private whyDirected(from: number, to: number): string {
    if (!this.pattern.parents(to).includes(from))
      return 'The class leaves its direction open: a DAG with the same score has it the other way.';
    const rule = this.rules.knowledge.opposes(to, from);
    if (rule) return `Its direction comes from the knowledge ${citeRule(rule)}.`;
    const effect = this.obstacle(to, from) ?? effectOf(this.change(from, to) + this.change(to, from));
    return `Every DAG of the class has this direction. Reversing it ${effect}.`;
  }

  why(a: string, b: string): string[] {
    const { dag, lags } = this;
    // Only the latest copy of a lagged edge is scored; the others follow it.
    const [latest = [a, b]] = lags > 0 ? shiftedPairs(a, b, { lags, initial: 1 }) : [];
    const copied = latest[0] === a ? [] : [`The pair follows its latest copy, ${latest.map(spell).join(' and ')}.`];
    const [x, y] = dag.indicesOf(latest);
    if (!dag.adjacency.adjacent(x, y)) return [...copied, ...this.whyMissing(x, y)];
    const [from, to] = dag.parents(y).includes(x) ? [x, y] : [y, x];
    return [...copied, this.whyKept(from, to), this.whyDirected(from, to)];
  }

  log(): string[] {
    const { improvements, best } = this.outcome;
    return [
      ...improvements.map(({ restart, gain }) => `Restart ${restart} raised the score by ${rounded(gain)}.`),
      `The best order is ${this.dag.namesOf(best.order).map(spell).join(', ')}.`,
    ];
  }
}
