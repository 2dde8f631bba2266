// Usage, after a build: node bench/layout.mjs FILE…
// Compares the layout libraries, and the product's own pictures, on the graphs in the files and on their CPDAGs.
import { join, resolve } from 'node:path';
import { ROOT } from '../scripts/shell.mjs';
import { LIBRARIES } from './layout-libraries.mjs';
import { crossings, edgesThroughNodes, sizeOfDrawing } from './layout-measures.mjs';
import { importSources } from './sources.mjs';

const PANE = { width: 545, height: 520 };
const [FEWEST_NODES, MOST_NODES] = [8, 80];
const MOST_WHOLE_NODES = 40;

const product = await importSources('layout');

/** The graph of a file with bare names, and its CPDAG if it has one that differs. */
async function diagramsIn(session, path) {
  const { graph } = product.drawnOf((await session.sources.open(resolve(path))).model);
  if (graph.size < FEWEST_NODES || graph.size > MOST_NODES) return [];
  const nodes = graph.names.map((name) => ({ name, classes: [], description: name }));
  const isDag = graph.edges.every(([, mark]) => mark === '->') && !product.directedCycle(graph);
  const cpdag = isDag ? product.patternOf(graph, 'dag').edges(graph.names) : [];
  const graphs = cpdag.some(([, mark]) => mark === '--') ? [graph.edges, cpdag] : [graph.edges];
  return graphs.map((edges) => ({ nodes, edges: edges.map((edge) => ({ edge, classes: [] })) }));
}

function byLibrary(layOut) {
  return (diagram) => {
    const { nodes, links } = product.flowOf(diagram);
    const sizes = nodes.map((node) => product.sizeOf(node));
    const pairs = links.map(({ from, to }) => [from, to]);
    return layOut(sizes, pairs, product);
  };
}

function byProduct(wishes) {
  return async (diagram) => {
    const { nodes, edges } = product.sceneOf(diagram, await product.arrange(diagram, wishes));
    const indexOf = (name) => nodes.findIndex((node) => node.name === name);
    const lines = edges.map(({ edge, curves }) => ({
      ends: [indexOf(edge[0]), indexOf(edge[2])],
      points: product.flattened(curves),
    }));
    return { boxes: nodes, lines };
  };
}

async function measured(draw, diagrams) {
  const row = { crossings: 0, 'through nodes': 0, megapixels: 0, fit: 0, 'CPU seconds': 0 };
  for (const diagram of diagrams) {
    const before = process.cpuUsage();
    const drawing = await draw(diagram);
    const { user, system } = process.cpuUsage(before);
    const { width, height } = sizeOfDrawing(drawing, product.enclosing);
    const scale = Math.min(PANE.width / width, PANE.height / height);
    row.crossings += crossings(drawing);
    row['through nodes'] += edgesThroughNodes(drawing, product.cuts);
    row.megapixels += (width * height) / 1e6;
    row.fit += Number(diagram.nodes.length <= MOST_WHOLE_NODES && scale >= product.READABLE_SCALE);
    row['CPU seconds'] += (user + system) / 1e6;
  }
  return Object.fromEntries(Object.entries(row).map(([key, value]) => [key, Number(value.toFixed(1))]));
}

const session = product.Session.at(join(ROOT, 'dist'));
const diagrams = [];
for (const path of process.argv.slice(2)) diagrams.push(...(await diagramsIn(session, path)));
const drawers = {
  ...Object.fromEntries(Object.entries(LIBRARIES).map(([name, layOut]) => [name, byLibrary(layOut)])),
  'ours, for a page': byProduct({}),
  'ours, for the pane': byProduct({ pane: PANE }),
};
const small = diagrams.filter(({ nodes }) => nodes.length <= MOST_WHOLE_NODES);
console.log(`${diagrams.length} graphs, ${small.length} of them with up to ${MOST_WHOLE_NODES} nodes`);
const table = {};
for (const [name, draw] of Object.entries(drawers)) table[name] = await measured(draw, diagrams);
console.table(table);
