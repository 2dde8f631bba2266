import { take } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spell, spellList, spellSet, splitLag } from '../../base/names';
import { rounded } from '../../base/wording';
import { momentsOf, regress } from '../../data/regression';
import { namesOf } from '../../data/table';
import { Adjustment, type EffectQuery } from '../../graph/adjustment';
import { possibleDescendants, possibleParents } from '../../graph/class-effects';
import { studentCritical } from '../../numeric/tails';
import { prepareSample } from '../../search/sample';
import { DEFAULT_SETTINGS } from '../../search/settings';
import { effectQuery, patternOfSubject } from '../graph/adjust';
import { brief, ON, type Question } from '../question';
import type { Subject } from '../subject';
import { lagsIn, requireColumns } from './columns';

const MOST_PARENT_SETS = 1024;

/** The sets to regress on: one for a DAG, one for each choice of the exposure's parents in a class. `null` is no causal path. */
function adjustmentSets(subject: Subject, query: EffectQuery): (number[] | null)[] {
  const { graph } = subject;
  const [[x], [y]] = [query.exposures, query.outcomes];
  if (graph.hasOnly('->', '<->')) {
    const adjustment = new Adjustment(graph, query);
    if (adjustment.causal.length === 0) return [null];
    const set = adjustment.optimalSet() ?? take(adjustment.minimalSets(), 1).items[0];
    if (set) return [set];
    throw new Fault(
      'unsupported',
      'No set of columns adjusts for the bias, so a regression cannot estimate this effect. Ask `adjust` why, or ask for `instruments`.',
    );
  }
  const { items, more } = take(possibleParents(patternOfSubject(subject), x), MOST_PARENT_SETS);
  if (more)
    throw new Fault(
      'too-large',
      `${spell(graph.names[x])} has more than ${MOST_PARENT_SETS} possible sets of parents. Direct some of its edges.`,
    );
  return items.map(({ parents, narrowed }) => (possibleDescendants(narrowed, x).has(y) ? parents : null));
}

export const effect: Question = {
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
    ...ON,
  },
  async run(call, context) {
    const dataset = await context.engine.dataset();
    const subject = await context.subject(call);
    const { graph } = subject;
    const columns = new Set(namesOf(dataset.data));
    const stated = effectQuery(subject, call);
    if (stated.exposures.length + stated.outcomes.length > 2)
      throw new Fault('bad-question', 'An effect is estimated for one exposure and one outcome.');
    const isObserved = (node: number): boolean =>
      subject.isObserved(node) && columns.has(splitLag(graph.names[node]).base);
    const [x, y] = graph.namesOf([...stated.exposures, ...stated.outcomes]);
    const sets = adjustmentSets(subject, { ...stated, isObserved }).map((set) => set && graph.namesOf(set));
    const names = [...new Set([x, y, ...sets.flatMap((set) => set ?? [])])];
    requireColumns(dataset, names);
    const sample = prepareSample(dataset, { ...DEFAULT_SETTINGS, test: 'fisher-z', lags: lagsIn(names) }, names);
    const moments = momentsOf(sample.data);
    const level = call.options.level as number;
    const effects = [...sets.filter((set) => set !== null), ...(sets.includes(null) ? [null] : [])].map((given) => {
      if (!given) return { estimate: 0, standardError: 0, interval: [0, 0], given };
      const fit = regress(moments, y, [x, ...given]);
      if (!fit)
        throw new Fault(
          'collinear-columns',
          `The regression on ${spellList([x, ...given])} cannot be computed: they are collinear, or the rows are too few.`,
        );
      const [estimate, standardError] = [fit.coefficients[0], fit.standardErrors[0]];
      const reach = studentCritical(1 - level, fit.df) * standardError;
      return { estimate, standardError, interval: [estimate - reach, estimate + reach], given };
    });
    effects.sort((a, b) => a.estimate - b.estimate);
    const lines = effects.map(({ estimate, interval: [low, high], given }) =>
      given
        ? `${rounded(estimate)} (${100 * level}% interval ${rounded(low)} to ${rounded(high)}), adjusting for ${spellSet(given)}`
        : '0, where no causal path leads there',
    );
    return {
      json: { effects, rows: moments.rows },
      summary:
        effects.length === 1
          ? lines[0]
          : `one of ${brief(effects.map(({ estimate }) => rounded(estimate)))}, by the DAG`,
      details: () => [...lines, ...sample.warnings],
      highlight: { nodes: [x, y], given: effects.length === 1 ? (effects[0].given ?? []) : [] },
    };
  },
};
