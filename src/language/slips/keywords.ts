// Slips in how a statement starts.
import { distance } from 'fastest-levenshtein';
import { isOneOf } from '../../base/collections';
import { closest } from '../../base/wording';
import { ROLES } from '../../model/model';
import { type Slip, type Surroundings, TAKE_ARROWS } from './slip';

const OTHER_WORDS = {
  latent: ['unobserved', 'unmeasured', 'hidden'],
  exposure: ['treatment', 'intervention', 'cause'],
  outcome: ['response', 'target'],
  adjusted: [
    'adjust',
    'adjust for',
    'adjusted for',
    'control',
    'control for',
    'condition on',
    'covariate',
    'covariates',
  ],
  selected: ['select', 'selection', 'selected on'],
  node: ['variable', 'variables', 'var'],
  observe: ['evidence', 'finding'],
  data: ['load', 'dataset'],
  param: ['parameter'],
  forbid: ['forbidden'],
  ask: ['query'],
};
const KEYWORD_FOR = new Map(
  Object.entries(OTHER_WORDS).flatMap(([keyword, words]) => words.map((word) => [word, keyword] as const)),
);

/** The first word, any `for` or `on` that belongs to it, and the colon or space after them. */
const OPENING = /^(\p{L}+)( (?:for|on)(?=:? ))?(?: *: *| +|(?=[\d(]))(?=\S)/u;

const ARROW = /^[^"(]*(?:->|<-|--)/;

/** Stricter than `closest`, as the word may as well be the start of a name. */
function misspelt(word: string, keywords: readonly string[]): string | undefined {
  const alike = keywords.filter((keyword) => keyword[0].toLowerCase() === word[0]);
  const meant = alike.find((keyword) => keyword.toLowerCase() === word) ?? closest(word, alike);
  if (!meant) return undefined;
  const isShuffle = [...word].sort().join() === [...meant.toLowerCase()].sort().join();
  return isShuffle || distance(word, meant) <= (meant.length > 6 ? 2 : 1) ? meant : undefined;
}

function keywordMeant(typed: string, { keywords }: Surroundings): string | undefined {
  const word = typed.toLowerCase();
  return KEYWORD_FOR.get(word) ?? misspelt(word, keywords);
}

export const wrongKeyword: Slip = (typed, surroundings) => {
  const [opening, word, particle = ''] = OPENING.exec(typed) ?? [];
  const meant = opening && keywordMeant(word + particle, surroundings);
  if (!opening || !meant) return [];
  // As in `treatment group -> outcome`.
  if (ARROW.test(typed) && !TAKE_ARROWS.includes(meant)) return [];
  const rest = typed.slice(opening.length);
  const text = meant === 'P' ? meant + rest : `${meant} ${rest.replace(/^\(([^()]*)\)$/, '$1')}`;
  if (text === typed) return [];
  if (word === meant) return [{ text, advice: `Only a space follows ${meant}.` }];
  return [{ text, advice: `${word} starts no statement. Did you mean ${meant}?` }];
};

export const bareQuestion: Slip = (typed, { questions }) => {
  const [word] = /^[\w-]*/.exec(typed) ?? [''];
  const question = [word, word.toLowerCase()].find((spelling) => questions.includes(spelling));
  const isIndependence = /_\|\|_|[⊥⫫]/.test(typed) && !/^(?:ask|assert)$/i.test(word);
  if (!question && !isIndependence) return [];
  const text = `ask ${question ?? word}${typed.slice(word.length)}`;
  return [{ text, title: 'Start with ask', advice: 'A question in a file starts with ask.' }];
};

export const tierWithoutColon: Slip = (typed) => {
  const text = typed.replace(/^(tier +\d+)(?: *= *| +)(?=[^\s:])/, '$1: ');
  return text === typed ? [] : [{ text, advice: "A colon follows the tier's number." }];
};

export const bareTitle: Slip = (typed) => {
  const [, title] = /^title(?: *: *| +)['‘]?([^"“\r\n]+?)['’]?$/i.exec(typed) ?? [];
  return title ? [{ text: `title ${JSON.stringify(title)}`, advice: 'A title goes in double quotes.' }] : [];
};

/** `U [latent]`, as dagitty has it, or `U is latent`. */
export const roleAfterName: Slip = (typed, surroundings) => {
  const [, names, word] = /^(.+?)(?: *[[(]| +(?:is|are) +(?:the +|an? +)?)(\p{L}+)[\])]?$/u.exec(typed) ?? [];
  const role = word && keywordMeant(word, surroundings);
  return isOneOf(ROLES, role) ? [{ text: `${role} ${names}`, advice: 'A role comes before the name.' }] : [];
};

/** `latent U -> X` */
export const roleOnEdge: Slip = (typed) => {
  const [, role, name, edges] = /^(\w+) +([^\s,<>-]+)( *<?->? *\S.*)$/.exec(typed) ?? [];
  if (!isOneOf(ROLES, role) || !/[<>]/.test(edges)) return [];
  // In `exposure time -> dose`, the two words are more likely one name.
  if (role !== 'latent' && !/^\p{Lu}/u.test(name)) return [];
  const text = `${role} ${name}\n${name}${edges}`;
  return [{ text, title: `Put ${role} ${name} on its own line`, advice: 'A role is a statement of its own.' }];
};
