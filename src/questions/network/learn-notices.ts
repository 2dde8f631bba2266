// What `learn` skips, guesses and assumes.

import { range } from '../../base/collections';
import { spell, spellList, splitLag } from '../../base/names';
import type { Notice } from '../../base/notice';
import { noticeIf, noticeOn } from '../../base/notice';
import { defaultsOf, valuesOf } from '../../base/options';
import { counted, grouped, rounded } from '../../base/wording';
import type { EmResult } from '../../bayes/em';
import type { Counted, Learned, LearningNode } from '../../bayes/learning';
import type { Cases } from '../../data/cases';
import { spellEdge } from '../../graph/mixed-graph';
import { WEIGHT_COLUMN } from '../../model/cases';
import { lacksExperience, tableParents } from '../../model/learning';
import type { Model } from '../../model/model';
import type { Finding } from '../../model/named';
import { spellFinding } from '../../model/states';
import { brief } from '../question';
import { EM_OPTIONS, type LearnCall } from './learn-options';

export interface Lesson {
  call: LearnCall;
  /** The file's model, and the same with states from the cases. */
  source: Model;
  model: Model;
  cases: Cases;
  /** The nodes whose tables the call is about. */
  wanted: readonly string[];
  nodes: readonly LearningNode[];
  weights: Float64Array;
}

function namesOf(nodes: readonly { name: string }[]): string[] {
  return nodes.map(({ name }) => name);
}

function isEverGiven({ states, uncertain }: LearningNode, weights: Float64Array): boolean {
  return weights.some((weight, row) => weight !== 0 && (states[row] >= 0 || uncertain.has(row)));
}

/** The causes that no case gives. */
export function hiddenNodes({ nodes, weights }: Lesson): LearningNode[] {
  const isGiven = nodes.map((node) => isEverGiven(node, weights));
  const reached = new Set(range(nodes.length).filter((node) => isGiven[node]));
  for (const node of reached)
    if (!nodes[node].isDecision) for (const link of nodes[node].parents) reached.add(link.node);
  return nodes.filter(({ size, isDecision }, node) => reached.has(node) && !isGiven[node] && size > 1 && !isDecision);
}

/** Tables with a row that neither a case nor the file's experience has filled. */
function withEmptyRows({ nodes }: Lesson, { tables }: Learned): string[] {
  const isEmpty = ({ size, table, prior }: LearningNode, experience: number, row: number): boolean =>
    experience === prior?.experience[row] && (!table || table[row * size] !== prior.values[row * size]);
  const empty = [...tables].filter(([node, { experience }]) =>
    experience.some((count, row) => isEmpty(nodes[node], count, row)),
  );
  return empty.map(([node]) => nodes[node].name);
}

function unchangedNotices({ call, model, cases, wanted, weights }: Lesson, revised: ReadonlySet<string>): Notice[] {
  const variables = [...model.variables.values()];
  const absent = namesOf(variables.filter(({ name, kind }) => kind !== 'utility' && !cases.names.includes(name)));
  const lacking = absent.length > 0 ? ` The cases do not give ${spellList(absent)}.` : '';
  const couldEmHelp = call.options.method !== 'em' && weights.some(Boolean);
  const remedy = couldEmHelp ? ' A case must give a node and all its parents, except with method = em.' : '';
  const unchanged = wanted.filter((name) => !revised.has(name));
  const unwanted = call.first.map(({ name }) => splitLag(name).base).filter((name) => !wanted.includes(name));
  return [
    ...noticeOn(
      'left-out',
      unchanged,
      (list) => `No case counted for ${list}, so nothing changes there.${lacking}${remedy}`,
    ),
    ...noticeOn(
      'left-out',
      unwanted,
      (list) => `No table is learned for ${list}: a decision or a utility has none, and a function needs fresh = true.`,
    ),
  ];
}

/** How the cases were read. */
function caseNotices({ call, source, model, cases, weights }: Lesson): Notice[] {
  const guessed = [...model.variables.values()].filter((variable) => variable !== source.variables.get(variable.name));
  const isUnused = ({ kind, node }: Finding): boolean =>
    kind === 'do' || splitLag(node.name).lag > 0 || !cases.names.includes(node.name);
  const findings = call.options.from === 'findings' ? source.findings.filter(isUnused).map(spellFinding) : [];
  const column = cases.names.indexOf(call.options.weight ?? WEIGHT_COLUMN);
  const unweighted = column < 0 ? [] : weights.filter((weight, row) => weight !== 0 && !cases.cell(row, column));
  return [
    ...noticeOn('assumed', namesOf(guessed), (list) => `The states of ${list} are the values in the cases.`),
    ...noticeIf(
      findings.length > 0,
      'left-out',
      `Only what is seen to be in one state at the present step counts, and so not ${brief(findings)}.`,
    ),
    ...noticeIf(
      unweighted.length > 0,
      'assumed',
      `A weight of 1 is taken for ${counted(unweighted.length, 'case')} with none.`,
    ),
  ];
}

