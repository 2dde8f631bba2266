// The matrix X of a model, with a row for each row of the study. It is never stored: each pass makes it anew from
// the columns, a block at a time, and a category costs the same however many levels it has.
import { present } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { LIMITS } from '../base/limits';
import { counted, grouped } from '../base/wording';
import { Frame } from './frame';
import { BLOCK_ROWS, ModelBlock } from './model-block';
import type { Rows } from './rows';
import type { Product, Variable } from './study';
import { namesIn, spellTerm, type Term, termsOf } from './terms';

interface Pass {
  /** Only one block in so many is visited. */
  stride?: number;
  /** The visit sets the block's `weights`, and the pass leaves XᵀWX in its `products`. */
  withProducts?: boolean;
}

function refuseTooMuchWork(rows: number, terms: number): void {
  if (rows * terms ** 2 <= LIMITS.modelWork) return;
  const most = Math.floor(Math.sqrt(LIMITS.modelWork / rows));
  throw new Fault(
    'too-large',
    `A model of ${counted(terms, 'term')} is too large for ${counted(rows, 'row')}, which allow ${grouped(most)}. Name a smaller set with \`adjust\`, or use fewer rows.`,
  );
}

function refuseTooManyColumns(terms: readonly Term[], columns: number, cases: number): void {
  const widest = terms.reduce((a, b) => (b.width > a.width ? b : a));
  const share = widest.width > 1 ? `, ${grouped(widest.width)} of them for ${spellTerm(widest)}` : '';
  const size = `The model has ${counted(columns, 'coefficient')}${share}`;
  const remedy = widest.width > 1 ? 'Merge levels, or adjust for less.' : 'Adjust for less, or use more rows.';
  if (cases < columns + 1)
    throw new Fault(
      'collinear-columns',
      `${size}, so ${counted(cases, 'row is', 'rows are')} too few. ${remedy}`,
      namesIn([widest]),
    );
  if (columns > LIMITS.modelColumns)
    throw new Fault(
      'too-large',
      `${size}, and the limit is ${grouped(LIMITS.modelColumns)}. Merge levels, or adjust for less.`,
      namesIn([widest]),
    );
}

export class ModelMatrix {
  readonly block: ModelBlock;
  readonly masses: Float64Array;
  readonly control: Control;
  /** The term of each column. */
  readonly owners: readonly Term[];

  private constructor(
    readonly terms: readonly Term[],
    readonly frame: Frame,
  ) {
    this.masses = frame.masses;
    this.control = frame.control;
    this.owners = terms.flatMap((term) => new Array<Term>(term.width).fill(term));
    const firstColumns = terms.map((term) => this.owners.indexOf(term));
    this.block = new ModelBlock(terms, firstColumns, this.owners.length);
  }

  /** Of an intercept, the variables and the products. */
  static async on(frame: Frame, variables: readonly Variable[], products: readonly Product[]): Promise<ModelMatrix> {
    refuseTooMuchWork(frame.masses.length, 1 + variables.length + products.length);
    const terms = await termsOf(variables, products, frame);
    const columns = terms.reduce((sum, { width }) => sum + width, 0);
    refuseTooManyColumns(terms, columns, frame.cases);
    return new ModelMatrix(terms, frame);
  }

  /** For a model that shares its rows with no other. */
  static of(
    rows: Rows,
    variables: readonly Variable[],
    products: readonly Product[],
    control: Control,
  ): Promise<ModelMatrix> {
    return ModelMatrix.on(new Frame(rows, control), variables, products);
  }

  get rows(): number {
    return this.masses.length;
  }

  get columns(): number {
    return this.owners.length;
  }

  /** The term that is the variable alone. A category with one level has none. */
  termOf(variable: Variable): Term | undefined {
    return this.terms.find(({ measured, indicated }) => {
      const factors = [...measured, ...indicated];
      return factors.length === 1 && factors[0].variable === variable && factors[0].power === 1;
    });
  }

  /** What a row gains when a variable that is in no product goes from one value to another. */
  change(variable: Variable, from: number, to: number): Float64Array {
    const term = present(this.termOf(variable));
    const first = this.owners.indexOf(term);
    const gains = new Float64Array(this.columns);
    for (const { scale } of term.measured) gains[first] = (to - from) * scale;
    for (const { positions } of term.indicated) {
      if (positions[to] >= 0) gains[first + positions[to]] += 1;
      if (positions[from] >= 0) gains[first + positions[from]] -= 1;
    }
    return gains;
  }

  /** Loads each block in turn. */
  async pass(visit: (start: number, end: number) => void, { stride = 1, withProducts }: Pass = {}): Promise<void> {
    const { block, rows, control } = this;
    if (withProducts) block.products.fill(0);
    for (let start = 0; start < rows; start += stride * BLOCK_ROWS) {
      const end = Math.min(rows, start + BLOCK_ROWS);
      block.load(start, end);
      visit(start, end);
      if (withProducts) await block.addProducts(control);
      await control.pause();
    }
  }

  /** Xβ, for several β in one pass. */
  async times(...vectors: Float64Array[]): Promise<Float64Array[]> {
    const products = vectors.map(() => new Float64Array(this.rows));
    await this.pass((start, end) => {
      for (const [index, coefficients] of vectors.entries())
        products[index].set(this.block.predict(coefficients).subarray(0, end - start), start);
    });
    return products;
  }

  /** For each column of values, the sum of the rows, each times its mass and its value. */
  async sumsWith(...columns: Float64Array[]): Promise<Float64Array[]> {
    const { block, masses } = this;
    const sums = columns.map(() => new Float64Array(this.columns));
    await this.pass((start, end) => {
      for (const [index, values] of columns.entries()) {
        for (let row = start; row < end; row++) block.values[row - start] = masses[row] * values[row];
        block.addSums(sums[index]);
      }
    });
    return sums;
  }

  /** The lower triangle of XᵀWX, until it is worked out again. */
  async productsWith(weights: Float64Array): Promise<Float64Array> {
    const { block } = this;
    await this.pass((start, end) => block.weights.set(weights.subarray(start, end)), { withProducts: true });
    return block.products;
  }
}
