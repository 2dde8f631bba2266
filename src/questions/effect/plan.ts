// What the graph says that a method must use.
import { isOneOf } from '../../base/collections';
import { Fault } from '../../base/fault';
import { spellList } from '../../base/names';
import { Adjustment } from '../../graph/adjustment';
import type { Formula } from '../../graph/identification/formula';
import { ancestralAdjustment } from '../graph/ancestral-effect';
import { adjustmentIn } from '../graph/effect-query';
import { formulaOf, mediatorsOf } from './identified';
import { instrumentsAndSet } from './instruments';
import { ADJUSTING } from './options';
import { adjustmentSet, NO_SET, setsInClass } from './sets';
import { nodesNamed, type Setting } from './setting';

export interface Plan {
  /** Absent for a class of DAGs, whose members may each need their own set. */
  adjustment?: Adjustment;
  /** One set, unless it is a class. `null` where no causal path leads to the outcome. */
  sets: (string[] | null)[];
  instruments?: string[];
  mediators?: string[];
  formula?: Formula;
}

function isOpenClass({ subject }: Setting): boolean {
  return !subject.isAncestral && subject.graph.marks.has('--');
}

function refuseUnfitGraph(setting: Setting): void {
  const { subject, options } = setting;
  const { method } = options;
  if (isOpenClass(setting) && method !== 'regression')
    throw new Fault(
      'unsupported',
      `The graph has undirected edges, and in such a class only method = regression is offered. For ${method}, direct the edges, or insert a sampled DAG.`,
    );
  if (isOneOf(ADJUSTING, method)) return;
  subject.refuseAncestral(`method = ${method} needs a DAG`, 'Draw the DAG that you believe, with its `latent` nodes.');
  const selected = subject.graph.namesOf(subject.withRole('selected'));
  if (method !== 'iv' && selected.length > 0)
    throw new Fault(
      'unsupported',
      `The sample is selected on ${spellList(selected)}, which method = ${method} does not allow for. Use a method that adjusts, such as standardize.`,
    );
}

function adjustmentOf(setting: Setting): Adjustment {
  const { subject, query } = setting;
  if (isOpenClass(setting)) {
    const found = adjustmentIn(subject, query);
    if (!('reason' in found)) return found;
    throw new Fault(
      'bad-adjustment',
      `No one set is valid in the whole class, as ${found.reason}. Direct that edge, or take out adjust to see each value that the effect could have.`,
    );
  }
  const found = subject.isAncestral ? ancestralAdjustment(subject, query) : new Adjustment(subject.graph, query);
  if ('reason' in found) throw new Fault('unsupported', `${NO_SET}: ${found.reason}. ${found.advice}`);
  return found;
}

export function planOf(setting: Setting): Plan {
  const { subject, options } = setting;
  const namesOf = (nodes: readonly number[]): string[] => subject.graph.namesOf(nodes.toSorted((a, b) => a - b));
  refuseUnfitGraph(setting);
  if (isOpenClass(setting) && !options.adjust) return { sets: setsInClass(setting).map((set) => set && namesOf(set)) };
  const adjustment = adjustmentOf(setting);
  if (adjustment.causal.length === 0) {
    for (const names of [options.adjust, options.instruments, options.mediators]) nodesNamed(setting, names ?? []);
    return { adjustment, sets: [null] };
  }
  if (options.method === 'iv') {
    const { instruments, set } = instrumentsAndSet(setting, adjustment);
    return { adjustment, sets: [namesOf(set)], instruments: namesOf(instruments) };
  }
  if (options.method === 'front-door')
    return { adjustment, sets: [[]], mediators: namesOf(mediatorsOf(setting, adjustment)) };
  if (options.method === 'formula') {
    const { formula, set } = formulaOf(setting, adjustment);
    return { adjustment, sets: [set], formula };
  }
  return { adjustment, sets: [namesOf(adjustmentSet(setting, adjustment))] };
}
