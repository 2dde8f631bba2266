// Runs `effect` in each way, and keeps a row for each figure or refusal.

import type { Code } from '../../base/codes';
import { present } from '../../base/collections';
import type { Progress } from '../../base/control';
import { spellSet, splitLag } from '../../base/names';
import { modelOfGraph } from '../../model/drawn';
import { answerLine, type Outcome } from '../ask';
import { Context } from '../context';
import type { Effect, EffectReport, Method } from '../effect/report';
import { type Followed, lineOf } from './followed';
import {
  FORMULA_HEADING,
  FRONT_DOOR_HEADING,
  instrumentHeading,
  needsMeans,
  optionsFor,
  type Plan,
  setHeading,
  type Way,
} from './plan';

export interface EstimateRow {
  /** Its line, and which entry of that line's answer it is. */
  id: string;
  method: Method;
  heading: string;
  kind: 'main' | 'other' | 'biased';
  /** The line that gives it. The graph allows none for a biased row. */
  line?: string;
  report?: EffectReport;
  effect?: Effect;
  /** The lines of the plain answer after its sentence. */
  facts?: readonly string[];
  refusal?: { code: Code; message: string };
}

export function reportIn({ answer, problem }: Outcome): Pick<EstimateRow, 'report' | 'facts' | 'refusal'> {
  // An answer's JSON has the type of its question.
  if (answer) return { report: answer.json as EffectReport, facts: answer.details?.().slice(1) };
  const { code, message } = present(problem);
  return { refusal: { code, message } };
}

function headingOf(method: Method, { given, instruments = [], mediators = [] }: Effect, plan: Plan): string {
  if (!given) return 'No causal path, so no effect';
  if (method === 'iv') return instrumentHeading(instruments, given);
  if (method === 'front-door') return `${FRONT_DOOR_HEADING} ${spellSet(mediators)}`;
  return method === 'formula' ? FORMULA_HEADING : setHeading(given.toSorted(), plan.setTitles);
}

export async function rowsOf(way: Way, followed: Followed, plan: Plan, context: Context): Promise<EstimateRow[]> {
  const line = lineOf('effect', followed, way.options);
  const { report, facts, refusal } = reportIn(await answerLine(line, context));
  const row = { id: line.text, method: way.method, heading: way.heading, kind: 'other', line: line.text } as const;
  if (!report) return way.isTentative && refusal?.code !== 'no-overlap' ? [] : [{ ...row, refusal }];
  return report.effects.map((effect, index) => ({
    ...row,
    id: `${line.text} ${index}`,
    heading: headingOf(way.method, effect, plan),
    report,
    effect,
    facts,
  }));
}

/** The plain comparison. The graph would refuse it, so it is asked of a graph that has just the one arrow. */
export async function unadjustedRows(followed: Followed, plan: Plan, context: Context): Promise<EstimateRow[]> {
  const { exposure, outcome } = followed;
  const model = modelOfGraph({ nodes: [exposure, outcome], edges: [[exposure, '->', outcome]] });
  model.data = context.model.data;
  for (const name of [exposure, outcome]) {
    const own = context.model.variables.get(splitLag(name).base);
    if (own) model.variables.set(own.name, { ...own, roles: new Set() });
  }
  const method = needsMeans(followed) ? 'standardize' : 'regression';
  const heading = 'Not adjusted: biased, by the graph';
  const way = { method, heading, options: optionsFor(method, followed) } as const;
  const rows = await rowsOf(way, followed, plan, new Context(model, context.services, context.control));
  return rows.map((row) => ({
    ...row,
    id: `unadjusted ${row.id}`,
    heading,
    kind: 'biased',
    line: undefined,
    facts: undefined,
  }));
}

/** For one of several steps, whose progress is then a part of the whole. */
export function atStep(context: Context, step: number, steps: number): Context {
  const { model, services, control } = context;
  const report = ({ message, fraction = 0 }: Progress): void =>
    control.report({ message: `Estimate ${step + 1} of ${steps}. ${message}`, fraction: (step + fraction) / steps });
  report({ message: '' });
  return new Context(model, services, control.reportingTo(report));
}
