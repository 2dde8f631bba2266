// Single tests on columns in memory, as thousands of samples would take longer to write and read than to test.
import { Control } from '../src/base/control';
import { Machine } from '../src/compute/machine';
import { type Column, categoriesOf, type Table } from '../src/data/table';
import { pValueOf } from '../src/search/tests/independence-test';
import { nonlinear } from '../src/search/tests/nonlinear';

function columnOf(values: Float64Array, name: string, isCategory: boolean): Column {
  const column: Column = { type: 'continuous', name, values, missing: 0 };
  return (isCategory && categoriesOf(column)) || column;
}

/** Gives the p-value of the first column against the second, given the rest. The first `categories` have no order. */
export function nonlinearTester(assets: string): (columns: Float64Array[], categories?: number) => Promise<number> {
  const cpu = new Machine(assets).cpu({}, '');
  const backends = { cpu: () => cpu, best: async () => cpu };
  return async (values, categories = 0) => {
    const columns = values.map((column, index) => columnOf(column, `C${index}`, index < categories));
    const data: Table = { kind: 'table', rows: values[0].length, columns };
    const { test } = await nonlinear.create({ data, options: {}, backends, control: new Control() });
    const p = pValueOf(test, 0, 1, [...columns.keys()].slice(2));
    test.dispose();
    return p;
  };
}
