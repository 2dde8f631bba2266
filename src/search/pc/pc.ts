import { take } from '../../base/collections';
import type { Control } from '../../base/control';
import { Fault } from '../../base/fault';
import { spell, spellList, splitLag } from '../../base/names';
import { counted } from '../../base/wording';
import { collinearSets } from '../../data/checks';
import type { Adjacency } from '../../graph/adjacency';
import { Knowledge, type KnowledgeRule } from '../../graph/knowledge';
import { contradictions, forbiddenEdges, missingEdges } from '../../graph/knowledge-checks';
import { laggedRules, presentRules, repeated } from '../../graph/lags';
import { MixedGraph } from '../../graph/mixed-graph';
import { type SearchReport, type SearchResult, validityOf } from '../report';
import type { SearchSettings } from '../settings';
import type { TestSetup } from '../test-setup';
import { AdjacencySearch } from './adjacency-search';
import { ColliderTests } from './collider-tests';
import { PcEvidence } from './evidence';
import { Orientation } from './orientation';
import type { Skeleton } from './skeleton';
import { unshieldedEnds } from './triples';

const CONFLICTS_REPORTED = 200;

/** Binds rules to a search's variables, and refuses rules that contradict each other. */
export function bindKnowledge(variables: readonly string[], rules: readonly KnowledgeRule[], lags = 0): Knowledge {
  const bases = variables.filter((name) => splitLag(name).lag === 0);
  const knowledge = new Knowledge(variables, lags > 0 ? laggedRules(rules, bases, lags) : rules);
  const [clash] = contradictions(knowledge);
  if (clash)
    throw new Fault(
      'contradictory-knowledge',
      `The knowledge contradicts itself at \`${clash.rule.source.text}\`. ${clash.message}`,
    );
  return knowledge;
}

/** In a lagged table only the present has all its causes in view, so edges are directed there and copied back. */
function presentPart(graph: Adjacency, isPresent: readonly boolean[]): Adjacency {
  const past = new Uint8Array(graph.neighbors.length);
  graph.forEachSlot((node, neighbor, slot) => {
    past[slot] = isPresent[node] || isPresent[neighbor] ? 0 : 1;
  });
  return graph.without(past);
}

export interface PcRun {
  skeleton: Skeleton;
  orientation: Orientation;
  /** With lags, only the edges that touch the present. */
  graph: MixedGraph;
  skeletonEnded: number;
}

/** The search itself, without a report. */
export async function searchPc(
  { test, variables }: TestSetup,
  knowledge: Knowledge,
  settings: SearchSettings,
  control: Control,
): Promise<PcRun> {
  const skeleton = await new AdjacencySearch(test, knowledge, settings, control).run();
  const skeletonEnded = performance.now();
  const isPresent = variables.map((name) => settings.lags === 0 || splitLag(name).lag === 0);
  const oriented = settings.lags > 0 ? presentPart(skeleton.graph, isPresent) : skeleton.graph;
  // A graph that the deadline left dense has too many triples even to list.
  const pairs =
    skeleton.ending === 'timeout'
      ? []
      : unshieldedEnds(oriented, (x, middle, y) => isPresent[middle] && (isPresent[x] || isPresent[y]));
  const tests = new ColliderTests(test, skeleton, settings, control);
  const triples = await tests.judgeAll(pairs);
  const unjudged = skeleton.ending === 'timeout';
  if (tests.cutShort) skeleton.ending = 'timeout';
  await control.pause();
  const orientation = new Orientation(oriented, triples, knowledge, settings, !unjudged);
  return { skeleton, orientation, graph: orientation.graph.toGraph(variables), skeletonEnded };
}

