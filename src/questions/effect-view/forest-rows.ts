// Sorts the estimates into a forest plot: an axis for each quantity, and a section for each set.
import type { Code } from '../../base/codes';
import { getOrAdd, isOneOf } from '../../base/collections';
import { counted, rounded } from '../../base/wording';
import { type Column, numbersOf } from '../../data/table';
import type { Forest, ForestPart, ForestRow } from '../../picture/effect/forest';
import { WEIGHTING } from '../effect/options';
import type { Effect, EffectReport, Method } from '../effect/report';
import type { EstimateRow } from './estimates';

const METHOD_LABELS: Record<Method, string> = {
  regression: 'regression',
  standardize: 'standardisation',
  ipw: 'weighting',
  aipw: 'doubly robust',
  iv: 'two-stage',
  'front-door': 'front door',
  formula: 'formula',
};

/** The notices that a reader of the figure alone must not miss. */
const DOUBTS: Partial<Record<Code, string>> = { 'weak-instrument': 'weak instrument', 'poor-overlap': 'poor overlap' };

const SCALE_WORDS = { difference: 'Difference in', ratio: 'Ratio of', 'odds-ratio': 'Odds ratio of' };

/** The values of the exposure and the outcome, where they are just two numbers one apart. A slope then compares these. */
export interface UnitSteps {
  exposure?: readonly number[];
  outcome?: readonly number[];
}

export function unitStepOf(column: Column | undefined): number[] | undefined {
  const seen = new Set<number>();
  for (const value of (column && numbersOf(column)) ?? []) if (!Number.isNaN(value) && seen.add(value).size > 2) break;
  const [low, high] = [Math.min(...seen), Math.max(...seen)];
  return seen.size === 2 && high - low === 1 ? [low, high] : undefined;
}

/** Rows with the same words estimate the same thing. */
export function quantityOf(report: EffectReport, effect: Effect, steps: UnitSteps): string {
  const { exposure, outcome, scale, target, event = steps.outcome?.[1] } = report;
  const [from, to] = effect.contrast ?? report.contrast ?? steps.exposure ?? [];
  const chance = scale === 'odds-ratio' ? `${outcome} = ${event}` : `the chance of ${outcome} = ${event}`;
  const measure = event === undefined ? `mean ${outcome}` : chance;
  const compared = to === undefined ? `for one unit more of ${exposure}` : `for ${exposure} = ${to} against ${from}`;
  const among = target === 'treated' ? `, among those with ${exposure} = ${to}` : '';
  return `${SCALE_WORDS[scale]} ${measure} ${compared}${among}`;
}

function sampleOf({ rows, cases }: EffectReport): string {
  return cases === undefined ? counted(rows, 'row') : counted(Math.round(cases), 'case');
}

function forestRow({ id, method, kind, effect, refusal }: EstimateRow): ForestRow {
  const label = kind === 'biased' ? 'plain comparison' : METHOD_LABELS[method];
  const figures = effect && { estimate: effect.estimate, interval: effect.interval };
  return { id, label, kind, figures, refusal: refusal?.message };
}

/** Methods that are refused for one reason share a row. The two that weight fail alike, though each names itself. */
function merged(rows: readonly EstimateRow[]): ForestRow[] {
  const reasonOf = ({ id, method, refusal }: EstimateRow): string => {
    const isUnfit = isOneOf(WEIGHTING, method) && (refusal?.code === 'unsupported' || refusal?.code === 'needs-rows');
    return isUnfit ? 'weighting' : (refusal?.message ?? id);
  };
  return [...groupsOf(rows, reasonOf).values()]
    .map((alike) => alike.map(forestRow))
    .map((alike) => ({ ...alike[0], label: alike.map(({ label }) => label).join(', ') }));
}

function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) getOrAdd(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** A method that is refused whatever the set is told of once. */
function withCommonRefusals(rows: readonly EstimateRow[]): EstimateRow[] {
  const ofValidSets = rows.filter(({ kind, refusal }) => kind !== 'biased' && refusal?.code !== 'bad-adjustment');
  const common = [...groupsOf(ofValidSets, ({ method }) => method).values()]
    .filter((alike) => alike.length > 1)
    .filter((alike) => alike.every(({ refusal }) => refusal && refusal.message === alike[0].refusal?.message));
  const told = new Set(common.flat());
  const once = common.map(([row]) => ({ ...row, heading: 'Not estimated with any set' }));
  return [...rows.filter((row) => !told.has(row)), ...once];
}

export function forestOf(rows: readonly EstimateRow[], steps: UnitSteps, notes: readonly string[]): Forest | undefined {
  const estimated = rows.filter(({ effect }) => effect?.given);
  const lead = estimated.find(({ kind }) => kind === 'main') ?? estimated.at(0);
  if (!lead?.report || !lead.effect) return undefined;
  const { exposure, outcome, level } = lead.report;
  const leading = quantityOf(lead.report, lead.effect, steps);
  const byQuantity = groupsOf(withCommonRefusals(rows), ({ report, effect }) =>
    report && effect?.given ? quantityOf(report, effect, steps) : leading,
  );
  const counts = new Set(rows.flatMap(({ report }) => (report ? sampleOf(report) : [])));
  const headingOf = (heading: string, members: readonly EstimateRow[]): string => {
    const reports = members.flatMap(({ report }) => report ?? []);
    const used = counts.size > 1 ? reports.slice(0, 1).map(sampleOf) : [];
    const doubts = reports.flatMap(({ notices }) => notices.flatMap(({ code }) => DOUBTS[code] ?? []));
    const remarks = [...used, ...new Set(doubts)];
    return remarks.length > 0 ? `${heading} (${remarks.join('; ')})` : heading;
  };
  const parts = [...byQuantity].map(
    ([quantity, members]): ForestPart => ({
      quantity,
      isRatio: members.some(({ report }) => report && report.scale !== 'difference'),
      sections: [...groupsOf(members, ({ heading }) => heading)].map(([heading, inSection]) => ({
        heading: headingOf(heading, inSection),
        rows: merged(inSection),
      })),
    }),
  );
  const common = counts.size === 1 ? `, from ${sampleOf(lead.report)}` : '';
  return {
    title: `The effect of ${exposure} on ${outcome}`,
    parts: parts.sort((a, b) => Number(b.quantity === leading) - Number(a.quantity === leading)),
    notes: [
      `Estimates with ${rounded(100 * level, 12)}% intervals${common}. The dashed line is no effect.`,
      ...(parts.length > 1 ? ['Each axis measures something else: do not compare across them.'] : []),
      ...notes,
    ],
  };
}
