// Cycles, repeated edges, lags, roles, triples and the declared kind.
import { getOrAdd, take } from '../../base/collections';
import type { Fault } from '../../base/fault';
import { spell, splitLag } from '../../base/names';
import { markFault } from '../../graph/ancestral-checks';
import { directedCycles } from '../../graph/cycles';
import { type GraphKind, kindFault } from '../../graph/kinds';
import { shiftedEdges } from '../../graph/lags';
import { type Edge, edgeKey, pairKey } from '../../graph/marks';
import { spellEdge } from '../../graph/mixed-graph';
import { drawnOf } from '../../model/drawn';
import type { DrawnEdge, Model, Role } from '../../model/model';
import { error, type Fix, inserting, type Problem, replacing, warning } from '../../model/problem';
import { chainWithout, statementAt } from '../edits';
import type { Parsed } from '../parsed';
import { holdsExpression } from '../split';

const MOST_CYCLES = 50;
const MOST_WITH_FIXES = 200;
const CLASHING_ROLES: [Role, Role][] = [
  ['exposure', 'outcome'],
  ['latent', 'adjusted'],
  ['exposure', 'adjusted'],
  ['outcome', 'adjusted'],
];

/** Finds the lines that draw an edge of the graph, which in a time-lag graph may draw a shifted copy. */
export function edgeFinder(model: Model): (edge: Edge) => DrawnEdge[] {
  const { window } = drawnOf(model);
  const keyOf = (edge: Edge): string => edgeKey(window ? shiftedEdges(edge, window)[0] : edge);
  let byKey: Map<string, DrawnEdge[]> | undefined;
  return (edge) => {
    if (!byKey) {
      byKey = new Map();
      for (const drawn of model.edges) getOrAdd(byKey, keyOf(drawn.edge), () => []).push(drawn);
    }
    return byKey.get(keyOf(edge)) ?? [];
  };
}

/** Fixes that remove or reverse an edge, where a chain draws it. */
export function edgeFixes(parsed: Parsed | undefined, drawn: DrawnEdge, reversible: boolean): Fix[] {
  const statement = parsed && statementAt(parsed, drawn.span.start);
  if (
    !parsed ||
    !statement ||
    statement.keyword !== undefined ||
    holdsExpression(statement) ||
    statement.tokens.length > 500
  )
    return [];
  const [from, mark, to] = drawn.edge;
  const remove = { title: `Remove ${spellEdge(drawn.edge)}`, edits: [chainWithout(parsed, statement, [drawn])] };
  const reversed = spellEdge([to, mark, from]);
  return reversible && from !== to
    ? [{ title: `Reverse it: ${reversed}`, edits: [chainWithout(parsed, statement, [drawn], [reversed])] }, remove]
    : [remove];
}

function checkCycles(model: Model, parsed: Parsed | undefined): Problem[] {
  const { graph, kind } = drawnOf(model);
  // A PAG's cycle is one of the ways in which its marks may not fit.
  if (kind === 'cyclic' || model.kind?.kind === 'pag') return [];
  const find = edgeFinder(model);
  const allow = model.kind
    ? replacing(model.kind.span, 'cyclic', 'Allow cycles')
    : inserting(0, 'graph cyclic\n', 'Allow cycles');
  const problems = new Map<DrawnEdge, Problem>();
  for (const cycle of take(directedCycles(graph), MOST_CYCLES).items) {
    const message = `The graph has a cycle: ${graph.spellWalk(cycle)}. Remove or reverse one of its edges, or declare \`graph cyclic\`.`;
    for (const drawn of graph.edgesOf(cycle).flatMap(find)) {
      const fixes = problems.size < MOST_WITH_FIXES ? edgeFixes(parsed, drawn, true) : [];
      if (!problems.has(drawn)) problems.set(drawn, error('cycle', drawn.span, message, ...fixes, allow));
    }
  }
  return [...problems.values()];
}

