// What was found, before it is put into words.
import type { Design } from '../../data/design';
import { sumOf } from '../../effects/rows';
import { errorsOf } from './options';
import type { Compared, Effect, EffectReport } from './report';
import type { Analysis } from './study';
import { spellProduct } from './terms';

export interface Findings extends Omit<EffectReport, 'sentence' | 'notices'> {
  /** What the words need beside the report's keys. */
  reading: {
    /** The contrast, or the two values between which a slope's unit lies. */
    compared?: Compared;
    /** The outcome's value whose probability is changed, unless it is its mean. */
    risk?: string;
    /** The outcome's other value, where the event was not named and may not be the one that is meant. */
    otherEvent?: string;
  };
}

const PLAIN_EVENT = /^(y|yes|t|true)$/i;

/** The values of a column that has two, one unit apart. A slope or a mean then speaks of just these. */
function unitStepOf(design: Design, name: string): Compared | undefined {
  const { numbers = [], levels = [] } = design.levelled(name) ?? {};
  return numbers.length === 2 && numbers[1] - numbers[0] === 1 ? [levels[0], levels[1]] : undefined;
}

function readingOf({ setting, rows: { design }, comparison }: Analysis): Findings['reading'] {
  const { exposure, outcome, options } = setting;
  const [contrast, ...others] = comparison.contrasts;
  const compared = others.length > 0 ? undefined : (contrast?.values ?? unitStepOf(design, exposure));
  const risk = comparison.outcome.level ?? unitStepOf(design, outcome)?.[1];
  const { levels = [], numbers } = design.levelled(outcome) ?? {};
  const isPlain = risk === undefined || PLAIN_EVENT.test(risk) || numbers?.[0] === 0;
  const isInDoubt = options.event === undefined && levels.length === 2 && !isPlain;
  return { compared, risk, otherEvent: isInDoubt ? levels[0] : undefined };
}

export function findingsOf(analysis: Analysis, effects: Effect[]): Findings {
  const { setting, rows, comparison, terms } = analysis;
  const { exposure, outcome, options } = setting;
  const { method, scale, target, level } = options;
  const { design, weight, count, counts } = rows;
  const { contrasts } = comparison;
  const event = comparison.outcome.level;
  return {
    effects: contrasts.length === 1 ? effects.toSorted((a, b) => a.estimate - b.estimate) : effects,
    rows: design.data.rows,
    dropped: design.dropped,
    cases: counts && sumOf(counts),
    method,
    scale,
    contrast: contrasts.length === 1 ? contrasts[0].values : undefined,
    event,
    exposure,
    outcome,
    isBinary: event !== undefined || design.isTwoValued(outcome),
    target,
    errors: errorsOf(options),
    level,
    terms: terms.map(spellProduct),
    weight,
    count,
    reading: readingOf(analysis),
  };
}
