import type { Span } from '../base/text';

export type Operator = '+' | '-' | '*' | '/' | '^' | '<' | '<=' | '>' | '>=' | '==' | '!=' | 'AND' | 'XOR' | 'OR';

/** A long sum is one flat chain, so that depth counts only real nesting. */
export type Expression = { span: Span } & (
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  /** A function, a distribution, `TSUM` or `TPROD`; a sign is the function `-`. */
  | { kind: 'call'; name: string; operands: Expression[] }
  /** Applied from the left. */
  | { kind: 'chain'; operators: Operator[]; operands: Expression[] }
  /** In a template: `$`, `ERROR` and `NEW(stem)`. */
  | { kind: 'parent' | 'error' }
  | { kind: 'new'; stem: string }
);

export type Call = Expression & { kind: 'call' };

/** A variable's equation, a noise term or a parameter. */
export interface Definition {
  name: string;
  expression: Expression;
  span: Span;
}

/** From loosest to tightest. */
export const PRECEDENCE: readonly (readonly Operator[] | 'NOT' | 'sign')[] = [
  ['OR'],
  ['XOR'],
  ['AND'],
  'NOT',
  ['<', '<=', '>', '>=', '==', '!='],
  ['+', '-'],
  ['*', '/'],
  'sign',
  ['^'],
];

export function partsOf(expression: Expression, parts: Expression[] = []): Expression[] {
  parts.push(expression);
  if ('operands' in expression) for (const operand of expression.operands) partsOf(operand, parts);
  return parts;
}

export function namesIn(expression: Expression): (Expression & { kind: 'name' })[] {
  return partsOf(expression).filter((part) => part.kind === 'name');
}

/** Replaces the outermost parts for which `replace` gives something. */
export function substitute(expression: Expression, replace: (part: Expression) => Expression | undefined): Expression {
  const replaced = replace(expression);
  if (replaced || !('operands' in expression)) return replaced ?? expression;
  return { ...expression, operands: expression.operands.map((operand) => substitute(operand, replace)) };
}

const UNWRITTEN: Span = { start: 0, end: 0 };

export function constant(value: number): Expression {
  return { kind: 'number', value, span: UNWRITTEN };
}

export function reference(name: string): Expression {
  return { kind: 'name', name, span: UNWRITTEN };
}

export function callOf(name: string, ...operands: (Expression | number)[]): Expression {
  return {
    kind: 'call',
    name,
    operands: operands.map((operand) => (typeof operand === 'number' ? constant(operand) : operand)),
    span: UNWRITTEN,
  };
}

/** The empty sum is 0, and the empty product 1. */
export function chainOf(operator: '+' | '*', operands: Expression[]): Expression {
  if (operands.length < 2) return operands[0] ?? constant(operator === '+' ? 0 : 1);
  return { kind: 'chain', operators: operands.slice(1).map(() => operator), operands, span: UNWRITTEN };
}