function untestableWarning(
  skeleton: Skeleton,
  { variables, sample, blocks }: TestSetup,
): { count: number; warnings: string[] } {
  const pairs: number[][] = [];
  let count = 0;
  if (skeleton.hasUntestable) {
    skeleton.graph.forEachSlot((x, y) => {
      const failed = x < y ? skeleton.weakestSets(x, y).untestable : 0;
      if (failed > 0) pairs.push([x, y]);
      count += failed;
    });
  }
  if (count === 0) return { count, warnings: [] };
  const [x, y] = pairs[0];
  const around = new Set([x, y, ...skeleton.graph.around(x), ...skeleton.graph.around(y)]);
  const columns =
    sample?.data.kind === 'table' && !blocks
      ? sample.data.columns.filter((column, index) => around.has(index) && column.type === 'continuous')
      : [];
  const [members] = collinearSets(columns.slice(0, 200), sample?.data.rows ?? 0);
  const cause = members
    ? `${spellList(members)} are exactly collinear`
    : 'some variables determine others, or too few rows are left';
  const example = `${spell(variables[x])} and ${spell(variables[y])}`;
  return {
    count,
    warnings: [
      `${counted(count, 'test')} could not be computed, for ${counted(pairs.length, 'edge')} that stayed, such as that of ${example}: ${cause}.`,
    ],
  };
}

function endingWarnings({ ending, levels }: Skeleton, rows: number, settings: SearchSettings): string[] {
  const level = levels.length - 1;
  if (ending === 'timeout') {
    return [
      `The search timed out after ${settings.timeout} s, having reached level ${level}. Some edges were not fully tested, and some were not directed.`,
    ];
  }
  if (ending === 'rows' || settings.depth > rows - 4) {
    return rows > 0
      ? [`${counted(rows, 'row')} allow sets of at most ${rows - 4} variables, which is too few for the depth.`]
      : [];
  }
  return [];
}

/** `started` is when work on the loaded table began. */
export async function runPc(
  setup: TestSetup,
  rules: readonly KnowledgeRule[],
  settings: SearchSettings,
  control: Control,
  started: number,
): Promise<SearchResult> {
  const { variables, sample } = setup;
  const knowledge = bindKnowledge(variables, rules, settings.lags);
  const { skeleton, orientation, graph: present, skeletonEnded } = await searchPc(setup, knowledge, settings, control);
  const graph =
    settings.lags > 0 ? new MixedGraph(repeated(present.toJSON(), { lags: settings.lags, initial: 1 })) : present;
  const [breach] = [...forbiddenEdges(graph, knowledge), ...missingEdges(graph, knowledge)];
  if (breach) throw new Error(`The result breaks its knowledge: ${breach.message}`);

  const rows = sample?.data.rows ?? 0;
  const untestable = untestableWarning(skeleton, setup);
  const { backend, reason } = setup.backend();
  const notOnGpu =
    settings.backend === 'gpu' && backend === 'cpu' ? [`The GPU was asked for, but the CPU ran. ${reason}`] : [];
  const ambiguous = orientation.triples.filter(({ verdict }) => verdict === 'ambiguous');
  const unfinished = { kind: 'neither', reason: 'The search timed out.' } as const;
  const report: SearchReport = {
    graph: graph.toJSON(),
    ambiguous: ambiguous.map(({ x, middle, y }) => [variables[x], variables[middle], variables[y]]),
    validity:
      skeleton.ending === 'timeout'
        ? unfinished
        : validityOf(present, settings.lags > 0 ? new Knowledge(variables, presentRules(knowledge.rules)) : knowledge),
    conflicts: [],
    conflictCount: orientation.conflicts.length,
    ending: skeleton.ending,
    test: setup.name,
    testReason: setup.reason,
    rows,
    untestable: untestable.count,
    backend,
    backendReason: reason,
    settings,
    blocks: setup.blocks,
    levels: skeleton.levels,
    warnings: [
      ...(sample?.warnings ?? []),
      ...notOnGpu,
      ...endingWarnings(skeleton, rows, settings),
      ...untestable.warnings,
    ],
    seconds: {
      read: 0,
      skeleton: (skeletonEnded - started) / 1000,
      orient: (performance.now() - skeletonEnded) / 1000,
    },
  };
  const result = new PcEvidence(report, graph, setup.test, skeleton, orientation);
  report.conflicts = take(result.conflicts(), CONFLICTS_REPORTED).items;
  return result;
}
