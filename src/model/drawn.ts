// The graph that a model draws.
import { splitLag } from '../base/names';
import { type GraphKind, kindByMarks } from '../graph/kinds';
import { Knowledge } from '../graph/knowledge';
import { type LagWindow, laggedRules, repeated } from '../graph/lags';
import { type Edge, edgeKey, type GraphData } from '../graph/marks';
import { MixedGraph } from '../graph/mixed-graph';
import { declare, emptyModel, type Model } from './model';
import { NOWHERE } from './problem';

export interface Drawn {
  graph: MixedGraph;
  kind: GraphKind;
  /** Present in a time-lag graph. */
  window?: LagWindow;
  /** Bound to the graph's names. */
  knowledge: Knowledge;
  /** The positions in the model's `edges` of those that repeat an earlier one. */
  repeats: number[];
}

const cache = new WeakMap<Model, Drawn>();

function windowOf(model: Model): LagWindow | undefined {
  let lags = model.lags?.lags ?? 0;
  for (const { edge } of model.edges) lags = Math.max(lags, splitLag(edge[0]).lag, splitLag(edge[2]).lag);
  return lags > 0 ? { lags, initial: model.lags?.initial ?? 1 } : undefined;
}

/** Looks for repeats only among pairs that the sorted neighbour lists show to have several edges. */
function repeatsIn(graph: MixedGraph): number[] {
  const { offsets, neighbors } = graph.adjacency;
  const suspects = new Set<number>();
  for (let node = 0; node < graph.size; node++) {
    for (let slot = offsets[node] + 1; slot < offsets[node + 1]; slot++) {
      if (neighbors[slot] === neighbors[slot - 1]) suspects.add(graph.edgeIndex(slot)).add(graph.edgeIndex(slot - 1));
    }
  }
  const seen = new Set<string>();
  return [...suspects]
    .sort((a, b) => a - b)
    .filter((index) => seen.size === seen.add(edgeKey(graph.edges[index])).size);
}

function build(model: Model): Drawn {
  const nodes = [...model.variables.keys()];
  const window = windowOf(model);
  const all = { nodes, edges: model.edges.map(({ edge }) => edge) };
  const asDrawn = new MixedGraph({ ...all, nodes: window ? repeated({ nodes, edges: [] }, window).nodes : nodes });
  const repeats = repeatsIn(asDrawn);
  const dropped = new Set(repeats);
  let graph = asDrawn;
  if (window) graph = new MixedGraph(repeated(all, window));
  else if (dropped.size > 0)
    graph = new MixedGraph({ nodes, edges: all.edges.filter((_, index) => !dropped.has(index)) });
  const knowledge = new Knowledge(
    graph.names,
    window ? laggedRules(model.knowledge, nodes, window.lags) : model.knowledge,
  );
  return { graph, kind: model.kind?.kind ?? kindByMarks(graph), window, knowledge, repeats };
}

/** The model must not change afterwards. */
export function drawnOf(model: Model): Drawn {
  const drawn = cache.get(model) ?? build(model);
  cache.set(model, drawn);
  return drawn;
}

export function addEdge(model: Model, edge: Edge, span = NOWHERE, attributes?: Model['attributes']): void {
  declare(model, splitLag(edge[0]).base, span);
  declare(model, splitLag(edge[2]).base, span);
  model.edges.push({ edge, span, attributes });
}

export function modelOfGraph({ nodes, edges }: GraphData): Model {
  const model = emptyModel();
  for (const name of nodes) declare(model, splitLag(name).base, NOWHERE);
  for (const edge of edges) addEdge(model, edge);
  return model;
}
