// The estimate that the file asks for, among all the others that its graph allows.
import { isOneOf } from '../../base/collections';
import { splitLag } from '../../base/names';
import { valuesOf } from '../../base/options';
import type { Column, Dataset } from '../../data/table';
import type { Identification } from '../../graph/identification/identify';
import type { Forest } from '../../picture/effect/forest';
import type { Context } from '../context';
import { EFFECT_OPTIONS } from '../effect/options';
import { METHODS } from '../effect/report';
import { settingOf } from '../effect/setting';
import { adjustmentIn } from '../graph/effect-query';
import { type Agreement, agreementOf } from './agreement';
import { atStep, type EstimateRow, rowsOf, unadjustedRows } from './estimates';
import { type Followed, lineOf } from './followed';
import { forestOf, unitStepOf } from './forest-rows';
import { type Plan, planOf, type Way } from './plan';

export interface Comparison {
  rows: EstimateRow[];
  /** Why the file's own line has no answer. Another way may then stand in as the main one. */
  refusal?: string;
  forest?: Forest;
  agreement?: Agreement;
}

const NO_PLAN: Plan = { ways: [], setTitles: new Map(), notes: [] };

function columnOf({ data }: Dataset, node: string): Column | undefined {
  return data.kind === 'table' ? data.columns.find(({ name }) => name === splitLag(node).base) : undefined;
}

/** Where nothing else works, or where a set and the exposure have few values, so that no model is needed. */
function suitsFormula({ exposure }: Followed, found: Identification | undefined, dataset: Dataset): boolean {
  if (!found?.identifiable || found.strategy === 'front-door') return false;
  if (found.strategy === 'general') return true;
  return found.set.length > 0 && [exposure, ...found.set].every((node) => columnOf(dataset, node)?.type === 'discrete');
}

/** In a class whose members need different sets there is nothing to choose, and the file's line lists them all. */
async function planFor(
  followed: Followed,
  found: Identification | undefined,
  context: Context,
): Promise<Plan & { isBiased?: boolean }> {
  const { call } = lineOf('effect', followed);
  const { subject, query, dataset } = await settingOf({ ...call, options: valuesOf(EFFECT_OPTIONS, {}) }, context);
  const adjustment = adjustmentIn(subject, query);
  if ('reason' in adjustment) return NO_PLAN;
  if (adjustment.causal.length === 0) return { ...NO_PLAN, isBiased: adjustment.flawOf([]) !== undefined };
  return {
    ...planOf(subject, adjustment, followed, suitsFormula(followed, found, dataset)),
    isBiased: adjustment.flawOf([]) !== undefined,
  };
}

function isSameWay(a: Pick<EstimateRow, 'method' | 'heading'>, b: Pick<EstimateRow, 'method' | 'heading'>): boolean {
  return a.method === b.method && (a.heading === b.heading || a.method === 'front-door');
}

export interface Extent {
  /** Just the file's own line, if that has an answer. */
  isMainOnly: boolean;
  found?: Identification;
}

export async function comparisonOf(
  followed: Followed,
  { isMainOnly, found }: Extent,
  context: Context,
): Promise<Comparison> {
  const dataset = await context.engine.dataset();
  const plan = await planFor(followed, found, context);
  const { options } = followed;
  const asked: Way = { method: isOneOf(METHODS, options.method) ? options.method : 'regression', options, heading: '' };
  const own = await rowsOf(asked, followed, plan, context);
  const refusal = own[0].refusal?.message;
  const main = refusal === undefined ? own.map((row): EstimateRow => ({ ...row, kind: 'main' })) : [];
  if (isMainOnly && main.length > 0) return { rows: main };

  const rows: EstimateRow[] = [];
  const ways = main.some((row) => plan.ways.some((way) => isSameWay(way, row)))
    ? plan.ways
    : [...(main.length > 0 ? [asked] : []), ...plan.ways];
  const steps = ways.length + Number(plan.isBiased ?? false);
  for (const [step, way] of ways.entries()) {
    await context.control.pause();
    const isMain = way === asked || main.some((row) => isSameWay(way, row));
    rows.push(...(isMain ? main : await rowsOf(way, followed, plan, atStep(context, step, steps))));
    if (isMainOnly && rows.some(({ report }) => report)) break;
  }
  // Where the file names no method, the first that works stands in. A method that it names is never replaced.
  const standIn =
    main.length === 0 &&
    options.method === undefined &&
    options.adjust === undefined &&
    rows.find(({ report }) => report);
  for (const row of rows) if (standIn && row.line === standIn.line) row.kind = 'main';
  if (isMainOnly) return { rows, refusal };
  if (plan.isBiased) rows.push(...(await unadjustedRows(followed, plan, atStep(context, steps - 1, steps))));

  const [exposure, outcome] = [followed.exposure, followed.outcome].map((side) => unitStepOf(columnOf(dataset, side)));
  const forest = forestOf(rows, { exposure, outcome }, plan.notes);
  return {
    rows,
    refusal,
    forest,
    agreement: forest && plan.ways.length > 0 ? agreementOf(forest.parts[0]) : undefined,
  };
}
