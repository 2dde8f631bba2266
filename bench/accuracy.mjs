// How far each search, with its defaults, ends from the true class.
import { drawTable, KNOWN_GRAPHS } from './known-graphs.mjs';
import { causal, show } from './measure.mjs';
import { range, scratchFile } from './workloads.mjs';

const ALGORITHMS = ['pc', 'ges', 'boss'];

const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** By pair, the effect of an arrow, or the mark of an edge that has no direction. */
function marksOf({ edges }) {
  return new Map(edges.map(([from, mark, to]) => [[from, to].sort().join(), mark === '->' ? to : mark]));
}

/** The structural Hamming distance: the pairs whose edge is missing, extra or otherwise marked. */
function distance(found, truth) {
  const [a, b] = [found, truth].map(marksOf);
  return [...new Set([...a.keys(), ...b.keys()])].filter((pair) => a.get(pair) !== b.get(pair)).length;
}

function prepared(name, seed) {
  const { csv, edges } = drawTable(KNOWN_GRAPHS[name], seed);
  const model = scratchFile('truth.causal', edges.join('\n'));
  return { path: scratchFile(`${name}-${seed}.csv`, csv), truth: causal(['ask', model, 'cpdag', '--json']).graph };
}

export function accuracy() {
  for (const [name, workload] of Object.entries(KNOWN_GRAPHS)) {
    const tables = range(workload.tables).map((index) => prepared(name, index + 1));
    const cells = ALGORITHMS.flatMap((algorithm) => {
      const runs = tables.map(({ path, truth }) => {
        const { graph, wall } = causal(['search', path, '--json', '--algorithm', algorithm]);
        return { errors: distance(graph, truth), wall };
      });
      return [
        `| ${algorithm}: SHD`,
        meanOf(runs.map(({ errors }) => errors)),
        'in',
        meanOf(runs.map(({ wall }) => wall)),
        's',
      ];
    });
    show(`${name},`, meanOf(tables.map(({ truth }) => truth.edges.length)), 'edges', ...cells);
  }
}
