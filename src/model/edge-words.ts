// What the edges of a model say, in words.
import type { GraphKind } from '../graph/kinds';
import type { Edge } from '../graph/marks';
import { isAncestral, meaningIn, needsWords, showsSelection } from '../graph/meanings';
import { drawnOf } from './drawn';
import type { Model } from './model';

/** How the model's marks are put into words. */
export function readingOf(model: Model): { kind: GraphKind; selects: boolean } {
  const { graph, kind } = drawnOf(model);
  // With no `graph` line, `--` beside `<->` is likelier an open direction than selection.
  const worded = kind === 'mag' && !model.kind ? 'admg' : kind;
  return { kind: worded, selects: isAncestral(worded) && showsSelection(graph.edges) };
}

/** Nothing for an arrow that is a plain direct cause. */
export function wordsOnDrawn(model: Model, edge: Edge): string | undefined {
  const { kind } = readingOf(model);
  return needsWords(edge[1], kind) ? meaningIn(drawnOf(model).graph, edge, kind) : undefined;
}
