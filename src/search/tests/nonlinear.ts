// After Strobl, Zhang and Visweswaran (2019), "Approximate kernel-based conditional independence tests for fast
// non-parametric causal discovery", on ranks and with fixed functions in place of random ones. See kernels/wasm/nonlinear.
import { Fault } from '../../base/fault';
import { spellList } from '../../base/names';
import { type Notice, noticeIf, noticeOn } from '../../base/notice';
import { counted, grouped } from '../../base/wording';
import { type Column, columnsIn } from '../../data/table';
import { hasManyLevels, MOST_RESPONSE_LEVELS } from '../../data/trends';
import { chiSquareTail } from '../../numeric/tails';
import { defineTest } from './definition';
import type { IndependenceTest } from './independence-test';

const FEWEST_ROWS = 20;
const ROWS_FOR_EACH_GIVEN = 10;

/** Within these, `npm run bench -- nonlinearLevels` measures how often a true independence is rejected. */
const CHECKED = { fewestRows: 100, mostRows: 20_000, largestSet: 6, rowsForEachGiven: 30, setForCategories: 3 };

function doubtsOn(rows: number, largestSet: number): Notice[] {
  const { fewestRows, mostRows, rowsForEachGiven } = CHECKED;
  const affordable = Math.floor(rows / rowsForEachGiven);
  const tooFew = `With ${counted(rows, 'row')}, the nonlinear test misses all but strong dependences. It was checked from ${fewestRows} rows.`;
  const tooMany = `The nonlinear test was checked up to ${grouped(mostRows)} rows. With ${grouped(rows)}, a slight misfit of its curves may pass for a dependence, so doubt a p-value that is only just below alpha.`;
  const limit =
    affordable < CHECKED.largestSet
      ? `${counted(rows, 'row')} are enough to fit curves in ${affordable}`
      : `it was checked with up to ${CHECKED.largestSet}`;
  const tooDeep = `The nonlinear test was given ${counted(largestSet, 'variable')} at once, and ${limit}. With more, it may find a dependence that is not there.`;
  return [
    ...noticeIf(rows < fewestRows, 'too-few-rows', tooFew),
    ...noticeIf(rows > mostRows && largestSet > 0, 'assumed', tooMany),
    ...noticeIf(largestSet > Math.min(affordable, CHECKED.largestSet), 'assumed', tooDeep),
  ];
}

/** One index does not do for a category's several levels, so more is left to the set's own terms. */
function doubtsOnCategories(columns: readonly Column[], largestSet: number): Notice[] {
  const categories = columns.filter(
    (column) => column.type === 'discrete' && !column.ordered && column.levels.length > 2,
  );
  const hasMeasurements = columns.some(({ type }) => type === 'continuous');
  const message = `Given more than ${CHECKED.setForCategories} measurements, the nonlinear test too often finds a dependence between categories such as ${spellList(categories.slice(0, 2).map(({ name }) => name))}. If their levels have an order, list them under ordinal on the data line.`;
  return noticeIf(
    categories.length > 1 && hasMeasurements && largestSet > CHECKED.setForCategories,
    'assumed',
    message,
  );
}

function poolingNotices(columns: readonly Column[]): Notice[] {
  return noticeOn(
    'assumed',
    columns.filter(hasManyLevels).map(({ name }) => name),
    (list) =>
      `In ${list}, the nonlinear test pools all but the ${MOST_RESPONSE_LEVELS - 1} commonest levels, unless the column is given. It misses a dependence among the rarer ones.`,
  );
}

export const nonlinear = defineTest({
  name: 'nonlinear',
  help: 'Whether smooth functions of the two variables are correlated, once curves in the given ones are taken out. It assumes no straight lines.',
  citation: 'Strobl, Zhang and Visweswaran 2019',
  options: {},
  takes: 'both',
  usesOrder: true,
  needsDistinctRows: true,
  noticesOn: poolingNotices,
  gives: 'p-value',
  hasDf: true,
  async create({ data, backends, control }) {
    const { rows } = data;
    if (rows < FEWEST_ROWS) {
      const message = `The data has ${counted(rows, 'row')}; the nonlinear test needs at least ${FEWEST_ROWS}. Use test = auto.`;
      throw new Fault('too-few-rows', message);
    }
    const backend = backends.cpu('the nonlinear test has no GPU kernel');
    const columns = columnsIn(data);
    const kernels = await backend.nonlinear({ rows, columns }, control);
    const test: IndependenceTest = {
      deepest: Math.floor(rows / ROWS_FOR_EACH_GIVEN),
      isCostly: true,
      measure: (x, y, set) => kernels.measure(x, y, set),
      run: (batch, work, screening) => kernels.run(batch, work, screening),
      pValue: chiSquareTail,
      doubts: (largestSet) => [...doubtsOn(rows, largestSet), ...doubtsOnCategories(columns, largestSet)],
      dispose: () => kernels.dispose(),
    };
    return { test, backend: () => backend.report() };
  },
});
