import type { Format } from './format';
import { tetradKnowledge } from './tetrad/knowledge';

/** Every foreign format, in the order in which their content is tried. */
export const FORMATS: readonly Format[] = [tetradKnowledge];
