// dagitty's model code, also as it stands inside a call in R.

import { present } from '../base/collections';
import { splitLag } from '../base/names';
import { edgeAsTyped } from '../language/statements/graph';
import { drawnOf } from '../model/drawn';
import type { Model, Role } from '../model/model';
import { ROLES } from '../model/model';
import { subsets } from '../numeric/subsets';
import type { Box } from '../picture/boxes';
import { sizeOf } from '../picture/node-shape';
import type { DotGraph } from './dot-syntax';
import { dotAttribute, dotId, dotList, parseDot, pointIn } from './dot-syntax';
import type { Format, Reading } from './format';
import { edgeAttributes, withoutLeadingComments } from './format';
import { fieldValue, GraphBuilder } from './graph-builder';

const TYPES = ['dag', 'pdag', 'mag', 'pag', 'digraph', 'graph'];
const HEADER = /\b(?:strict\s+)?(?:p?dag|mag|pag)\s*(?:\w+\s*)?\{/;
const R_CALL = /\bdagitty\s*\(\s*(?:x\s*=\s*)?(["'])|^\s*\[1\]\s*(")/;
const ROLE_WORDS = new Map<string, Role>([
  ...ROLES.map((role): [string, Role] => [role, role]),
  ['e', 'exposure'],
  ['source', 'exposure'],
  ['o', 'outcome'],
  ['target', 'outcome'],
  ['a', 'adjusted'],
  ['l', 'latent'],
  ['u', 'latent'],
  ['unobserved', 'latent'],
  ['s', 'selected'],
]);
/** The room, in pixels, that is left between two nodes. */
const GAP = 50;

/** The model inside R's string. Escapes give way to as many other characters, so that places in the text stay right. */
function unquoted(text: string): { code: string; start: number } {
  const call = R_CALL.exec(text);
  if (!call) return { code: text, start: 0 };
  const start = call.index + call[0].length;
  let end = start;
  while (end < text.length && text[end] !== (call[1] ?? call[2])) end += text[end] === '\\' ? 2 : 1;
  return {
    start,
    code:
      text.slice(0, start) +
      text
        .slice(start, end)
        .replace(/\\"([^"\\]*)\\"/g, ' "$1" ')
        .replace(/\\[nrt]/g, ' \n'),
  };
}

/** dagitty's coordinates have no unit, and are mostly far smaller than pixels. */
function scaleOf(nodes: DotGraph['nodes']): number {
  const boxes = [...nodes].flatMap(([name, { attributes }]) => {
    const point = pointIn(attributes.get('pos'));
    return point ? { ...point, ...sizeOf({ name, classes: [], description: '' }) } : [];
  });
  if (boxes.some(({ x, y }) => Math.hypot(x - boxes[0].x, y - boxes[0].y) > 40)) return 1;
  const apart = (a: Box, b: Box): number =>
    Math.min(((a.width + b.width) / 2 + GAP) / Math.abs(a.x - b.x), (a.height + GAP) / Math.abs(a.y - b.y));
  const needs = [...subsets(boxes.slice(0, 200), 2)]
    .map(([a, b]) => apart(a, b))
    .filter(Number.isFinite)
    .sort((a, b) => b - a);
  // A pair that lies almost on one spot must not blow the whole picture up.
  return Math.min(needs[0], 3 * needs[Math.min(boxes.length, needs.length) - 1]) || 1;
}

function read(reading: Reading): void {
  const { code, start } = unquoted(reading.text);
  const hasHeader = start === 0 || /^\s*(strict\s+)?\w+\s*(\w+\s*)?\{/.test(code.slice(start));
  const { type, nodes, edges, attributes, rest } = parseDot(code, start, hasHeader ? TYPES : [], false);
  const builder = new GraphBuilder(reading);
  const scale = scaleOf(nodes);
  for (const [name, { span, attributes: fields }] of nodes) {
    const node = builder.node(name, span);
    for (const [key, value] of fields) {
      const [role, point] = [
        value === 'true' ? ROLE_WORDS.get(key) : undefined,
        key === 'pos' ? pointIn(value) : undefined,
      ];
      if (role) node.roles.add(role);
      else if (point) node.position = { x: Math.round(scale * point.x), y: Math.round(scale * point.y) };
      else node.attributes.set(key, fieldValue(value));
    }
  }
  for (const { from, operator, to, span, attributes: fields } of edges) {
    builder.edge(
      edgeAsTyped(from, operator.replaceAll('@', 'o'), to),
      span,
      new Map([...fields].filter(([key]) => key !== 'pos').map(([key, value]) => [key, fieldValue(value)])),
    );
  }
  const bent = edges.find((edge) => edge.attributes.has('pos'));
  if (bent) reading.lose(bent.span, 'The bends of edges are not kept: edges find their own way round the nodes.');
  if (rest.kind !== 'end') reading.lose(rest, 'What follows the graph is not read.');
  reading.model.attributes = new Map(
    [...attributes].filter(([key]) => key !== 'bb').map(([key, value]) => [key, fieldValue(value)]),
  );
  builder.finish(type === 'mag' || type === 'pag' ? type : undefined);
}

function write(model: Model): string {
  const { graph, kind } = drawnOf(model);
  const attributesOf = edgeAttributes(model);
  const nodes = graph.names.map((name) => {
    const { roles, attributes } = present(model.variables.get(splitLag(name).base));
    const point = model.layout.get(name);
    return (
      dotId(name) +
      dotList([...roles, ...(point ? [`pos="${point.x},${point.y}"`] : []), ...[...attributes].map(dotAttribute)])
    );
  });
  const edges = graph.edges.map(
    (edge) =>
      `${dotId(edge[0])} ${edge[1].replaceAll('o', '@')} ${dotId(edge[2])}${dotList([...attributesOf(edge)].map(dotAttribute))}`,
  );
  const type = kind === 'mag' || kind === 'pag' ? kind : graph.marks.has('--') ? 'pdag' : 'dag';
  return [`${type} {`, ...[...model.attributes].map(dotAttribute), ...nodes, ...edges, '}', ''].join('\n');
}

export const dagitty: Format = {
  name: 'dagitty',
  title: 'dagitty',
  extensions: ['.dagitty', '.dag'],
  holds: ['edges', 'kind', 'fields', 'nodeFields', 'edgeFields', 'latent', 'roles', 'positions'],
  recognizes: (head) =>
    HEADER.exec(withoutLeadingComments(head))?.index === 0 ||
    (/\bdagitty\s*\(\s*(x\s*=\s*)?["']/.test(head.slice(0, 2000)) && !/^\s*(title|data) "/m.test(head)) ||
    /^\s*\[1\]\s*"(p?dag|mag|pag)\s*\{/.test(head),
  read,
  write,
};
