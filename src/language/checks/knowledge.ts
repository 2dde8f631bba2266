// Knowledge against itself and against the drawn edges.
import { spell, splitLag } from '../../base/names';
import { Knowledge } from '../../graph/knowledge';
import { ancestralBreaches, contradictions, forbiddenEdges, missingEdges } from '../../graph/knowledge-checks';
import { drawnOf } from '../../model/drawn';
import type { Model } from '../../model/model';
import { error, NOWHERE, type Problem, warning } from '../../model/problem';
import type { Parsed } from '../parsed';
import { edgeFinder, edgeFixes } from './graph';

const MOST_REPORTED = 200;

/** Every plain name that the knowledge uses. */
export function namesInKnowledge({ knowledge }: Model): string[] {
  const patterns = knowledge.flatMap((rule) => (rule.kind === 'tier' ? rule.members : [...rule.from, ...rule.to]));
  return [...new Set(patterns.filter((pattern) => pattern.length === 1).map(([name]) => name))];
}

function checkTiers({ knowledge }: Model): Problem[] {
  const tiers = new Map<string, number>();
  return knowledge.flatMap((rule) => {
    if (rule.kind !== 'tier') return [];
    return rule.members.flatMap(([name, ...wild]) => {
      const earlier = wild.length === 0 ? tiers.get(name) : undefined;
      if (wild.length === 0) tiers.set(name, rule.tier);
      if (earlier === undefined || earlier === rule.tier) return [];
      return error(
        'contradictory-knowledge',
        rule.source.span ?? NOWHERE,
        `${spell(name)} is in tier ${earlier} and in tier ${rule.tier}. Keep it in one.`,
      );
    });
  });
}

export function checkKnowledge(model: Model, columns: readonly string[], parsed?: Parsed): Problem[] {
  if (model.knowledge.length === 0) return [];
  const names = new Set([...model.variables.keys(), ...columns, ...namesInKnowledge(model)]);
  const clashes = contradictions(new Knowledge([...names], model.knowledge));
  const problems = [
    ...checkTiers(model),
    ...clashes.map(({ rule, message }) => error('contradictory-knowledge', rule.source.span ?? NOWHERE, message)),
  ];
  if (clashes.length > 0 || model.edges.length === 0) return problems;

  // Edges are beliefs, and may differ from what a search is told; so these are warnings.
  const { graph, knowledge, kind } = drawnOf(model);
  const breaches = (kind === 'pag' || model.kind?.kind === 'mag' ? ancestralBreaches : forbiddenEdges)(
    graph,
    knowledge,
  );
  const find = edgeFinder(model);
  const seen = new Set<object>();
  for (const { edge, message, rule } of breaches.slice(0, MOST_REPORTED)) {
    for (const drawn of edge && rule.source.span ? find(edge) : []) {
      const reversible =
        drawn.edge[1] === '->' &&
        splitLag(drawn.edge[0]).lag === 0 &&
        !knowledge.opposes(graph.index(drawn.edge[2]), graph.index(drawn.edge[0]));
      if (!seen.has(drawn))
        problems.push(warning('against-knowledge', drawn.span, message, ...edgeFixes(parsed, drawn, reversible)));
      seen.add(drawn);
    }
  }
  for (const { rule, message } of missingEdges(graph, knowledge).slice(0, MOST_REPORTED)) {
    if (!seen.has(rule.source)) problems.push(warning('against-knowledge', rule.source.span ?? NOWHERE, message));
    seen.add(rule.source);
  }
  return problems;
}
