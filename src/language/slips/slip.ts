// What the rules for common slips share. A rule sees only a statement that could not be read.
import { type Token, tokenLines } from '../tokens';

/** A guess at what was meant. */
export interface Rewrite {
  text: string;
  /** The rule that was broken, as a sentence. */
  advice: string;
  /** For a fix that is not well described by its new text. */
  title?: string;
}

export interface Surroundings {
  keywords: readonly string[];
  questions: readonly string[];
  isVariable(name: string): boolean;
}

/** The likeliest first; none if the statement does not have this slip. */
export type Slip = (text: string, surroundings: Surroundings) => Rewrite[];

export function tokensOf(text: string): Token[] {
  return [...tokenLines(text)].flatMap((line) => line.tokens);
}

/** The statements in which an arrow follows the keyword's own word. */
export const TAKE_ARROWS = ['forbid', 'require', 'ask', 'assert'];

const STRING_OR_COMMENT = /"(?:[^"\\\r\n]|\\.)*"|[“„][^“”\r\n]*[“”]|#.*/u;

/** Gives a function that replaces each match of `pattern` outside strings and comments. */
export function replacer(pattern: RegExp, replacement: (found: string) => string): (text: string) => string {
  const either = new RegExp(`(${STRING_OR_COMMENT.source})|${pattern.source}`, 'gu');
  return (text) => text.replace(either, (found, passedOver) => passedOver ?? replacement(found));
}

/** A slip that replacements mend. */
export function respelling(advice: string, ...replacers: ((text: string) => string)[]): Slip {
  return (typed) => {
    const text = replacers.reduce((soFar, replace) => replace(soFar), typed);
    return text === typed ? [] : [{ text, advice }];
  };
}

/** Whether the first sign is the = or ~ of an equation, and no part of an arrow. */
export function isEquation(text: string): boolean {
  return /^(?!observe |ask |assert )[^<>=~(]*[=~](?![ =~]*>)/.test(text);
}

/** In an equation, the signs that elsewhere are slips are operators. */
export function outsideEquations(slip: Slip): Slip {
  return (text, surroundings) => (isEquation(text) ? [] : slip(text, surroundings));
}
