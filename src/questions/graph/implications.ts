import { take } from '../../base/collections';
import { spell, spellList, splitLag } from '../../base/names';
import type { Notice } from '../../base/notice';
import { options } from '../../base/options';
import { counted } from '../../base/wording';
import { Separators } from '../../graph/separators';
import { ON } from '../context';
import { defineQuestion, limitOption } from '../question';
import type { Subject } from '../subject';
import { ambiguityNotices, feedbackNotices } from './caveats';

export interface Implication {
  x: string;
  y: string;
  given: string[];
}

export const IMPLICATION_OPTIONS = options({
  sets: {
    type: 'choice',
    choices: ['one', 'all'],
    default: 'one',
    help: 'One minimal separating set for each pair, or all of them.',
  },
  ...limitOption(10_000, 1_000_000),
});

export function spellImplication({ x, y, given }: Implication): string {
  return `${spell(x)} _||_ ${spell(y)}${given.length > 0 ? ` | ${given.map(spell).join(', ')}` : ''}`;
}

/** In a time-lag graph, the pairs are those of the drawn window that touch the present; their sets may lie before it. */
export function* implicationsOf(
  drawn: Subject,
  allSets: boolean,
  isMeasured = (variable: string): boolean => drawn.isObserved(drawn.graph.index(variable)),
): Generator<Implication> {
  const subject = drawn.endless([]);
  const { separations: graph } = subject;
  const including = subject.withRole('selected');
  const isUsable = graph.names.map((name) => isMeasured(splitLag(name).base));
  const allowed = (node: number): boolean => isUsable[node];
  const nodes = graph.indicesOf(drawn.graph.names).filter((node) => allowed(node) && !including.includes(node));
  const isPast = graph.names.map((name) => splitLag(name).lag >= (drawn.drawn.window?.initial ?? 1));
  for (const x of nodes) {
    for (const y of nodes) {
      if (y <= x || graph.adjacency.adjacent(x, y) || (isPast[x] && isPast[y])) continue;
      for (const set of new Separators(graph, { xs: [x], ys: [y], including, allowed }).all()) {
        yield { x: graph.names[x], y: graph.names[y], given: graph.namesOf(set.slice(including.length)) };
        if (!allSets) break;
      }
    }
  }
}

/** What a list of implications leaves unsaid. */
export function implicationNotices(subject: Subject): Notice[] {
  const notices = [...feedbackNotices(subject), ...ambiguityNotices(subject)];
  const { past } = subject.endless([]);
  const { window } = subject.drawn;
  if (past && window)
    notices.push({
      code: 'older-steps',
      message: `The pairs are up to ${counted(window.lags, 'step')} apart, with sets up to ${counted(past.depth, 'step')} back. Raise \`lags\` for more.`,
    });
  const selected = subject.graph.namesOf(subject.withRole('selected'));
  if (selected.length > 0)
    notices.push({ code: 'assumed', message: `Each implication is also given the selected ${spellList(selected)}.` });
  return notices;
}

export const implications = defineQuestion({
  name: 'implications',
  usage: 'implications',
  help: 'The independences among observed variables that the graph implies.',
  form: 'nothing',
  options: { ...IMPLICATION_OPTIONS, ...ON },
  async run(call, context) {
    const subject = await context.subject(call);
    context.slowIf(subject.graph.size > (call.options.sets === 'all' ? 15 : 40));
    const { items, more } = take(implicationsOf(subject, call.options.sets === 'all'), call.options.limit);
    const summary = `${more ? 'more than ' : ''}${counted(items.length, 'independence')}`;
    return {
      json: { implications: items, more },
      summary,
      details: () => [summary, ...items.map(spellImplication)],
      notices: implicationNotices(subject),
    };
  },
});
