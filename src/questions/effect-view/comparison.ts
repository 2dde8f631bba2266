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
async function planFor(followed: Followed, found: Identification | undefined, context: Context): Promise<Plan> {
  const { call } = lineOf('effect', followed);
  const { subject, query, dataset } = await settingOf({ ...call, options: valuesOf(EFFECT_OPTIONS, {}) }, context);
  const adjustment = adjustmentIn(subject, query);
  if ('reason' in adjustment || adjustment.causal.length === 0) return NO_PLAN;
  return {
    ...planOf(subject, adjustment, followed, suitsFormula(followed, found, dataset)),
    isBiased: adjustment.flawOf([]) !== undefined,
  };
}

function isWayOf(way: Way, rows: readonly EstimateRow[]): boolean {
  return rows.some(
    ({ method, heading }) => method === way.method && (heading === way.heading || method === 'front-door'),
  );
}

/** The rows of every way, with the main ones in their place among them. */
async function allRows(main: EstimateRow[], followed: Followed, plan: Plan, context: Context): Promise<EstimateRow[]> {
  const rows = plan.ways.some((way) => isWayOf(way, main)) ? [] : [...main];
  for (const [step, way] of plan.ways.entries()) {
    await context.control.pause();
    const within = atStep(context, step, plan.ways.length);
    rows.push(...(isWayOf(way, main) ? main : await rowsOf(way, followed, plan, within)));
  }
  return rows;
}

/** The front door or the formula, which need no further assumption; or else the strongest instrument. */
function withStandIn(rows: readonly EstimateRow[]): EstimateRow[] {
  const strengthOf = ({ effect }: EstimateRow): number => effect?.firstStageF ?? Number.MAX_VALUE;
  const [best] = rows.filter(({ report }) => report).sort((a, b) => strengthOf(b) - strengthOf(a));
  return rows.map((row) => (best && row.line === best.line ? { ...row, kind: 'main' } : row));
}

export interface Extent {
  /** Just the main estimate. */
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
  const method = isOneOf(METHODS, options.method) ? options.method : 'regression';
  context.control.report({ message: 'Estimating' });
  const own = await rowsOf({ method, options, heading: '' }, followed, plan, context);
  const refusal = own[0].refusal?.message;
  const main = refusal === undefined ? own.map((row): EstimateRow => ({ ...row, kind: 'main' })) : [];
  // A method or a set that the file names is never replaced.
  const needsStandIn = own[0].refusal?.code === 'unsupported' && !plan.hasSet && !options.method && !options.adjust;
  if (isMainOnly && !needsStandIn) return { rows: main, refusal };
  const others = await allRows(main, followed, plan, context);
  const valid = needsStandIn ? withStandIn(others) : others;
  if (isMainOnly) return { rows: valid.filter(({ kind }) => kind === 'main'), refusal };

  const rows = [...valid, ...(plan.isBiased ? await unadjustedRows(followed, plan, context) : [])];
  const [exposure, outcome] = [followed.exposure, followed.outcome].map((side) => unitStepOf(columnOf(dataset, side)));
  const forest = forestOf(rows, { exposure, outcome }, plan.notes);
  const onFirstAxis = new Set(forest?.parts[0].sections.flatMap((section) => section.rows.map(({ id }) => id)));
  const compared = plan.ways.length > 0 ? valid.filter(({ id }) => onFirstAxis.has(id)) : [];
  return { rows, refusal, forest, agreement: agreementOf(compared) };
}
