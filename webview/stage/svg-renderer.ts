import type { Selection } from 'd3-selection';
import { spellEdge } from '../../src/graph/mixed-graph';
import { BAR_HEIGHT, type SceneNode, type TextLine } from '../../src/picture/node-shape';
import type { Scene, SceneEdge } from '../../src/picture/scene';
import type { Emphasis } from './emphasis';
import type { DrawnNode } from './opened-node';

type Layer = Selection<SVGGElement, unknown, null, undefined>;
type Nodes = Selection<SVGGElement, SceneNode, SVGGElement, unknown>;

/** As many as the style sheet has. */
const SHADES = 4;

/** What is seen comes first, so that voice control can name the node by it. */
function spoken({ name, title, lines, bars, notes, beliefs, description }: SceneNode): string {
  const isTitled = title !== undefined && lines.map(({ text }) => text).join('') !== name;
  const seen = [...bars.map(({ label, text }) => `${label} ${text}`), ...notes.map(({ text }) => text)];
  const folded = bars.length === 0 && beliefs ? [beliefs] : [];
  const rest = isTitled ? `, ${description}` : description.slice(name.length);
  return [isTitled ? title : name, ...seen, ...folded].join(', ') + rest;
}

/** Draws a scene as SVG elements, which the keyboard and screen readers can reach. */
export class SvgRenderer {
  private readonly bands: Layer;
  private readonly edges: Layer;
  private readonly labels: Layer;
  private readonly nodes: Layer;

  constructor(root: Layer) {
    this.bands = root.append('g').attr('aria-hidden', 'true');
    this.edges = root.append('g').attr('role', 'group').attr('aria-label', 'Edges');
    this.labels = root.append('g').attr('aria-hidden', 'true');
    this.nodes = root.append('g').attr('role', 'group').attr('aria-label', 'Nodes');
  }

  draw(scene: Pick<Scene, 'bands' | 'edges' | 'nodes'>): void {
    const bands = this.bands
      .selectAll<SVGGElement, unknown>('g')
      .data(scene.bands)
      .join((enter) => {
        const band = enter.append('g').attr('class', 'band');
        band.append('rect').attr('rx', 6);
        band.append('text');
        return band;
      });
    bands.attr('transform', ({ left, top }) => `translate(${left} ${top})`);
    bands
      .select('rect')
      .attr('width', ({ width }) => width)
      .attr('height', ({ height }) => height);
    bands
      .select('text')
      .attr('x', 7)
      .attr('y', 15)
      .text(({ label }) => label);
    this.drawEdges(scene.edges);
    this.drawNodes(scene.nodes);
  }

  emphasize(emphasis: Emphasis): void {
    this.edges
      .selectChildren<SVGGElement, SceneEdge>()
      .attr('class', (edge) => ['edge', ...emphasis.ofEdge(edge)].join(' '));
    this.nodes
      .selectChildren<SVGGElement, SceneNode>()
      .attr('class', (node) => ['node', ...emphasis.ofNode(node)].join(' '));
  }

  private drawEdges(data: readonly SceneEdge[]): void {
    const edges = this.edges
      .selectChildren<SVGGElement, SceneEdge>()
      .data(data, ({ key }) => key)
      .join((enter) => {
        const edge = enter.append('g').attr('role', 'button').attr('tabindex', -1);
        for (const part of ['halo', 'line', 'arrowheads', 'circles']) edge.append('path').attr('class', part);
        edge.append('text').attr('class', 'edge-label');
        return edge;
      });
    edges.attr('aria-label', ({ edge, classes, label }) =>
      [spellEdge(edge), ...classes, label ?? []].flat().join(', '),
    );
    edges.style('--thickness', ({ thickness }) => thickness);
    for (const part of ['line', 'arrowheads', 'circles'] as const)
      edges.select(`.${part}`).attr('d', (edge) => edge[part]);
    edges.select('.halo').attr('d', ({ line }) => line);
    edges
      .select('text')
      .attr('x', ({ middle }) => middle.x)
      .attr('y', ({ middle }) => middle.y)
      .attr('id', (_, index) => `label-${index}`)
      .text(({ label }) => label ?? '');
    // Each label is shown once more above all the edges, so that none runs over it.
    this.labels
      .selectChildren()
      .data(data.flatMap(({ label }, index) => (label ? `#label-${index}` : [])))
      .join('use')
      .attr('href', String);
  }

