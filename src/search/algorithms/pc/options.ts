import { options, type Values } from '../../../base/options';
import { ALPHA, type SearchSettings } from '../../options';

const ONLY_MAX_P = ['colliders', 'max-p'] as const;

export const ORIENTATION_OPTIONS = options({
  colliders: {
    type: 'choice',
    choices: ['max-p', 'sepsets', 'conservative', 'majority'],
    default: 'max-p',
    help: 'How unshielded triples are judged.',
  },
  'max-p-margin': {
    type: 'number',
    least: 0,
    most: 1,
    default: 0,
    onlyWith: ONLY_MAX_P,
    help: 'How far the better p-value must lead; a closer triple is ambiguous.',
  },
  'max-p-order': {
    type: 'choice',
    choices: ['global', 'names'],
    default: 'global',
    onlyWith: ONLY_MAX_P,
    help: 'Apply the strongest collider first, or go by name.',
  },
  'max-p-by-depth': {
    type: 'boolean',
    default: true,
    onlyWith: ONLY_MAX_P,
    help: 'In the global order, apply colliders with smaller sets first.',
  },
  bidirected: { type: 'boolean', default: false, help: 'Let colliders that clash leave <->.' },
});

export const PC_OPTIONS = options({
  ...ALPHA,
  depth: {
    type: 'integer',
    least: -1,
    default: -1,
    help: 'The largest conditioning set, in the collider tests too; -1 is no limit.',
  },
  stable: {
    type: 'boolean',
    default: true,
    help: 'Freeze the neighbours within each level, so that the order of the pairs does not matter.',
  },
  ...ORIENTATION_OPTIONS,
});

export type OrientationSettings = Values<typeof ORIENTATION_OPTIONS>;
/** What the tests of the edges and of the colliders go by. */
export type TestSettings = SearchSettings &
  Pick<Values<typeof PC_OPTIONS>, 'alpha' | 'depth' | 'stable' | 'colliders' | 'max-p-margin'>;
