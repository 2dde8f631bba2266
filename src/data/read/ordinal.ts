// Puts the levels of a discrete column in order, where the options ask for it.
import { spell } from '../../base/names';
import { joined } from '../../base/wording';
import type { DataNotice } from '../notice';
import { type DiscreteColumn, recode } from '../table';
import { knownScales, levelsOffScale, orderByNumbers, orderInScales, type Scale, STEP } from './scales';

export interface OrderRequest {
  /** Whether the ordinal option names the column. */
  isDeclared: boolean;
  scales: readonly Scale[];
  report(notice: DataNotice): void;
}

/** The column's codes are rewritten in place. */
function inOrder(column: DiscreteColumn, order: readonly number[]): DiscreteColumn {
  recode(column.codes, order);
  return { ...column, levels: order.map((code) => column.levels[code]), ordered: true };
}

function offScaleNotice(name: string, misfits: readonly string[], severity: DataNotice['severity']): DataNotice {
  const words = misfits.map((word) => JSON.stringify(word));
  return {
    code: 'looks-ordinal',
    severity,
    message: `${spell(name)} has no order, as ${joined(words)} ${words.length > 1 ? 'have' : 'has'} no place on its scale. If that is no answer, add it to the missing option; or give the whole order in the scales option.`,
    fixes: words.map((value) => ({ key: 'missing', value })),
  };
}

function unknownOrderNotice({ name, levels }: DiscreteColumn): DataNotice {
  const value = JSON.stringify(levels.join(STEP));
  return {
    code: 'looks-ordinal',
    severity: 'error',
    message: `${spell(name)} is declared ordinal, but the order of its words is not known. Add scales = {${value}}, with the words from lowest to highest.`,
    fixes: [{ key: 'scales', value }],
  };
}

export function withOrder(column: DiscreteColumn, { isDeclared, scales, report }: OrderRequest): DiscreteColumn {
  const { name, levels } = column;
  if (column.numbers) return isDeclared ? { ...column, ordered: true } : column;
  const given = orderInScales(levels, scales);
  if (given) return inOrder(column, given);
  if (!isDeclared) {
    const misfits = levelsOffScale(levels, scales);
    if (misfits) report(offScaleNotice(name, misfits, 'warning'));
    return column;
  }
  const known = knownScales(levels);
  const order = orderInScales(levels, known) ?? orderByNumbers(levels);
  if (order) return inOrder(column, order);
  // Two levels give the same tests in either order.
  if (levels.length <= 2) return { ...column, ordered: true };
  const misfits = levelsOffScale(levels, [...scales, ...known]);
  report(misfits ? offScaleNotice(name, misfits, 'error') : unknownOrderNotice(column));
  return column;
}
