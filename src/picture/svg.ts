// A picture as SVG text, made without a browser. It has no style sheet, so that every program shows it alike.

import { escapeXml } from '../base/wording';
import type { Diagram } from './diagram';
import { layOut } from './layout';
import { BAR_HEIGHT, FULL_DETAIL, type SceneNode } from './node-shape';
import type { SceneEdge } from './scene';
import { sceneOf } from './scene';

const [INK, PAPER, LINE] = ['#1f2328', '#ffffff', '#57606a'];
const [GREEN, RED, BLUE] = ['#1a7f37', '#cf222e', '#0969da'];
const EDGE_STYLES: Readonly<Record<string, [color: string, dashes?: string]>> = {
  causal: [GREEN],
  biasing: [RED, '7 3'],
};

type Look = Record<string, string | number | undefined>;

function tag(name: string, look: Look, content = ''): string {
  const attributes = Object.entries(look).flatMap(([key, value]) =>
    value === undefined
      ? []
      : ` ${key}="${escapeXml(String(typeof value === 'number' ? Number(value.toFixed(1)) : value))}"`,
  );
  return `<${name}${attributes.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

function label(text: string, x: number, y: number, look: Look = {}): string {
  return tag('text', { x, y: y + 4, fill: INK, 'text-anchor': 'middle', ...look }, escapeXml(text));
}

function edgeShape({ line, arrowheads, circles, classes, thickness }: SceneEdge): string {
  const [stroke = LINE, dashes] = EDGE_STYLES[classes.findLast((name) => name in EDGE_STYLES) ?? ''] ?? [];
  const pen = { fill: 'none', stroke, 'stroke-width': thickness };
  return (
    tag('path', { d: line, ...pen, 'stroke-dasharray': dashes }) +
    (arrowheads && tag('path', { d: arrowheads, fill: stroke })) +
    (circles && tag('path', { d: circles, ...pen }))
  );
}

function nodeShape({ x, y, outline, classes, color, description, lines, bars }: SceneNode): string {
  const has = (...some: string[]): boolean => some.some((role) => classes.includes(role));
  const tint = color ?? (has('exposure') ? GREEN : has('outcome') ? BLUE : LINE);
  const isMarked = has('exposure', 'outcome', 'adjusted', 'selected', 'observed', 'forced');
  const rows = bars.map((bar) =>
    [
      label(bar.label, bar.labelX, bar.y + BAR_HEIGHT / 2, {
        'text-anchor': 'start',
        'font-size': 11,
        'text-decoration': bar.ruledOut ? 'line-through' : undefined,
      }),
      label(bar.text, bar.textX, bar.y + BAR_HEIGHT / 2, { 'text-anchor': 'end', 'font-size': 11 }),
      tag('rect', { x: bar.barX, y: bar.y + 3, width: bar.barWidth, height: BAR_HEIGHT - 6, fill: BLUE }),
    ].join(''),
  );
  return tag(
    'g',
    { transform: `translate(${x} ${y})` },
    [
      tag('title', {}, escapeXml(description)),
      tag('path', { d: outline, fill: PAPER }),
      tag('path', {
        d: outline,
        fill: tint,
        'fill-opacity': has('latent') ? '0' : isMarked || color ? '0.22' : '0.06',
        stroke: tint,
        'stroke-width': isMarked ? 2.5 : 1.2,
        'stroke-dasharray': has('latent') ? '4 3' : has('selected', 'forced') ? '1 3' : undefined,
      }),
      ...lines.map((line) => label(line.text, line.x, line.y)),
      ...rows,
    ].join(''),
  );
}

export function svgOf(diagram: Diagram, title = 'Causal graph'): string {
  const {
    nodes,
    edges,
    bands,
    bounds: { left, top, width, height },
  } = sceneOf(diagram, { places: layOut(diagram), detail: FULL_DETAIL });
  const parts = [
    tag('title', {}, escapeXml(title)),
    tag('rect', { x: left, y: top, width, height, fill: PAPER }),
    ...bands.map(
      (band) =>
        tag('rect', { x: band.left, y: band.top, width: band.width, height: band.height, rx: 6, fill: '#f3f4f6' }) +
        label(band.label, band.left + 7, band.top + 11, { 'text-anchor': 'start', 'font-size': 10, fill: LINE }),
    ),
    ...edges.map(edgeShape),
    ...nodes.map(nodeShape),
  ];
  return tag(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      role: 'img',
      viewBox: `${left} ${top} ${width} ${height}`,
      width,
      height,
      'font-family': 'sans-serif',
      'font-size': 13,
    },
    `\n${parts.join('\n')}\n`,
  );
}
