// What a click on a state does to a model's findings.
import { Fault } from '../base/fault';
import { spell, splitLag } from '../base/names';
import type { Model } from './model';
import type { Finding } from './named';
import { NOWHERE } from './problem';
import { spellState, stateNames, weightsOfFinding } from './states';

export interface Toggle {
  name: string;
  state: string;
  kind: 'is' | 'not' | 'do';
}

/** Makes the finding, or retracts it if it is there. Findings that rule out other states stay beside one that does. */
export function toggled(model: Model, { name, state, kind }: Toggle): { dropped: Finding[]; added: Finding[] } {
  const variable = model.variables.get(splitLag(name).base);
  const position = stateNames(model, name).indexOf(state);
  if (!variable || position < 0) throw new Fault('unknown-state', `${spell(name)} has no state ${spellState(state)}.`);
  const own = model.findings.filter(({ node }) => node.name === name);
  const same = own.filter((finding) => {
    if (finding.kind === 'value') {
      const weights = weightsOfFinding(variable, finding);
      return kind === 'is' && weights instanceof Float64Array && weights[position] === 1;
    }
    const isOfKind = finding.kind === kind || (kind === 'is' && finding.kind === 'do');
    return isOfKind && 'state' in finding && finding.state.name === state;
  });
  if (same.length > 0) return { dropped: same, added: [] };
  return {
    dropped: own.filter((finding) => kind !== 'not' || finding.kind !== 'not'),
    added: [{ kind, node: { name, span: NOWHERE }, state: { name: state, span: NOWHERE }, span: NOWHERE }],
  };
}

/** A step that is tried on a file which cannot be edited: a click, or the retraction of a node's findings or of all. */
export type Trial = ({ type: 'toggleFinding' } & Toggle) | { type: 'retract'; name?: string };

export function findingsOn({ findings }: Model, name: string | undefined): Finding[] {
  return findings.filter(({ node }) => name === undefined || node.name === name);
}

function afterTrial(model: Model, trial: Trial): Model {
  // The file may have lost the state since the click.
  if (trial.type === 'toggleFinding' && !stateNames(model, trial.name).includes(trial.state)) return model;
  const { dropped, added } =
    trial.type === 'retract' ? { dropped: findingsOn(model, trial.name), added: [] } : toggled(model, trial);
  return { ...model, findings: [...model.findings.filter((finding) => !dropped.includes(finding)), ...added] };
}

export function withTrials(model: Model, trials: readonly Trial[] = []): Model {
  return trials.reduce(afterTrial, model);
}
