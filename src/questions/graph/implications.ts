import { take } from '../../base/collections';
import { spell, splitLag } from '../../base/names';
import { counted } from '../../base/wording';
import { Separators } from '../../graph/separators';
import type { OptionSpecs } from '../../model/options';
import { limitOption, ON, type Question } from '../question';
import type { Subject } from '../subject';

export interface Implication {
  x: string;
  y: string;
  given: string[];
}

export const IMPLICATION_OPTIONS: OptionSpecs = {
  sets: {
    type: 'choice',
    choices: ['one', 'all'],
    default: 'one',
    help: 'One minimal separating set for each pair, or all of them.',
  },
  ...limitOption(10_000, 1_000_000),
};

export function spellImplication({ x, y, given }: Implication): string {
  return `${spell(x)} _||_ ${spell(y)}${given.length > 0 ? ` | ${given.map(spell).join(', ')}` : ''}`;
}

/** In a time-lag graph only pairs that touch the present are listed. */
export function* implicationsOf(
  subject: Subject,
  allSets: boolean,
  usable: (node: number) => boolean = subject.isObserved,
): Generator<Implication> {
  const { separations: graph } = subject;
  const including = subject.withRole('selected');
  const nodes = [...graph.names.keys()].filter((node) => usable(node) && !including.includes(node));
  const isPast = graph.names.map((name) => splitLag(name).lag > 0);
  for (const x of nodes) {
    for (const y of nodes) {
      if (y <= x || graph.adjacency.adjacent(x, y) || (isPast[x] && isPast[y])) continue;
      for (const set of new Separators(graph, { xs: [x], ys: [y], including, allowed: usable }).all()) {
        yield { x: graph.names[x], y: graph.names[y], given: graph.namesOf(set.slice(including.length)) };
        if (!allSets) break;
      }
    }
  }
}

export const implications: Question = {
  name: 'implications',
  usage: 'implications',
  help: 'The independences among observed variables that the graph implies.',
  form: 'nothing',
  options: { ...IMPLICATION_OPTIONS, ...ON },
  async run(call, context) {
    const subject = await context.subject(call);
    context.slowIf(subject.graph.size > (call.options.sets === 'all' ? 15 : 40));
    const { items, more } = take(implicationsOf(subject, call.options.sets === 'all'), call.options.limit as number);
    const summary = `${more ? 'more than ' : ''}${counted(items.length, 'independence')}`;
    return { json: { implications: items, more }, summary, details: () => [summary, ...items.map(spellImplication)] };
  },
};
