// How often the edges of a PAG are right, by their marks and by the verdict of `trust`.
import { drawHidden, HIDDEN_MODELS } from './hidden-models.mjs';
import { show } from './measure.mjs';
import { range, scratchFile } from './workloads.mjs';

const SEARCHES = [
  { algorithm: 'fci', colliders: 'majority', depth: 3 },
  { algorithm: 'fci', colliders: 'conservative', depth: 3 },
  { algorithm: 'rfci', colliders: 'max-p', depth: 3 },
];

const pairOf = ([from, , to]) => [from, to].sort().join();

/** A tail says that its node causes the other, an arrowhead that it does not, and a circle nothing. */
function marksHold([from, mark, to], isCause) {
  const holds = (end, node, other) => end === 'o' || (end === '-') === isCause(node, other);
  return holds(mark[0], from, to) && holds(mark.at(-1), to, from);
}

async function judgedEdges(api, search, settings, seed) {
  const { csv, model, isCause } = drawHidden(settings, seed);
  // A search of simulated rows, however few, comes with the model's true PAG.
  const { truth } = await api.search(await api.parseModel(model), { algorithm: 'rfci', simulate: 30, depth: 0 });
  const joined = new Set(truth.edges.map(pairOf));
  const table = await api.readModel(scratchFile('hidden.csv', csv));
  await api.search(table, search);
  const { edges } = await api.ask(table, 'trust (on = result)');
  return edges.map(({ edge, verdict }) => {
    const isJoined = joined.has(pairOf(edge));
    return { mark: edge[1], verdict, isJoined, isRight: isJoined && marksHold(edge, isCause) };
  });
}

function showTally(label, edges) {
  const count = (key) => String(edges.filter((edge) => edge[key]).length);
  if (edges.length > 0)
    show(`  ${label}: ${edges.length} edges,`, count('isJoined'), 'truly joined,', count('isRight'), 'right');
}

export async function pagTrust() {
  const api = await import('../dist/api.mjs');
  for (const search of SEARCHES) {
    show(`${search.algorithm}, ${search.colliders}`);
    const all = [];
    for (const [name, settings] of Object.entries(HIDDEN_MODELS)) {
      const edges = [];
      for (const index of range(settings.tables)) edges.push(...(await judgedEdges(api, search, settings, index + 1)));
      const firm = edges.filter(({ verdict }) => verdict === 'firm');
      showTally(`${name}, firm`, firm);
      all.push(...edges);
    }
    for (const verdict of ['firm', 'stable', 'unsure', 'doubtful']) {
      for (const mark of ['o-o', 'o->', '->', '<->', 'o--', '--']) {
        const alike = all.filter((edge) => edge.verdict === verdict && edge.mark === mark);
        showTally(`${verdict} ${mark}`, alike);
      }
    }
  }
  await api.close();
}
