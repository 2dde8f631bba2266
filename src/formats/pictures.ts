// Formats that only draw a graph.

import type { Mark } from '../graph/marks';
import { ENDS } from '../graph/marks';
import type { Point } from '../picture/diagram';
import { layOut } from '../picture/layout';
import { diagramOf } from '../picture/model-diagram';
import { FULL_DETAIL } from '../picture/node-shape';
import { sceneOf } from '../picture/scene';
import type { Format } from './format';

const TEX_SIGNS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
};
const TIKZ_TIPS = ['', 'Stealth', '{Circle[open]}'];
const PIXELS_PER_CM = 45;

export const tikz: Format = {
  name: 'tikz',
  title: 'TikZ',
  extensions: ['.tikz', '.tex'],
  write(model) {
    const { nodes, edges } = diagramOf(model);
    const scene = sceneOf({ nodes, edges }, { places: layOut({ nodes, edges }), detail: FULL_DETAIL });
    const ids = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
    const at = ({ x, y }: Point): string => `(${(x / PIXELS_PER_CM).toFixed(2)}, ${(-y / PIXELS_PER_CM).toFixed(2)})`;
    const text = (name: string): string =>
      name.replace(/[\\~^<>|#$%&_{}]/g, (sign) => TEX_SIGNS[sign] ?? `\\${sign}`).replace(/\p{Cc}/gu, ' ');
    const shapes = scene.nodes.map(
      (node) =>
        `  \\node[draw${node.shape ? '' : ', rounded corners=8pt'}${node.classes.includes('latent') ? ', dashed' : ''}${node.classes.some((role) => role !== 'latent') ? ', very thick' : ''}] (${ids.get(node.name)}) at ${at(node)} {${text(node.name)}};`,
    );
    const lines = scene.edges.map(
      ({ edge: [from, mark, to], curves: [curve] }) =>
        `  \\draw[${ENDS[mark].map((end) => TIKZ_TIPS[end]).join('-')}] (${ids.get(from)}) .. controls ${at(curve[1])} and ${at(curve[2])} .. (${ids.get(to)});`,
    );
    return [
      '% Needs \\usepackage{tikz} and \\usetikzlibrary{arrows.meta}.',
      '\\begin{tikzpicture}',
      ...shapes,
      ...lines,
      '\\end{tikzpicture}',
      '',
    ].join('\n');
  },
};

const MERMAID_LINKS: Record<Mark, string> = {
  '->': '-->',
  '--': '---',
  '<->': '<-->',
  'o-o': 'o--o',
  'o->': '-->|"o-#62;"|',
  'o--': '--o',
};

export const mermaid: Format = {
  name: 'mermaid',
  title: 'Mermaid',
  extensions: ['.mmd', '.mermaid'],
  write(model, lose) {
    const { nodes, edges } = diagramOf(model);
    const ids = new Map(nodes.map(({ name }, index) => [name, `n${index}`]));
    if (edges.some(({ edge }) => edge[1] === 'o->'))
      lose('Mermaid cannot draw two different ends, so o-> is an arrow with a label.');
    const shapes = nodes.map(({ name, shape, classes }) => {
      const label = `"${name.replace(/[^\p{L}\p{N} _.-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
      return `  ${ids.get(name)}${shape === 'box' ? `[${label}]` : shape ? `{{${label}}}` : `([${label}])`}${classes.includes('latent') ? ':::latent' : ''}`;
    });
    const links = edges.map(
      ({ edge: [from, mark, to] }) =>
        `  ${ids.get(mark === 'o--' ? to : from)} ${MERMAID_LINKS[mark]} ${ids.get(mark === 'o--' ? from : to)}`,
    );
    return ['flowchart TD', ...shapes, ...links, '  classDef latent stroke-dasharray: 4 3', ''].join('\n');
  },
};
