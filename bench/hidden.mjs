// The searches that allow hidden causes, beside pcalg's if R has it.
import { causal, median, show } from './measure.mjs';
import { pcalg, showBeside } from './peers.mjs';
import { workload } from './workloads.mjs';

const DEPTH = 3;
const MOST_SECONDS = 60;

const SEARCHES = [
  ['g1000', 'rfci'],
  ['g100', 'fci'],
];

/** By pair, the marks at the end with the earlier name and at the other, with `-` for a tail. */
function endsByPair(edges) {
  const endOf = (character) => (character === '<' ? '>' : character);
  return new Map(
    edges.map(([from, mark, to]) => {
      const ends = [mark[0], mark.at(-1)].map(endOf);
      return from < to ? [`${from} ${to}`, ends] : [`${to} ${from}`, ends.reverse()];
    }),
  );
}

/** On data the rules conflict, and then the marks depend on the separating sets and on the order of work. */
function showMarks(own, peer) {
  const theirs = endsByPair(peer.edges);
  const ends = [...endsByPair(own.edges)].flatMap(
    ([pair, ours]) => theirs.get(pair)?.map((end, side) => end === ours[side]) ?? [],
  );
  show(`    ${ends.filter(Boolean).length} of the ${ends.length} marks on common edges are the same`);
}

/** The run with the median time from the loaded table to the PAG. */
function searched(path, algorithm) {
  const flags = `--algorithm ${algorithm} --alpha 0.01 --test fisher-z --depth ${DEPTH} --colliders sepsets --backend cpu`;
  const run = () => {
    const { seconds, graph } = causal(['search', path, '--json', ...flags.split(' ')]);
    return { seconds: seconds.skeleton + seconds.orient, edges: graph.edges };
  };
  return median(run, ({ seconds }) => seconds);
}

export async function hidden() {
  const inR = pcalg([]);
  for (const [name, algorithm] of SEARCHES) {
    const path = workload(name);
    const own = await searched(path, algorithm);
    show(`${name}, ${algorithm}:`, own.seconds, 's,', String(own.edges.length), 'edges');
    if (!inR) continue;
    const peer = inR(path, algorithm, DEPTH, MOST_SECONDS);
    if (peer) {
      showBeside(own, 'pcalg', peer);
      showMarks(own, peer);
    } else show(`  pcalg was stopped after ${MOST_SECONDS} s`);
  }
}
