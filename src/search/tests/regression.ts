// Tsagris, Borboudakis, Lagani and Tsamardinos (2018), "Constraint-based causal discovery with mixed data".
// The models are fitted in kernels/wasm/glm.

import type { Control } from '../../base/control';
import { spellList } from '../../base/names';
import { type Notice, noticeIf } from '../../base/notice';
import { type Column, columnsIn, type Data, type Table } from '../../data/table';
import { asPlaces, hasManyLevels, MOST_RESPONSE_LEVELS, withOrderAsNumbers } from '../../data/trends';
import { chiSquareTail } from '../../numeric/tails';
import type { Backends } from '../backends';
import { defineTest } from './definition';
import { fisherZ } from './fisher-z';
import type { IndependenceTest } from './independence-test';
import { mixed } from './mixed';

function poolingNotices(columns: readonly Column[]): Notice[] {
  const names = columns.filter(hasManyLevels).map(({ name }) => name);
  const message = `${spellList(names)} have more than ${MOST_RESPONSE_LEVELS} levels. A test of two of them may miss a dependence among their rarer levels, which it pools.`;
  return noticeIf(names.length > 1, 'assumed', message);
}

/** The mixed test; or, if each variable is one column of numbers, Fisher's z, which ranks alike and has kernels. */
async function linearTestOn(data: Data, { cpu }: Backends, control: Control): Promise<IndependenceTest> {
  const typed = columnsIn(data).map(withOrderAsNumbers);
  const areSingle = typed.every((column) => column.type === 'continuous' || column.levels.length <= 2);
  const table: Table = { kind: 'table', rows: data.rows, columns: areSingle ? typed.map(asPlaces) : typed };
  const backends = { cpu, best: async () => cpu('') };
  return (await (areSingle ? fisherZ : mixed).create({ data: table, options: {}, backends, control })).test;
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
  async create({ data, backends, control }) {
    const backend = backends.cpu('the regression test has no GPU kernel');
    const kernels = await backend.regressions({ rows: data.rows, columns: columnsIn(data) }, control);
    let guide: IndependenceTest | undefined;
    const test: IndependenceTest = {
      deepest: data.rows - 4,
      measure: (x, y, set) => kernels.measure(x, y, set),
      run: (batch, work, screening) => kernels.run(batch, work, screening),
      pValue: chiSquareTail,
      async guide(running) {
        guide ??= await linearTestOn(data, backends, running.withoutDeadline());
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
