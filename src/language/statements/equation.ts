import { spell, splitLag } from '../../base/names';
import type { Named } from '../../model/named';
import { error, replacing, spanning } from '../../model/problem';
import { isDraw } from '../../sem/distributions';
import type { Definition, Expression } from '../../sem/expression';
import type { Cursor } from '../cursor';
import type { StatementDefinitions } from './definition';
import { refuseRepeat } from './definition';
import { ExpressionReader } from './expression';

/** `= expression` or `~ distribution`. Nothing for a formula after `~`, which may as well mean edges. */
function readRightSide(cursor: Cursor): Expression | undefined {
  const sign = cursor.at('~') ? cursor.take() : cursor.expect('=');
  const expression = new ExpressionReader(cursor).read();
  if (cursor.next) cursor.expected('an operator such as + or *');
  if (sign.value === '=' || isDraw(expression)) return expression;
  const message = '~ needs one distribution on its right, such as Normal(0, 1). For anything else, write =.';
  cursor.report(error('syntax', spanning(sign, sign), message, replacing(sign, '=')));
  return undefined;
}

function define(cursor: Cursor, among: Map<string, Definition>, { name, span }: Named, what: string): void {
  if (splitLag(name).lag > 0)
    cursor.fail('bad-lag', span, 'Only the present can be defined. Put the lags on the right.');
  if (among.has(name)) cursor.fail('repeated-statement', span, `${spell(name)} already has ${what}. Keep one.`);
  cursor.parsing.attempted.add(name);
  const expression = readRightSide(cursor);
  if (expression) among.set(name, { name, expression, span: cursor.span });
}

export function readEquation(cursor: Cursor): void {
  define(cursor, cursor.model.equations, cursor.name('declares'), 'an equation');
}

export const EQUATION_STATEMENTS: StatementDefinitions = {
  param: {
    usage: 'param b = 0.8',
    help: 'A parameter. With `~` and a distribution it is drawn once for each seed. `param NEW(k) ~ …` is for those that a template makes.',
    read(cursor) {
      if (cursor.next?.value.toUpperCase() !== 'NEW' || !cursor.at('(', 1))
        return define(cursor, cursor.model.parameters, cursor.name('term'), 'a value');
      cursor.index += 2;
      const stem = cursor.label('a stem for the names, as in NEW(k)');
      cursor.expect(')');
      define(cursor, cursor.model.stems, stem, 'a distribution');
    },
  },
  noise: {
    usage: 'noise E_Y ~ Normal(0, 1)',
    help: 'A named error term, drawn for each row. Two equations that share one have a hidden common cause.',
    read: (cursor) => define(cursor, cursor.model.noises, cursor.name('term'), 'a distribution'),
  },
  template: {
    usage: 'template TSUM(NEW(k) * $) + Normal(0, 1)',
    help: 'The equation of each variable that has none of its own.',
    read(cursor) {
      refuseRepeat(cursor, cursor.model.template !== undefined, 'a template');
      cursor.model.template = {
        name: 'template',
        expression: new ExpressionReader(cursor, true).read(),
        span: cursor.span,
      };
    },
  },
};
