// Names that hold spaces or signs, or start with a digit.
import { spell } from '../../base/names';
import { applyEdits, type Span } from '../../base/text';
import type { Token } from '../tokens';
import { type Rewrite, type Slip, type Surroundings, TAKE_ARROWS, tokensOf } from './slip';

const SIGNS_IN_NAMES = ['-', '/', "'", '’', '&', '%'];
const TAKE_NO_NAMES = ['search', 'graph', 'lags', 'layout', 'template', 'title', 'data', 'attach'];

/** Tokens that were meant as one name, or as a list. */
interface Phrase extends Span {
  words: string[];
  hasSigns: boolean;
}

function isWord(token: Token | undefined): boolean {
  return token?.kind === 'name' || token?.kind === 'number';
}

/** How many tokens at the start belong to the statement's own words. */
function headLength(tokens: readonly Token[], { keywords, questions }: Surroundings): number {
  const [first, second] = tokens.map(({ value }) => value);
  if (!keywords.includes(first)) return 0;
  // As in `noise level -> stress`.
  if (!TAKE_ARROWS.includes(first) && tokens.some(({ kind }) => kind === 'mark')) return 0;
  if (TAKE_NO_NAMES.includes(first)) return tokens.length;
  if (first === 'tier') return 2;
  if (first !== 'ask' && first !== 'assert') return 1;
  const question = second === 'not' ? 2 : 1;
  if (questions.includes(tokens[question]?.value)) return question + 1;
  // Otherwise the next word is a misspelt question.
  return tokens.some(({ value }) => value === '_||_') ? question : tokens.length;
}

/** Leaves out lags and options, and the right side of an equation, where a hyphen subtracts. */
function phrasesOf(tokens: readonly Token[], head: number): Phrase[] {
  const phrases: Phrase[] = [];
  const takesStates = ['observe', 'ask', 'assert'].includes(tokens[0].value);
  for (let index = head; index < tokens.length; index++) {
    const { kind, value, spaced, start } = tokens[index];
    if (kind === 'symbol' && ((value === '(' && spaced) || (!takesStates && '=~'.includes(value)))) break;
    if (!isWord(tokens[index]) || tokens[index - 1]?.value === '[') continue;
    const first = index;
    const joins = (token: Token | undefined): boolean =>
      token?.kind === 'symbol' && !token.spaced && SIGNS_IN_NAMES.includes(token.value);
    const goesOn = (token: Token | undefined): boolean => !token?.startsLine && (isWord(token) || joins(token));
    while (goesOn(tokens[index + 1])) index++;
    const run = tokens.slice(first, index + 1);
    const isNumberedNode = head === 0 && kind === 'number' && tokens[first - 1]?.value !== '-';
    if (run.length === 1 && !isNumberedNode) continue;
    const words = run.filter(isWord).map((token) => token.value);
    phrases.push({ start, end: tokens[index].end, words, hasSigns: run.slice(1).some((token) => !token.spaced) });
  }
  return phrases;
}

export const brokenName: Slip = (typed, surroundings) => {
  const tokens = tokensOf(typed);
  if (tokens.length === 0) return [];
  const head = headLength(tokens, surroundings);
  const phrases = phrasesOf(tokens, head);
  if (phrases.length === 0) return [];
  const rewrite = (advice: string, spelling: (phrase: Phrase) => string): Rewrite => {
    const edits = phrases.map((phrase) => ({ span: phrase, text: spelling(phrase) }));
    return { text: applyEdits(typed, edits), advice };
  };
  const source = ({ start, end }: Phrase): string => typed.slice(start, end);
  const joinedName = (phrase: Phrase): string =>
    source(phrase)
      .replace(/['’]/g, '')
      .replace(/[\s\-–−/&%]+/g, '_');
  const startsWithDigit = phrases.every((phrase) => /^\d\S*$/.test(source(phrase)));
  const advice = startsWithDigit
    ? 'A name that starts with a digit goes in double quotes.'
    : 'A name with spaces or signs in it goes in double quotes, or is joined with _.';
  const quoted = rewrite(advice, (phrase) => JSON.stringify(source(phrase)));
  const joined = rewrite(advice, joinedName);
  const { isVariable } = surroundings;
  const canJoin = phrases.map(joinedName).every((name) => spell(name) === name);
  const asName = !canJoin ? [quoted] : phrases.map(joinedName).some(isVariable) ? [joined, quoted] : [quoted, joined];
  if (phrases.some(({ hasSigns }) => hasSigns)) return asName;

  const listed = {
    ...rewrite('Names in a list have commas between them.', ({ words }) => words.join(', ')),
    title: 'Put commas between the names',
  };
  const has = (sign: string): boolean => tokens.some(({ kind, value }) => kind === 'symbol' && value === sign);
  const isBareList = !has(',') && (has('{') || (has(':') && tokens[0].value === 'node'));
  const areNames = phrases.every(({ words }) => words.every((word) => isVariable(word) || /^\p{Lu}\d*$/u.test(word)));
  if (isBareList || areNames) return [listed, ...asName];
  return head > 0 && !TAKE_ARROWS.includes(tokens[0].value) ? [...asName, listed] : asName;
};
