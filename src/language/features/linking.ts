// Between places in the text and things in the picture.
import { splitLag } from '../../base/names';
import type { Span } from '../../base/text';
import { Knowledge, matches, type Pattern } from '../../graph/knowledge';
import { type Edge, edgeKey } from '../../graph/marks';
import type { Model } from '../../model/model';
import { covers } from '../../model/problem';
import { edgeFinder } from '../checks/graph';

/** A node, an edge, or a pair that has none. */
export interface Target {
  nodes: string[];
  edge?: Edge;
}

function spanOfName(model: Model, name: string): Span | undefined {
  const { base } = splitLag(name);
  const tier = model.knowledge.find(
    (rule) => rule.kind === 'tier' && rule.members.some((pattern) => matches(pattern, base)),
  );
  return (
    model.variables.get(base)?.span ??
    model.mentions.find((mention) => mention.name === base)?.span ??
    tier?.source.span
  );
}

/** The line that has most to do with it: where it is drawn, else the knowledge about it, else the search or the data. */
export function spanOf(model: Model, { nodes, edge }: Target): Span | undefined {
  const fallback = model.searches[0]?.span ?? model.data?.span;
  if (nodes.length !== 2) return spanOfName(model, nodes[0]) ?? model.data?.span;
  const [a, b] = nodes;
  const onPair = model.edges.filter(({ edge: [from, , to] }) => (from === a && to === b) || (from === b && to === a));
  const drawn =
    onPair.find((other) => edge && edgeKey(other.edge) === edgeKey(edge)) ??
    onPair[0] ??
    (edge && edgeFinder(model)(edge)[0]);
  const knowledge = new Knowledge([a, b], model.knowledge);
  const rule = knowledge.keeps(0, 1) ?? knowledge.forbids(1, 0) ?? knowledge.forbids(0, 1);
  return drawn?.span ?? rule?.source.span ?? fallback;
}

/** What the cursor is on: a name, else the edges or the knowledge of its line. `names` are those in the picture. */
export function thingsAt(
  model: Model,
  offset: number,
  line: Span,
  names: readonly string[],
): { nodes: string[]; edges: Edge[] } {
  const mention = model.mentions.find(({ span }) => covers(span, offset));
  const onLine = model.edges.filter(({ span }) => span.start <= line.end && line.start <= span.end);
  const under = onLine.filter(({ span }) => covers(span, offset));
  const edges = (under.length > 0 ? under : onLine).map(({ edge }) => edge);
  if (mention) return { nodes: names.filter((name) => splitLag(name).base === mention.name), edges };
  const rules = model.knowledge.filter(({ source: { span } }) => span && covers(span, offset));
  const patterns: Pattern[] = rules.flatMap((rule) =>
    rule.kind === 'tier' ? rule.members : [...rule.from, ...rule.to],
  );
  return { nodes: names.filter((name) => patterns.some((pattern) => matches(pattern, name))), edges };
}
