import { Fault } from '../../base/fault';
import { spell, spellList } from '../../base/names';
import { counted } from '../../base/wording';
import { directedCycle } from '../../graph/cycles';
import { hedgeOf, type IdentifyQuery, identifyEffect } from '../../graph/identification/identify';
import { MixedGraph } from '../../graph/mixed-graph';
import { cycleFault } from '../../graph/pattern';
import type { QuestionCall } from '../../model/question-call';
import { ON } from '../context';
import { type Answer, defineQuestion } from '../question';
import type { Subject } from '../subject';
import { formulaAnswer } from './formula-answer';
import { hedgeAnswer } from './hedge-answer';

const QUICK_NODES = 1000;
const QUICK_EDGES = 50_000;

function refuseOtherGraphs(subject: Subject): void {
  const { graph, selectedNames } = subject;
  subject.refuseAncestral(
    'An effect is identified in a DAG',
    'Ask `adjust`, or draw the DAG that you believe, with its `latent` nodes.',
  );
  if (subject.isClass || !graph.hasOnly('->', '<->'))
    throw new Fault(
      'unsupported',
      'An effect is identified in one DAG, and this graph stands for a class of them. Ask `adjust`, or draw the DAG that you believe.',
    );
  const cycle = directedCycle(graph);
  if (cycle) throw cycleFault(graph, cycle);
  if (selectedNames.length > 0)
    throw new Fault(
      'unsupported',
      `identify needs a sample of the whole population, and this one is selected on ${spellList(selectedNames)}. Ask \`adjust\`, which allows for that.`,
      selectedNames,
    );
}

function queryOf(subject: Subject, call: QuestionCall): IdentifyQuery {
  const { graph, isObserved } = subject;
  const { xs: exposures, ys: outcomes, given } = subject.sides(call);
  const [latent] = graph.namesOf([...exposures, ...outcomes, ...given].filter((node) => !isObserved(node)));
  if (latent === undefined) return { exposures, outcomes, given, isObserved };
  throw new Fault(
    'bad-question',
    `${spell(latent)} is latent, so no formula in what is observed can speak of it. Ask about observed nodes, or drop it from \`latent\`.`,
    [latent],
  );
}

/** A time-lag graph's older steps are taken as hidden, though they could be measured. So a hedge must do without them. */
function answerWithoutPast({ graph, past }: Subject, query: IdentifyQuery): Answer {
  const recent = new MixedGraph({ nodes: graph.names, edges: graph.edges.filter((edge) => !past?.edges.has(edge)) });
  const hedge = hedgeOf(recent, query);
  if (hedge) return hedgeAnswer(recent, query, hedge, graph);
  throw new Fault(
    'unsupported',
    `No formula in the latest ${counted((past?.depth ?? 0) + 1, 'step')} gives this effect, but one with older steps may. Raise \`lags\` to look further.`,
  );
}

export const identify = defineQuestion({
  name: 'identify',
  usage: 'identify X -> Y | Z',
  help: 'A formula that gives the effect from what is observed, or the reason why there is none.',
  form: 'effect',
  optional: true,
  given: true,
  yields: 'truth',
  options: ON,
  async run(call, context) {
    refuseOtherGraphs(await context.subject(call));
    const subject = await context.endlessSubject(call);
    const { graph } = subject;
    const query = queryOf(subject, call);
    context.slowIf(graph.size > QUICK_NODES || graph.edges.length > QUICK_EDGES);
    const found = identifyEffect(graph, query);
    if (found.identifiable) return formulaAnswer(graph, query, found);
    return subject.past ? answerWithoutPast(subject, query) : hedgeAnswer(graph, query, found.hedge);
  },
});
