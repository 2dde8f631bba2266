// The drawn graph with all that the engine can add to it: causal and biasing paths, and beliefs.

import { edgeKey } from '../graph/marks';
import type { Diagram } from '../picture/diagram';
import { withBars } from '../picture/diagram';
import { diagramOf } from '../picture/model-diagram';
import type { Context } from './context';
import type { BiasPicture } from './graph/bias-picture';
import { biasPicture } from './graph/bias-picture';
import { beliefPicture } from './network/belief-picture';

export async function diagramWithPaths(context: Context): Promise<{ diagram: Diagram; bias?: BiasPicture }> {
  const diagram = diagramOf(context.model);
  const bias = biasPicture(await context.subjectNamed(undefined));
  for (const kind of ['causal', 'biasing'] as const) {
    const keys = new Set(bias?.[kind].map(edgeKey));
    for (const { edge, classes } of keys.size > 0 ? diagram.edges : []) if (keys.has(edgeKey(edge))) classes.push(kind);
  }
  return { diagram, bias };
}

export async function fullDiagram(context: Context): Promise<Diagram> {
  return withBars((await diagramWithPaths(context)).diagram, beliefPicture(context)?.nodes ?? []);
}
