// What could be learned about a graph from its measured nodes.
import { range } from '../../base/collections';
import { Fault } from '../../base/fault';
import { LIMITS } from '../../base/limits';
import { spell, spellList, splitLag } from '../../base/names';
import { type Notice, noticeIf } from '../../base/notice';
import { counted, grouped } from '../../base/wording';
import { magOf } from '../../graph/ancestral';
import { statedBy } from '../../graph/ancestral-checks';
import { MOST_ANCESTRY_NODES } from '../../graph/ancestry';
import { directedCycle } from '../../graph/cycles';
import { Knowledge, type KnowledgeRule, matches, type Pattern } from '../../graph/knowledge';
import { ancestralBreaches, missingEdges } from '../../graph/knowledge-checks';
import type { Edge } from '../../graph/marks';
import { showsSelection } from '../../graph/meanings';
import { MixedGraph } from '../../graph/mixed-graph';
import { pagOfMag } from '../../graph/pag';
import type { QuestionCall } from '../../model/question-call';
import { type Context, ON } from '../context';
import { type Answer, defineQuestion } from '../question';
import type { Subject } from '../subject';
import { ambiguityNotices } from './caveats';
import { graphAnswer } from './derived';
import { selectionTimeNotices } from './time';

const QUICK_EDGES = 2000;

function tooLarge({ size }: MixedGraph): Fault {
  const why =
    size > MOST_ANCESTRY_NODES
      ? `The graph has ${grouped(size)} nodes, and a MAG is found for up to ${grouped(MOST_ANCESTRY_NODES)}.`
      : `The hidden and selected nodes join too many pairs: a MAG may have ${grouped(LIMITS.edges)} edges, and each pair must be tried.`;
  return new Fault('too-large', `${why} Ask about a part of the graph.`);
}

/** A window of steps is no time-lag graph, as its edges differ from step to step. So each step gets names of its own. */
function withOwnNames(mag: MixedGraph, lags: number): { mag: MixedGraph; rules: KnowledgeRule[] } {
  const stepOf = (name: string): number => lags + 1 - splitLag(name).lag;
  const renamed = (name: string): string => `${splitLag(name).base}_${stepOf(name)}`;
  const edges = mag.edges.map(([from, mark, to]): Edge => [renamed(from), mark, renamed(to)]);
  const rules = range(lags + 1).map((index): KnowledgeRule => {
    const tier = index + 1;
    const members = mag.names.filter((name) => stepOf(name) === tier).map((name) => [renamed(name)]);
    return {
      kind: 'tier',
      tier,
      members,
      forbidWithin: false,
      causesNextOnly: false,
      source: { text: `tier ${tier}` },
    };
  });
  return { mag: new MixedGraph({ nodes: mag.names.map(renamed), edges }), rules };
}

interface Projection {
  subject: Subject;
  mag: MixedGraph;
  /** In a time-lag graph without selection, the order of the steps. */
  time: KnowledgeRule[];
  notices: Notice[];
}

