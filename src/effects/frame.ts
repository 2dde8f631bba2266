import type { Control } from '../base/control';
import { casesIn, massesByLevel, massesOf, type Rows, type Spread, spreadOf } from './rows';
import type { Variable } from './study';

/** The rows on which the models of one estimate are fitted, and what is found out once about their columns. */
export class Frame {
  /** Each row's count times its weight. */
  readonly masses: Float64Array;
  readonly cases: number;
  private readonly spreads = new Map<Variable, Spread>();
  private readonly levelMasses = new Map<Variable, Float64Array>();

  constructor(
    rows: Rows,
    readonly control: Control,
  ) {
    this.masses = massesOf(rows);
    this.cases = casesIn(rows);
  }

  spreadOf(variable: Variable): Spread {
    const spread = this.spreads.get(variable) ?? spreadOf(variable.values, this.masses);
    this.spreads.set(variable, spread);
    return spread;
  }

  levelMassesOf(variable: Variable): Float64Array {
    const { values, levels = [] } = variable;
    const masses = this.levelMasses.get(variable) ?? massesByLevel(values, levels.length, this.masses);
    this.levelMasses.set(variable, masses);
    return masses;
  }
}
