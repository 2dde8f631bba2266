// The assumptions that the rows contradict, each with what to try.
import type { Control } from '../../base/control';
import { byName, spellList } from '../../base/names';
import type { Edge } from '../../graph/marks';
import { holm } from '../../numeric/tails';
import { LEAST_ROWS_PER_CELL } from './category-checks';
import { checkFamily, type FamilyCheck, familiesOf, sparseNodes } from './families';
import type { OrderGraph } from './order-search';
import type { Alarm } from './trust-report';

/** The chance that one kind of alarm rings on a sound table. */
const LEVEL = 0.01;

export interface Checks {
  alarms: Alarm[];
  /** A sentence for each check that could not be run. */
  skipped: string[];
}

function rejected(checks: readonly FamilyCheck[], code: keyof FamilyCheck['pValues']): string[] {
  const tested = checks.flatMap(({ name, pValues: { [code]: p } }) => (p === undefined ? [] : [{ name, p }]));
  const adjusted = holm(tested.map(({ p }) => p));
  return tested.filter((_, index) => adjusted[index] <= LEVEL).map(({ name }) => name);
}

function alarmOn(code: string, found: readonly string[], message: (list: string) => string): Alarm[] {
  const names = [...new Set(found)].sort(byName);
  return names.length > 0 ? [{ code, names, message: message(spellList(names)) }] : [];
}

function adviceOnCurves(test: string | undefined): string {
  return test === 'nonlinear'
    ? "The search's own test allows for that. But the checks and any second opinion assume straight lines, so they may differ where the search is right."
    : 'Search with test = nonlinear, by pc or fci; or transform the columns, say by logarithms.';
}

function alarmsOf(checks: readonly FamilyCheck[], sparse: readonly string[], lags: number, test?: string): Alarm[] {
  return [
    ...alarmOn(
      'not-linear',
      rejected(checks, 'not-linear'),
      (list) => `A straight line with normal noise does not fit ${list}. ${adviceOnCurves(test)}`,
    ),
    ...alarmOn(
      'not-normal',
      rejected(checks, 'not-normal'),
      (list) =>
        `The noise in ${list} is skewed, or its tails are not normal. Look for outliers and for codes such as -99 (missing = {-99} on the data line); take logarithms or ranks; or list categories under discrete on the data line.`,
    ),
    ...alarmOn(
      'rows-dependent',
      rejected(checks, 'rows-dependent'),
      (list) =>
        `In ${list}, a row depends on the one before it. If the rows are a time series, search with lags = ${lags + 1}. If they come in batches, add a column for the batch. If they were only sorted, shuffle them.`,
    ),
    ...alarmOn(
      'determined',
      checks.flatMap(({ determined = [] }) => determined),
      (list) =>
        `Other columns determine ${list} exactly, which hides true edges and makes directions arbitrary. Leave out what is derived, with ignore on the data line.`,
    ),
    ...alarmOn(
      'sparse-cells',
      sparse,
      (list) =>
        `The counts of ${list} against other columns have under ${LEAST_ROWS_PER_CELL} rows a cell: too few to test. Merge levels, leave out columns that have many with ignore on the data line, or gather more rows.`,
    ),
  ];
}

function skippedIn(checks: readonly FamilyCheck[]): string[] {
  const sentence = (reason: FamilyCheck['skipped'], message: (list: string) => string): string[] => {
    const names = checks.filter(({ skipped }) => skipped === reason).map(({ name }) => name);
    return names.length > 0 ? [message(spellList(names))] : [];
  };
  return [
    ...sentence('few-rows', (list) => `The rows are too few to check the noise in ${list}, so no edge is firm.`),
    ...sentence(
      'lagged-numbers',
      (list) =>
        `Whether the lags suffice cannot be checked for a category with continuous parents (${list}), so no edge is firm.`,
    ),
  ];
}

/** `judged` are the edges of the search's own graph, and `test` is the name of its test or score. */
export async function checkAssumptions(
  found: OrderGraph,
  judged: readonly Edge[],
  lags: number,
  control: Control,
  test?: string,
): Promise<Checks> {
  if (found.sample.data.kind === 'matrix') {
    const reason = 'A matrix has no rows in which to see curves, odd noise or dependence, so no edge is firm.';
    return { alarms: [], skipped: [reason] };
  }
  control.report({ message: 'Checking the assumptions' });
  const checks: FamilyCheck[] = [];
  const families = familiesOf(found);
  for (const family of families) {
    await control.pause();
    checks.push(checkFamily(family, lags > 0));
  }
  return { alarms: alarmsOf(checks, sparseNodes(families, judged), lags, test), skipped: skippedIn(checks) };
}
