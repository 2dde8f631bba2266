// Mermaid only draws a graph, and lays it out itself.

import type { Mark } from '../graph/marks';
import { diagramOf } from '../picture/model-diagram';
import type { Format } from './format';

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
