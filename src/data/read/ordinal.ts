// Puts the levels of a column in order, where the options ask for it or the words show it.
import { spell, spellList } from '../../base/names';
import { joined } from '../../base/wording';
import type { DataNotice } from '../notice';
import { type DiscreteColumn, recode } from '../table';
import { areBands } from './bands';
import { meansNoValue } from './cells';
import type { ColumnRequest } from './column-request';
import { suggests } from './name-hints';
import { knownScales, levelsOffScale, orderByNumbers, orderInScales, ROMAN, type Scale, STEP } from './scales';

const NUMBERING = /^[([]?\d+[\s.):=_\]-]+(?=\p{L})/u;
/** As in "Yes, very often" and "Neither (neutral)". */
const ASIDE = /^(yes|no), | \(.*\)$/gi;

/** The column's codes are rewritten in place. */
function inOrder(column: DiscreteColumn, order: readonly number[]): DiscreteColumn {
  recode(column.codes, order);
  return { ...column, levels: order.map((code) => column.levels[code]), ordered: true };
}

function reportOffScale(misfits: readonly string[], severity: DataNotice['severity'], request: ColumnRequest): void {
  const words = misfits.map((word) => JSON.stringify(word));
  request.reportOnce(`${severity} off scale ${words}`, (names) => ({
    code: 'looks-ordinal',
    severity,
    message: `The scale of ${spellList(names)} has no place for ${joined(words)}, so its order is not used. If that stands for no answer, add missing = {${words.join(', ')}}; or give the whole order in the scales option.`,
    fixes: [
      { key: 'missing', value: words.join(', ') },
      ...(severity === 'error' ? [] : [{ key: 'discrete', value: names.map(spell).join(', ') } as const]),
    ],
  }));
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

/** The order that the words show by themselves. */
function evidentOrder(levels: readonly string[]): number[] | undefined {
  // "1 low" and "2 high" are rated, but "1 north" and "2 south" are only numbered.
  const labels = levels.map((level) => level.replace(NUMBERING, '').replace(ASIDE, ''));
  const byWords = orderInScales(labels, knownScales(labels));
  const byNumbers = orderByNumbers(levels);
  if (byWords) return byNumbers ?? byWords;
  return byNumbers && areBands(byNumbers.map((code) => levels[code])) ? byNumbers : undefined;
}

/** Answers such as "Don't know", without which the levels have an evident order. */
function nonAnswersIn(levels: readonly string[]): string[] | undefined {
  const answers = levels.filter(
    (level) => !meansNoValue(level) && !/^(other|not sure|unsure|no opinion)$/i.test(level),
  );
  const isNearly = answers.length >= 3 && answers.length < levels.length && evidentOrder(answers);
  return isNearly ? levels.filter((level) => !answers.includes(level)) : undefined;
}

export function withGivenOrder(column: DiscreteColumn, scales: readonly Scale[]): DiscreteColumn | undefined {
  const order = column.numbers ? undefined : orderInScales(column.levels, scales);
  return order && inOrder(column, order);
}

/** For a column that the ordinal option names. */
export function withDeclaredOrder(
  column: DiscreteColumn,
  scales: readonly Scale[],
  request: ColumnRequest,
): DiscreteColumn {
  const { levels } = column;
  if (column.numbers) return { ...column, ordered: true };
  const order = evidentOrder(levels) ?? orderInScales(levels, [ROMAN]) ?? orderByNumbers(levels);
  if (order) return inOrder(column, order);
  // Two levels give the same tests in either order.
  if (levels.length <= 2) return { ...column, ordered: true };
  const misfits = nonAnswersIn(levels) ?? levelsOffScale(levels, [...scales, ...knownScales(levels)]);
  if (misfits) reportOffScale(misfits, 'error', request);
  else request.report(unknownOrderNotice(column));
  return column;
}

/** For a column of words that no option speaks of. */
export function withEvidentOrder(
  column: DiscreteColumn,
  scales: readonly Scale[],
  request: ColumnRequest,
): DiscreteColumn {
  const { name, levels } = column;
  if (levels.length < 3) return column;
  const offGiven = levelsOffScale(levels, scales);
  if (offGiven) {
    reportOffScale(offGiven, 'warning', request);
    return column;
  }
  const order = evidentOrder(levels) ?? (suggests(name, 'rating') ? orderInScales(levels, [ROMAN]) : undefined);
  if (order) return { ...inOrder(column, order), isOrderGuessed: true };
  const offKnown = levels.length > 4 ? levelsOffScale(levels, knownScales(levels)) : undefined;
  const misfits = nonAnswersIn(levels) ?? (offKnown?.length === 1 ? offKnown : undefined);
  if (misfits) reportOffScale(misfits, 'info', request);
  return column;
}
