// The options of `effect`, and which methods take each.
import { isOneOf } from '../../base/collections';
import { Fault } from '../../base/fault';
import { options, type Values } from '../../base/options';
import { joined } from '../../base/wording';
import type { Study } from '../../effects/study';
import { ON } from '../context';
import { METHODS, type Method } from './report';

export const EFFECT_OPTIONS = options({
  method: { type: 'choice', choices: METHODS, default: 'regression', help: 'How the effect is estimated.' },
  adjust: { type: 'names', help: 'The set to adjust for, which the graph checks. Without it the graph chooses one.' },
  terms: { type: 'list', help: 'Further columns for the models, such as {"age^2", "drug*age"}.' },
  instruments: { type: 'names', help: "For iv: the instruments. Without it, the graph's only one." },
  mediators: { type: 'names', help: 'For front-door: the mediators. Without it the graph chooses them.' },
  from: { type: 'text', help: "The exposure's value that the other is compared with." },
  to: { type: 'text', help: "The exposure's other value." },
  event: { type: 'text', help: "The outcome's value that counts as 1." },
  scale: {
    type: 'choice',
    choices: ['difference', 'ratio', 'odds-ratio'],
    default: 'difference',
    help: 'How the two means are compared. The ratios need a binary outcome.',
  },
  target: {
    type: 'choice',
    choices: ['all', 'treated'],
    default: 'all',
    help: 'Whom the effect is averaged over. The treated are the rows whose exposure is `to`.',
  },
  weight: { type: 'name', help: 'A column of sampling weights.' },
  count: { type: 'name', help: 'A column that says how often each row occurs.' },
  errors: {
    type: 'choice',
    choices: ['classical', 'robust'],
    help: 'For regression and iv: the standard errors. Only a regression without weight has classical ones by default.',
  },
  level: {
    type: 'number',
    least: 0,
    most: 1,
    exclusive: true,
    default: 0.95,
    help: 'The confidence level of the interval.',
  },
  ...ON,
});

export type EffectOptions = Values<typeof EFFECT_OPTIONS>;

/** The methods that rest on a set which blocks every biasing path. */
export const ADJUSTING = ['regression', 'standardize', 'ipw', 'aipw'] as const;
/** The methods whose answer is a coefficient of a linear model. */
export const LINEAR = ['regression', 'iv'] as const;
export const WEIGHTING = ['ipw', 'aipw'] as const;

/** For each option that some method does not take: whether it is in use, and the methods that do. */
function restricted({ adjust, terms, instruments, mediators, scale, target, errors }: EffectOptions) {
  const row = (typed: string, isUsed: boolean, methods: readonly Method[]) => ({ typed, isUsed, methods });
  return [
    row('adjust', adjust !== undefined, [...ADJUSTING, 'iv']),
    row('terms', terms !== undefined, [...ADJUSTING, 'iv']),
    row('instruments', instruments !== undefined, ['iv']),
    row('mediators', mediators !== undefined, ['front-door']),
    row(`scale = ${scale}`, scale !== 'difference', ['standardize', ...WEIGHTING, 'front-door', 'formula']),
    row('target = treated', target === 'treated', ['standardize', ...WEIGHTING]),
    row('errors = classical', errors === 'classical', LINEAR),
  ];
}

export function refuseMisfits(chosen: EffectOptions): void {
  const misfit = restricted(chosen).find(({ isUsed, methods }) => isUsed && !methods.includes(chosen.method));
  if (!misfit) return;
  throw new Fault(
    'bad-question',
    `${misfit.typed} does not go with method = ${chosen.method}. Take it out, or use method = ${joined(misfit.methods, 'or')}.`,
  );
}

export function errorsOf({ method, errors, weight }: EffectOptions): Study['errors'] {
  if (!isOneOf(LINEAR, method)) return 'robust';
  return errors ?? (method === 'regression' && weight === undefined ? 'classical' : 'robust');
}
