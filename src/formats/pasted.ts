// The quick fix for dagitty or DOT text in a `.causal` file.
import { edgeKey } from '../graph/marks';
import { lineEndOf } from '../language/edits';
import type { Parsed } from '../language/parsed';
import type { PastedGraph } from '../language/pasted-graphs';
import { printModel } from '../language/print';
import { emptyModel, type Model } from '../model/model';
import { NOWHERE, type Problem, replacing } from '../model/problem';
import { dagitty } from './dagitty';
import { graphviz } from './dot';
import { Reading, Unreadable } from './format';

/** So that keystrokes stay quick, text past this many characters is converted only when its fix is asked for. */
const CONVERTED_AT_ONCE = 10_000;
/** In characters: what even the smallest graph costs to convert. */
const LEAST_COST = 200;
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|(?:\/\/|(?<!\S)#)([^\r\n]*)|\/\*(.*?)\*\//gs;

function commentsIn(text: string): string[] {
  const bodies = Array.from(text.matchAll(STRING_OR_COMMENT), ([, line, block]) => line ?? block ?? '');
  const lines = bodies.flatMap((body) => body.split(/[\r\n]+/));
  return lines.map((line) => line.replace(/^[\s*]+/, '').trimEnd()).filter((line) => line !== '');
}

/** Leaves out what the file may say only once, and says already. */
function fitInto(host: Model, reading: Reading): void {
  const { model } = reading;
  if (host.title !== undefined && (model.title !== undefined || model.attributes.size > 0)) {
    reading.lose(NOWHERE, "The graph's own title and fields are not kept, as the file has a title.");
    model.title = undefined;
    model.attributes = new Map();
  }
  if (host.kind && model.kind && host.kind.kind !== model.kind.kind)
    reading.lose(NOWHERE, `Its kind, ${model.kind.kind}, is not kept, as the file has a graph line.`);
  if (host.kind) model.kind = undefined;
  if (host.lags) model.lags = undefined;
  const drawn = new Set(host.edges.map(({ edge }) => edgeKey(edge)));
  model.edges = model.edges.filter(({ edge, attributes }) => attributes?.size || !drawn.has(edgeKey(edge)));
  for (const { name, roles, attributes } of model.variables.values())
    if (host.variables.has(name) && roles.size + attributes.size === 0) model.variables.delete(name);
}

function withFix(parsed: Parsed, graph: PastedGraph, problem: Problem): Problem {
  const { notation } = graph;
  const reading = new Reading(parsed.text.slice(graph.start, graph.end), emptyModel());
  try {
    (notation === 'DOT' ? graphviz : dagitty).read?.(reading);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const { start, end } = error.problem.span;
    const span = { start: graph.start + start, end: graph.start + end };
    return { ...problem, span, message: `${problem.message} It cannot be converted as it stands. ${error.message}` };
  }
  if (notation === 'DOT' && /\bsubgraph\b/.test(reading.text))
    reading.lose(NOWHERE, 'Subgraphs are not kept, though their nodes and edges are.');
  fitInto(parsed.model, reading);
  const losses = reading.problems.map(({ message }) => message);
  const text = printModel(reading.model, commentsIn(reading.text)).trimEnd().replaceAll('\n', lineEndOf(parsed));
  const title = losses.length > 0 ? `Convert from ${notation}. ${losses.join(' ')}` : `Convert from ${notation}`;
  return {
    ...problem,
    message: [problem.message, 'A quick fix converts it.', ...losses].join(' '),
    fixes: [replacing(graph, text, title)],
  };
}

function withLateFix(parsed: Parsed, graph: PastedGraph, problem: Problem): Problem {
  return {
    ...problem,
    message: `${problem.message} A quick fix converts it, if it is well formed.`,
    get fixes() {
      return withFix(parsed, graph, problem).fixes;
    },
  };
}

/** The parser's problems, in which those of pasted graphs have gained their fix. */
export function withConversions(parsed: Parsed): Problem[] {
  const graphs = parsed.statements.flatMap(({ pasted }) => (pasted?.isClosed ? [pasted] : []));
  const graphAt = new Map(graphs.map((graph) => [graph.start, graph]));
  let length = 0;
  return parsed.problems.map((problem) => {
    const graph = problem.code === 'pasted-graph' && graphAt.get(problem.span.start);
    if (!graph) return problem;
    length += graph.end - graph.start + LEAST_COST;
    return (length <= CONVERTED_AT_ONCE ? withFix : withLateFix)(parsed, graph, problem);
  });
}
