import { getOrAdd } from '../base/collections';
import { Fault } from '../base/fault';
import { spell, splitLag } from '../base/names';
import { closest, didYouMean } from '../base/wording';
import { DagClass } from '../equivalence/dag-class';
import { repairClass } from '../equivalence/repair';
import { endlessGraph, type Past } from '../graph/endless';
import { type GraphKind, KIND_NAMES, kindByMarks, kindFault, separationGraph } from '../graph/kinds';
import { Knowledge } from '../graph/knowledge';
import { isLatestCopy, type LagWindow, lagsIn, presentRules, repeated, stepsAcross } from '../graph/lags';
import { NO_DAGS } from '../graph/meanings';
import { MixedGraph } from '../graph/mixed-graph';
import type { Reading } from '../graph/pattern';
import { type Drawn, drawnOf } from '../model/drawn';
import { type Model, type Role, withRole } from '../model/model';
import type { Named } from '../model/named';
import type { QuestionCall } from '../model/question-call';
import type { SearchResult } from '../search/report';

type Names = readonly Pick<Named, 'name'>[];

/** Whether a graph is a PAG, a PAG that the knowledge has narrowed, or neither and why. */
type PagStanding = 'plain' | 'narrowed' | Fault;

/** With hidden causes a separating set may lie any way back, and is looked for this many times as far. */
const REACH_WITH_HIDDEN = 4;

/** The graph that a question is about. */
export class Subject {
  readonly graph: MixedGraph;
  readonly kind: GraphKind;
  private readonly deeper = new Map<number, Subject>();
  private standing?: PagStanding;
  private readonly classes = new Map<boolean, DagClass>();

  /** `roles` is the model whose roles apply. */
  private constructor(
    readonly drawn: Omit<Drawn, 'repeats'>,
    private readonly roles: Model,
    readonly result?: SearchResult,
    private member?: MixedGraph,
    /** Present in what `endless` gives. */
    readonly past?: Past,
  ) {
    this.graph = drawn.graph;
    this.kind = drawn.kind;
  }

  static ofModel(model: Model): Subject {
    return new Subject(drawnOf(model), model);
  }

  static ofResult(result: SearchResult, model: Model): Subject {
    const { graph, knowledge, report } = result;
    const { lags } = report.settings;
    const ofDags = report.validity.kind === 'cpdag' ? 'cpdag' : 'pdag';
    const kind = report.method.gives === 'pag' ? 'pag' : graph.marks.has('<->') ? kindByMarks(graph) : ofDags;
    return new Subject({ graph, kind, knowledge, window: lags > 0 ? { lags, initial: 1 } : undefined }, model, result);
  }

  /** The most steps in time that an edge spans. */
  get longestEdge(): number {
    return this.drawn.window ? this.graph.edges.reduce((most, edge) => Math.max(most, stepsAcross(edge)), 0) : 0;
  }

  /** Far enough back to hold the named nodes and what blocks the paths between them. */
  private windowFor(window: LagWindow, names: Names, further = 0): LagWindow {
    const hasHidden = this.graph.marks.has('<->') || this.withRole('latent').length > 0;
    const oldest = Math.max(window.lags, window.initial - 1, lagsIn(names.map(({ name }) => name)));
    return { ...window, lags: oldest + further + this.longestEdge * (hasHidden ? REACH_WITH_HIDDEN : 1) };
  }

  /** A time-lag graph with its edges repeated past the named nodes, and `further` steps more. */
  widened(names: Names, further = 0): Subject {
    if (!this.drawn.window) return this;
    const window = this.windowFor(this.drawn.window, names, further);
    const graph = new MixedGraph(repeated(this.classPart.graph.toJSON(), window));
    return new Subject(
      { graph, kind: this.kind, window, knowledge: new Knowledge(graph.names, []) },
      this.roles,
      this.result,
    );
  }

  /** A time-lag graph in which the steps before its oldest are summed up, so that paths are those of the endless graph. */
  endless(names: Names): Subject {
    if (!this.drawn.window) return this;
    const window = this.windowFor(this.drawn.window, names);
    return getOrAdd(this.deeper, window.lags, () => {
      const present = this.classPart;
      const { graph, member, past } = endlessGraph(present.graph, this.kind, present.knowledge, window);
      const drawn = { graph, kind: this.kind, window, knowledge: new Knowledge(graph.names, []) };
      return new Subject(drawn, this.roles, this.result, member, past);
    });
  }

  get isClass(): boolean {
    return this.kind === 'cpdag' || this.kind === 'pdag';
  }

  /**
   * Whether its marks speak of ancestors. Without a `graph` line, `--` beside `<->` may also be what a search for DAGs
   * left where its tests conflict.
   */
  get isAncestral(): boolean {
    return this.kind === 'pag' || (this.kind === 'mag' && !this.result && this.roles.kind !== undefined);
  }

  get pagStanding(): PagStanding {
    const { graph, knowledge } = this.drawn;
    this.standing ??= kindFault(graph, 'pag') ? (kindFault(graph, 'pag', knowledge) ?? 'narrowed') : 'plain';
    return this.standing;
  }

  /** The triples of which a search could not tell whether they are colliders. */
  get ambiguous(): readonly (readonly [string, string, string])[] {
    const marked = this.roles.triples.filter(({ kind }) => kind === 'ambiguous');
    return this.result?.report.ambiguous ?? marked.map(({ nodes }) => nodes);
  }

  /** Also those that a search's result leaves out. */
  get selectedNames(): string[] {
    return withRole(this.roles, 'selected');
  }

