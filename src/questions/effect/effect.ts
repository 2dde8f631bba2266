import type { Notice } from '../../base/notice';
import type { Scale } from '../../effects/study';
import { variablesOf } from '../../graph/identification/formula';
import type { Model } from '../../model/model';
import { codeNotices, droppedNotices, seriesNotices } from '../data/design';
import { ancestralEffectNotices } from '../graph/ancestral-effect';
import { defineQuestion } from '../question';
import { rowNotices } from './data-notices';
import { diagnosticsOf } from './diagnostics';
import { effectsOf } from './estimation';
import { type Findings, findingsOf } from './findings';
import { graphNotices, keepingAdvice } from './graph-notices';
import { refuseWithoutRows } from './matrix';
import { EFFECT_OPTIONS, refuseMisfits } from './options';
import { type Plan, planOf } from './plan';
import type { Effect, EffectReport } from './report';
import { rowsOf } from './rows';
import { type Setting, settingOf } from './setting';
import { type Analysis, comparisonOf } from './study';
import { termsOf } from './terms';
import { lineOf, sentenceOf, summaryOf } from './wording';

const FEWEST_CODES = 3;

function noEffect(scale: Scale): Effect {
  const none = scale === 'difference' ? 0 : 1;
  return { estimate: none, standardError: 0, interval: [none, none], given: null };
}

/** The exposure, and each other column that the plan uses but the outcome. */
function predictorsOf(
  { exposure, outcome }: Setting,
  { sets, instruments = [], mediators = [], formula }: Plan,
): string[] {
  const names = [exposure, ...sets.flatMap((set) => set ?? []), ...instruments, ...mediators];
  return [...new Set([...names, ...(formula ? variablesOf(formula) : [])])].filter((name) => name !== outcome);
}

function noticesOf({ setting, plan, rows }: Analysis, model: Model): Notice[] {
  const { design, dataset } = rows;
  const predictors = plan.formula ? [] : [setting.exposure, ...plan.sets.flatMap((set) => set ?? [])];
  const codedOthers = codeNotices(model, design, plan.mediators ?? plan.instruments ?? [], FEWEST_CODES);
  return [
    ...graphNotices(setting, plan),
    ...droppedNotices(design, keepingAdvice(setting, plan, rows)),
    ...codeNotices(model, design, predictors, FEWEST_CODES),
    ...codedOthers.map((notice): Notice => ({ ...notice, code: 'assumed' })),
    ...seriesNotices(dataset, design, predictorsOf(setting, plan)),
    ...rowNotices(setting, rows),
  ];
}

function detailsOf(findings: Findings, sentence: string): string[] {
  const { effects } = findings;
  if (effects.length === 1) return [sentence, ...diagnosticsOf(effects[0], findings)];
  return [sentence, ...effects.map((each) => `  ${lineOf(each, findings)}`)];
}

export const effect = defineQuestion({
  name: 'effect',
  usage: 'effect X -> Y',
  help: 'The total effect, estimated from the data with its interval; in a class, each value that it could have (IDA).',
  form: 'effect',
  optional: true,
  options: EFFECT_OPTIONS,
  async run(call, context) {
    refuseMisfits(call.options);
    const setting = await settingOf(call, context);
    const { exposure, outcome, options, subject } = setting;
    refuseWithoutRows(setting);
    const plan = planOf(setting);
    const sets = plan.sets.filter((set) => set !== null);
    const hasPath = sets.length > 0;
    const terms = hasPath ? termsOf(setting, sets) : [];
    const rows = rowsOf(context, setting.dataset, [...predictorsOf(setting, plan), outcome], options);
    const comparison = hasPath
      ? comparisonOf(setting, plan, rows.design)
      : { contrasts: [], outcome: { name: outcome } };

    const analysis = { setting, plan, rows, comparison, terms };
    const { effects, notices } = await effectsOf(analysis, context.control);
    if (sets.length < plan.sets.length) effects.push(noEffect(options.scale));
    const findings = findingsOf(analysis, effects);
    const { reading: _, ...keys } = findings;
    const json: EffectReport = { ...keys, sentence: sentenceOf(findings), notices: [] };
    return {
      json,
      summary: summaryOf(findings),
      details: () => detailsOf(findings, json.sentence),
      notices: [...ancestralEffectNotices(subject), ...notices, ...(hasPath ? noticesOf(analysis, context.model) : [])],
      highlight: {
        nodes: [exposure, outcome, ...(plan.instruments ?? []), ...(plan.mediators ?? [])],
        given: plan.sets.length === 1 ? (plan.sets[0] ?? []) : [],
      },
    };
  },
});
