// The searches on which the CPU and a GPU are timed: the whole of PC, on a table drawn from a sparse graph.

import { grouped } from '../base/wording';
import type { Backend, WorkKind } from '../compute/backend';
import type { Trial } from '../compute/speed-trial';
import type { Column, Table } from '../data/table';
import { Random } from '../numeric/random';
import type { Backends } from './backends';
import { bindKnowledge } from './knowledge';
import { algorithmNamed, settingsFrom } from './settings';
import { setUpTest, testSample } from './tests/setup';

const PARENTS = 2;
/** Small clusters have no hubs, whose tests would make a trial long. */
const CLUSTER = 10;
const LEVELS = ['a', 'b', 'c'];

/** Each column is noise plus a share of two earlier ones of its cluster. */
function linearColumns(count: number, rows: number): Float64Array[] {
  const random = new Random(1);
  const columns: Float64Array[] = [];
  while (columns.length < count) {
    const values = new Float64Array(rows).map(() => 2 * random.uniform() - 1);
    const earlier = columns.length % CLUSTER;
    for (let parent = 0; parent < Math.min(PARENTS, earlier); parent++) {
      const cause = columns[columns.length - 1 - random.below(earlier)];
      const weight = random.below(2) - 0.5;
      for (let row = 0; row < rows; row++) values[row] += weight * cause[row];
    }
    columns.push(values);
  }
  return columns;
}

function columnOf(kind: WorkKind, name: string, values: Float64Array): Column {
  if (kind === 'correlations') return { type: 'continuous', name, values, missing: 0 };
  const codes = new Uint8Array(values.length).map((_, row) => Number(values[row] > -0.3) + Number(values[row] > 0.3));
  return { type: 'discrete', name, levels: LEVELS, codes, missing: 0 };
}

export function trialOf(kind: WorkKind, count: number, rows: number): Trial {
  return {
    kind,
    title: `${kind} of ${grouped(count)} columns and ${grouped(rows)} rows`,
    work: (count ** 2 * rows) / 2,
    prepare() {
      const columns = linearColumns(count, rows).map((values, index) => columnOf(kind, `V${index}`, values));
      const data: Table = { kind: 'table', rows, columns };
      const settings = settingsFrom({ test: kind === 'counts' ? 'g2' : 'fisher-z', alpha: 0.01, depth: 3 });
      const sample = testSample({ data, leftOut: new Map(), unsearchable: new Map(), notices: [] }, settings, 0);
      return async (backend, control) => {
        const setup = await setUpTest(sample, settings, only(backend), control);
        try {
          const knowledge = bindKnowledge(setup.variables, []);
          await algorithmNamed('pc').search({ setup, knowledge, settings, control });
        } finally {
          setup.dispose();
        }
      };
    },
  };
}

function only(backend: Backend): Backends {
  return {
    best: async () => backend,
    cpu(why) {
      throw new Error(`A trial cannot leave its backend: ${why}.`);
    },
  };
}

export const TRIALS: Record<WorkKind, Trial> = {
  correlations: trialOf('correlations', 1000, 1000),
  counts: trialOf('counts', 200, 10_000),
};

/** A software adapter would take minutes over the others. */
export const SOFTWARE_TRIALS = [trialOf('correlations', 200, 500), trialOf('counts', 30, 1000)];
