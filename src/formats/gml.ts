import { drawnOf } from '../model/drawn';
import type { Format } from './format';

function quoted(text: string): string {
  return `"${text.replace(/[^ !#-%'-~]/gu, (character) => `&#${character.codePointAt(0)};`)}"`;
}

/** As GPUCSL and NetworkX have it: an undirected edge is a pair of arcs. */
export const gml: Format = {
  name: 'gml',
  title: 'GML',
  extensions: ['.gml'],
  write(model) {
    const { graph } = drawnOf(model);
    const arc = (from: string, to: string, mark = ''): string =>
      `  edge [\n    source ${graph.index(from)}\n    target ${graph.index(to)}\n${mark && `    mark ${quoted(mark)}\n`}  ]\n`;
    const nodes = graph.names.map((name, id) => `  node [\n    id ${id}\n    label ${quoted(name)}\n  ]\n`);
    const edges = graph.edges.map(([from, mark, to]) =>
      mark === '--' ? arc(from, to) + arc(to, from) : arc(from, to, mark === '->' ? '' : mark),
    );
    return `graph [\n  directed 1\n${nodes.join('')}${edges.join('')}]\n`;
  },
};
