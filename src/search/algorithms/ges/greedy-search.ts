// Chickering (2002), "Optimal structure identification with greedy search". As in Ramsey, Glymour, Sanchez-Romero and
// Glymour (2017), "A million variables and more", a step values again only the operators round the edges that it changed.

import { range } from '../../../base/collections';
import type { Control } from '../../../base/control';
import { spell } from '../../../base/names';
import { counted, grouped, rounded } from '../../../base/wording';
import { topologicalOrder } from '../../../graph/cycles';
import type { Knowledge } from '../../../graph/knowledge';
import type { Edge } from '../../../graph/marks';
import { distinctEdges, MixedGraph } from '../../../graph/mixed-graph';
import type { CachedScore } from '../../scores/score';
import { Agenda, type Offer, type Step } from './agenda';
import { isAllowed } from './allowed';
import { ClassGraph } from './class-graph';
import { OpenPaths } from './open-paths';
import { LEAST_GAIN, Operators } from './operators';

const REPORT_MS = 50;
/** So many sets of parents for one node are worth a word. A hub may have a few more for each of its edges. */
const MANY_SETS = 1000;
const SETS_PER_EDGE = 8;
const ADVISED_DEPTH = 4;

export class GreedySearch {
  readonly graph: ClassGraph;
  readonly steps: Step[] = [];
  /** It ran out of time. */
  cutShort = false;
  /** What has made it slow, if anything, and what would help. */
  advice?: string;
  private readonly operators: Operators;
  private readonly paths: OpenPaths;
  private total: number;
  private reportDue = 0;

  /**
   * `totalOf` is for a score that differs among the DAGs of a class. A step is valued on a DAG that suits it, so it can
   * seem to gain what no graph has paid. It is then taken only if this total rises.
   */
  constructor(
    private readonly score: CachedScore,
    private readonly knowledge: Knowledge,
    start: readonly (readonly number[])[],
    private readonly mostParents: number,
    private readonly control: Control,
    private readonly totalOf?: (graph: ClassGraph) => number,
  ) {
    this.graph = new ClassGraph(start);
    this.operators = new Operators(this.graph, score, knowledge, mostParents);
    this.paths = new OpenPaths(this.graph);
    this.total = totalOf?.(this.graph) ?? 0;
  }

  /** Gives the nodes whose operators must be valued again, or nothing if the step cannot be taken. */
  private take(step: Step): Set<number> | undefined {
    const { kind, from, to, clique } = step;
    const { graph } = this;
    if (kind === 'insert' && this.paths.leadsTo(to, from, clique)) return undefined;
    const around = (): number[] => [from, to, ...graph.neighbours(from), ...graph.neighbours(to)];
    const before = around();
    const changes = graph.reoriented([...clique, ...(graph.neighbours(to).includes(from) ? [from] : []), to]);
    const old = new Map([...changes.keys()].map((node) => [node, graph.parents[node]]));
    const parents = changes.get(to) ?? [];
    changes.set(to, kind === 'insert' ? [...parents, from] : parents.filter((parent) => parent !== from));
    const touched = new Set([...graph.change(changes), ...before, ...around()]);
    const isKept = this.knowledge.isEmpty || isAllowed(graph, this.knowledge, touched);
    const gain = isKept && this.totalOf ? this.totalOf(graph) - this.total : step.gain;
    if (!isKept || gain <= LEAST_GAIN) {
      graph.change(old);
      return undefined;
    }
    this.total += gain;
    this.steps.push({ ...step, gain });
    return touched;
  }

  private report(kind: Step['kind']): void {
    if (performance.now() < this.reportDue) return;
    this.reportDue = performance.now() + REPORT_MS;
    const action = kind === 'insert' ? 'Adding' : 'Removing';
    const last = this.steps.at(-1);
    const message = `${action} edges${last ? `: step ${grouped(this.steps.length)}, gain ${rounded(last.gain)}` : ''}`;
    this.control.report({ message, advice: this.advice && `This search may take long. ${this.advice}` });
  }

  private adviseOn(node: number): void {
    if (this.mostParents <= ADVISED_DEPTH) return;
    const neighbours = counted(this.graph.neighbours(node).length, 'neighbour');
    const cause = `${spell(this.knowledge.names[node])} has ${neighbours}, many of them joined to each other, and each step tries every such group of them.`;
    this.advice = `${cause} Limit the parents, as by depth = ${ADVISED_DEPTH}.`;
  }

  private async value(kind: Step['kind'], nodes: Iterable<number>, agenda: Agenda): Promise<void> {
    const { control, graph, operators } = this;
    for (const to of nodes) {
      const offers: Offer[] = [];
      let setsLeft = MANY_SETS + SETS_PER_EDGE * graph.degree(to);
      for (const offer of kind === 'insert' ? operators.insertions(to) : operators.deletions(to)) {
        if (offer) offers.push(offer);
        if (--setsLeft === 0) this.adviseOn(to);
        if (setsLeft < 0) this.report(kind);
        await control.pause();
        if (control.expired) return;
      }
      agenda.replace(to, offers);
    }
  }

  /** Takes the best step until none is left. Gives the nodes that had a step refused. */
  private async takeSteps(kind: Step['kind'], agenda: Agenda): Promise<Set<number>> {
    const { control, operators } = this;
    const refused = new Set<number>();
    for (let step = agenda.pop(); step && !control.expired; step = agenda.pop()) {
      await control.pause();
      if (kind === 'insert' && !operators.mayInsert(step.from, step.to, step.clique)) continue;
      const touched = this.take(step);
      if (!touched) {
        refused.add(step.to);
        continue;
      }
      this.report(kind);
      const isOutdated = (node: number): boolean =>
        kind === 'delete' || !agenda.isWhole(node) || operators.hasNewInsertions(node, step);
      await this.value(kind, [...touched].filter(isOutdated), agenda);
    }
    return refused;
  }

  private async phase(kind: Step['kind']): Promise<void> {
    const agenda = new Agenda(this.graph.size);
    let nodes: Iterable<number> = range(this.graph.size);
    // A step that a path or the knowledge forbids now may become possible, so such steps are tried again at the end.
    for (let taken = -1; taken < this.steps.length; ) {
      taken = this.steps.length;
      await this.value(kind, nodes, agenda);
      nodes = await this.takeSteps(kind, agenda);
    }
    this.cutShort ||= this.control.expired;
  }

  async run(): Promise<this> {
    await this.score.helpers.during(async () => {
      await this.phase('insert');
      await this.phase('delete');
    });
    return this;
  }
}

/** A DAG of the required edges, as each node's parents. */
export function requiredDag(knowledge: Knowledge): number[][] {
  const { names } = knowledge;
  const pairs = [...knowledge.requiredPairs()];
  const settled = (a: number, b: number): Edge[] => (knowledge.opposes(b, a) ? [[names[a], '->', names[b]]] : []);
  const directed = new MixedGraph({
    nodes: names,
    edges: distinctEdges(pairs.flatMap(([a, b]) => [...settled(a, b), ...settled(b, a)])),
  });
  const places: number[] = [];
  for (const [place, node] of topologicalOrder(directed).entries()) places[node] = place;
  const parents = names.map(() => new Set<number>());
  for (const [a, b] of pairs) {
    if (places[a] < places[b]) parents[b].add(a);
    else parents[a].add(b);
  }
  return parents.map((own) => [...own]);
}
