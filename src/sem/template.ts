// Templates are expanded on the tree, so that `2 * TSUM($)` doubles the whole sum.

import { claimName } from '../base/names';
import type { Span } from '../base/text';
import type { Definition, Expression } from './expression';
import { callOf, chainOf, reference, substitute } from './expression';
import type { Signature } from './functions';
import { byUsage } from './functions';

export const TEMPLATE_FORMS: ReadonlyMap<string, Signature> = byUsage([
  {
    usage: 'TSUM(term)',
    help: 'In a template: the sum of the term over the parents, with $ for the parent.',
    arity: [1, 1],
  },
  {
    usage: 'TPROD(factor)',
    help: 'In a template: the product of the factor over the parents, with $ for the parent.',
    arity: [1, 1],
  },
  { usage: 'NEW(stem)', help: 'In a template: a fresh parameter, such as k1 for NEW(k).', arity: [1, 1] },
]);

const STANDARD_NORMAL = callOf('Normal', 0, 1);
const DEFAULT_PARAMETER = callOf('Split', -1, -0.5, 0.5, 1);
const { span } = STANDARD_NORMAL;
const DEFAULT_TEMPLATE = chainOf('+', [
  callOf(
    'TSUM',
    chainOf('*', [
      { kind: 'new', stem: 'k', span },
      { kind: 'parent', span },
    ]),
  ),
  STANDARD_NORMAL,
]);

/** Drops the zeros that empty sums leave, and the brackets round a sum that starts a sum. */
function tidied(expression: Expression): Expression {
  if (!('operands' in expression)) return expression;
  const operands = expression.operands.map(tidied);
  const isSum = (part: Expression): part is Expression & { kind: 'chain' } =>
    part.kind === 'chain' && part.operators.every((operator) => operator === '+');
  if (!isSum(expression)) return { ...expression, operands };
  return chainOf(
    '+',
    operands.flatMap((part) =>
      isSum(part) ? part.operands : part.kind === 'number' && part.value === 0 ? [] : [part],
    ),
  );
}

/** Makes equations from a template, and collects the parameters and noise terms that they need. */
export class Expander {
  readonly parameters: Definition[] = [];
  readonly noises: Definition[] = [];
  private readonly counters = new Map<string, number>();

  /** `taken` holds every name in use; `stems` says how the parameters of `NEW(stem)` are drawn. */
  constructor(
    private readonly taken: Set<string>,
    private readonly declaredNoises: ReadonlySet<string>,
    private readonly stems: ReadonlyMap<string, Expression>,
    private readonly template: Expression = DEFAULT_TEMPLATE,
  ) {}

  addNoise(wanted: string, place: Span): string {
    const name = claimName(wanted, this.taken);
    this.noises.push({ name, expression: STANDARD_NORMAL, span: place });
    return name;
  }

  private addParameter(stem: string, place: Span): string {
    let count = (this.counters.get(stem) ?? 0) + 1;
    while (this.taken.has(stem + count)) count++;
    this.counters.set(stem, count);
    this.taken.add(stem + count);
    this.parameters.push({ name: stem + count, expression: this.stems.get(stem) ?? DEFAULT_PARAMETER, span: place });
    return stem + count;
  }

  equation(name: string, parents: readonly string[], place: Span): Definition {
    let error = this.declaredNoises.has(`E_${name}`) ? `E_${name}` : undefined;
    const expand = (expression: Expression, parent = ''): Expression =>
      substitute(expression, (part) => {
        if (part.kind === 'parent') return reference(parent);
        if (part.kind === 'new') return reference(this.addParameter(part.stem, place));
        if (part.kind === 'call' && TEMPLATE_FORMS.has(part.name))
          return chainOf(
            part.name === 'TSUM' ? '+' : '*',
            parents.map((each) => expand(part.operands[0], each)),
          );
        if (part.kind !== 'error') return undefined;
        error ??= this.addNoise(`E_${name}`, place);
        return reference(error);
      });
    return { name, expression: tidied(expand(this.template)), span: place };
  }
}
