// A sketch by Graphviz's dot (Gansner, Koutsofios, North and Vo 1993), which crosses fewest edges of the libraries
// in docs/performance.md.
import type { Graph, Viz } from '@viz-js/viz';
import { ascending } from '../../base/collections';
import type { Size } from '../diagram';
import type { Flow, Sketch } from './flow';

const POINTS_PER_INCH = 72;
const NODE_GAP = 30;

let loading: Promise<Viz> | undefined;

/** The library is large, so only what draws pays for loading it. */
function library(): Promise<Viz> {
  loading ??= import('@viz-js/viz').then(({ instance }) => instance());
  return loading;
}

/** Edges to and from an unseen node between each two bands. Links span two ranks, so that it needs no layer. */
function barriers({ bands, banded }: Flow): NonNullable<Graph['edges']> {
  const numbers = [...new Set(bands.filter((_, node) => banded[node]))];
  const attributes = { weight: 0, minlen: 1 };
  return bands.flatMap((band, node) => {
    const index = banded[node] ? numbers.indexOf(band) : NaN;
    const before = { tail: `band${index}`, head: `${node}`, attributes };
    const after = { tail: `${node}`, head: `band${index + 1}`, attributes };
    return [...(index > 0 ? [before] : []), ...(index + 1 < numbers.length ? [after] : [])];
  });
}

export async function dotSketch(flow: Flow, sizes: readonly Size[]): Promise<Sketch> {
  const between = barriers(flow);
  const graph: Graph = {
    graphAttributes: { nodesep: NODE_GAP / POINTS_PER_INCH, splines: 'none', nslimit: 20 },
    nodeAttributes: { shape: 'box', fixedsize: true, label: '', width: 0.02, height: 0.5 },
    edgeAttributes: { minlen: between.length > 0 ? 2 : 1 },
    // Nodes go by number, so no name reaches the library.
    nodes: sizes.map(({ width }, node) => ({ name: `${node}`, attributes: { width: width / POINTS_PER_INCH } })),
    edges: [...flow.links.map(({ from, to }) => ({ tail: `${from}`, head: `${to}` })), ...between],
  };
  const drawing = (await library()).renderString(graph, { format: 'plain' });
  const across = sizes.map(() => 0);
  const depths = sizes.map(() => 0);
  for (const [, node, x, y] of drawing.matchAll(/^node (\d+) (\S+) (\S+)/gm)) {
    across[Number(node)] = Number(x) * POINTS_PER_INCH;
    depths[Number(node)] = -Number(y);
  }
  const layers = [...new Set(depths)].sort(ascending);
  return { across, ranks: depths.map((depth) => layers.indexOf(depth)) };
}
