// What a model holds, so that each writer can say what it leaves out.

import { Fault } from '../base/fault';
import type { Model, Variable } from '../model/model';
import type { Diagram } from '../picture/diagram';
import { diagramOf } from '../picture/model-diagram';
import type { Format } from './format';

function variablesWith({ variables }: Model, has: (variable: Variable) => unknown): boolean {
  return [...variables.values()].some(has);
}

const FEATURES = {
  edges: ['the edges', ({ edges }) => edges.length > 0],
  kind: ['the graph line', ({ kind }) => kind !== undefined && kind.kind !== 'cyclic'],
  title: ['the title', ({ title }) => title !== undefined],
  fields: ["the model's fields", ({ attributes }) => attributes.size > 0],
  nodeFields: [
    "the nodes' documentation and fields",
    (model) => variablesWith(model, ({ attributes }) => attributes.size),
  ],
  edgeFields: ["the edges' attributes", ({ edges }) => edges.some(({ attributes }) => attributes?.size)],
  latent: [
    'the roles latent and selected',
    (model) => variablesWith(model, ({ roles }) => roles.has('latent') || roles.has('selected')),
  ],
  roles: [
    'the roles exposure, outcome and adjusted',
    (model) =>
      variablesWith(model, ({ roles }) => roles.has('exposure') || roles.has('outcome') || roles.has('adjusted')),
  ],
  positions: ['the positions', ({ layout }) => layout.size > 0],
  triples: ['the marked triples', ({ triples }) => triples.length > 0],
  sets: ['the node sets', ({ sets }) => sets.length > 0],
  knowledge: ['the knowledge', ({ knowledge }) => knowledge.length > 0],
  blocks: ['the blocks', ({ blocks }) => blocks.length > 0],
  files: ['the data and attach lines', ({ data, attachments }) => data !== undefined || attachments.length > 0],
  questions: ['the searches and questions', ({ searches, questions }) => searches.length + questions.length > 0],
  equations: [
    'the equations',
    ({ equations, parameters, template }) => equations.size + parameters.size > 0 || template !== undefined,
  ],
  tables: ['the states and tables', (model) => variablesWith(model, ({ states, kind }) => states ?? kind)],
  stateTitles: [
    "the states' titles",
    (model) => variablesWith(model, ({ states }) => states?.some(({ title }) => title !== undefined)),
  ],
  levels: ['the levels', (model) => variablesWith(model, ({ levels }) => levels)],
  experience: ['the experience', ({ tables }) => tables.some(({ experience }) => experience)],
  impossible: ['the marks on impossible rows', ({ tables }) => tables.some(({ impossible }) => impossible?.size)],
  policies: [
    "the decisions' policies",
    ({ tables, variables }) => tables.some(({ node }) => variables.get(node)?.kind === 'decision'),
  ],
  findings: ['the findings', ({ findings }) => findings.length > 0],
  order: ['the elimination order', ({ elimination }) => elimination !== undefined],
} satisfies Record<string, [string, (model: Model) => boolean]>;

export type Feature = keyof typeof FEATURES;

/** The text of a model in a format, with a sentence for each thing that was left out or changed. */
export function writeFormat(
  format: Format,
  model: Model,
  diagram: () => Diagram = () => diagramOf(model),
): { text: string; losses: string[] } {
  if (!format.write) throw new Fault('bad-option', `${format.title} can be read, but not written.`);
  const { holds } = format;
  const lacking = holds
    ? Object.entries(FEATURES)
        .filter(([feature, [, isIn]]) => !holds.includes(feature as Feature) && isIn(model))
        .map(([, [what]]) => what)
    : [];
  const losses = new Set(
    lacking.length > 0 ? [`${format.title} cannot hold, and the file lacks: ${lacking.join('; ')}.`] : [],
  );
  const text = format.write(model, (message) => losses.add(message), diagram);
  return { text, losses: [...losses] };
}
