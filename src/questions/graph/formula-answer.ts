// What `identify` says of an effect that has a formula.

import { spell, spellList } from '../../base/names';
import type { Notice } from '../../base/notice';
import { lettersUnknownToTex } from '../../base/tex-text';
import { counted } from '../../base/wording';
import {
  type Formula,
  formulaLatex,
  formulaText,
  freeNamesOf,
  mentionLatex,
  mentionsIn,
  spellMention,
  variablesOf,
} from '../../graph/identification/formula';
import type { Identification, IdentifyQuery } from '../../graph/identification/identify';
import type { MixedGraph } from '../../graph/mixed-graph';
import { descendants } from '../../graph/reach';
import type { Answer } from '../question';

type Identified = Identification & { identifiable: true };

/** A longer formula would not fit at the end of a line. */
const LONGEST_IN_SUMMARY = 70;
/** A longer one would fill the screen, and is of use only to a program. */
const LONGEST_SHOWN = 4000;

const TOO_LONG: Notice = {
  code: 'left-out',
  message:
    'The formula is too long to write out. A graph that joins related variables into one node may have a short one.',
};

function spellTarget(
  graph: MixedGraph,
  query: IdentifyQuery,
  write: (name: string) => string,
  bar: string,
  verb: string,
): string {
  const [x, y, z] = [query.exposures, query.outcomes, query.given].map((nodes) =>
    graph.namesOf(nodes).map(write).join(', '),
  );
  return `P(${y} ${bar} ${verb}(${x})${z && `, ${z}`})`;
}

/** As in `P(Y | do(X), Z)`. */
export function targetText(graph: MixedGraph, query: IdentifyQuery): string {
  return spellTarget(graph, query, spell, '|', 'do');
}

function targetLatex(graph: MixedGraph, query: IdentifyQuery): string {
  return spellTarget(graph, query, (name) => mentionLatex({ name, primes: 0 }), '\\mid', '\\mathrm{do}');
}

/** The words that follow "identifiable", and the reason. */
function strategyWords(
  graph: MixedGraph,
  { exposures, outcomes, given }: IdentifyQuery,
  found: Identified,
): [string, string] {
  const [x, y] = [exposures, outcomes].map((nodes) => spellList(graph.namesOf(nodes)));
  const effects = descendants(graph, exposures);
  const isIdle = ![...outcomes, ...given].some((node) => effects.has(node));
  if (isIdle) return ['and zero', `No causal path leads from ${x} to ${y}.`];
  if (found.strategy === 'front-door')
    return [
      `through the front door {${spellList(found.mediators)}}`,
      `Every causal path passes it, nothing confounds it with ${x}, and ${x} blocks what confounds it with ${y}.`,
    ];
  if (found.strategy === 'general')
    return ['by the general algorithm', 'Its formula follows from the rules of the do-calculus.'];
  const condition = given.length > 0 ? `, given ${spellList(graph.namesOf(given))}` : '';
  if (found.set.length === 0) return ['with no adjustment', `No biasing path is open${condition}.`];
  return [`by adjusting for {${spellList(found.set)}}`, `That blocks every biasing path${condition}.`];
}

export function readingAids(formula: Formula, asked: readonly string[]): string[] {
  const mentions = mentionsIn(formula);
  const primed = mentions.find(({ primes }) => primes > 0);
  const idle = freeNamesOf(formula).filter((name) => !asked.includes(name));
  return [
    ...(primed
      ? [
          `${spellMention(primed)} stands for each value of ${spell(primed.name)} in turn, whatever value ${spell(primed.name)} has outside that sum.`,
        ]
      : []),
    ...(idle.length > 0 ? [`Any value of ${spellList(idle)} gives the same result.`] : []),
    ...(formulaText(formula).includes(' | ')
      ? ['The formula assumes that each combination of values after a bar can occur.']
      : []),
  ];
}

function letterNotices(names: readonly string[]): Notice[] {
  const odd = names.filter((name) => lettersUnknownToTex(name).length > 0);
  const message = `pdflatex cannot print ${spellList(odd)}. Use XeLaTeX or LuaLaTeX, with a font that has the letters.`;
  return odd.length > 0 ? [{ code: 'assumed', message }] : [];
}

export function formulaAnswer(graph: MixedGraph, query: IdentifyQuery, found: Identified): Answer {
  const { formula } = found;
  const [text, latex] = formula ? [formulaText(formula), formulaLatex(formula)] : [null, null];
  const [how, why] = strategyWords(graph, query, found);
  const asked = graph.namesOf([...query.exposures, ...query.outcomes, ...query.given]);
  const used = formula ? variablesOf(formula).filter((name) => !asked.includes(name)) : [];
  const isAdjusted = found.strategy === 'adjustment';
  const equations = (): string[] => {
    if (!formula || !text) return [];
    if (text.length > LONGEST_SHOWN)
      return [`The formula has ${counted(text.length, 'character')}. The answer's JSON holds it.`];
    return [
      `  ${targetText(graph, query)} = ${text}`,
      ...readingAids(formula, asked),
      'In LaTeX:',
      `  ${targetLatex(graph, query)} = ${latex}`,
    ];
  };
  return {
    json: { ...found, formula: text, latex },
    value: true,
    summary: `identifiable ${how}${text && text.length <= LONGEST_IN_SUMMARY ? `: ${text}` : ''}`,
    details: () => [`The effect is identifiable ${how}. ${why}`, ...equations()],
    notices: formula ? letterNotices([...asked, ...used]) : [TOO_LONG],
    highlight: {
      nodes: [...graph.namesOf([...query.exposures, ...query.outcomes]), ...(isAdjusted ? [] : used)],
      given: [...graph.namesOf(query.given), ...(isAdjusted ? used : [])],
    },
  };
}
