import { edgeKey, pairKey } from '../../src/graph/marks';
import type { Target } from '../../src/language/features/linking';
import type { SceneNode } from '../../src/picture/node-shape';
import type { SceneEdge } from '../../src/picture/scene';
import type { Highlight } from '../../src/questions/question';

/** The classes that the selection and the highlight add to what is drawn. */
export class Emphasis {
  private readonly nodes: Set<string>;
  private readonly given: Set<string>;
  private readonly pairs: Set<string>;

  constructor(
    { nodes, given, edges = [] }: Highlight = {},
    private readonly selection?: Target,
  ) {
    this.nodes = new Set(nodes);
    this.given = new Set(given);
    this.pairs = new Set(edges.map(([from, , to]) => pairKey(from, to)));
  }

  get selectedName(): string | undefined {
    return this.selection?.nodes.length === 1 ? this.selection.nodes[0] : undefined;
  }

  pointsAt(name: string): boolean {
    return this.nodes.has(name) || name === this.selectedName;
  }

  ofNode({ name, classes }: SceneNode): string[] {
    return [
      ...classes,
      ...(this.nodes.has(name) ? ['lit'] : []),
      ...(this.given.has(name) ? ['given'] : []),
      ...(name === this.selectedName ? ['selected-item'] : []),
    ];
  }

  ofEdge({ edge, key, classes }: SceneEdge): string[] {
    const selected = this.selection?.edge !== undefined && edgeKey(this.selection.edge) === key;
    const lit = this.pairs.size > 0 && this.pairs.has(pairKey(edge[0], edge[2]));
    if (lit || selected) return [...classes, selected ? 'selected-item' : 'lit'];
    return edge[0] === this.selectedName || edge[2] === this.selectedName ? [...classes, 'near'] : classes;
  }
}
