import { spellList } from '../../base/names';
import { type Notice, noticeIf } from '../../base/notice';
import { rounded } from '../../base/wording';
import { type Accuracy, type Comparison, circlesClause, compareGraphs } from '../../graph/compare';
import { KIND_NAMES } from '../../graph/kinds';
import { basesOf, repeated } from '../../graph/lags';
import type { GraphData } from '../../graph/marks';
import { spellEdge } from '../../graph/mixed-graph';
import type { QuestionCall } from '../../model/question-call';
import type { Context } from '../context';
import { ON } from '../context';
import { defineQuestion } from '../question';
import { Subject } from '../subject';

async function referenceOf(call: QuestionCall, context: Context): Promise<Subject> {
  const { name, span } = call.graph ?? { name: '', span: call.span };
  const { model } = context;
  const isNamed =
    name === 'result' ||
    model.attachments.some((attached) => attached.name === name) ||
    model.searches.some(({ settings }) => settings.name === name);
  const isQuoted = span.end - span.start > name.length;
  return isNamed || !isQuoted ? context.subjectNamed(name) : Subject.ofModel(await context.services.openModel(name));
}

interface Differences {
  comparison: Comparison;
  /** The variables that only one of the graphs has. */
  missingNodes: string[];
  extraNodes: string[];
  /** On graphs whose marks mean different things. */
  ofKinds: Notice[];
}

function kindNotices(subjects: readonly Subject[]): Notice[] {
  const others = subjects.filter(({ kind }) => kind !== 'pag');
  if (others.length !== 1) return [];
  const [{ kind, isClass }] = others;
  const remedy = isClass
    ? 'Its -- leaves the direction open, which a PAG writes as o-o.'
    : 'Even a right PAG differs from it, by its circles and by the edges that hidden causes leave. The question `pag` gives the graph to compare with.';
  return [{ code: 'assumed', message: `One graph is a PAG, and the other ${KIND_NAMES[kind]}. ${remedy}` }];
}

/** Time-lag graphs are compared over one window, so that a longer `lags` line makes no difference. */
async function differences(call: QuestionCall, context: Context): Promise<Differences> {
  const subjects = [await context.subject(call), await referenceOf(call, context)];
  const lags = Math.max(...subjects.map(({ drawn }) => drawn.window?.lags ?? 0));
  const [found, reference] = subjects.map(({ graph, drawn: { window } }): GraphData => {
    return (window?.lags ?? 0) === lags
      ? graph.toJSON()
      : repeated(graph.toJSON(), { lags, initial: window?.initial ?? 1 });
  });
  const onlyIn = (graph: GraphData, other: GraphData): string[] => {
    const others = new Set(basesOf(other.nodes));
    return basesOf(graph.nodes).filter((name) => !others.has(name));
  };
  return {
    comparison: compareGraphs(found, reference),
    missingNodes: onlyIn(reference, found),
    extraNodes: onlyIn(found, reference),
    ofKinds: kindNotices(subjects),
  };
}

function describe(what: string, { precision, recall }: Accuracy): string {
  const share = (value: number | null): string => (value === null ? 'none to count' : rounded(value));
  return `${what}: precision ${share(precision)}, recall ${share(recall)}`;
}

function edgeLines({ missing, extra, different }: Comparison): string[] {
  return [
    ...missing.map((edge) => `missing: ${spellEdge(edge)}`),
    ...extra.map((edge) => `extra: ${spellEdge(edge)}`),
    ...different.map(({ found, reference }) => `different: ${spellEdge(found)}, against ${spellEdge(reference)}`),
  ];
}

function nodeLines({ missingNodes, extraNodes }: Differences): string[] {
  return [
    ...(missingNodes.length > 0 ? [`only the reference has ${spellList(missingNodes)}`] : []),
    ...(extraNodes.length > 0 ? [`the reference lacks ${spellList(extraNodes)}`] : []),
  ];
}

export const compare = defineQuestion({
  name: 'compare',
  usage: 'compare truth',
  help: 'The differences from an attached graph, a search, or a file in quotes, which is taken as the reference.',
  form: 'graph',
  yields: 'number',
  options: ON,
  async run(call, context) {
    const found = await differences(call, context);
    const { comparison } = found;
    const { shd, missing, extra, different } = comparison;
    const summary =
      shd === 0
        ? 'the same edges'
        : `SHD ${shd}: ${missing.length} missing, ${extra.length} extra, ${different.length} with other marks${circlesClause(different)}`;
    const unshared = nodeLines(found).join(', and ');
    const ofNodes = `Nodes are matched by name: ${unshared}. Their edges count as differences.`;
    return {
      json: comparison,
      value: shd,
      summary,
      details: () => [
        summary,
        describe('adjacencies', comparison.adjacencies),
        describe('arrowheads', comparison.arrowheads),
        ...(comparison.tails ? [describe('tails', comparison.tails)] : []),
        ...edgeLines(comparison),
      ],
      notices: [...noticeIf(unshared !== '', 'assumed', ofNodes), ...found.ofKinds],
      highlight: { edges: [...extra, ...different.map((pair) => pair.found)] },
    };
  },
});

export const equals = defineQuestion({
  name: 'equals',
  usage: 'equals truth',
  help: 'Whether another graph, named as for `compare`, has the same nodes and the same edges.',
  form: 'graph',
  yields: 'truth',
  options: ON,
  async run(call, context) {
    const found = await differences(call, context);
    const reasons = [...nodeLines(found), ...edgeLines(found.comparison)];
    const answer = reasons.length === 0;
    const others = reasons.length > 1 ? `, and ${reasons.length - 1} more` : '';
    return {
      json: { answer, shd: found.comparison.shd, missingNodes: found.missingNodes, extraNodes: found.extraNodes },
      value: answer,
      summary: answer ? 'equal: the same nodes and edges' : `not equal: ${reasons[0]}${others}`,
      details: answer ? undefined : () => ['not equal:', ...reasons.map((reason) => `  ${reason}`)],
    };
  },
});
