// Equations and the heads of tables draw edges too.

import { getOrAdd } from '../base/collections';
import { LIMITS } from '../base/limits';
import { splitLag } from '../base/names';
import type { Span } from '../base/text';
import type { Edge } from '../graph/marks';
import { namesIn } from '../sem/expression';
import type { Model, NodeTable } from './model';
import { declare } from './model';
import { builtInParameters } from './system';

function imply(model: Model, edge: Edge, span: Span): void {
  model.edges.push({ edge, span, implied: true });
}

/** Call once, when every line has been read: only then is it known which names are variables. */
export function linkEquations(model: Model): void {
  const constants = new Set([...builtInParameters(model).map(({ name }) => name), ...model.parameters.keys()]);
  const users = new Map<string, string[]>();
  for (const { name: child, expression } of model.equations.values()) {
    const seen = new Set<string>();
    for (const { name, span } of namesIn(expression)) {
      const { base } = splitLag(name);
      if (constants.has(base) || seen.size === seen.add(name).size) continue;
      if (model.noises.has(base)) {
        const sharing = getOrAdd(users, base, () => []);
        if (model.edges.length < LIMITS.edges) for (const other of sharing) imply(model, [other, '<->', child], span);
        sharing.push(child);
      } else {
        declare(model, base, span);
        imply(model, [name, '->', child], span);
      }
    }
  }
}

export function addTable(model: Model, table: NodeTable, parentSpans: readonly Span[] = []): void {
  model.tables.push(table);
  for (const [index, parent] of table.parents.entries())
    imply(model, [parent, '->', table.node], parentSpans[index] ?? table.span);
}
