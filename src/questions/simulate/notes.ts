// What a simulation leaves out, assumes or ignores.

import { splitLag } from '../../base/names';
import { type Notice, noticeIf, noticeOn } from '../../base/notice';
import { defaultsOf } from '../../base/options';
import { isLatestCopy } from '../../graph/lags';
import { edgeKey } from '../../graph/marks';
import { isAncestral } from '../../graph/meanings';
import { spellEdge } from '../../graph/mixed-graph';
import { drawnOf } from '../../model/drawn';
import type { Model, Variable } from '../../model/model';
import type { Plan } from '../../model/simulation-plan';
import { edgesInUse } from '../../model/simulation-plan';
import { lackingEquations } from '../../model/system';
import { brief } from '../question';
import type { Settings } from './options';
import { SIMULATE_OPTIONS } from './options';

function idleEdges(model: Model, plan: Plan): Notice[] {
  // An equation's own edges are in use, and a bare graph gives all of its edges to the default template.
  const isBare = !plan.tabled && !model.template && model.equations.size === 0;
  if (isBare || model.edges.every(({ implied }) => implied)) return [];
  const used = new Set(edgesInUse(model, plan).map(edgeKey));
  const simulated = new Set(plan.variables.map(({ name }) => name));
  const isIn = (name: string): boolean => simulated.has(splitLag(name).base);
  const idle = drawnOf(model).graph.edges.filter(
    (edge) => isLatestCopy(edge) && isIn(edge[0]) && isIn(edge[2]) && !used.has(edgeKey(edge)),
  );
  const message = `The rows do not follow ${brief(idle.map(spellEdge))}, which no equation, table or policy in use holds.`;
  return noticeIf(idle.length > 0, 'left-out', message);
}

export function notesOnModel(model: Model, plan: Plan): Notice[] {
  const where = (holds: (variable: Variable) => unknown): string[] =>
    [...model.variables.values()].filter(holds).map(({ name }) => name);
  const simulated = new Set(plan.variables.map(({ name }) => name));
  const tabled = new Set(model.tables.map(({ node }) => node));
  const observed = new Set(
    plan.tabled ? model.findings.filter(({ kind }) => kind !== 'do').map(({ node }) => node.name) : [],
  );
  const made = new Set(plan.system?.made.equations.map(({ name }) => name));
  return [
    ...noticeOn(
      'left-out',
      where(({ name, kind }) => kind === 'utility' && !simulated.has(name)),
      (list) => `Utilities have no column, so the rows leave out ${list}.`,
    ),
    ...noticeOn(
      'left-out',
      lackingEquations(model).flatMap(({ name }) => (simulated.has(name) ? [] : name)),
      (list) => `The rows leave out ${list}, for want of states and a table, or an equation.`,
    ),
    ...noticeOn(
      'left-out',
      where(({ name }) => simulated.has(name) && tabled.has(name) && model.equations.has(name)),
      (list) => `A table outranks an equation, so the equation is not used for ${list}.`,
    ),
    ...noticeOn(
      'assumed',
      where(({ name, states }) => states && made.has(name)),
      (list) => `For want of a table or an equation, the template gives numbers, and not states, to ${list}.`,
    ),
    ...noticeOn(
      'left-out',
      plan.tabled ? [] : [...new Set(model.findings.map(({ node }) => node.name))],
      (list) => `The observe lines on ${list} are ignored, as the file has no tables. To intervene, use the option do.`,
    ),
    ...noticeOn(
      'left-out',
      where(({ name, roles }) => roles.has('selected') && !observed.has(name)),
      (list) =>
        `The rows are not selected on ${list}: \`selected\` does not say which values are kept.${plan.tabled ? ' An observe line does.' : ''}`,
    ),
    ...noticeIf(
      model.kind !== undefined && isAncestral(model.kind.kind),
      'assumed',
      'The rows take each arrow as a direct cause with no hidden cause beside it, which a MAG or PAG does not promise.',
    ),
    ...idleEdges(model, plan),
  ];
}

/** What a run turned out to be. */
export interface Run {
  /** The method of the equations, if there are any. */
  method?: string;
  hasLoop: boolean;
  isSeries: boolean;
}

export function ignoredOptions(settings: Settings, { method, hasLoop, isSeries }: Run): Notice[] {
  const shocks = method === 'fisher' || (method === 'time-series' && hasLoop);
  const iterates = method !== undefined && method !== 'recursive' && (method !== 'time-series' || hasLoop);
  const uses: [key: keyof Settings, isUsed: boolean, user: string][] = [
    ['rows', method !== 'record' || settings.rows === 1, 'methods other than record, which gives one row'],
    ['interval', shocks, 'the method fisher'],
    ['iid', shocks, 'the method fisher'],
    ['epsilon', iterates, 'feedback loops'],
    ['steps', method === 'n-steps', 'the method n-steps'],
    ['burn', isSeries, 'models with lags'],
    ['param', method !== undefined, 'equations, and none is in use'],
    ['params', method !== undefined, 'equations, and none is in use'],
    ['error', method !== undefined, 'equations, and none is in use'],
  ];
  const defaults = defaultsOf(SIMULATE_OPTIONS);
  const isGiven = (key: keyof Settings): boolean => {
    const value = settings[key];
    return Array.isArray(value) ? value.length > 0 : value !== defaults[key];
  };
  return uses
    .filter(([key, isUsed]) => !isUsed && isGiven(key))
    .map(([key, , user]) => ({ code: 'ignored-option', message: `The option ${key} is ignored: it is for ${user}.` }));
}

/** `names` are in the order of their interventions. */
export function repeatedInterventions(names: readonly string[]): Notice[] {
  const twice = new Set(names.filter((name, index) => names.indexOf(name) < index));
  return noticeOn('assumed', [...twice], (list) => `Of several interventions on ${list}, only the last counts.`);
}

export const NOT_ROW_BY_ROW = 'so these rows do not compare one by one with those of a run without the intervention.';
export const ADDS_LAGS: Notice = {
  code: 'assumed',
  message: `The intervention brings in a lag, and with it a burn-in, ${NOT_ROW_BY_ROW} For that, set burn to 0.`,
};
