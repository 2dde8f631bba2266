import type { Diagram } from '../src/picture/diagram';
import { layOut } from '../src/picture/layout';

self.addEventListener('message', ({ data: { id, diagram } }: MessageEvent<{ id: number; diagram: Diagram }>) => {
  self.postMessage({ id, places: layOut(diagram) });
});