async function projectionFor(call: QuestionCall, context: Context): Promise<Projection> {
  const subject = await context.subject(call);
  const { graph, drawn } = subject;
  if (graph.size === 0)
    throw new Fault('bad-question', 'The file draws nothing. Draw a DAG, or add (on = result) to ask about a search.');
  const endless = await context.endlessSubject(call);
  const selected = endless.withRole('selected');
  const hidden = [...endless.graph.names.keys()].filter((node) => !endless.isObserved(node));
  const joined = [...hidden, ...selected].reduce((sum, node) => sum + endless.graph.adjacency.degree(node), 0);
  context.slowIf(graph.edges.length + joined ** 2 / 2 > QUICK_EDGES);
  const whole = endless.separations;
  const cycle = directedCycle(whole);
  if (cycle)
    throw new Fault(
      'unsupported',
      `A MAG has no feedback, and this graph has ${whole.spellWalk(cycle)}. Draw the loop with a lag.`,
    );
  const seen = whole.indicesOf(graph.names).filter((node) => endless.isObserved(node) && !selected.includes(node));
  const mag = magOf(whole, { seen, selected });
  if (!mag) throw tooLarge(whole);
  const notices = [
    ...ambiguityNotices(subject),
    ...noticeIf(
      selected.length > 0,
      'among-selected',
      `The sample is selected on ${spellList(whole.namesOf(selected))}. A tail may mean a cause of that, and -- joins two such causes.`,
    ),
  ];
  if (!drawn.window) return { subject, mag, time: [], notices };
  const steps = drawn.window.lags + 1;
  const own = withOwnNames(mag, drawn.window.lags);
  const example = spell(`${splitLag(whole.names[seen[0] ?? 0]).base}_${steps}`);
  const message = `This is for ${counted(steps, 'measured step')} in a row, numbered so that ${example} is at the present. All earlier steps are hidden causes, so the edges do not repeat. Raise \`lags\` for more.`;
  notices.push({ code: 'older-steps', message }, ...selectionTimeNotices(subject));
  const isSelected = selected.length > 0 || showsSelection(mag.edges);
  return { subject, mag: own.mag, time: isSelected ? [] : own.rules, notices };
}

export const mag = defineQuestion({
  name: 'mag',
  usage: 'mag',
  help: 'The maximal ancestral graph: what the graph says of its nodes that are neither `latent` nor `selected`.',
  form: 'nothing',
  options: ON,
  async run(call, context) {
    const { subject, mag: found, notices } = await projectionFor(call, context);
    const isOneOfMany = subject.kind !== 'mag' && !subject.graph.hasOnly('->', '<->');
    const choice = 'The graph stands for a class, and this is the MAG of one member. `pag` gives what they all share.';
    const answer = graphAnswer(found.toJSON(), 'mag');
    return { ...answer, notices: [...noticeIf(isOneOfMany, 'assumed', choice), ...notices] };
  },
});

function narrowedAnswer(found: MixedGraph, rules: readonly KnowledgeRule[]): Answer {
  const knowledge = new Knowledge(found.names, rules);
  const [breach] = [...ancestralBreaches(found, knowledge), ...missingEdges(found, knowledge)];
  if (breach)
    throw new Fault(
      'against-knowledge',
      `The graph's MAG does not respect the knowledge, which in a PAG speaks of causes by any route. ${breach.message}`,
    );
  return graphAnswer(pagOfMag(found, statedBy(knowledge, found)).toJSON(), 'pag', rulesAmong(rules, found));
}

/** Without the names that the graph lacks, so that the rules can be printed beside it. */
function rulesAmong(rules: readonly KnowledgeRule[], graph: MixedGraph): KnowledgeRule[] {
  const kept = (patterns: readonly Pattern[]): Pattern[] =>
    patterns.filter((pattern) => graph.names.some((name) => matches(pattern, name)));
  return rules.flatMap((rule): KnowledgeRule[] => {
    if (rule.kind === 'tier') return kept(rule.members).length > 0 ? [{ ...rule, members: kept(rule.members) }] : [];
    const [from, to] = [kept(rule.from), kept(rule.to)];
    return from.length > 0 && to.length > 0 ? [{ ...rule, from, to }] : [];
  });
}

export const pag = defineQuestion({
  name: 'pag',
  usage: 'pag',
  help: 'The partial ancestral graph: what perfect tests could learn from the nodes that are neither `latent` nor `selected`.',
  form: 'nothing',
  options: {
    ...ON,
    knowledge: { type: 'boolean', default: false, help: "Also direct what the file's knowledge settles." },
  },
  async run(call, context) {
    const { subject, mag: found, time, notices } = await projectionFor(call, context);
    const { window, knowledge } = subject.drawn;
    const rules = window ? time : call.options.knowledge ? knowledge.rules : [];
    const ignored = 'The option knowledge is ignored: in a time-lag graph, only the order of the steps is used.';
    return {
      ...narrowedAnswer(found, rules),
      notices: [...notices, ...noticeIf(call.options.knowledge && window !== undefined, 'ignored-option', ignored)],
    };
  },
});
