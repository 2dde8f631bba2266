// The tools that every picture has: find, neighbourhood, fit, tidy and the table view.
import { spellEdge } from '../src/graph/mixed-graph';
import type { Diagram } from '../src/picture/diagram';
import { iconButton, textField } from './controls';
import { type Child, h, table } from './dom';
import type { Stage } from './stage/stage';
import { choose, state, update } from './store';
import type { Page } from './tabs/tab';

const MOST_TABLE_ROWS = 1000;

export class ViewTools {
  private centre?: string;
  private asTable = false;
  private readonly finder = textField('Find', (text) => this.find(text));

  constructor(private readonly stage: Stage) {}

  private find(text: string): void {
    const wanted = text.trim().toLowerCase();
    const found = this.stage.scene.nodes
      .filter(({ name }) => wanted !== '' && name.toLowerCase().includes(wanted))
      .sort((a, b) => a.name.length - b.name.length);
    if (found.length > 0) this.stage.bringIntoView(found[0]);
    update({
      highlight: { nodes: found.slice(0, 50).map(({ name }) => name) },
      selection: found[0] && { nodes: [found[0].name] },
    });
  }

  /** The picture as it is, or only one node with its neighbours. */
  narrowed(picture: Page['picture']): Page['picture'] {
    const { centre } = this;
    if (!picture?.diagram.nodes.some(({ name }) => name === centre)) return picture;
    const { nodes, edges } = picture.diagram;
    const near = new Set([
      centre,
      ...edges.flatMap(({ edge: [from, , to] }) => (from === centre || to === centre ? [from, to] : [])),
    ]);
    const diagram = {
      nodes: nodes.filter(({ name }) => near.has(name)).map((node) => ({ ...node, pinned: undefined })),
      edges: edges.filter(({ edge }) => near.has(edge[0]) && near.has(edge[2])),
    };
    return { key: `${picture.key} around ${centre}`, diagram };
  }

  get isNarrowed(): boolean {
    return this.centre !== undefined;
  }

  buttons(): Child[] {
    const selected = state.selection?.nodes.length === 1 ? state.selection.nodes[0] : undefined;
    const set = (changes: { centre?: string; asTable?: boolean }): void => {
      Object.assign(this, changes);
      update();
    };
    return [
      this.finder,
      (selected ?? this.centre) !== undefined &&
        iconButton(
          'target',
          'Neighbourhood',
          () => set({ centre: this.isNarrowed ? undefined : selected }),
          this.isNarrowed,
        ),
      iconButton('screen-full', 'Fit', () => this.stage.fit()),
      iconButton('type-hierarchy', 'Lay out anew', () => this.stage.tidy()),
      iconButton('table', 'Table view', () => set({ asTable: !this.asTable }), this.asTable),
    ];
  }

  /** The same content as the picture, if the user asked for it so. */
  tables({ nodes, edges }: Diagram): Child[] | undefined {
    if (!this.asTable) return undefined;
    const edgeRows = edges.slice(0, MOST_TABLE_ROWS).map(({ edge, classes, label = '' }) => ({
      cells: [spellEdge(edge), [...classes, label].join(' ')],
      choose: () => choose({ nodes: [edge[0], edge[2]], edge }),
    }));
    const nodeRows = nodes.slice(0, MOST_TABLE_ROWS).map(({ name, description, bars = [] }) => {
      return {
        cells: [
          name,
          [description.slice(name.length + 2), ...bars.map(({ label, text }) => `${label} ${text}`)]
            .filter(Boolean)
            .join(', '),
        ],
        choose: () => choose({ nodes: [name] }),
      };
    });
    const isCut = Math.max(nodes.length, edges.length) > MOST_TABLE_ROWS;
    return [
      table('Edges', ['edge', 'notes'], edgeRows),
      table('Nodes', ['node', 'notes'], nodeRows),
      isCut && h('p', {}, `Only the first ${MOST_TABLE_ROWS} are listed. Find a node and show its neighbourhood.`),
    ];
  }
}
