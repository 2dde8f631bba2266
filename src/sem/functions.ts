import { indexAt } from '../numeric/random';
import type { Operator } from './expression';

export interface Signature {
  /** With the names of its arguments; a last `…` repeats them. */
  usage: string;
  help: string;
  /** The fewest and the most arguments, and the size of the groups that they come in. */
  arity: readonly [least: number, most: number, step?: number];
}

export interface MathFunction extends Signature {
  apply(values: Float64Array): number;
}

/** NaN is neither true nor false, so that it is never hidden by a comparison. */
function truth(holds: (a: number, b: number) => boolean): (a: number, b: number) => number {
  return (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b)));
}

export const OPERATIONS: Readonly<Record<Operator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
  '<': truth((a, b) => a < b),
  '<=': truth((a, b) => a <= b),
  '>': truth((a, b) => a > b),
  '>=': truth((a, b) => a >= b),
  '==': truth((a, b) => a === b),
  '!=': truth((a, b) => a !== b),
  AND: truth((a, b) => a !== 0 && b !== 0),
  XOR: truth((a, b) => (a !== 0) !== (b !== 0)),
  OR: truth((a, b) => a !== 0 || b !== 0),
};

function unary(name: string, help: string, of: (x: number) => number): MathFunction {
  return { usage: `${name}(x)`, help, arity: [1, 1], apply: (values) => of(values[0]) };
}

function folding(usage: string, help: string, of: (a: number, b: number) => number): MathFunction {
  return {
    usage,
    help,
    arity: [2, usage.includes('…') ? Infinity : 2],
    apply: (values) => values.reduce((a, b) => of(a, b)),
  };
}

export function byUsage<Entry extends Signature>(entries: readonly Entry[]): Map<string, Entry> {
  return new Map(entries.map((entry) => [entry.usage.split('(')[0], entry]));
}

export const FUNCTIONS: ReadonlyMap<string, MathFunction> = byUsage([
  unary('-', 'The negative.', (x) => -x),
  unary('sqrt', 'The square root.', Math.sqrt),
  unary('exp', 'e to the power x.', Math.exp),
  unary('ln', 'The natural logarithm.', Math.log),
  unary('log', 'The natural logarithm.', Math.log),
  unary('log10', 'The logarithm to base 10.', Math.log10),
  unary('abs', 'The absolute value.', Math.abs),
  unary('signum', '-1, 0 or 1.', Math.sign),
  unary('ceil', 'Rounds up.', Math.ceil),
  unary('floor', 'Rounds down.', Math.floor),
  unary('round', 'The nearest whole number; halves go up.', Math.round),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const).map((name) =>
    unary(name, 'Angles are in radians.', Math[name]),
  ),
  ...(['sinh', 'cosh', 'tanh'] as const).map((name) => unary(name, `The hyperbolic ${name.slice(0, 3)}.`, Math[name])),
  unary('logistic', '1 / (1 + exp(-x)).', (x) => 1 / (1 + Math.exp(-x))),
  unary('NOT', '1 if x is 0, else 0.', (x) => OPERATIONS['=='](x, 0)),
  folding('pow(a, b)', 'a to the power b.', OPERATIONS['^']),
  folding('min(a, b, …)', 'The least.', Math.min),
  folding('max(a, b, …)', 'The greatest.', Math.max),
  folding('AND(a, b, …)', '1 if none is 0.', OPERATIONS.AND),
  folding('OR(a, b, …)', '1 unless all are 0.', OPERATIONS.OR),
  folding('XOR(a, b)', '1 if exactly one is 0.', OPERATIONS.XOR),
  {
    usage: 'IF(condition, a, b)',
    help: 'b if the condition is 0, else a.',
    arity: [3, 3],
    apply: (values) => (Number.isNaN(values[0]) ? NaN : values[values[0] === 0 ? 2 : 1]),
  },
  {
    usage: 'Switch(index, value0, …)',
    help: 'The value with that index, counted from 0.',
    arity: [2, Infinity],
    apply: (values) => (values[0] >= 0 ? (values[values[0] + 1] ?? NaN) : NaN),
  },
  {
    usage: 'DiscError(u, weight0, …)',
    help: 'The first index, from 0, at which the running softmax of the weights passes u.',
    arity: [2, Infinity],
    apply(values) {
      const weights = values.subarray(1);
      const most = Math.max(...weights);
      return indexAt(
        Math.max(values[0], 0),
        weights.map((weight) => Math.exp(weight - most)),
      );
    },
  },
]);
