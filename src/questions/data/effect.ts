import { take } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell, spellList, spellSet, splitLag } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted, rounded } from '../../base/wording';
import { Design, type Term, termKey } from '../../data/design';
import { regress } from '../../data/regression';
import { type Dataset, namesOf } from '../../data/table';
import { Adjustment, type EffectQuery } from '../../graph/adjustment';
import { possibleDescendants, possibleParents } from '../../graph/class-effects';
import { spellState } from '../../model/states';
import { studentCritical } from '../../numeric/tails';
import { ON } from '../context';
import { ancestralAdjustment, ancestralEffectNotices } from '../graph/ancestral-effect';
import { effectQuery, judgeSet, patternOfSubject, selectionNotices } from '../graph/effect-query';
import { refusePeriod } from '../graph/time';
import { brief, defineQuestion } from '../question';
import type { Subject } from '../subject';
import { CONTRAST_OPTIONS, type Contrast, contrastsOf, outcomeTerm } from './contrast';
import { codeNotices, designOf, droppedNotices, seriesNotices } from './design';

const MOST_PARENT_SETS = 1024;
const MOST_SETS_COMPARED = 50;
const FEWEST_CODES = 3;
const NO_SET = 'No set of columns adjusts for the bias, so a regression cannot estimate this effect';

interface Effect {
  estimate: number;
  standardError: number;
  interval: [number, number];
  /** `null` where no causal path leads to the outcome. */
  given: string[] | null;
  /** Only where the entries differ in what they compare. */
  contrast?: Contrast['values'];
}

const NO_EFFECT: Effect = { estimate: 0, standardError: 0, interval: [0, 0], given: null };

/** Nothing for a class of DAGs, whose members may each need their own set. */
function soleAdjustment(subject: Subject, query: EffectQuery): Adjustment | undefined {
  if (!subject.isAncestral) return subject.graph.marks.has('--') ? undefined : new Adjustment(subject.graph, query);
  const found = ancestralAdjustment(subject, query);
  if ('reason' in found) throw new Fault('unsupported', `${NO_SET}: ${found.reason}. ${found.advice}`);
  return found;
}

function setInDag(subject: Subject, adjustment: Adjustment): number[] | null {
  if (adjustment.causal.length === 0) return null;
  const set = adjustment.optimalSet() ?? take(adjustment.minimalSets(), 1).items[0];
  if (set) return set;
  const { reason } = judgeSet(subject, adjustment, []);
  const other = subject.isAncestral ? '' : ', or ask for `instruments`';
  throw new Fault('unsupported', `${NO_SET}: ${reason}. Measure what would block it${other}.`);
}

/** One for each choice of the exposure's parents. */
function setsInClass(
  subject: Subject,
  { exposures: [x], outcomes: [y], isObserved }: EffectQuery,
): (number[] | null)[] {
  const { names } = subject.graph;
  const { items, more } = take(possibleParents(patternOfSubject(subject), x), MOST_PARENT_SETS);
  if (more)
    throw new Fault(
      'too-large',
      `${spell(names[x])} has more than ${MOST_PARENT_SETS} possible sets of parents. Direct some of its edges.`,
    );
  const sets = items.map(({ parents, narrowed }) => (possibleDescendants(narrowed, x).has(y) ? parents : null));
  const hidden = sets.flatMap((set) => set ?? []).find((node) => !isObserved(node));
  if (hidden === undefined) return sets;
  throw new Fault(
    'unsupported',
    `In a class the effect is adjusted for each possible set of parents, and ${spell(names[hidden])} is not measured. Direct the edges.`,
  );
}

function estimated(
  design: Design,
  outcome: Term,
  contrasts: readonly Contrast[],
  given: string[],
  level: number,
): Effect[] {
  const [{ terms: exposure }] = contrasts;
  const predictors = [...exposure, ...given.flatMap((name) => design.termsOf(name))];
  const fit = regress(design.moments([outcome, ...predictors]), termKey(outcome), predictors.map(termKey));
  if (!fit)
    throw new Fault(
      'collinear-columns',
      `The regression on ${spellList([exposure[0].name, ...given])} cannot be computed: they are collinear or constant, or the rows are too few.`,
    );
  const critical = studentCritical(1 - level, fit.df);
  return contrasts.map(({ position, factor, values }) => {
    const estimate = factor * fit.coefficients[position];
    const standardError = Math.abs(factor) * fit.standardErrors[position];
    const interval: Effect['interval'] = [estimate - critical * standardError, estimate + critical * standardError];
    return { estimate, standardError, interval, given, contrast: contrasts.length > 1 ? values : undefined };
  });
}

/** Names a minimal set that more rows have in full, if there is one. */
function keepingAdvice(
  { graph }: Subject,
  adjustment: Adjustment,
  dataset: Dataset,
  ends: string[],
  used: Design,
): string {
  let [best, most] = ['', used.data.rows];
  for (const nodes of take(adjustment.minimalSets(), MOST_SETS_COMPARED).items) {
    const set = graph.namesOf(nodes);
    const { rows } = new Design(dataset, [...ends, ...set], []).data;
    if (rows > most) [best, most] = [`${spellSet(set)} is valid too, and would keep ${counted(rows, 'row')}.`, rows];
  }
  return best;
}

