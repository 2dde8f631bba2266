export type { Climber, Kick, OrderedDag, ScoredDag } from '../../../compute/orders';
