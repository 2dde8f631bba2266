import type { Control } from '../../base/control';
import type { OptionSpecs, OptionValues, Values } from '../../base/options';
import { options } from '../../base/options';
import type { OrderKernels } from '../../compute/orders';
import type { Data } from '../../data/table';
import type { Backends } from '../backends';
import type { Setup } from '../job';
import type { Method } from '../method';
import type { Sample } from '../sample';
import type { CachedScore, SearchScore } from './score';

export const PENALTY = options({
  penalty: {
    type: 'number',
    least: 0,
    exclusive: true,
    default: 1,
    help: "The penalty discount: a factor on BIC's price for each parameter.",
  },
});

export interface ScoreInput<Specs extends OptionSpecs> {
  /** Its columns are of the types that the score takes, and have no gaps. */
  data: Data;
  options: Values<Specs>;
  backends: Backends;
  control: Control;
}

/** The Gaussian score of single columns, in the form that the kernels can search by. */
export interface LinearScore {
  kernels: OrderKernels;
  /** Of one parent. */
  price: number;
}

export interface RunnableScore {
  score: SearchScore;
  linear?: LinearScore;
  dispose?(): void;
}

/** A score is defined once, and named in `scores.ts`. */
export interface ScoreDefinition<Specs extends OptionSpecs = OptionSpecs> extends Method<Specs> {
  /** A name under which it is chosen, as by `auto`, among its like. */
  family?: string;
  create(input: ScoreInput<Specs>): Promise<RunnableScore>;
}

export function defineScore<const Specs extends OptionSpecs>(score: ScoreDefinition<Specs>): ScoreDefinition<Specs> {
  return score;
}

export interface ScoreSetup extends Setup {
  score: CachedScore;
  linear?: LinearScore;
  sample: Sample;
  /** The score's own options, as it uses them. */
  options: OptionValues;
}
