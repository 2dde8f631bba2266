// FCI: Spirtes, Glymour and Scheines (2000), with the rules of Zhang (2008), in the order-independent form of Colombo
// and Maathuis (2014). RFCI: Colombo, Maathuis, Kalisch and Richardson (2012).
import { options } from '../../../base/options';
import { kindFault } from '../../../graph/kinds';
import type { Knowledge } from '../../../graph/knowledge';
import { MixedGraph } from '../../../graph/mixed-graph';
import { ALPHA } from '../../options';
import type { Validity } from '../../report';
import type { TestSetup } from '../../tests/definition';
import { A_TEST } from '../../tests/setup';
import { defineAlgorithm, type Explanation, type Finding, type SearchInput } from '../definition';
import { TIMED_OUT, untestableIn } from '../pc/notices';
import { PC_OPTIONS } from '../pc/options';
import { FciEvidence } from './evidence';
import { distantRemovalNotices, doubtfulMarkNotices, knowledgeNotices, stoppingNotices } from './notices';
import { AncestralSearch, type Marked } from './search';

const FCI_OPTIONS = options({
  ...ALPHA,
  depth: PC_OPTIONS.depth,
  colliders: PC_OPTIONS.colliders,
  'max-p-margin': PC_OPTIONS['max-p-margin'],
});

type Input = SearchInput<typeof FCI_OPTIONS, TestSetup>;

function validityOf(graph: MixedGraph, knowledge: Knowledge): Validity {
  const plain = kindFault(graph, 'pag');
  const fault = plain && !knowledge.isEmpty ? kindFault(graph, 'pag', knowledge) : plain;
  if (!fault) return { kind: plain ? 'knowledge' : 'pag' };
  return { kind: 'neither', reason: fault.message, ...(fault.code === 'too-large' && { isUnchecked: true }) };
}

async function find(input: Input, finish: (search: AncestralSearch) => Promise<Marked>): Promise<Finding> {
  const { setup, knowledge, control } = input;
  const settings = { ...input.settings, stable: true };
  const search = await AncestralSearch.begin(setup.test, knowledge, settings, control);
  const { skeleton } = search;
  const { verdicts, marking, skeletonEnded } =
    skeleton.ending === 'timeout' ? search.unfinished() : await finish(search);

  const explain = (graph: MixedGraph): Explanation => {
    const reasons = new FciEvidence(graph, setup, skeleton, verdicts, marking);
    const untestable = untestableIn(skeleton, setup);
    return {
      reasons,
      facts: {
        ambiguous: verdicts.ambiguous(setup.variables),
        conflictCount: reasons.conflictCount,
        untestable: untestable.count,
        levels: skeleton.levels,
        validity: skeleton.ending === 'timeout' ? TIMED_OUT : validityOf(graph, knowledge),
      },
      notices: [
        ...stoppingNotices(skeleton, setup, settings),
        ...untestable.notices,
        ...knowledgeNotices(knowledge.rules, skeleton),
        ...(setup.sample ? [...distantRemovalNotices(skeleton), ...doubtfulMarkNotices(graph)] : []),
      ],
    };
  };
  const graph = new MixedGraph({ nodes: setup.variables, edges: marking.edges(setup.variables) });
  return { graph, ending: skeleton.ending, skeletonEnded, explain };
}

const IN_COMMON = {
  needs: A_TEST,
  options: FCI_OPTIONS,
  stated: ['colliders'],
  supports: ['knowledge', 'blocks', 'oracle'],
  gives: 'pag',
} as const;

export const fci = defineAlgorithm({
  ...IN_COMMON,
  name: 'fci',
  title: 'FCI',
  help: 'Like pc, but allows hidden common causes and selection. It gives a PAG, in which a circle is an end left open.',
  advice: 'Allows hidden common causes. Past some 20 variables, it needs a depth.',
  citation: 'Spirtes, Glymour and Scheines 2000; Zhang 2008',
  search: (input) => find(input, (search) => search.fci()),
});

export const rfci = defineAlgorithm({
  ...IN_COMMON,
  name: 'rfci',
  title: 'RFCI',
  help: 'Like fci, with far fewer tests. Its marks mean the same, but an extra edge may remain.',
  advice: 'Allows hidden common causes, and is about as quick as pc.',
  citation: 'Colombo, Maathuis, Kalisch and Richardson 2012',
  search: (input) => find(input, (search) => search.rfci()),
});