export function hasLags({ nodes }: Lesson): boolean {
  return nodes.some(({ parents }) => parents.some(({ lag }) => lag > 0));
}

function seriesNotices({ cases }: Lesson): Notice[] {
  const { series, meaning, doubts = [] } = cases.timeline?.() ?? {};
  const taken = series
    ? `${meaning} The cases form ${counted(series.runs().length, 'unbroken series', 'unbroken series')}. The first steps of each`
    : 'The cases are taken to be the successive steps of one series. Its first steps';
  const message = `${taken} are only conditions of the later ones, so a table for the first step is not learned.`;
  return [{ code: 'assumed', message }, ...doubts];
}

/** For either method. */
export function lessonNotices(lesson: Lesson, learned: Learned): Notice[] {
  const { model, nodes } = lesson;
  const revised = new Set([...learned.tables.keys()].map((node) => nodes[node].name));
  const idle = model.edges.filter(
    ({ edge: [from, , to], implied }) => !implied && revised.has(to) && !tableParents(model, to).includes(from),
  );
  return [
    ...unchangedNotices(lesson, revised),
    ...caseNotices(lesson),
    ...noticeOn(
      'assumed',
      withEmptyRows(lesson, learned),
      (list) => `Rows of ${list} that no case falls in are uniform.`,
    ),
    ...noticeIf(
      idle.length > 0,
      'left-out',
      `A table keeps its parents, so nothing is learned for ${brief(idle.map(({ edge }) => spellEdge(edge)))}. Delete the table to learn it with all that are drawn.`,
    ),
    ...(hasLags(lesson) && revised.size > 0 ? seriesNotices(lesson) : []),
  ];
}

export function countingNotices({ call, nodes, weights }: Lesson, { skipped }: Counted): Notice[] {
  const losses = [...skipped]
    .filter(([, count]) => count > 0)
    .map(([node, count]) => `${grouped(count)} for ${spell(nodes[node].name)}`);
  const isUncertain = nodes.some(({ uncertain }) => [...uncertain.keys()].some((row) => weights[row] !== 0));
  const flaw = isUncertain ? 'a gap or an uncertain value' : 'a gap';
  const defaults = defaultsOf(EM_OPTIONS);
  const unused = Object.entries(valuesOf(EM_OPTIONS, call.options))
    .filter(([key, value]) => value !== defaults[key])
    .map(([key]) => key);
  return [
    ...noticeIf(
      losses.length > 0,
      'rows-dropped',
      `Cases with ${flaw} in a node or its parents are skipped: ${brief(losses)}. With method = em they count.`,
    ),
    ...noticeIf(unused.length > 0, 'left-out', `Only method = em uses ${unused.join(', ')}.`),
  ];
}

export function emNotices(lesson: Lesson, { tables, starts, agreeing, converged, trace }: EmResult): Notice[] {
  const { call, model, nodes, weights } = lesson;
  const hidden = hiddenNodes(lesson);
  const hasGap = ({ states }: LearningNode): boolean => weights.some((weight, row) => weight !== 0 && states[row] < 0);
  const gappy = nodes.filter((node) => !node.isDecision && isEverGiven(node, weights) && hasGap(node));
  const learners = [...tables.keys()].map((node) => nodes[node]);
  const inLearned = new Set(learners.flatMap((own) => [own, ...own.parents.map(({ node }) => nodes[node])]));
  const bare = call.options.fresh ? [] : namesOf(learners).filter((name) => lacksExperience(model, name));
  const [before, last] = trace.slice(-2);
  return [
    ...noticeIf(
      !converged,
      'not-converged',
      `EM has not settled: its last iteration still gained ${rounded(last.penalized - before.penalized, 2)}. Raise iterations.`,
    ),
    ...noticeOn(
      'several-fits',
      namesOf(hidden.filter((node) => inLearned.has(node))),
      (list) =>
        `No case gives ${list}, so the names of the states there need not mean what they say, and other tables may fit the cases as well.`,
    ),
    ...noticeIf(
      agreeing < starts.length,
      'several-fits',
      `${grouped(agreeing)} of ${counted(starts.length, 'start')} reached this fit, and the others a worse one. More starts may find a better.`,
    ),
    ...noticeOn(
      'assumed',
      namesOf(gappy),
      (list) =>
        `Gaps in ${list} are taken to be missing at random: given the rest of a case, a gap says nothing of the value.`,
    ),
    ...noticeOn(
      'assumed',
      namesOf(nodes.filter((node) => node.isDecision && hasGap(node))),
      (list) => `Where a case lacks ${list}, each option is taken to be equally likely.`,
    ),
    ...noticeOn('assumed', bare, (list) => `Rows of ${list} without experience are only a place for EM to start from.`),
  ];
}
