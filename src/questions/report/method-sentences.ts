// How an effect was estimated, in the words of a paper's methods section.
import { counted, grouped, joined, rounded } from '../../base/wording';
import type { Balance } from '../../effects/study';
import type { Effect, EffectReport, Method } from '../effect/report';
import { spellChance, spellNames } from '../effect/wording';
import type { Cite } from './references';

/** Its names are spelt for the text. */
interface Study extends EffectReport {
  effect: Effect;
  /** The set, or nothing if it is empty. */
  set: string;
  cite: Cite;
}

const STABLE = [
  'that the exposure is a well-defined intervention',
  'that one unit’s exposure does not affect another’s outcome',
];

function byAdjustment({ set, effects, exposure, cite }: Study): string {
  if (new Set(effects.map(({ given }) => JSON.stringify(given))).size > 1)
    return `The graph leaves some edges undirected, so we adjusted in turn for each set of parents that ${exposure} could have ${cite('Maathuis, Kalisch and Bühlmann 2009')}. This assumes that the graph is right and that there are no hidden confounders.`;
  const criterion = `By the adjustment criterion ${cite('Perković et al. 2018')}`;
  const finding = set
    ? `adjusting for ${set} blocks every biasing path`
    : 'no biasing path is open, so we adjusted for nothing';
  const positivity = set ? ['that each compared exposure can occur at every value of these covariates'] : [];
  const assumed = joined(['that the graph omits no confounder', ...STABLE, ...positivity]);
  return `${criterion}, ${finding}. This assumes ${assumed} ${cite('Hernán and Robins 2020')}.`;
}

function byInstrument({ effect: { instruments = [] }, set, exposure, outcome, cite }: Study): string {
  const [noun, each] =
    instruments.length > 1 ? ['instruments', 'each instrument'] : ['an instrument', 'the instrument'];
  return `We used ${spellNames(instruments)} as ${noun}${set && `, given ${set}`}. As the graph has it, ${each} is associated with ${exposure}, affects ${outcome} only through it, and shares no other cause with ${outcome}. If ${each} moves everyone’s exposure in the same direction or not at all, the estimate is an average effect among those whom it moves ${cite('Angrist, Imbens and Rubin 1996')}. It is the effect in everyone only if that does not vary.`;
}

function byFrontDoor({ effect: { mediators = [] }, exposure, outcome, cite }: Study): string {
  const through = spellNames(mediators);
  return `The effect is identified by the front-door criterion ${cite('Pearl 1995')}. This assumes that all of it passes through ${through}, that nothing confounds ${exposure} and ${through}, and that ${exposure} blocks every back-door path from ${through} to ${outcome}.`;
}

function byFormula({ effect: { formula }, cite }: Study): string {
  return `The graph identifies the effect ${cite('Shpitser and Pearl 2006')} as ${formula}. This assumes that the graph omits no edge or hidden cause, ${STABLE.join(', ')}, and that every combination of values in the formula can occur.`;
}

function rowsSentence({ rows, dropped, cases, weight }: Study): string {
  const used =
    dropped > 0
      ? `Of ${counted(rows + dropped, 'row')}, we left out ${grouped(dropped)} that lacked a value and analysed ${grouped(rows)}`
      : `We analysed ${counted(rows, 'row')}, none with a missing value`;
  const counts = cases === undefined ? '' : `; they stand for ${counted(Number(cases.toFixed(2)), 'case')}`;
  const weights = weight === undefined ? '' : ` Rows had the sampling weights in ${spellNames([weight])}.`;
  return `${used}${counts}.${dropped > 0 ? ' This assumes that the complete rows are representative.' : ''}${weights}`;
}

/** The columns of a model: `first`, the set, and the terms. */
function columns({ effects, effect, terms }: Study, first: readonly string[], kept = terms): string {
  const isOneSet = effects.every(({ given }) => JSON.stringify(given) === JSON.stringify(effect.given));
  const set = isOneSet ? (effect.given ?? []).map((name) => spellNames([name])) : ['each set'];
  return joined([...first, ...set, ...kept]) || 'a constant';
}

function outcomeModel(study: Study): string {
  return `a ${study.isBinary ? 'logistic' : 'linear'} regression of ${study.outcome} on ${columns(study, [study.exposure])}`;
}

function propensityModel(study: Study): string {
  const { exposure, terms } = study;
  const isFree = (term: string): boolean =>
    !term.split('*').some((factor) => factor.replace(/\^\d+$/, '') === exposure);
  return `a logistic regression of ${exposure} on ${columns(study, [], terms.filter(isFree))}`;
}

function whom({ target, exposure, contrast }: Study): string {
  return target === 'treated' ? `the rows with ${exposure} = ${contrast?.[1]}` : 'all rows';
}

