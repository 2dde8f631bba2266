import { spell } from '../base/names';
import type { Model } from '../model/model';
import { isDraw } from '../sem/distributions';
import type { Definition, Expression } from '../sem/expression';
import { constant, PRECEDENCE } from '../sem/expression';
import type { System } from '../sem/system';

const SIGN = PRECEDENCE.indexOf('sign');

function levelOf(expression: Expression): number {
  if (expression.kind === 'chain')
    return PRECEDENCE.findIndex((level) => typeof level !== 'string' && level.includes(expression.operators[0]));
  const isSigned =
    expression.kind === 'number' ? expression.value < 0 : expression.kind === 'call' && expression.name === '-';
  return isSigned ? SIGN : PRECEDENCE.length;
}

/** The term without its minus sign, if it starts with a negative number. */
function negated(term: Expression): Expression | undefined {
  if (term.kind === 'number') return term.value < 0 ? constant(-term.value) : undefined;
  if (term.kind !== 'chain' || levelOf(term) !== SIGN - 1) return undefined;
  const first = negated(term.operands[0]);
  return first && { ...term, operands: term.operands.with(0, first) };
}

/** It is put in brackets if it binds less tightly than the level `least`. */
function spellExpression(expression: Expression, least = 0): string {
  const level = levelOf(expression);
  if (level < least) return `(${spellExpression(expression)})`;
  switch (expression.kind) {
    case 'number':
      return String(expression.value);
    case 'name':
      return /^(ERROR|not)$/i.test(expression.name) ? JSON.stringify(expression.name) : spell(expression.name);
    case 'parent':
      return '$';
    case 'error':
      return 'ERROR';
    case 'new':
      return `NEW(${spell(expression.stem)})`;
    case 'call':
      return level === SIGN
        ? `-${spellExpression(expression.operands[0], SIGN + 1)}`
        : `${expression.name}(${expression.operands.map((operand) => spellExpression(operand)).join(', ')})`;
    case 'chain': {
      const [first, ...rest] = expression.operands;
      const steps = rest.map((operand, step) => {
        const operator = expression.operators[step];
        const subtracted = operator === '+' ? negated(operand) : undefined;
        return `${operator === '^' ? operator : ` ${subtracted ? '-' : operator} `}${spellExpression(subtracted ?? operand, level + 1)}`;
      });
      return spellExpression(first, level > SIGN ? level + 1 : level) + steps.join('');
    }
  }
}

export function spellDefinition(
  { name, expression }: Pick<Definition, 'name' | 'expression'>,
  head = spell(name),
): string {
  return `${head} ${isDraw(expression) ? '~' : '='} ${spellExpression(expression)}`;
}

export function systemLines({ parameters, noises, equations }: System): string[] {
  return [
    ...parameters.map((parameter) => `param ${spellDefinition(parameter)}`),
    ...noises.map((noise) => `noise ${spellDefinition(noise)}`),
    ...equations.map((equation) => spellDefinition(equation)),
  ];
}

export function equationLines({ parameters, noises, equations, stems, template }: Model): string[] {
  return [
    ...systemLines({
      parameters: [...parameters.values()],
      noises: [...noises.values()],
      equations: [...equations.values()],
    }),
    ...(template ? [`template ${spellExpression(template.expression)}`] : []),
    ...[...stems.values()].map((stem) => spellDefinition(stem, `param NEW(${spell(stem.name)})`)),
  ];
}
