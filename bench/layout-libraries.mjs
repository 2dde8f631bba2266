// Each layout library on one graph: nodes with sizes and edges by index go in, boxes and lines come out.
import { layout as dagreLayout, graphlib } from '@dagrejs/dagre';
import { instance } from '@viz-js/viz';
import { graph as dagGraph, sugiyama } from 'd3-dag';
import ELK from 'elkjs/lib/elk.bundled.js';

const NODE_GAP = 24;
const LAYER_GAP = 40;
const POINTS_PER_INCH = 72;
const viz = await instance();
const elkEngine = new ELK();

function graphviz(sizes, links, { flattened }) {
  const inches = (pixels) => pixels / POINTS_PER_INCH;
  const { objects, edges = [] } = viz.renderJSON({
    graphAttributes: { nodesep: inches(NODE_GAP), ranksep: inches(LAYER_GAP) },
    nodeAttributes: { shape: 'box', fixedsize: true, label: '' },
    edgeAttributes: { dir: 'none' },
    nodes: sizes.map(({ width, height }, node) => ({
      name: `${node}`,
      attributes: { width: inches(width), height: inches(height) },
    })),
    edges: links.map(([from, to]) => ({ tail: `${from}`, head: `${to}` })),
  });
  const pointIn = (text) => ({ x: Number(text.split(',')[0]), y: Number(text.split(',')[1]) });
  const lineOf = (pos) => {
    const points = pos.split(' ').map(pointIn);
    const starts = [...points.keys()].filter((index) => index % 3 === 0 && index + 1 < points.length);
    return flattened(starts.map((start) => points.slice(start, start + 4)));
  };
  return {
    boxes: objects.map(({ pos }, node) => ({ ...pointIn(pos), ...sizes[node] })),
    lines: edges.map(({ tail, head, pos }) => ({ ends: [tail, head], points: lineOf(pos) })),
  };
}

async function elk(sizes, links) {
  const { children, edges } = await elkEngine.layout({
    id: 'root',
    layoutOptions: {
      'elk.algorithm': 'layered',
      'elk.direction': 'DOWN',
      'elk.edgeRouting': 'POLYLINE',
      'elk.spacing.nodeNode': NODE_GAP,
      'elk.layered.spacing.nodeNodeBetweenLayers': LAYER_GAP,
    },
    children: sizes.map((size, node) => ({ id: `${node}`, ...size })),
    edges: links.map(([from, to], index) => ({ id: `e${index}`, sources: [`${from}`], targets: [`${to}`] })),
  });
  return {
    boxes: children.map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2, width, height })),
    lines: edges.map(({ sections: [{ startPoint, bendPoints = [], endPoint }] }, index) => ({
      ends: links[index],
      points: [startPoint, ...bendPoints, endPoint],
    })),
  };
}

function d3Dag(sizes, links) {
  const graph = dagGraph();
  const nodes = sizes.map((size) => graph.node(size));
  const edges = links.map(([from, to]) => graph.link(nodes[from], nodes[to]));
  sugiyama()
    .nodeSize(({ data }) => [data.width, data.height])
    .gap([NODE_GAP, LAYER_GAP])(graph);
  return {
    boxes: nodes.map(({ x, y, data }) => ({ x, y, ...data })),
    lines: edges.map(({ points }, index) => ({ ends: links[index], points: points.map(([x, y]) => ({ x, y })) })),
  };
}

function dagre(sizes, links) {
  const graph = new graphlib.Graph().setGraph({ nodesep: NODE_GAP, ranksep: LAYER_GAP });
  for (const [node, size] of sizes.entries()) graph.setNode(`n${node}`, { ...size });
  for (const [from, to] of links) graph.setEdge(`n${from}`, `n${to}`, {});
  dagreLayout(graph);
  return {
    boxes: sizes.map((_, node) => graph.node(`n${node}`)),
    lines: links.map((ends) => ({ ends, points: graph.edge(`n${ends[0]}`, `n${ends[1]}`).points })),
  };
}

export const LIBRARIES = { '@viz-js/viz': graphviz, elkjs: elk, 'd3-dag': d3Dag, '@dagrejs/dagre': dagre };
