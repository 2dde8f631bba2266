import { Fault } from '../../base/fault';
import { spell, spellSet } from '../../base/names';
import { Adjustment } from '../../graph/adjustment';
import { ON } from '../context';
import { brief, defineQuestion } from '../question';
import { latentEndNotices } from './caveats';
import { effectQuery, selectionNotices } from './effect-query';
import { horizonNotices } from './time';

export const instruments = defineQuestion({
  name: 'instruments',
  usage: 'instruments X -> Y',
  help: 'The instrumental variables for the effect, each with what it must be conditioned on.',
  form: 'effect',
  optional: true,
  yields: 'truth',
  options: ON,
  async run(call, context) {
    const subject = await context.endlessSubject(call);
    const { graph } = subject;
    subject.refuseAncestral(
      'Instruments are found in a DAG',
      'Draw the DAG that you believe, with its `latent` nodes.',
    );
    const query = effectQuery(subject, call);
    if (!graph.hasOnly('->', '<->'))
      throw new Fault(
        'unsupported',
        'Instruments depend on how the undirected edges point. Direct them, or insert a sampled DAG.',
      );
    if (query.exposures.length + query.outcomes.length > 2)
      throw new Fault('bad-question', 'Instruments are found for one exposure and one outcome.');
    context.slowIf(graph.size * graph.edges.length > 2e5);
    const adjustment = new Adjustment(graph, query);
    const found = [...adjustment.instruments()].map(({ node, given }) => ({
      name: graph.names[node],
      given: graph.namesOf(given),
    }));
    const lines = found.map(({ name, given }) => spell(name) + (given.length > 0 ? ` given ${spellSet(given)}` : ''));
    return {
      json: { instruments: found },
      value: found.length > 0,
      summary: brief(lines, '; ') || 'there is no instrument',
      details: lines.length > 0 ? () => lines : undefined,
      notices: [
        ...selectionNotices(subject, found.length > 0 ? adjustment : undefined),
        ...latentEndNotices(subject, [...query.exposures, ...query.outcomes]),
        ...horizonNotices(subject, [...query.exposures, ...query.outcomes], 'instruments'),
      ],
      highlight: { nodes: found.map(({ name }) => name) },
    };
  },
});
