// What the layout comparison needs of the product, which the API does not export.
export { directedCycle } from '../src/graph/cycles';
export { patternOf } from '../src/graph/pattern';
export { drawnOf } from '../src/model/drawn';
export { arrange, READABLE_SCALE } from '../src/picture/arrangement';
export { cuts, enclosing } from '../src/picture/boxes';
export { flowOf } from '../src/picture/layout/flow';
export { sizeOf } from '../src/picture/node-shape';
export { flattened } from '../src/picture/routing/curves';
export { sceneOf } from '../src/picture/scene';
export { Session } from '../src/session/session';
