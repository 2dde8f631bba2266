// Multiplies a clique's factors and adds the product up into several smaller tables, in one pass and without storing it.

import { range } from '../base/collections';
import type { Factor, Sizes } from './factor';
import { indexMap, sizeOfAll, strideOf } from './factor';

/** Plain probabilities; or their logarithms, added up or maximised. */
export type Arithmetic = 'sum' | 'log-sum' | 'log-max';

/** The last variables are run through as one flat stretch of at least this many entries. */
const STRETCH = 48;

export function logAdd(a: number, b: number): number {
  if (a === -Infinity || b === -Infinity) return Math.max(a, b);
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** From a sample of the entries. */
function densityOf({ values }: Factor, zero: number): number {
  const step = values.length < 512 ? 1 : 2 * Math.floor(values.length / 512) + 1;
  let [seen, filled] = [0, 0];
  for (let index = 0; index < values.length; index += step, seen++) if (values[index] !== zero) filled++;
  return filled / seen;
}

/** The variables of sparse factors go outermost, where one zero spares the most work. */
function loopOrder(variables: readonly number[], inputs: readonly Factor[], sizes: Sizes, zero: number): number[] {
  const total = sizeOfAll(variables, sizes);
  if (total <= 4 * STRETCH) return [...variables];
  const order = new Set<number>();
  const rated = inputs.map((input) => ({ input, density: densityOf(input, zero) }));
  const gain = ({ input, density }: (typeof rated)[number]): number => density + input.values.length / total;
  for (const { input } of rated.sort((a, b) => gain(a) - gain(b)))
    for (const variable of input.variables) order.add(variable);
  for (const variable of variables) order.add(variable);
  return [...order];
}

class Contraction {
  private readonly outer: number[];
  private readonly tables: Float64Array[];
  /** For each table, its index under the outer variables' present states. */
  private readonly offsets: Int32Array;
  /** By depth: the tables that move with that variable and by how much, and those whose last variable it is. */
  private readonly moves: number[][];
  private readonly inputsAt: number[][];
  private readonly outputsAt: number[][];
  private readonly maps: Int32Array[] = [];
  private readonly product: Float64Array;
  private readonly alive: Int32Array;

  constructor(
    variables: readonly number[],
    inputs: readonly Factor[],
    outputs: readonly Factor[],
    private readonly sizes: Sizes,
    private readonly add?: (a: number, b: number) => number,
  ) {
    const order = loopOrder(variables, inputs, sizes, add ? -Infinity : 0);
    let split = order.length;
    for (
      let length = 1;
      split > 0 && length < STRETCH && (length < 8 || length * sizes[order[split - 1]] <= 8 * STRETCH);
    )
      length *= sizes[order[--split]];
    const inner = order.slice(split);
    const all = [...inputs, ...outputs];
    this.outer = order.slice(0, split);
    this.tables = all.map(({ values }) => values);
    this.offsets = new Int32Array(all.length);
    this.moves = this.outer.map(() => []);
    this.inputsAt = range(split + 1).map(() => []);
    this.outputsAt = range(split + 1).map(() => []);
    all.forEach((factor, table) => {
      let last = 0;
      for (const variable of factor.variables) {
        const depth = order.indexOf(variable);
        last = Math.max(last, Math.min(depth, split));
        if (depth < split) this.moves[depth].push(table, strideOf(variable, factor.variables, sizes));
      }
      (table < inputs.length ? this.inputsAt : this.outputsAt)[last].push(table);
      if (last === split) this.maps[table] = indexMap(inner, factor.variables, sizes);
    });
    this.product = new Float64Array(sizeOfAll(inner, sizes));
    this.alive = new Int32Array(this.product.length);
  }

  /** Gives the total under this branch. */
  sum(depth: number, weight: number): number {
    if (depth === this.outer.length) return this.sumStretch(weight);
    const { tables, offsets } = this;
    const [size, moves, inputs, outputs] = [
      this.sizes[this.outer[depth]],
      this.moves[depth],
      this.inputsAt[depth],
      this.outputsAt[depth],
    ];
    let total = 0;
    for (let state = 0; state < size; state++) {
      let product = weight;
      for (let input = 0; input < inputs.length; input++) product *= tables[inputs[input]][offsets[inputs[input]]];
      if (product !== 0) {
        const part = this.sum(depth + 1, product);
        for (let output = 0; output < outputs.length; output++)
          tables[outputs[output]][offsets[outputs[output]]] += part;
        total += part;
      }
      const steps = state + 1 < size ? 1 : 1 - size;
      for (let move = 0; move < moves.length; move += 2) offsets[moves[move]] += steps * moves[move + 1];
    }
    return total;
  }

  private sumStretch(weight: number): number {
    const { tables, offsets, maps, product, alive } = this;
    const [inputs, outputs] = [this.inputsAt[this.outer.length], this.outputsAt[this.outer.length]];
    let count = product.length;
    for (let input = 0; input < inputs.length; input++) {
      const table = inputs[input];
      count =
        input === 0
          ? startProduct(product, alive, weight, tables[table], offsets[table], maps[table])
          : multiplyProduct(product, alive, count, tables[table], offsets[table], maps[table]);
    }
    if (inputs.length === 0)
      for (let entry = 0; entry < count; entry++) [product[entry], alive[entry]] = [weight, entry];
    for (let output = 0; output < outputs.length; output++)
      scatter(product, alive, count, tables[outputs[output]], offsets[outputs[output]], maps[outputs[output]]);
    let total = 0;
    for (let entry = 0; entry < count; entry++) total += product[entry];
    return total;
  }

  /** The same walk in logarithms. It is rarely needed, so it is written for brevity. */
  logSum(depth: number, weight: number): number {
    const { tables, offsets, maps, add = logAdd } = this;
    const isInner = depth === this.outer.length;
    const [size, moves] = isInner ? [this.product.length, []] : [this.sizes[this.outer[depth]], this.moves[depth]];
    let total = -Infinity;
    for (let state = 0; state < size; state++) {
      let product = weight;
      for (const table of this.inputsAt[depth])
        product += tables[table][offsets[table] + (isInner ? maps[table][state] : 0)];
      if (product !== -Infinity) {
        const part = isInner ? product : this.logSum(depth + 1, product);
        for (const table of this.outputsAt[depth]) {
          const index = offsets[table] + (isInner ? maps[table][state] : 0);
          tables[table][index] = add(tables[table][index], part);
        }
        total = add(total, part);
      }
      for (let move = 0; move < moves.length; move += 2)
        offsets[moves[move]] += (state + 1 < size ? 1 : 1 - size) * moves[move + 1];
    }
    return total;
  }
}

// `product` holds the stretch's entries that are not zero, and `alive` says which they are.

function startProduct(
  product: Float64Array,
  alive: Int32Array,
  weight: number,
  table: Float64Array,
  offset: number,
  map: Int32Array,
): number {
  let kept = 0;
  for (let entry = 0; entry < map.length; entry++) {
    const value = table[offset + map[entry]];
    product[kept] = weight * value;
    alive[kept] = entry;
    kept += Number(value !== 0);
  }
  return kept;
}

function multiplyProduct(
  product: Float64Array,
  alive: Int32Array,
  count: number,
  table: Float64Array,
  offset: number,
  map: Int32Array,
): number {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const entry = alive[index];
    const value = table[offset + map[entry]];
    product[kept] = product[index] * value;
    alive[kept] = entry;
    kept += Number(value !== 0);
  }
  return kept;
}

function scatter(
  product: Float64Array,
  alive: Int32Array,
  count: number,
  table: Float64Array,
  offset: number,
  map: Int32Array,
): void {
  for (let index = 0; index < count; index++) table[offset + map[alive[index]]] += product[index];
}

/** The product of `inputs`, which lie within `variables`, reduced to each of the `wanted` sets. */
export function contract(
  variables: readonly number[],
  inputs: readonly Factor[],
  wanted: readonly (readonly number[])[],
  sizes: Sizes,
  arithmetic: Arithmetic,
): Factor[] {
  const outputs = wanted.map((scope) => ({ variables: scope, values: new Float64Array(sizeOfAll(scope, sizes)) }));
  if (arithmetic === 'sum') new Contraction(variables, inputs, outputs, sizes).sum(0, 1);
  else {
    for (const { values } of outputs) values.fill(-Infinity);
    new Contraction(variables, inputs, outputs, sizes, arithmetic === 'log-max' ? Math.max : logAdd).logSum(0, 0);
  }
  return outputs;
}
