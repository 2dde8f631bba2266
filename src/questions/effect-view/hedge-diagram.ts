// The drawn graph, with the hedge that keeps an effect from being identified.
import type { Hedge } from '../../graph/identification/identify';
import type { Edge } from '../../graph/marks';
import { possibleCauses } from '../../graph/possible-causes';
import type { Model } from '../../model/model';
import type { Diagram } from '../../picture/diagram';
import { type Lighting, withLighting } from '../../picture/marking';
import { diagramOf } from '../../picture/model-diagram';
import type { Subject } from '../subject';

/** Of a larger graph, only the hedge is drawn. */
const MOST_NODES = 20;

/** Its nodes, and the hidden ones on the paths that stand for its edges. */
export function hedgeLighting({ graph, isObserved }: Subject, { outer, inner }: Hedge): Required<Lighting> {
  const members = graph.indicesOf(outer);
  const isMember = new Set(members);
  const observed = [...graph.names.keys()].filter(isObserved);
  const kept = new Set(possibleCauses(graph, members, observed).nodes);
  // A hidden node with one neighbour among them joins nothing.
  for (let size = 0; size !== kept.size; ) {
    size = kept.size;
    for (const node of kept)
      if (!isMember.has(node) && graph.neighbors(node).filter((other) => kept.has(other)).length < 2) kept.delete(node);
  }
  const nodes = graph.namesOf([...kept]);
  const isInside = ([from, , to]: Edge): boolean => nodes.includes(from) && nodes.includes(to);
  return { nodes, given: inner, edges: graph.edges.filter(isInside) };
}

export const HEDGE_MEANINGS = { lit: 'the hedge', given: "the hedge's inner part" };

export function hedgeDiagram(model: Model, lighting: Required<Lighting>): Diagram {
  const { nodes, edges, meanings } = withLighting(diagramOf(model), lighting, HEDGE_MEANINGS.lit);
  const isShown = ({ classes }: { classes: string[] }): boolean =>
    nodes.length <= MOST_NODES || classes.includes('lit');
  return {
    // The colour of a set would hide that of the marking.
    nodes: nodes.filter(isShown).map(({ color, ...node }) => node),
    edges: edges.filter(isShown),
    meanings: { ...meanings, ...HEDGE_MEANINGS },
  };
}
