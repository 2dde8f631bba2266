import { counted } from '../../base/wording';
import { repairClass } from '../../equivalence/repair';
import { spellEdge } from '../../graph/mixed-graph';
import { ON } from '../context';
import { graphAnswer } from '../graph/derived';
import { defineQuestion } from '../question';

export const repair = defineQuestion({
  name: 'repair',
  usage: 'repair',
  help: 'A valid class near a graph whose arrows conflict, with every edge that it changes.',
  form: 'nothing',
  options: ON,
  async run(call, context) {
    const subject = await context.subject(call);
    subject.refusePagResult();
    subject.refuseAncestral(
      'A repair gives a class of DAGs',
      'Change its marks by hand, or search with other options.',
    );
    const { graph, knowledge } = subject.classPart;
    context.slowIf(graph.size > 200);
    const { graph: repaired, changes } = repairClass(graph, knowledge);
    const summary =
      changes.length === 0 ? 'it is a valid class already' : `${counted(changes.length, 'edge')} would change`;
    const lines = changes.map(({ before, after }) => `# ${spellEdge(before)} becomes ${spellEdge(after)}`);
    return {
      json: { graph: repaired.toJSON(), changes },
      summary,
      details: () => [`# ${summary}`, ...lines, ...(graphAnswer(repaired.toJSON()).details?.() ?? [])],
      highlight: { edges: changes.map(({ before }) => before) },
    };
  },
});
