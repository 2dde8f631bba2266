import { arrange } from './arrangement';
import type { Diagram } from './diagram';
import { type LegendEntry, legendOf } from './legend';
import { type Scene, sceneOf } from './scene';

/** A view as it is to be printed. It survives JSON. */
export interface Figure {
  title: string;
  scene: Scene;
  legend: LegendEntry[];
}

/** For a picture that no panel has arranged. */
export async function figureOf(diagram: Diagram, title = 'Causal graph'): Promise<Figure> {
  return { title, scene: sceneOf(diagram, await arrange(diagram)), legend: legendOf(diagram) };
}
