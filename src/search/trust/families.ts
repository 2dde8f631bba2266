// What the rows say of the assumptions behind each node and its parents.
import { present } from '../../base/collections';
import { splitLag } from '../../base/names';
import { type Column, columnsIn, type DiscreteColumn, numbersOf } from '../../data/table';
import { isLatestCopy } from '../../graph/lags';
import { MixedGraph } from '../../graph/mixed-graph';
import { memberOrder } from '../../graph/pattern';
import { Pdag } from '../../graph/pdag';
import { autocorrelationZ, FEWEST_FOR_SHAPE, kurtosisZ, skewZ } from '../../numeric/shape-tests';
import { normalTwoSided } from '../../numeric/tails';
import type { Sample } from '../sample';
import { embed } from '../tests/mixed';
import { GroupedColumn } from './category-checks';
import { LinearFit } from './linear-fit';
import type { OrderGraph } from './order-search';

/** A share of variance so small that rounding in the file explains it. */
const AS_GOOD_AS_DETERMINED = 1e-6;

/** The usual demand on a table that is tested by χ². */
export const LEAST_ROWS_PER_CELL = 5;

export interface Family {
  child: Column;
  parents: Column[];
}

export interface FamilyCheck {
  name: string;
  /** By the code of the alarm, for the tests that apply. */
  pValues: { 'not-linear'?: number; 'not-normal'?: number; 'rows-dependent'?: number };
  /** The members that follow exactly from the others. */
  determined?: string[];
  isSparse?: boolean;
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
  return [...latest.names.keys()]
    .filter((node) => splitLag(latest.names[node]).lag === 0)
    .map((node) => ({ child: columnOf(node), parents: dag.parents(node).map(columnOf) }));
}

function checkMeasurement(name: string, values: Float64Array, parents: readonly Column[]): FamilyCheck {
  const predictors = embed(parents).columns;
  if (values.length - predictors.length < FEWEST_FOR_SHAPE) return { name, pValues: {}, skipped: 'few-rows' };
  const fit = new LinearFit(values, predictors);
  if (fit.unexplained < AS_GOOD_AS_DETERMINED) return { name, pValues: {}, determined: [name] };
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
  const { name, codes } = child;
  const categories = parents.filter((parent) => parent.type === 'discrete');
  const members = [child, ...categories];
  // The score cannot tell which member follows from the others, so the arrows may point either way.
  const groupings = members.map((member, index) => new GroupedColumn(member, members.toSpliced(index, 1)));
  const determined = members.filter((_, index) => groupings[index].isDetermined).map((member) => member.name);
  const cells = members.reduce((count, { levels }) => count * levels.length, 1);
  const facts = { name, determined, isSparse: codes.length < LEAST_ROWS_PER_CELL * cells };
  // In a series, a continuous parent passes on a dependence that the groups do not account for.
  if (hasLags && categories.length < parents.length) return { ...facts, pValues: {}, skipped: 'lagged-numbers' };
  return { ...facts, pValues: { 'rows-dependent': groupings[0].repeatsP() } };
}

export function checkFamily({ child, parents }: Family, hasLags: boolean): FamilyCheck {
  if (child.type === 'discrete') return checkCategory(child, parents, hasLags);
  return checkMeasurement(child.name, child.values, parents);
}
