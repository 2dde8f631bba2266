// A sketch by forces, for graphs too large for dot: neighbours attract, and effects are drawn below their causes.
import { forceLink, forceManyBody, forceSimulation, forceX, forceY, type SimulationNodeDatum } from 'd3-force';
import { range } from '../../base/collections';
import type { Flow, Sketch } from './flow';

const LINK_LENGTH = 70;
const ROW_PITCH = 70;
/** Nodes are wider than high. */
const WIDENING = 1.6;

interface Body extends SimulationNodeDatum {
  x: number;
  y: number;
}

export function forceSketch({ nodes, links, bands }: Flow): Sketch {
  // The simulation gives a body without a place one on a spiral.
  const bodies = nodes.map((): Body => ({ x: NaN, y: NaN }));
  const springs = links.map(({ from, to }) => ({ source: from, target: to }));
  const arrows = links.filter(({ ordered }) => ordered);
  const ticks = Math.max(20, Math.min(200, Math.round(120_000 / bodies.length)));
  const simulation = forceSimulation(bodies)
    .stop()
    .alphaDecay(1 - 0.01 ** (1 / ticks))
    .force('links', forceLink(springs).distance(LINK_LENGTH))
    .force('charge', forceManyBody().strength(-260).theta(1.5))
    .force('x', forceX().strength(0.06))
    .force('y', forceY().strength(0.06));
  for (const _ of range(ticks)) {
    simulation.tick();
    for (const { from, to } of arrows) {
      const lacking = Math.max(0, bodies[from].y + ROW_PITCH - bodies[to].y);
      bodies[from].y -= lacking / 4;
      bodies[to].y += lacking / 4;
    }
  }
  // Layers of equal counts, band after band, fill a rectangle where the forces leave a disc.
  const perLayer = Math.ceil(0.9 * Math.sqrt(bodies.length));
  const downwards = range(bodies.length).sort((a, b) => bands[a] - bands[b] || bodies[a].y - bodies[b].y);
  const ranks = bodies.map(() => 0);
  for (const [position, node] of downwards.entries()) ranks[node] = Math.floor(position / perLayer);
  return { ranks, across: bodies.map(({ x }) => WIDENING * x) };
}
