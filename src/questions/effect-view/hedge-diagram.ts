// The drawn graph, with the hedge that keeps an effect from being identified.
import type { Model } from '../../model/model';
import type { Diagram } from '../../picture/diagram';
import { type Lighting, withLighting } from '../../picture/marking';
import { diagramOf } from '../../picture/model-diagram';

/** Of a larger graph, only the hedge is drawn. */
const MOST_NODES = 20;
const MEANINGS = { lit: 'the hedge', given: "the hedge's inner part" };

export function hedgeDiagram(model: Model, lighting: Lighting): Diagram {
  const { nodes, edges, meanings } = withLighting(diagramOf(model), lighting, MEANINGS.lit);
  const isShown = ({ classes }: { classes: string[] }): boolean =>
    nodes.length <= MOST_NODES || classes.includes('lit');
  return {
    // A set's colour is one for white paper, on which the theme's ink could not be read.
    nodes: nodes.filter(isShown).map(({ color, ...node }) => node),
    edges: edges.filter(isShown),
    meanings: { ...meanings, ...MEANINGS },
  };
}