const ESTIMATORS: Record<Method, (study: Study) => string> = {
  regression: (study) =>
    `We fitted a linear regression of ${study.outcome} on ${columns(study, [study.exposure])} by least squares, which assumes that this model is right and that the effect does not vary with the covariates.`,
  standardize: (study) =>
    `We fitted ${outcomeModel(study)}, and averaged its predictions under each exposure over ${whom(study)}. This standardisation ${study.cite('Hernán and Robins 2020')} assumes that the model is right.`,
  ipw: (study) =>
    `We estimated the propensity by ${propensityModel(study)}, and weighted each group to resemble ${whom(study)}, with normalised weights that were not trimmed. This inverse probability weighting ${study.cite('Hernán and Robins 2020')} assumes that the propensity model is right.`,
  aipw: (study) =>
    `We used augmented inverse probability weighting ${study.cite('Robins, Rotnitzky and Zhao 1994')} over ${whom(study)}, with ${outcomeModel(study)} for the outcome and ${propensityModel(study)} for the propensity. No weight was trimmed. The estimator is doubly robust: it is consistent if either model is right.`,
  iv: (study) =>
    `We fitted ${study.outcome} on ${columns(study, [study.exposure])} by two-stage least squares. The first-stage F statistic was ${rounded(study.effect.firstStageF ?? NaN)}; below 10, an instrument is commonly taken as weak ${study.cite('Staiger and Stock 1997')}.`,
  'front-door': ({ effect, exposure, outcome }) =>
    effect.means
      ? `We evaluated the front-door formula on the observed frequencies, and the mean of ${outcome} in each cell.`
      : `Assuming linear relations, we multiplied the slope of each mediator on ${exposure} by that of ${outcome} on the mediator, given ${exposure} and any other mediators, and summed the products.`,
  formula: () => 'We evaluated this formula with the observed frequencies in place of probabilities.',
};

function intervalSentence({ method, errors, level, scale, cite }: Study): string {
  const interval = `The ${rounded(100 * level, 12)}% confidence interval`;
  if (method === 'regression' || method === 'iv')
    return `${interval} uses Student’s t and ${errors === 'robust' ? `heteroskedasticity-robust HC1 standard errors ${cite('MacKinnon and White 1985')}` : 'classical standard errors, which assume a constant variance'}, with rows taken as independent.`;
  const logs = scale === 'difference' ? '' : ', and was formed on the logarithmic scale';
  return `${interval} uses the sandwich variance of all the estimating equations together ${cite('Stefanski and Boos 2002')}, with rows taken as independent${logs}.`;
}

function checkSentences({
  effect: { overlap, balance = [], eValue, robustness },
  contrast,
  exposure,
  cite,
}: Study): string[] {
  const sentences: string[] = [];
  const largest = (when: keyof Balance & ('before' | 'after')): string =>
    rounded(Math.max(...balance.map((each) => Math.abs(each[when]))), 2);
  if (overlap && contrast) {
    const [from, to] = overlap.effectiveRows.map(
      (rows, arm) => `${grouped(Math.round(rows))} for ${exposure} = ${contrast[arm]}`,
    );
    sentences.push(
      `Propensities ran from ${spellChance(overlap.least)} to ${spellChance(overlap.most)}, and the effective sample sizes ${cite('Kish 1965')} were ${from} and ${to}.`,
    );
  }
  if (balance.length > 0)
    sentences.push(
      `The largest standardised difference in a covariate ${cite('Austin and Stuart 2015')} was ${largest('before')} before weighting and ${largest('after')} after.`,
    );
  if (eValue)
    sentences.push(
      `The E-value ${cite('VanderWeele and Ding 2017')} was ${rounded(eValue.estimate)} for the estimate and ${rounded(eValue.interval)} for its interval.`,
    );
  if (robustness)
    sentences.push(
      `The robustness value ${cite('Cinelli and Hazlett 2020')} was ${rounded(100 * robustness.estimate)}% for the estimate and ${rounded(100 * robustness.interval)}% for its interval.`,
    );
  return sentences;
}

const STRATEGIES: Partial<Record<Method, (study: Study) => string>> = {
  iv: byInstrument,
  'front-door': byFrontDoor,
  formula: byFormula,
};

export function methodSentences(report: EffectReport, cite: Cite): string[] {
  const effect = report.effects.find(({ given }) => given);
  if (!effect) return [report.sentence];
  const [exposure, outcome] = [report.exposure, report.outcome].map((name) => spellNames([name]));
  const study = { ...report, exposure, outcome, effect, set: spellNames(effect.given ?? []), cite };
  return [
    (STRATEGIES[report.method] ?? byAdjustment)(study),
    rowsSentence(study),
    ESTIMATORS[report.method](study),
    intervalSentence(study),
    report.sentence,
    ...(report.effects.length === 1 ? checkSentences(study) : []),
  ];
}