function checkEdges(model: Model, parsed: Parsed | undefined): Problem[] {
  const { repeats, window, kind } = drawnOf(model);
  const problems = repeats
    .filter((index) => !model.edges[index].implied)
    .map((index, rank) => {
      const drawn = model.edges[index];
      return warning(
        'duplicate-edge',
        drawn.span,
        `${spellEdge(drawn.edge)} is already drawn.`,
        ...(rank < MOST_WITH_FIXES ? edgeFixes(parsed, drawn, false) : []),
      );
    });
  for (const drawn of model.edges) {
    const [from, mark, to] = drawn.edge;
    if (from === to && mark !== '->' && kind !== 'cyclic')
      problems.push(error('wrong-kind', drawn.span, `Only a cyclic graph may join ${spell(from)} to itself.`));
    if (!window) continue;
    const [fromLag, toLag] = [splitLag(from).lag, splitLag(to).lag];
    if (mark.endsWith('>') && mark !== '<->' && fromLag < toLag) {
      problems.push(
        error(
          'bad-lag',
          drawn.span,
          `${spellEdge(drawn.edge)} points back in time.`,
          ...edgeFixes(parsed, drawn, true),
        ),
      );
    } else if (model.lags && Math.max(fromLag, toLag) > model.lags.lags) {
      const fix = replacing(
        model.lags.span,
        `lags ${window.lags}${window.initial > 1 ? ` (initial = ${window.initial})` : ''}`,
      );
      problems.push(
        error('bad-lag', drawn.span, `This edge reaches further back than \`lags ${model.lags.lags}\`.`, fix),
      );
    }
  }
  return problems;
}

/** Ambiguous triples leave marks open that a PAG would have, and a window of steps lacks the causes that explain some. */
function declaredFault(model: Model, kind: GraphKind): Fault | undefined {
  const { graph, knowledge, window } = drawnOf(model);
  const isPartial = window !== undefined || model.triples.some((triple) => triple.kind === 'ambiguous');
  return kind === 'pag' && isPartial ? markFault(graph, 'PAG') : kindFault(graph, kind, knowledge);
}

function checkKind(model: Model): Problem[] {
  const fault = model.kind && declaredFault(model, model.kind.kind);
  if (!model.kind || !fault) return [];
  const nodes = new Set(fault.nodes);
  const edges = model.edges.filter(({ edge }) => nodes.has(edge[0]) && nodes.has(edge[2])).slice(0, 20);
  // A search on data often gives marks that do not fit, and its saved result must still be drawn and compared.
  const problem = model.kind.kind === 'pag' || fault.code === 'too-large' ? warning : error;
  return (edges.length > 0 ? edges : [model.kind]).map(({ span }) => problem(fault.code, span, fault.message));
}

function checkTriples(model: Model): Problem[] {
  if (model.triples.length === 0) return [];
  const { graph } = drawnOf(model);
  const pairs = new Set(graph.edges.map(([from, , to]) => pairKey(from, to)));
  return model.triples.flatMap(({ nodes: [a, middle, b], span }) => {
    const loose = [a, middle, b].every((name) => graph.has(name))
      ? [a, b].find((end) => !pairs.has(pairKey(end, middle)))
      : undefined;
    return loose === undefined
      ? []
      : warning(
          'bad-triple',
          span,
          `${spell(loose)} and ${spell(middle)} have no edge, so this is no triple of the graph.`,
        );
  });
}

function checkRoles({ variables }: Model): Problem[] {
  return [...variables.values()].flatMap(({ name, span, roles }) => {
    const clash = roles.size > 1 ? CLASHING_ROLES.find((pair) => pair.every((role) => roles.has(role))) : undefined;
    return clash
      ? warning('role-clash', span, `${spell(name)} is both ${clash[0]} and ${clash[1]}. Drop one role.`)
      : [];
  });
}

export function checkGraph(model: Model, parsed?: Parsed): Problem[] {
  const cycles = checkCycles(model, parsed);
  return [
    ...cycles,
    ...checkEdges(model, parsed),
    ...(cycles.length === 0 ? checkKind(model) : []),
    ...checkTriples(model),
    ...checkRoles(model),
  ];
}
