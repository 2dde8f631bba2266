import { boss } from './boss/boss';
import type { Algorithm } from './definition';
import { fci, rfci } from './fci/fci';
import { ges } from './ges/ges';
import { instance } from './instance/instance';
import { pc } from './pc/pc';

/** The first is the default. */
export const ALGORITHMS: readonly Algorithm[] = [pc, ges, boss, fci, rfci, instance];
