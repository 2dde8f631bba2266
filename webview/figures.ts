// Histograms and scatter plots.

import { create, type Selection } from 'd3-selection';
import { rounded } from '../src/base/wording';
import { shortened } from '../src/picture/diagram';
import type { Histogram, Scatter } from '../src/picture/plots';
import { h } from './dom';

type Canvas = Selection<SVGSVGElement, undefined, null, undefined>;

/** Groups differ by shape as well as by colour. */
const MARKERS = [
  'm-2.2 0a2.2 2.2 0 1 0 4.4 0a2.2 2.2 0 1 0-4.4 0',
  'm-2-2h4v4h-4z',
  'm0-3 3 5h-6z',
  'm0-3 3 3-3 3-3-3z',
  'm0 3 3-5h-6z',
];
const COLOURS = ['blue', 'red', 'green', 'purple', 'yellow', 'foreground'];

function canvas(width: number, height: number, label: string): Canvas {
  return create('svg').attr('viewBox', `0 0 ${width} ${height}`).attr('role', 'img').attr('aria-label', label);
}

function write(
  svg: Canvas,
  text: string,
  x: number,
  y: number,
  anchor: string,
): Selection<SVGTextElement, undefined, null, undefined> {
  return svg.append('text').attr('x', x).attr('y', y).attr('text-anchor', anchor).text(text);
}

export function histogramFigure({ name, counts, labels }: Histogram): HTMLElement {
  const [width, height] = [160, 64];
  const isDiscrete = labels.length === counts.length;
  const svg = canvas(
    width,
    height + 14,
    `${name}: ${isDiscrete ? labels.map((label, bin) => `${label} ${counts[bin]}`).join(', ') : `from ${labels.join(' to ')}`}`,
  );
  const [step, most] = [width / counts.length, Math.max(1, ...counts)];
  svg
    .selectAll('rect')
    .data(counts)
    .join('rect')
    .attr('x', (_, bin) => bin * step)
    .attr('width', Math.max(0.5, step - 1))
    .attr('y', (count) => height * (1 - count / most))
    .attr('height', (count) => (height * count) / most);
  if (isDiscrete && counts.length <= 6)
    for (const [bin, label] of labels.entries())
      write(svg, shortened(label, Math.floor(step / 5.5)), (bin + 0.5) * step, height + 12, 'middle');
  else
    for (const side of [0, 1])
      write(svg, shortened(labels.at(-side) ?? '', 12), side * width, height + 12, side ? 'end' : 'start');
  return h('figure', {}, h('figcaption', {}, name), svg.node() as Node);
}

export function scatterFigure({ x, y, points }: Scatter): HTMLElement {
  const [width, height, left, bottom] = [460, 270, 52, 30];
  const svg = canvas(width, height, `${y} against ${x}, ${points.length} points`);
  const [across, up] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((extreme) => extreme(...points.map((point) => point[axis] as number))),
  );
  const share = (value: number, [low, high]: number[]): number => (high > low ? (value - low) / (high - low) : 0.5);
  svg
    .append('path')
    .attr('class', 'axes')
    .attr('d', `M${left} 0V${height - bottom}H${width}`);
  svg
    .selectAll('.point')
    .data(points)
    .join('path')
    .attr('class', 'point')
    .attr(
      'd',
      ([a, b, group = 0]) =>
        `M${(left + 6 + share(a, across) * (width - left - 12)).toFixed(1)} ${(6 + (1 - share(b, up)) * (height - bottom - 12)).toFixed(1)}${MARKERS[group % MARKERS.length]}`,
    )
    .style('fill', ([, , group = 0]) => `var(--vscode-charts-${COLOURS[group % COLOURS.length]})`);
  for (const side of points.length > 0 ? [0, 1] : []) {
    write(svg, rounded(across[side]), side ? width : left, height - bottom + 13, side ? 'end' : 'start');
    write(svg, rounded(up[side]), left - 4, side ? 10 : height - bottom - 2, 'end');
  }
  write(svg, shortened(x), (left + width) / 2, height - 8, 'middle').attr('class', 'name');
  write(svg, shortened(y), (bottom - height) / 2, 24, 'middle')
    .attr('class', 'name')
    .attr('transform', 'rotate(-90)');
  return h('figure', { class: 'scatter' }, svg.node() as Node);
}

/** A PNG of an SVG text, in base64, at twice its size if a canvas can be that large. */
export async function rasterized(svg: string): Promise<string> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const scale = Math.min(2, 8000 / Math.max(image.width, image.height));
  const pixels = h<HTMLCanvasElement>('canvas', {
    width: Math.ceil(scale * image.width),
    height: Math.ceil(scale * image.height),
  });
  pixels.getContext('2d')?.drawImage(image, 0, 0, pixels.width, pixels.height);
  return pixels.toDataURL('image/png').split(',')[1];
}
