// What has to be said of the rows, and of how well they bear an estimate.
import type { Control } from '../../base/control';
import { spell, spellList } from '../../base/names';
import { type Notice, noticeIf } from '../../base/notice';
import { counted, grouped, rounded } from '../../base/wording';
import { countThinCells } from '../../effects/cells';
import { propensityRange } from '../../effects/propensity';
import { sumOf } from '../../effects/rows';
import type { Estimate, Study, Variable } from '../../effects/study';
import type { Contrast } from './contrast';
import type { Plan } from './plan';
import type { Rows } from './rows';
import type { Setting } from './setting';
import { spellChance, spellValue } from './wording';

const [LEAST_PROPENSITY, MOST_PROPENSITY] = [0.01, 0.99];
/** Staiger and Stock (1997). */
const WEAK_F = 10;
/** Of the cells, the share with a single row that is worth a note. */
const THIN_SHARE = 0.1;

/** The study with its exposure's two values as `from` and `to`, which for a slope they need not be. */
function withArms(study: Study): Study {
  const { values } = study.exposure;
  if (values.includes(study.from) && values.includes(study.to)) return study;
  const other = values.find((value) => value !== values[0]) ?? values[0];
  return { ...study, from: Math.min(values[0], other), to: Math.max(values[0], other) };
}

/** For an exposure that has two values. */
export async function overlapNotices(whole: Study, { overlap }: Estimate, control: Control): Promise<Notice[]> {
  const study = withArms(whole);
  const { exposure, to, target } = study;
  const { least, most, cause } = overlap ? { ...overlap, cause: undefined } : await propensityRange(study, control);
  if (most <= MOST_PROPENSITY && (least >= LEAST_PROPENSITY || target === 'treated')) return [];
  const treatment = spellValue(exposure.name, exposure.levels?.[to] ?? String(to));
  const finding = cause ?? `the chance of ${treatment} runs from ${spellChance(least)} to ${spellChance(most)}`;
  const harm = overlap
    ? 'so a few of them may carry great weight'
    : 'so the model extrapolates, and the interval does not show that doubt';
  const method = overlap ? '' : 'method = aipw, ';
  const advice =
    most <= MOST_PROPENSITY
      ? `The effect in the treated is better supported: use ${method}target = treated.`
      : 'Consider a study of only those who could be in either group.';
  const message = `The groups overlap poorly: ${finding}. Some rows have hardly any like them in the other group, ${harm}. ${advice}`;
  return [{ code: 'poor-overlap', message }];
}

export async function thinCellNotices(
  study: Study,
  variables: readonly Variable[],
  control: Control,
): Promise<Notice[]> {
  const { occupied, single } = await countThinCells(study, variables, control);
  const names = spellList(variables.map(({ name }) => name));
  const message = `Of ${counted(occupied, 'combination')} of ${names}, ${grouped(single)} had a single row. One row shows no spread, so the interval may be too narrow. Merge rare levels.`;
  return noticeIf(single >= THIN_SHARE * occupied, 'too-few-rows', message);
}

export function strengthNotices({ instruments = [] }: Plan, { firstStageF = Infinity }: Estimate): Notice[] {
  const subject = `${spellList(instruments)} ${instruments.length === 1 ? 'is a weak instrument' : 'are weak instruments'}`;
  const message = `${subject}: the first-stage F is ${rounded(firstStageF)}, below ${WEAK_F}. The estimate may be far off, and its interval too narrow.`;
  return noticeIf(firstStageF < WEAK_F, 'weak-instrument', message);
}

export function extrapolationNotices({ exposure }: Study, { from, to, values }: Contrast): Notice[] {
  if (!values || exposure.levels) return [];
  const least = exposure.values.reduce((a, b) => Math.min(a, b));
  const most = exposure.values.reduce((a, b) => Math.max(a, b));
  const outside = [from, to].filter((value) => value < least || value > most);
  const message = `In the data ${spell(exposure.name)} runs from ${rounded(least, 6)} to ${rounded(most, 6)}. At ${outside.join(' and ')} the estimate rests on the model's shape alone.`;
  return noticeIf(outside.length > 0, 'assumed', message);
}

function fractionNotices({ count, counts }: Rows): Notice[] {
  if (count === undefined || !counts || counts.every(Number.isInteger)) return [];
  const message = `The counts in ${spell(count)} are not all whole, and the interval takes them as ${counted(Math.round(sumOf(counts)), 'case')}. If they are sampling weights, use weight = ${spell(count)}.`;
  return [{ code: 'assumed', message }];
}

function dependenceNotices({ dataset, design: { data } }: Rows): Notice[] {
  const units = data.kind === 'table' && data.units ? new Set(data.units).size : undefined;
  const isSuspected = units === undefined && dataset.notices.some(({ code }) => code === 'group-ids');
  const finding = units === undefined ? 'The rows seem to come in groups' : `The rows are of ${counted(units, 'unit')}`;
  const message = `${finding}, and the interval takes each row as independent: the errors are not clustered. Where rows that belong together are alike, it is too narrow.`;
  return noticeIf(isSuspected || (units ?? data.rows) < data.rows, 'group-ids', message);
}

function uncountedNotices({ dataset, count, weight }: Rows, { exposure, outcome }: Setting): Notice[] {
  const hint = dataset.notices.find(({ code }) => code === 'looks-like-counts')?.fixes?.[0].value;
  const isInUse = [exposure, outcome].some((name) => spell(name) === hint);
  const message = `Each row was taken as one case. If ${hint} says how often it occurs, add count = ${hint}.`;
  return noticeIf(hint !== undefined && !isInUse && (count ?? weight) === undefined, 'looks-like-counts', message);
}

function constantNotices({ design }: Rows, { outcome }: Setting): Notice[] {
  const [only = '', other] = design.levelled(outcome)?.levels ?? [];
  const message = `Every row that is used has ${spellValue(outcome, only)}. No effect can show, and the interval says nothing.`;
  return noticeIf(only !== '' && other === undefined, 'constant-column', message);
}

export function rowNotices(setting: Setting, rows: Rows): Notice[] {
  return [
    ...constantNotices(rows, setting),
    ...uncountedNotices(rows, setting),
    ...fractionNotices(rows),
    ...dependenceNotices(rows),
  ];
}
