// Usage, after a build: node bench/lanes.mjs WORKLOAD|FILE [DEPTH]
// Prints the share of the GPU's lanes that are busy in a PC search with Fisher's z. A software adapter gives true counts.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from '../scripts/shell.mjs';
import { importSources } from './sources.mjs';
import { workload } from './workloads.mjs';

const [table, depth = '3'] = process.argv.slice(2);
if (!table) {
  console.error('Usage: node bench/lanes.mjs WORKLOAD|FILE [DEPTH]');
  process.exit(2);
}

const { countLanes } = await importSources('lanes');

const path = existsSync(table) ? resolve(table) : workload(table);
const settings = { algorithm: 'pc', test: 'fisher-z', backend: 'gpu', alpha: 0.01, depth: Number(depth) };
const counts = await countLanes(join(ROOT, 'dist'), async (session, control) =>
  session.search(await session.sources.open(path), settings, control),
);

function rowOf(scans) {
  const sum = (key) => scans.reduce((total, scan) => total + scan[key], 0);
  return {
    'needed tests': sum('busySteps'),
    'lane-steps': sum('laneSteps'),
    'busy, %': Math.round((1000 * sum('busySteps')) / sum('laneSteps')) / 10,
    records: sum('records'),
    trips: sum('trips'),
  };
}

const rows = counts.map((scan, index) => [`${index + 1}: sets of ${scan.sizes.join(', ')}`, rowOf([scan])]);
console.table(Object.fromEntries([...rows, ['all', rowOf(counts)]]));
