// A figure as SVG text, made without a browser. It has no style sheet, so that every program shows it alike.

import { escapeXml } from '../base/wording';
import { NAME_SIZE } from './node-shape';
import { type Drawing, drawingOf, type Printable } from './print/drawing';
import { COLORS } from './print/looks';
import { baselineOf, type Group, type Shape } from './print/shapes';

type Attributes = Record<string, string | number | undefined>;

function rounded(value: number): number {
  return Number(value.toFixed(1));
}

function tag(name: string, attributes: Attributes, content = ''): string {
  const spelt = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'number' ? rounded(value) : escapeXml(value)}"`;
  });
  return `<${name}${spelt.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

function shapeTag(shape: Shape): string {
  if (shape.kind === 'box') {
    const { left, top, width, height, fill } = shape;
    return tag('rect', { x: left, y: top, width, height, fill });
  }
  if (shape.kind === 'path') {
    const { data, fill = 'none', pen } = shape;
    const stroke = { stroke: pen?.color, 'stroke-width': pen?.width, 'stroke-dasharray': pen?.dashes?.join(' ') };
    return tag('path', { d: data, fill, ...stroke });
  }
  const attributes = {
    x: shape.x,
    y: baselineOf(shape),
    fill: shape.color,
    'font-size': shape.size === NAME_SIZE ? undefined : shape.size,
    'text-anchor': shape.anchor === 'start' ? undefined : shape.anchor,
    'text-decoration': shape.isStruck ? 'line-through' : undefined,
  };
  return tag('text', attributes, escapeXml(shape.text));
}

function groupTag({ origin, description, shapes }: Group): string {
  const transform = origin && `translate(${rounded(origin.x)} ${rounded(origin.y)})`;
  const title = description ? tag('title', {}, escapeXml(description)) : '';
  return tag('g', { transform }, title + shapes.map(shapeTag).join(''));
}

export function svgOfDrawing({ title, bounds, groups }: Drawing): string {
  const { left, top, width, height } = bounds;
  const parts = [
    tag('title', {}, escapeXml(title)),
    shapeTag({ kind: 'box', ...bounds, fill: COLORS.paper }),
    ...groups.map(groupTag),
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    viewBox: `${left} ${top} ${width} ${height}`,
    width,
    height,
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': NAME_SIZE,
  };
  return tag('svg', attributes, `\n${parts.join('\n')}\n`);
}

export function svgOf(figure: Printable): string {
  return svgOfDrawing(drawingOf(figure));
}
