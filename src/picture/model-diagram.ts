import { splitLag } from '../base/names';
import { Knowledge, matches } from '../graph/knowledge';
import type { Edge } from '../graph/marks';
import { edgeKey } from '../graph/marks';
import { drawnOf } from '../model/drawn';
import { readingOf } from '../model/edge-words';
import type { Model } from '../model/model';
import { spellFinding } from '../model/states';
import { type Diagram, type DiagramNode, safeColor } from './diagram';
import { arrowsOnCycles, withEdgeClasses } from './marking';

/** How the model's roles, sets, tiers and pins show on nodes, whether it draws them or not. */
export function nodesOf(model: Model, names: readonly string[]): DiagramNode[] {
  const bases = [...new Set(names.map((name) => splitLag(name).base))];
  const tiers = new Map(
    new Knowledge(bases, model.knowledge).tiers().flatMap(({ tier, members }) => members.map((name) => [name, tier])),
  );
  return names.map((name) => {
    const { base } = splitLag(name);
    const variable = model.variables.get(base);
    const roles = [...(variable?.roles ?? [])];
    const set = model.sets.find(({ members }) => members.some((pattern) => matches(pattern, base)));
    const pinned = model.layout.get(name);
    const tier = tiers.get(base);
    const findings = model.findings.filter(({ node }) => node.name === name);
    const marked = findings.some(({ kind }) => kind === 'do') ? 'forced' : findings.length > 0 ? 'observed' : undefined;
    const title = variable?.attributes.get('title');
    const facts = [
      name,
      title,
      variable?.kind,
      ...roles,
      ...findings.map(spellFinding),
      tier === undefined ? undefined : `tier ${tier}`,
      set?.name,
    ];
    return {
      name,
      title: typeof title === 'string' && title.trim() !== '' ? title + name.slice(base.length) : undefined,
      classes: [...roles, ...(marked ? [marked] : [])],
      shape: variable?.kind && (variable.kind === 'decision' ? 'box' : 'diamond'),
      description: facts.filter((fact) => fact !== undefined).join(', '),
      set: set?.name,
      color: safeColor(set?.attributes.get('color')),
      tier,
      pinned: pinned && { x: pinned.x, y: pinned.y },
    };
  });
}

export function diagramOf(model: Model): Diagram {
  const { graph } = drawnOf(model);
  const shares = new Map(
    model.edges
      .filter(({ attributes }) => attributes?.has('adjacent'))
      .map(({ edge, attributes }) => [edgeKey(edge), Number(attributes?.get('adjacent'))]),
  );
  const weightOf = (edge: Edge): number | undefined => {
    const share = shares.size > 0 ? (shares.get(edgeKey(edge)) ?? NaN) : NaN;
    return share >= 0 && share <= 1 ? share : undefined;
  };
  const diagram = {
    nodes: nodesOf(model, graph.names),
    edges: graph.edges.map((edge) => ({ edge, classes: [], weight: weightOf(edge) })),
    meanings: { ...readingOf(model), weight: 'thicker: joined in more resamples' },
  };
  return withEdgeClasses(diagram, { cycle: arrowsOnCycles(graph) });
}
