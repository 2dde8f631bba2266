// The drawn graph with all that the engine can add to it: causal and biasing paths, and beliefs.

import type { Diagram } from '../picture/diagram';
import { withBars } from '../picture/diagram';
import { withEdgeClasses } from '../picture/marking';
import { diagramOf } from '../picture/model-diagram';
import type { Context } from './context';
import type { BiasPicture } from './graph/bias-picture';
import { biasPicture } from './graph/bias-picture';
import { beliefPicture } from './network/belief-picture';

export async function diagramWithPaths(context: Context): Promise<{ diagram: Diagram; bias?: BiasPicture }> {
  const bias = biasPicture(await context.subjectNamed(undefined));
  const { causal = [], biasing = [] } = bias ?? {};
  const diagram = withEdgeClasses(diagramOf(context.model), { causal, biasing });
  return { diagram, bias };
}

export async function fullDiagram(context: Context): Promise<Diagram> {
  return withBars((await diagramWithPaths(context)).diagram, beliefPicture(context)?.nodes ?? []);
}
