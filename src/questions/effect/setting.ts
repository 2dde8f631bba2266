// The effect that a call asks about, in its graph.
import { Fault } from '../../base/fault';
import { spell, splitLag } from '../../base/names';
import { type Dataset, namesOf } from '../../data/table';
import type { EffectQuery } from '../../graph/adjustment';
import type { Context } from '../context';
import { requireColumns } from '../data/columns';
import { effectQuery } from '../graph/effect-query';
import { refusePeriod } from '../graph/time';
import type { Call } from '../question';
import type { Subject } from '../subject';
import type { EFFECT_OPTIONS, EffectOptions } from './options';

export interface Setting {
  subject: Subject;
  dataset: Dataset;
  /** A node is observed if it is not latent and has a column. */
  query: EffectQuery;
  exposure: string;
  outcome: string;
  options: EffectOptions;
}

export async function settingOf(call: Call<typeof EFFECT_OPTIONS>, context: Context): Promise<Setting> {
  const { options, span } = call;
  const dataset = await context.engine.dataset();
  const named = [options.adjust, options.instruments, options.mediators].flatMap((names) => names ?? []);
  const subject = await context.endlessSubject({ ...call, given: named.map((name) => ({ name, span })) });
  refusePeriod(subject, 'effect');
  const { graph } = subject;
  const columns = new Set(namesOf(dataset.data));
  const isObserved = (node: number): boolean =>
    subject.isObserved(node) && columns.has(splitLag(graph.names[node]).base);
  const query = { ...effectQuery(subject, call), isObserved };
  if (query.exposures.length + query.outcomes.length > 2)
    throw new Fault('bad-question', 'An effect is estimated for one exposure and one outcome.');
  const [exposure, outcome] = graph.namesOf([...query.exposures, ...query.outcomes]);
  requireColumns(dataset, [exposure, outcome]);
  const end = [exposure, outcome].find((name) => name === options.weight || name === options.count);
  if (end !== undefined)
    throw new Fault('bad-question', `${spell(end)} is asked about, so it cannot weigh the rows. Name another column.`);
  return { subject, dataset, query, exposure, outcome, options };
}

/** The nodes that an option names. One that is not latent must have a column. */
export function nodesNamed({ subject, dataset }: Setting, names: readonly string[]): number[] {
  const undrawn = names.find((name) => namesOf(dataset.data).includes(name) && !subject.graph.has(name));
  if (undrawn !== undefined)
    throw new Fault(
      'unknown-name',
      `The column ${spell(undrawn)} is not in the graph, which therefore cannot check it. Draw it, with its causes and effects.`,
      [undrawn],
    );
  const nodes = subject.nodes(names.map((name) => ({ name })));
  requireColumns(dataset, subject.graph.namesOf(nodes.filter(subject.isObserved)));
  return nodes;
}
