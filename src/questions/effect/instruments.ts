// The instruments and their set: the user's, checked, or the graph's choice.
import { Fault } from '../../base/fault';
import { spell, spellList, spellSet } from '../../base/names';
import type { Adjustment } from '../../graph/adjustment';
import { type InstrumentFlaw, instrumentFlaw, setForInstruments } from '../../graph/instruments';
import { adjustOption } from './sets';
import { nodesNamed, type Setting } from './setting';
import { remedyFor } from './ways';

function spellFlaw(setting: Setting, { biasGraph }: Adjustment, flaw: InstrumentFlaw): string {
  const { subject, exposure, outcome } = setting;
  if (flaw.kind === 'unrelated') return `no open path leads from there to ${spell(exposure)}`;
  if (flaw.kind === 'open')
    return `${biasGraph.spellWalk(flaw.path)} is open, and reaches ${spell(outcome)} by another way than the effect`;
  const name = subject.graph.names[flaw.node];
  if (flaw.kind === 'given') return `${spell(name)} is itself adjusted for or selected on`;
  if (flaw.kind === 'selection') return `the sample is selected on ${spell(name)}`;
  if (!subject.isObserved(flaw.node)) return `${spell(name)} is latent`;
  const isEnd = name === exposure || name === outcome;
  return `${spell(name)} is ${isEnd ? 'the exposure or the outcome' : 'on a causal path, or an effect of one'}`;
}

function onlyInstrument(setting: Setting, adjustment: Adjustment, set?: readonly number[]): number[] {
  const all = [...adjustment.instruments()].map(({ node }) => node);
  const fitting = all.filter((node) => set && !instrumentFlaw(adjustment, [node], set));
  const found = fitting.length > 0 ? fitting : all;
  if (found.length === 1) return found;
  const names = setting.subject.graph.namesOf(found);
  if (found.length === 0)
    throw new Fault(
      'bad-instrument',
      `No column is an instrument for this effect: a variable that moves ${spell(setting.exposure)}, and is tied to ${spell(setting.outcome)} in no other way. ${remedyFor(setting, adjustment)}`,
    );
  throw new Fault(
    'bad-question',
    `The graph has several instruments: ${spellList(names)}. Say which to use, as in instruments = ${spellSet(names.slice(0, 1))}.`,
  );
}

function remedy(setting: Setting, adjustment: Adjustment, instruments: readonly number[]): string {
  const set = setForInstruments(adjustment, instruments);
  if (set) return `Use ${adjustOption(setting, set)}.`;
  const others = setting.subject.graph.namesOf([...adjustment.instruments()].map(({ node }) => node));
  return others.length > 0 ? `The graph's instruments are ${spellList(others)}.` : remedyFor(setting, adjustment);
}

export function instrumentsAndSet(setting: Setting, adjustment: Adjustment): { instruments: number[]; set: number[] } {
  const { options, subject } = setting;
  const named = options.adjust && nodesNamed(setting, options.adjust);
  const instruments = options.instruments?.length
    ? nodesNamed(setting, options.instruments)
    : onlyInstrument(setting, adjustment, named);
  const set = named ?? setForInstruments(adjustment, instruments) ?? [];
  const flaw = instrumentFlaw(adjustment, instruments, set);
  if (!flaw) return { instruments, set };
  const names = subject.graph.namesOf(instruments);
  const verdict = `${spellList(names)} ${names.length === 1 ? 'is no valid instrument' : 'are no valid instruments'}`;
  const given = named ? ` given ${spellSet(subject.graph.namesOf(named))}` : '';
  throw new Fault(
    'bad-instrument',
    `${verdict}${given}: ${spellFlaw(setting, adjustment, flaw)}. ${remedy(setting, adjustment, instruments)}`,
    names,
  );
}
