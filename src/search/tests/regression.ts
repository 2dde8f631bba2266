// Tsagris, Borboudakis, Lagani and Tsamardinos (2018), "Constraint-based causal discovery with mixed data".
// The models are fitted in kernels/wasm/glm.
import { spellList } from '../../base/names';
import { type Notice, noticeIf } from '../../base/notice';
import { type Column, columnsIn, type Table } from '../../data/table';
import { hasManyLevels, MOST_RESPONSE_LEVELS, withOrderAsNumbers } from '../../data/trends';
import { chiSquareTail } from '../../numeric/tails';
import { defineTest } from './definition';
import type { IndependenceTest } from './independence-test';
import { mixed } from './mixed';

function poolingNotices(columns: readonly Column[]): Notice[] {
  const names = columns.filter(hasManyLevels).map(({ name }) => name);
  const message = `${spellList(names)} have more than ${MOST_RESPONSE_LEVELS} levels. A test of two of them may miss a dependence among their rarer levels, which it pools.`;
  return noticeIf(names.length > 1, 'assumed', message);
}

export const regression = defineTest({
  name: 'regression',
  help: 'Each variable is modelled in turn, by the linear, logistic, multinomial or ordinal model of its type. The larger p-value counts.',
  citation: 'Tsagris, Borboudakis, Lagani and Tsamardinos 2018',
  options: {},
  takes: 'both',
  usesOrder: true,
  noticesOn: poolingNotices,
  takesGaps: true,
  auto: { mixed: 1 },
  gives: 'p-value',
  hasDf: true,
  async create({ data, backends }) {
    const backend = backends.cpu('the regression test has no GPU kernel');
    const kernels = await backend.regressions({ rows: data.rows, columns: columnsIn(data) });
    let guide: IndependenceTest | undefined;
    const test: IndependenceTest = {
      deepest: data.rows - 4,
      measure: (x, y, set) => kernels.measure(x, y, set),
      run: (batch, work, screening) => kernels.run(batch, work, screening),
      pValue: chiSquareTail,
      async guide(control) {
        const table: Table = { kind: 'table', rows: data.rows, columns: columnsIn(data).map(withOrderAsNumbers) };
        guide ??= (await mixed.create({ data: table, options: {}, backends, control: control.withoutDeadline() })).test;
        return guide;
      },
      dispose() {
        kernels.dispose();
        guide?.dispose();
      },
    };
    return { test, backend: () => backend.report() };
  },
});
