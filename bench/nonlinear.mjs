// The nonlinear test: the time of a search, and how often it finds a dependence where there is none and where there is one.
import { join } from 'node:path';
import { ROOT } from '../scripts/shell.mjs';
import { causal, median, show } from './measure.mjs';
import { CURVES, DEPENDENT, INDEPENDENT, sampleOf } from './nonlinear-studies.mjs';
import { importSources } from './sources.mjs';
import { linearColumn, nameOf, Random, randomDag, range, scratchFile } from './workloads.mjs';

const VARIABLES = 20;
/** Rows, and the samples of each study. */
const SIZES = [
  [100, 400],
  [500, 400],
  [2000, 200],
  [20_000, 20],
];
const SET_SIZES = [0, 1, 3, 6];

/** Each column is a sum of curves in its parents, plus noise. The graph is the same for any number of rows. */
function curvedTable(rows) {
  const [ofModel, ofNoise] = [new Random(1), new Random(2)];
  const dag = randomDag(ofModel, VARIABLES, 3);
  const columns = [];
  for (const parents of dag) {
    const curveIn = (parent) => ({ source: columns[parent].map(CURVES[ofModel.index(CURVES.length)]), weight: 0.8 });
    columns.push(linearColumn(ofNoise, rows, parents.map(curveIn)));
  }
  const lines = [
    range(VARIABLES).map(nameOf),
    ...range(rows).map((row) => columns.map((column) => column[row].toFixed(5))),
  ];
  const pairs = dag.flatMap((parents, child) => parents.map((parent) => String([parent, child].map(nameOf).sort())));
  return { path: scratchFile(`curves-${rows}.csv`, `${lines.join('\n')}\n`), pairs };
}

function errorsIn({ edges }, pairs) {
  const right = edges.filter(([from, , to]) => pairs.includes(String([from, to].sort()))).length;
  return `${right} of ${pairs.length} edges and ${edges.length - right} false`;
}

export async function nonlinear() {
  for (const rows of [2000, 8000]) {
    const { path, pairs } = curvedTable(rows);
    const searchWith = (test) => causal(['search', path, '--algorithm=pc', `--test=${test}`, '--json']);
    const own = await median(
      () => searchWith('nonlinear'),
      ({ wall }) => wall,
      rows === 2000 ? 3 : 1,
    );
    const tests = own.levels.reduce((sum, level) => sum + level.tests, 0);
    show(
      `PC on ${VARIABLES} x ${rows}:`,
      own.wall,
      's;',
      String(tests),
      'tests in the skeleton;',
      errorsIn(own.graph, pairs),
    );
    show('  with fisher-z:', errorsIn(searchWith('fisher-z').graph, pairs));
  }
}

export async function nonlinearLevels() {
  const pOf = (await importSources('nonlinear')).nonlinearTester(join(ROOT, 'dist'));
  const random = new Random(1);
  async function percentRejected(study, rows, setSize, samples) {
    let rejected = 0;
    for (let sample = 0; sample < samples; sample++)
      if ((await pOf(sampleOf(study, rows, setSize, random), study.categories)) < 0.05) rejected++;
    return Math.round((100 * rejected) / samples);
  }
  for (const [rows, samples] of SIZES) {
    show(`${rows} rows: the percentage of ${samples} samples with p < 0.05, given ${SET_SIZES.join(', ')} columns`);
    for (const [truth, studies] of Object.entries({ independent: INDEPENDENT, dependent: DEPENDENT })) {
      for (const [name, study] of Object.entries(studies)) {
        const percentages = [];
        for (const setSize of SET_SIZES) percentages.push(await percentRejected(study, rows, setSize, samples));
        show(`  ${truth}, ${name}:`, ...percentages);
      }
    }
  }
}
