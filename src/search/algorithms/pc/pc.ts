// Spirtes, Glymour and Scheines (2000), "Causation, Prediction, and Search", in the form of Colombo and Maathuis (2014),
// "Order-independent constraint-based causal structure learning".
import { splitLag } from '../../../base/names';
import type { Adjacency } from '../../../graph/adjacency';
import { forbiddenEdges, missingEdges } from '../../../graph/knowledge-checks';
import type { MixedGraph } from '../../../graph/mixed-graph';
import type { TestSetup } from '../../tests/definition';
import { A_TEST } from '../../tests/setup';
import { defineAlgorithm, type Explanation, type Finding, type SearchInput } from '../definition';
import { AdjacencySearch } from './adjacency-search';
import { ColliderTests } from './collider-tests';
import { PcEvidence } from './evidence';
import { endingNotices, TIMED_OUT, untestableIn } from './notices';
import { PC_OPTIONS } from './options';
import { Orientation } from './orientation';
import type { Skeleton } from './skeleton';
import { UnshieldedTriples } from './unshielded';

type Input = SearchInput<typeof PC_OPTIONS, TestSetup>;

/** In a lagged table only the present has all its causes in view, so edges are directed there and copied back. */
function presentPart(graph: Adjacency, isPresent: Uint8Array): Adjacency {
  const past = new Uint8Array(graph.neighbors.length);
  graph.forEachSlot((node, neighbor, slot) => {
    past[slot] = isPresent[node] || isPresent[neighbor] ? 0 : 1;
  });
  return graph.without(past);
}

function explain(graph: MixedGraph, skeleton: Skeleton, orientation: Orientation, input: Input): Explanation {
  const { setup, knowledge, settings } = input;
  const [breach] = [...forbiddenEdges(graph, knowledge), ...missingEdges(graph, knowledge)];
  if (breach) throw new Error(`The result breaks its knowledge: ${breach.message}`);
  const untestable = untestableIn(skeleton, setup);
  return {
    reasons: new PcEvidence(graph, setup, settings.lags, skeleton, orientation),
    facts: {
      ambiguous: orientation.triples.ambiguous(setup.variables),
      conflictCount: orientation.conflicts.length,
      untestable: untestable.count,
      levels: skeleton.levels,
      ...(skeleton.ending === 'timeout' && { validity: TIMED_OUT }),
    },
    notices: [...endingNotices(skeleton, setup, settings), ...untestable.notices],
  };
}

async function search(input: Input): Promise<Finding> {
  const { setup, knowledge, settings, control } = input;
  const { test, variables } = setup;
  const skeleton = await new AdjacencySearch(test, knowledge, settings, control, 'boss').run();
  const skeletonEnded = performance.now();

  const isPresent = Uint8Array.from(variables, (name) => Number(settings.lags === 0 || splitLag(name).lag === 0));
  const oriented = settings.lags > 0 ? presentPart(skeleton.graph, isPresent) : skeleton.graph;
  // A graph that the deadline left dense has too many triples even to list.
  const isFinished = skeleton.ending !== 'timeout';
  const triples = new UnshieldedTriples(oriented, isFinished ? isPresent : new Uint8Array(variables.length));
  const tests = new ColliderTests(test, skeleton, triples, settings, control);
  const verdicts = await tests.judgeAll();
  if (tests.cutShort) skeleton.ending = 'timeout';
  await control.pause();

  const orientation = new Orientation(verdicts, knowledge, settings, isFinished);
  return {
    graph: orientation.graph.toGraph(variables),
    ending: skeleton.ending,
    skeletonEnded,
    explain: (shown) => explain(shown, skeleton, orientation, input),
  };
}

export const pc = defineAlgorithm({
  name: 'pc',
  title: 'PC',
  help: 'Removes each edge that a test of independence can separate, and then directs the rest.',
  advice: 'Names the test that removed each edge, but often gets arrows wrong.',
  citation: 'Spirtes, Glymour and Scheines 2000; Colombo and Maathuis 2014',
  needs: A_TEST,
  options: PC_OPTIONS,
  stated: ['colliders'],
  supports: ['knowledge', 'lags', 'blocks', 'oracle'],
  gives: 'cpdag',
  search,
});
