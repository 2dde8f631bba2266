import type { Control } from '../../../base/control';
import { type Notice, noticeIf } from '../../../base/notice';
import { options } from '../../../base/options';
import type { Knowledge } from '../../../graph/knowledge';
import type { MixedGraph } from '../../../graph/mixed-graph';
import { patternOf } from '../../../graph/pattern';
import type { SearchSettings } from '../../options';
import type { ScoreSetup } from '../../scores/definition';
import { A_SCORE } from '../../scores/setup';
import { defineAlgorithm, type SearchInput } from '../definition';
import { chanceEdgeAdvice, chanceEdgeNotices } from './chance-edges';
import type { ClassGraph } from './class-graph';
import { StepEvidence } from './evidence';
import { GreedySearch, requiredDag } from './greedy-search';

const QUICK_MS = 2000;

export const GES_OPTIONS = options({
  depth: {
    type: 'integer',
    least: -1,
    default: -1,
    help: 'The most parents that a step may give a node; -1 is no limit.',
  },
});

export function mostParents({ depth }: { depth: number }): number {
  return depth < 0 ? Infinity : depth;
}

export function patternFound(graph: ClassGraph, knowledge: Knowledge): MixedGraph {
  if (knowledge.isEmpty) return graph.toCpdag(knowledge.names);
  return patternOf(graph.toDag(knowledge.names), 'dag', knowledge).toGraph(knowledge.names);
}

export function timeoutNotices({ cutShort, advice }: GreedySearch, { timeout }: SearchSettings): Notice[] {
  const message = `The search timed out after ${timeout} s, with steps still to take.`;
  return noticeIf(cutShort, 'timed-out', advice ? `${message} ${advice}` : message);
}

/** From the graph of the required edges. `total` is the score of the class that it ends in. */
export async function searchGreedily(
  input: SearchInput<typeof GES_OPTIONS, ScoreSetup>,
): Promise<{ run: GreedySearch; graph: MixedGraph; total: number }> {
  const { setup, knowledge, settings, control } = input;
  const { score } = setup;
  const run = await new GreedySearch(score, knowledge, requiredDag(knowledge), mostParents(settings), control).run();
  const total = run.graph.parents.reduce((sum, parents, node) => sum + score.local(node, parents), 0);
  return { run, graph: patternFound(run.graph, knowledge), total };
}

/** A quick search never pays for the forecast. */
function warningOfChance({
  setup,
  settings,
  knowledge,
  control,
}: SearchInput<typeof GES_OPTIONS, ScoreSetup>): Control {
  const due = performance.now() + QUICK_MS;
  let forecast: { advice?: string } | undefined;
  return control.reportingTo((progress) => {
    if (performance.now() > due) forecast ??= { advice: chanceEdgeAdvice(setup, settings, knowledge) };
    control.report({ ...progress, advice: progress.advice ?? forecast?.advice });
  });
}

export const ges = defineAlgorithm({
  name: 'ges',
  title: 'GES',
  help: 'Adds the edge that raises the score most until none does, and then removes edges in the same way.',
  advice: 'The classic greedy search by a score. It errs more on dense graphs.',
  citation: 'Chickering 2002; Ramsey, Glymour, Sanchez-Romero and Glymour 2017',
  needs: A_SCORE,
  options: GES_OPTIONS,
  supports: ['knowledge'],
  gives: 'cpdag',
  async search(input) {
    const { setup, knowledge, settings } = input;
    const { run, graph, total } = await searchGreedily({ ...input, control: warningOfChance(input) });
    return {
      graph,
      ending: run.cutShort ? 'timeout' : 'complete',
      explain: () => ({
        reasons: new StepEvidence(graph, knowledge, run.steps),
        facts: { score: total },
        notices: [...timeoutNotices(run, settings), ...chanceEdgeNotices(setup, settings, graph, knowledge)],
      }),
    };
  },
});
