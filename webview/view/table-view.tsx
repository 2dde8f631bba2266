import type { VNode } from 'preact';
import { spellEdge } from '../../src/graph/mixed-graph';
import type { Diagram } from '../../src/picture/diagram';
import { choose } from '../store';
import { Table } from '../widgets/table';

const MOST_ROWS = 1000;

/** The same content as the picture. */
export function TableView({ diagram: { nodes, edges } }: { diagram: Diagram }): VNode {
  const edgeRows = edges.slice(0, MOST_ROWS).map(({ edge, classes, label = '' }) => ({
    cells: [spellEdge(edge), [...classes, label].join(' ')],
    choose: () => choose({ nodes: [edge[0], edge[2]], edge }),
  }));
  const nodeRows = nodes.slice(0, MOST_ROWS).map(({ name, description, beliefs }) => ({
    cells: [name, [description.slice(name.length + 2), beliefs].filter(Boolean).join(', ')],
    choose: () => choose({ nodes: [name] }),
  }));
  return (
    <>
      <Table caption="Edges" head={['edge', 'notes']} rows={edgeRows} />
      <Table caption="Nodes" head={['node', 'notes']} rows={nodeRows} />
      {Math.max(nodes.length, edges.length) > MOST_ROWS && (
        <p>Only the first {MOST_ROWS} are listed. Find a node and show its neighbourhood.</p>
      )}
    </>
  );
}