function adjustedNotices(subject: Subject, sets: readonly (string[] | null)[]): Notice[] {
  const own = spellSet(subject.graph.namesOf(subject.withRole('adjusted')));
  if (own === '{}' || sets.every((set) => set === null || spellSet(set.toSorted()) === own)) return [];
  const message = `The file's adjusted set, ${own}, was not used: the graph chooses the set. Ask \`adjust\` for a verdict on it.`;
  return [{ code: 'adjusted-unused', message }];
}

function classSelectionNotices(subject: Subject): Notice[] {
  const selected = subject.graph.namesOf(subject.withRole('selected'));
  if (selected.length === 0) return [];
  const message = `In a class the selection on ${spellList(selected)} is not allowed for, and may bias each value. Direct the edges.`;
  return [{ code: 'among-selected', message }];
}

function spellEffect(
  effect: Effect,
  level: number,
  outcome: Term,
  exposure: string,
  values?: Contrast['values'],
): string {
  const { estimate, interval, given, contrast = values } = effect;
  if (!given) return '0, where no causal path leads there';
  const percent = Number((100 * level).toPrecision(12));
  const figures = `${rounded(estimate)} (${percent}% interval ${rounded(interval[0])} to ${rounded(interval[1])})`;
  const event = outcome.level === undefined ? '' : ` in P(${spell(outcome.name)} = ${spellState(outcome.level)})`;
  const compared = contrast
    ? ` for ${spell(exposure)} = ${spellState(contrast[1])} against ${spellState(contrast[0])}`
    : '';
  return `${figures}${event}${compared}, adjusting for ${spellSet(given)}`;
}

export const effect = defineQuestion({
  name: 'effect',
  usage: 'effect X -> Y',
  help: 'The total effect in a linear model, with its interval; in a class, each value that it could have (IDA).',
  form: 'effect',
  optional: true,
  options: {
    level: {
      type: 'number',
      least: 0,
      most: 1,
      exclusive: true,
      default: 0.95,
      help: 'The confidence level of the interval.',
    },
    ...CONTRAST_OPTIONS,
    ...ON,
  },
  async run(call, context) {
    const dataset = await context.engine.dataset();
    const subject = await context.endlessSubject(call);
    refusePeriod(subject, 'effect');
    const { graph } = subject;
    const columns = new Set(namesOf(dataset.data));
    const isObserved = (node: number): boolean =>
      subject.isObserved(node) && columns.has(splitLag(graph.names[node]).base);
    const query = { ...effectQuery(subject, call), isObserved };
    if (query.exposures.length + query.outcomes.length > 2)
      throw new Fault('bad-question', 'An effect is estimated for one exposure and one outcome.');
    const [x, y] = graph.namesOf([...query.exposures, ...query.outcomes]);
    const adjustment = soleAdjustment(subject, query);
    const found = adjustment ? [setInDag(subject, adjustment)] : setsInClass(subject, query);
    const sets = found.map((set) => set && graph.namesOf(set));
    const fitted = sets.filter((set) => set !== null);

    const predictors = [...new Set([x, ...fitted.flat()])];
    const design = designOf(context.model, dataset, [...predictors, y]);
    const contrasts = fitted.length > 0 ? contrastsOf(design, x, call.options) : [];
    const outcome = fitted.length > 0 ? outcomeTerm(design, y, call.options) : { name: y };
    const level = call.options.level;
    const effects = fitted.flatMap((given) => estimated(design, outcome, contrasts, given, level));
    if (fitted.length < sets.length) effects.push(NO_EFFECT);
    if (contrasts.length === 1) effects.sort((a, b) => a.estimate - b.estimate);

    const contrast = contrasts.length === 1 ? contrasts[0].values : undefined;
    const lines = effects.map((each) => spellEffect(each, level, outcome, x, contrast));
    const estimates = brief(effects.map(({ estimate }) => rounded(estimate)));
    const several = adjustment
      ? `${estimates} for the other levels of ${spell(x)} against ${contrasts[0]?.values?.[0]}`
      : `one of ${estimates}, by the DAG`;
    const advice = adjustment && design.dropped > 0 ? keepingAdvice(subject, adjustment, dataset, [x, y], design) : '';
    const notices = [
      ...(adjustment ? selectionNotices(subject, adjustment) : classSelectionNotices(subject)),
      ...adjustedNotices(subject, sets),
      ...droppedNotices(design, advice),
      ...codeNotices(context.model, design, predictors, FEWEST_CODES),
      ...seriesNotices(dataset, design, predictors),
    ];
    return {
      json: {
        effects,
        rows: design.data.rows,
        dropped: design.dropped,
        method: 'regression',
        scale: 'difference',
        contrast,
        event: outcome.level,
        notices: [],
      },
      summary: effects.length === 1 ? lines[0] : several,
      details: () => lines,
      notices: [...ancestralEffectNotices(subject), ...(fitted.length > 0 ? notices : [])],
      highlight: { nodes: [x, y], given: sets.length === 1 ? (sets[0] ?? []) : [] },
    };
  },
});
