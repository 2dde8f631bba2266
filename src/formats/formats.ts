import { adjacency } from './csv/adjacency';
import { edgeList } from './csv/edge-list';
import { dagitty } from './dagitty';
import { graphviz } from './dot';
import type { Format } from './format';
import { gml } from './gml';
import { json } from './json';
import { mermaid } from './mermaid';
import { dne, neta } from './netica/dne';
import { bif } from './networks/bif';
import { hugin } from './networks/hugin';
import { xdsl } from './networks/xdsl';
import { xmlbif } from './networks/xmlbif';
import { tetradGraph } from './tetrad/graph';
import { tetradKnowledge } from './tetrad/knowledge';

/** Every foreign format, in the order in which their content is tried. */
export const FORMATS: readonly Format[] = [
  dagitty,
  graphviz,
  tetradGraph,
  tetradKnowledge,
  gml,
  json,
  dne,
  neta,
  bif,
  xmlbif,
  hugin,
  xdsl,
  adjacency,
  edgeList,
  mermaid,
];
