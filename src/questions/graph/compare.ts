import { rounded } from '../../base/wording';
import { type Accuracy, compareGraphs } from '../../graph/compare';
import { spellEdge } from '../../graph/mixed-graph';
import { ON, type Question } from '../question';
import { Subject } from '../subject';

function describe(what: string, { precision, recall }: Accuracy): string {
  const share = (value: number | null): string => (value === null ? 'none to count' : rounded(value));
  return `${what}: precision ${share(precision)}, recall ${share(recall)}`;
}

export const compare: Question = {
  name: 'compare',
  usage: 'compare truth',
  help: 'The differences from an attached graph, a search, or a file in quotes, which is taken as the reference.',
  form: 'graph',
  yields: 'number',
  options: ON,
  async run(call, context) {
    const { name, span } = call.graph ?? { name: '', span: call.span };
    const { model } = context;
    const isNamed =
      name === 'result' ||
      model.attachments.some((attached) => attached.name === name) ||
      model.searches.some(({ settings }) => settings.name === name);
    const isQuoted = span.end - span.start > name.length;
    const reference =
      isNamed || !isQuoted ? await context.subjectNamed(name) : Subject.ofModel(await context.services.openModel(name));
    const comparison = compareGraphs((await context.subject(call)).graph.toJSON(), reference.graph.toJSON());
    const { shd, missing, extra, different } = comparison;
    const summary =
      shd === 0
        ? 'the same edges'
        : `SHD ${shd}: ${missing.length} missing, ${extra.length} extra, ${different.length} with other marks`;
    return {
      json: comparison,
      value: shd,
      summary,
      details: () => [
        summary,
        describe('adjacencies', comparison.adjacencies),
        describe('arrowheads', comparison.arrowheads),
        ...missing.map((edge) => `missing: ${spellEdge(edge)}`),
        ...extra.map((edge) => `extra: ${spellEdge(edge)}`),
        ...different.map(
          ({ found, reference: other }) => `different: ${spellEdge(found)}, against ${spellEdge(other)}`,
        ),
      ],
      highlight: { edges: [...extra, ...different.map(({ found }) => found)] },
    };
  },
};
