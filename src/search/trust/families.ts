// What the rows say of the assumptions behind each node and its parents.
import { present } from '../../base/collections';
import { splitLag } from '../../base/names';
import { type Column, columnsIn, type DiscreteColumn, numbersOf } from '../../data/table';
import { withOrderAsNumbers } from '../../data/trends';
import { isLatestCopy } from '../../graph/lags';
import type { Edge } from '../../graph/marks';
import { MixedGraph } from '../../graph/mixed-graph';
import { memberOrder } from '../../graph/pattern';
import { Pdag } from '../../graph/pdag';
import { autocorrelationZ, FEWEST_FOR_SHAPE, kurtosisZ, skewZ } from '../../numeric/shape-tests';
import { normalTwoSided } from '../../numeric/tails';
import type { Sample } from '../sample';
import { embed } from '../tests/mixed';
import { GroupedColumn, isCutFrom, isSparse } from './category-checks';
import { LinearFit } from './linear-fit';
import type { OrderGraph } from './order-search';

/** A share of variance so small that rounding in the file explains it. */
const AS_GOOD_AS_DETERMINED = 1e-6;

export interface Family {
  child: Column;
  parents: Column[];
  /** A member as the score has it, which may be as the places of its levels. */
  asScored(column: Column): Column;
}

export interface FamilyCheck {
  name: string;
  /** By the code of the alarm, for the tests that apply. */
  pValues: { 'not-linear'?: number; 'not-normal'?: number; 'rows-dependent'?: number };
  /** The members that follow exactly from the others. */
  determined?: string[];
  /** Why a test that applies was not run. */
  skipped?: 'few-rows' | 'lagged-numbers';
}

/** The columns as the test or the score reads them. */
function columnsAsRead({ data, method }: Sample): readonly Column[] {
  if (method.takes !== 'numbers') return columnsIn(data);
  return columnsIn(data).map((column) => {
    return { type: 'continuous', name: column.name, values: present(numbersOf(column)), missing: 0 };
  });
}

/** Those of one DAG in the class. With lags, those of the present, as the past has parents out of view. */
export function familiesOf({ graph, sample }: OrderGraph): Family[] {
  const columns = new Map(columnsAsRead(sample).map((column) => [column.name, column]));
  const latest = new MixedGraph({ nodes: graph.names, edges: graph.edges.filter((edge) => isLatestCopy(edge)) });
  const dag = Pdag.ordered(latest.adjacency, memberOrder(latest));
  const columnOf = (node: number): Column => present(columns.get(latest.names[node]));
  const asScored = sample.method.usesOrder ? withOrderAsNumbers : (column: Column): Column => column;
  return [...latest.names.keys()]
    .filter((node) => splitLag(latest.names[node]).lag === 0)
    .map((node) => ({ child: columnOf(node), parents: dag.parents(node).map(columnOf), asScored }));
}

function checkMeasurement(name: string, values: Float64Array, parents: readonly Column[]): FamilyCheck {
  const predictors = embed(parents).columns;
  if (values.length - predictors.length < FEWEST_FOR_SHAPE) return { name, pValues: {}, skipped: 'few-rows' };
  const fit = new LinearFit(values, predictors);
  if (fit.unexplained < AS_GOOD_AS_DETERMINED) {
    // A linear equation can be solved for any of its measurements.
    const others = parents.filter(({ type }) => type === 'continuous').map((parent) => parent.name);
    return { name, pValues: {}, determined: [name, ...others] };
  }
  const { residuals } = fit;
  const shapeP = Math.min(normalTwoSided(skewZ(residuals)), normalTwoSided(kurtosisZ(residuals)));
  const pValues = {
    'not-linear': fit.resetP(),
    'not-normal': Math.min(1, 2 * shapeP),
    'rows-dependent': normalTwoSided(autocorrelationZ(residuals)),
  };
  return { name, pValues };
}

function checkCategory(child: DiscreteColumn, parents: readonly Column[], hasLags: boolean): FamilyCheck {
  const { name } = child;
  const categories = parents.filter((parent) => parent.type === 'discrete');
  const members = [child, ...categories];
  // The score cannot tell which member follows from the others, so the arrows may point either way.
  const groupings = members.map((member, index) => new GroupedColumn(member, members.toSpliced(index, 1)));
  const determined = members.filter((_, index) => groupings[index].isDetermined).map((member) => member.name);
  // In a series, a continuous parent passes on a dependence that the groups do not account for.
  if (hasLags && categories.length < parents.length)
    return { name, determined, pValues: {}, skipped: 'lagged-numbers' };
  return { name, determined, pValues: { 'rows-dependent': groupings[0].repeatsP() } };
}

function cutsAmong(members: readonly Column[]): string[] {
  const measurements = members.filter((member) => member.type === 'continuous');
  return members
    .filter((member) => member.type === 'discrete' && measurements.some(({ values }) => isCutFrom(member, values)))
    .map(({ name }) => name);
}

/** An ordinal child is checked as a category: its few steps are never normal, and no transformation would mend that. */
export function checkFamily({ child, parents, asScored }: Family, hasLags: boolean): FamilyCheck {
  const check =
    child.type === 'discrete'
      ? checkCategory(child, parents, hasLags)
      : checkMeasurement(child.name, child.values, parents.map(asScored));
  return { ...check, determined: [...(check.determined ?? []), ...cutsAmong([child, ...parents])] };
}

/**
 * The discrete nodes that have too few rows a cell with their parents, or with a neighbour in the graph that is judged.
 * A score joins no pair whose table is far too large, but a test may.
 */
export function sparseNodes(families: readonly Family[], judged: readonly Edge[]): string[] {
  const scored = families.map(({ child, parents, asScored }) => [child, ...parents].map(asScored));
  const columns = new Map(scored.map(([child]) => [child.name, child]));
  const columnOf = (name: string): Column => present(columns.get(splitLag(name).base));
  const pairs = judged.map(([from, , to]) => [from, to].map(columnOf));
  const children = scored.filter(isSparse).map(([child]) => child);
  return [...children, ...pairs.filter(isSparse).flat()]
    .filter(({ type }) => type === 'discrete')
    .map(({ name }) => name);
}