  /** For what takes an arrow to be a direct cause, with no hidden cause beside it. `need` starts the message. */
  refuseAncestral(need: string, remedy: string): void {
    if (!this.isAncestral) return;
    const why = `${need}, and this graph is ${KIND_NAMES[this.kind]}, whose edges may hide common causes.`;
    throw new Fault('unsupported', `${why} ${remedy}`);
  }

  hasRole(node: number, role: Role): boolean {
    return this.roles.variables.get(splitLag(this.graph.names[node]).base)?.roles.has(role) ?? false;
  }

  /** In a time-lag graph, the present copies. */
  withRole(role: Role): number[] {
    return [...this.graph.names.keys()].filter(
      (node) => this.hasRole(node, role) && splitLag(this.graph.names[node]).lag === 0,
    );
  }

  readonly isObserved = (node: number): boolean => !this.hasRole(node, 'latent');

  nodes(names: Names): number[] {
    const nodes = names.map(({ name }) => {
      if (this.graph.has(name)) return this.graph.index(name);
      const { base, lag } = splitLag(name);
      if (lag > 0 && this.graph.has(base)) {
        const remedy = this.result ? `Give the search the option lags = ${lag}.` : 'Draw an edge with a lag.';
        throw new Fault('unknown-name', `${spell(name)} is not in the graph, which has no such lag. ${remedy}`, [name]);
      }
      const meant = closest(name, this.graph.names);
      const hint =
        this.graph.size === 0
          ? ' The file draws nothing; to ask about a search, add (on = result).'
          : didYouMean(meant && spell(meant));
      throw new Fault('unknown-name', `${spell(name)} is not in the graph.${hint}`, [name], meant);
    });
    return [...new Set(nodes)];
  }

  /** The two sides and the given nodes of a call, which must not overlap. Sides that it leaves out are the exposures and outcomes. */
  sides(call: QuestionCall): { xs: number[]; ys: number[]; given: number[] } {
    const stated = call.first.length > 0 || call.second.length > 0;
    const [xs, ys] = stated
      ? [this.nodes(call.first), this.nodes(call.second)]
      : [this.withRole('exposure'), this.withRole('outcome')];
    if (xs.length === 0 || ys.length === 0) {
      throw new Fault(
        'bad-question',
        stated ? 'Each side needs a variable.' : 'Name the two variables, or give the file an exposure and an outcome.',
      );
    }
    const given = this.nodes(call.given);
    const seen = new Set<number>();
    const twice = [...xs, ...ys, ...given].find((node) => seen.size === seen.add(node).size);
    if (twice === undefined) return { xs, ys, given };
    throw new Fault(
      'bad-question',
      `${spell(this.graph.names[twice])} has two places in the question. Keep it in one.`,
      [this.graph.names[twice]],
    );
  }

  /** With the selected nodes, which every separation is given. */
  withSelected(given: readonly number[], except: readonly number[] = []): number[] {
    return [...new Set([...given, ...this.withRole('selected').filter((node) => !except.includes(node))])];
  }

  /** The graph on which to look for open paths. */
  get separations(): MixedGraph {
    try {
      this.member ??= separationGraph(this.graph, this.kind);
      return this.member;
    } catch (error) {
      if (!(error instanceof Fault) || error.code === 'too-large' || this.kind !== 'pag' || !this.result) throw error;
      // The remedies for a drawn graph are of no use for a search's.
      const finding = `The result's marks do not fit together, so its paths cannot be read. ${error.finding}`;
      throw new Fault(error.code, finding, error.nodes).withRemedy(
        'Ask `why` about those edges. Another alpha, or fewer columns, may give a result that fits.',
      );
    }
  }

  /** The part that a class is made of: in a time-lag graph, the edges whose copies the others are. */
  get classPart(): { graph: MixedGraph; knowledge: Knowledge } {
    const { graph, window, knowledge } = this.drawn;
    if (!window) return { graph, knowledge };
    const edges = graph.edges.filter((edge) => isLatestCopy(edge, window.initial));
    return {
      graph: new MixedGraph({ nodes: graph.names, edges }),
      knowledge: new Knowledge(graph.names, presentRules(knowledge.rules)),
    };
  }

  get reading(): Reading {
    if (this.result) return 'cpdag';
    return this.kind === 'pdag' || this.kind === 'cpdag' ? this.kind : this.graph.hasOnly('->') ? 'dag' : 'cpdag';
  }

  /** A repair would turn each hidden cause that a search found into an arrow. */
  refusePagResult(): void {
    if (this.result && this.kind === 'pag')
      throw new Fault('unsupported', `The result is a PAG. ${NO_DAGS} For a class of DAGs, search with pc or boss.`);
  }

  dagClass(repair = false): DagClass {
    this.refusePagResult();
    this.refuseAncestral(
      'DAGs are counted, drawn and listed for a class of DAGs',
      'With hidden nodes there is no end to its DAGs. For one MAG of a PAG, ask `mag`.',
    );
    const known = this.classes.get(repair) ?? this.buildClass(repair);
    this.classes.set(repair, known);
    return known;
  }

  private buildClass(repair: boolean): DagClass {
    const { graph, knowledge } = this.classPart;
    try {
      return new DagClass(
        repair ? repairClass(graph, knowledge).graph : graph,
        repair ? 'cpdag' : this.reading,
        knowledge,
      );
    } catch (error) {
      if (!(error instanceof Fault) || error.code === 'too-large' || repair || !this.result) throw error;
      // The remedies for a drawn graph are of no use for a search's.
      throw new Fault(
        error.code,
        `The result is no valid class, as its tests conflict. ${error.finding}`,
        error.nodes,
      ).withRemedy('Ask `repair` for a nearby one, or add repair = true.');
    }
  }
}
