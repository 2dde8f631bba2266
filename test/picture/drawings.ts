// Diagrams to arrange, and slow, obvious checks of their scenes.
import { READABLE_SCALE } from '../../src/picture/arrangement';
import { pointAt } from '../../src/picture/routing';
import { randomDag } from '../support/graphs';

export const PANE = { width: 545, height: 520 };
export const PANES = [PANE, { width: 1100, height: 500 }, { width: 380, height: 600 }];
const WORDS = ['age', 'blood_pressure', 'BodyMassIndex', 'diet', 'INCOME', 'sleep quality', '血圧', 'x'];

/** `extra` gives a node's other fields, from its name and position. */
export function diagramFrom(names, edges, extra = () => ({})) {
  return {
    nodes: names.map((name, index) => ({ name, classes: [], description: name, ...extra(name, index) })),
    edges: edges.map((edge) => ({ edge, classes: [] })),
  };
}

/** A DAG with about 1.3 edges for each node, and names of many lengths. */
export function randomDiagram(random, size, extra) {
  const { names, edges } = randomDag(random, size, 2.6 / size);
  const renamed = new Map(names.map((name, index) => [name, `${WORDS[index % WORDS.length]}${index}`]));
  const arrows = edges.map(([from, mark, to]) => [renamed.get(from), mark, renamed.get(to)]);
  return diagramFrom([...renamed.values()], arrows, extra);
}

export function barsOf(...shares) {
  return shares.map((share, index) => ({
    state: `s${index}`,
    label: `state ${index}`,
    share,
    text: `${100 * share}%`,
  }));
}

export function overlapping(boxes) {
  const overlap = (a, b) =>
    Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;
  return boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b))).map(({ name }) => name);
}

export function pointsOf({ curves }) {
  return curves.flatMap((curve) => Array.from({ length: 51 }, (_, step) => pointAt(curve, step / 50)));
}

export function edgesThroughNodes({ nodes, edges }) {
  const holds = (node, { x, y }) => Math.abs(x - node.x) < node.width / 2 && Math.abs(y - node.y) < node.height / 2;
  const isThrough = (drawn) => {
    const points = pointsOf(drawn);
    return nodes.some((node) => !drawn.edge.includes(node.name) && points.some((point) => holds(node, point)));
  };
  return edges.filter(isThrough).map(({ edge }) => edge);
}

export function pointsOutOfBounds({ nodes, edges, bounds: { left, top, width, height } }) {
  const corners = nodes.flatMap((node) =>
    [-0.5, 0.5].map((side) => ({ x: node.x + side * node.width, y: node.y + side * node.height })),
  );
  const isInside = ({ x, y }) => x > left && x < left + width && y > top && y < top + height;
  return [...corners, ...edges.flatMap(pointsOf), ...edges.map(({ middle }) => middle)].filter((one) => !isInside(one));
}

export function isReadable({ bounds }, pane) {
  return bounds.width * READABLE_SCALE <= pane.width && bounds.height * READABLE_SCALE <= pane.height;
}

/** What is wrong with a scene; `CLEAN` if nothing is. */
export function faultsOf(scene) {
  return {
    overlapping: overlapping(scene.nodes),
    through: edgesThroughNodes(scene),
    outside: pointsOutOfBounds(scene),
  };
}

export const CLEAN = { overlapping: [], through: [], outside: [] };
