// The parts that a model may have, and a format may hold.
import { hasCircle } from '../graph/marks';
import type { Model, Variable } from '../model/model';

function variablesWith({ variables }: Model, has: (variable: Variable) => unknown): boolean {
  return [...variables.values()].some(has);
}

/** A cycle or a circle says all that the line would. */
function hasTellingKind({ kind, edges }: Model): boolean {
  if (kind?.kind === 'pag') return !edges.some(({ edge }) => hasCircle(edge));
  return kind !== undefined && kind.kind !== 'cyclic';
}

export const FEATURES = {
  edges: ['the edges', ({ edges }) => edges.length > 0],
  kind: ['the graph line', hasTellingKind],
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