  private drawNodes(data: readonly DrawnNode[]): void {
    const nodes = this.nodes
      .selectChildren<SVGGElement, DrawnNode>()
      .data(data, ({ name }) => name)
      .join((enter) => {
        const node = enter.append('g').attr('role', 'button').attr('tabindex', -1);
        node.append('title');
        for (const part of ['halo', 'outline']) node.append('path').attr('class', part);
        node.append('text').attr('class', 'label');
        for (const part of ['strip', 'notes']) node.append('g').attr('class', part);
        node.append('circle').attr('class', 'handle').attr('r', 5);
        return node;
      });
    nodes
      .attr('transform', ({ x, y, enlarged }) => `translate(${x} ${y})${enlarged ? ` scale(${enlarged})` : ''}`)
      .attr('data-name', ({ name }) => name)
      .style('--tint', ({ color }) => color ?? null);
    nodes.attr('aria-label', spoken);
    nodes
      .select('title')
      .text(({ description, bars, beliefs }) =>
        bars.length === 0 && beliefs ? `${description}\n${beliefs}` : description,
      );
    for (const part of ['halo', 'outline']) nodes.select(`.${part}`).attr('d', ({ outline }) => outline);
    nodes.select('.handle').attr('cy', ({ height }) => height / 2);
    this.drawWords(nodes);
    this.drawStrips(nodes);
    this.drawBars(nodes);
  }

  private drawWords(nodes: Nodes): void {
    const write = (part: string, tag: string, linesOf: (node: SceneNode) => TextLine[]): void => {
      nodes
        .select(part)
        .selectChildren()
        .data(linesOf)
        .join(tag)
        .attr('x', ({ x }) => x)
        .attr('y', ({ y }) => y)
        .text(({ text }) => text);
    };
    write('.label', 'tspan', ({ lines }) => lines);
    write('.notes', 'text', ({ notes }) => notes);
  }

  private drawStrips(nodes: Nodes): void {
    const segments = nodes
      .select('.strip')
      .selectChildren()
      .data(({ strip }) => strip)
      .join('rect')
      .attr('class', ({ index }) => `shade-${index % SHADES}`);
    for (const key of ['x', 'y', 'width', 'height'] as const) segments.attr(key, (segment) => segment[key]);
  }

  private drawBars(nodes: Nodes): void {
    const bars = nodes
      .selectAll<SVGGElement, unknown>('.bar')
      .data((node) => node.bars)
      .join((enter) => {
        const bar = enter.append('g');
        for (const part of ['row', 'fill']) bar.append('rect').attr('class', part);
        for (const part of ['state', 'value'])
          bar
            .append('text')
            .attr('class', part)
            .attr('y', BAR_HEIGHT / 2);
        return bar;
      });
    bars
      .attr('class', ({ ruledOut }) => (ruledOut ? 'bar ruled-out' : 'bar'))
      .attr('data-state', ({ state }) => state)
      .attr('transform', ({ y }) => `translate(0 ${y})`);
    bars
      .select('.row')
      .attr('x', ({ labelX }) => labelX - 3)
      .attr('width', ({ labelX }) => 6 - 2 * labelX)
      .attr('height', BAR_HEIGHT);
    bars
      .select('.fill')
      .attr('x', ({ barX }) => barX)
      .attr('y', 3)
      .attr('width', ({ barWidth }) => barWidth)
      .attr('height', BAR_HEIGHT - 6);
    // The spaces take no room; without them the words would be read as one.
    bars
      .select('.state')
      .attr('x', ({ labelX }) => labelX)
      .text(({ label }) => ` ${label}`);
    bars
      .select('.value')
      .attr('x', ({ textX }) => textX)
      .text(({ text }) => ` ${text}`);
  }
}
