import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { applyEdits } from '../../src/base/text';
import { quickFixes } from '../../src/language/features/quick-fixes';
import { checkProblems, open } from '../support/snippets';

function mended(text) {
  const [problem, ...others] = open(text).parsed.problems.filter(({ code }) => code !== 'bad-row');
  expect(others).toEqual([]);
  return problem.fixes.map(({ edits }) => applyEdits(text, edits));
}

it.each([
  ...['=>', '==>', '- >', '--->', '->>', '~>', '>', '⟹', '→', '⟶', '–>', '—>', 'causes'].map((sign) => [
    `A ${sign} B`,
    'A -> B',
  ]),
  ...['<=', '< -', '←', 'depends on'].map((sign) => [`A ${sign} B`, 'A <- B']),
  ...['<=>', '↔', '~~'].map((sign) => [`A ${sign} B`, 'A <-> B']),
  ['A - B', 'A -- B'],
  ['A @-> B', 'A o-> B'],
  ['outcome => B', 'outcome -> B'],
  ['"a => b" => C # or => D', '"a => b" -> C # or => D'],
  ['forbid A => B', 'forbid A -> B'],
  ['exposre X', 'exposure X'],
  ['Outcome Y', 'outcome Y'],
  ['OUTCOME: Y', 'outcome Y'],
  ['exposure(X)', 'exposure X'],
  ['adjust Z', 'adjusted Z'],
  ['control for Z, W', 'adjusted Z, W'],
  ['adjust X -> Y', 'ask adjust X -> Y'],
  ['X _||_ Y | Z', 'ask X _||_ Y | Z'],
  ['unobserved U', 'latent U'],
  ['U [latent]', 'latent U'],
  ['latent U -> X', 'latent U\nU -> X'],
  ['tier1: A', 'tier 1: A'],
  ['tier 1 A, B', 'tier 1: A, B'],
  ['Title: Diet and sleep', 'title "Diet and sleep"'],
  ['blood pressure -> stroke', '"blood pressure" -> stroke'],
  ['blood_pressure -> A\nB -> blood pressure', 'blood_pressure -> A\nB -> blood_pressure'],
  ['Exposure blood pressure', 'exposure "blood pressure"'],
  ['blood pressure => heart attack;', '"blood pressure" -> "heart attack"'],
  ['noise level -> stress', '"noise level" -> stress'],
  ['treatment group -> Y', '"treatment group" -> Y'],
  ['morbid obesity -> death', '"morbid obesity" -> death'],
  ['ask adjust blood pressure -> Y', 'ask adjust "blood pressure" -> Y'],
  ['X[t-1] -> heart rate (weight = 1)', 'X[t-1] -> "heart rate" (weight = 1)'],
  ['heart rate = IF(a <= b, 1, 0) - x', '"heart rate" = IF(a <= b, 1, 0) - x'],
  ['follow-up -> IL-6', '"follow-up" -> "IL-6"'],
  ['2nd dose -> Y', '"2nd dose" -> Y'],
  ['“a b” -> C', '"a b" -> C'],
  ["‘a b’ -> 'c d'", '"a b" -> "c d"'],
  ['latent U V', 'latent U, V'],
  ['node A: yes no', 'node A: yes, no'],
  ['node A: very high, low', 'node A: "very high", low'],
  ['A and B -> C', 'A, B -> C'],
  ['Y ~ X + Z', '{X, Z} -> Y'],
  ['Y ~ 1 + X * Z + heart rate', '{X, Z, "heart rate"} -> Y'],
  ['Y ~ 0.5 * X', 'Y = 0.5 * X'],
  ['F =~ a + b', 'latent F\nF -> {a, b}'],
  ['Y = 2X + 3 Z + 1e-3', 'Y = 2 * X + 3 * Z + 1e-3'],
  ['A -> B; B -> C;', 'A -> B\nB -> C'],
  ["A -> B // it's known", "A -> B # it's known"],
  ['X(t-1) -> X', 'X[t-1] -> X'],
  ['A -> B [label="x"]', 'A -> B (label="x")'],
  ['search pc alpha = 0.05', 'search pc (alpha = 0.05)'],
  ['node A: a, b\nP(A) = 0.3 0.7', 'node A: a, b\nP(A) = 0.3, 0.7'],
])('mends %j', (typed, meant) => {
  const guesses = mended(typed);
  expect(guesses[0]).toBe(meant);
  for (const guess of guesses) expect(open(guess).parsed.problems).toEqual([]);
});

it.each([
  ['exposure blood pressure', ['exposure "blood pressure"', 'exposure blood_pressure', 'exposure blood, pressure']],
  ['Y ~ X + Z', ['{X, Z} -> Y', 'Y = X + Z']],
])('offers each reading of %j', (typed, guesses) => expect(mended(typed)).toEqual(guesses));

it.each([
  ['syntax', 'A «=>» B', 'An arrow is written ->'],
  ['syntax', '«unobserved» U', 'Did you mean latent?'],
  ['syntax', 'smoking -> «lung cancer»', 'double quotes, or is joined with _'],
  ['syntax', 'A -> B\n«Y ~ X + Z»', 'not a formula'],
])('%s: %s', checkProblems);

it.each(['outcome = 1', 'Exposure -> adjust', 'X = 1\nY = X <= 2', 'X = 1\nY = X-X', 'A --> B'])(
  'leaves the valid %j alone',
  (text) => expect(open(text).problems()).toEqual([]),
);

it('offers to mend a repeated slip everywhere', () => {
  const { text, problems } = open('A => B\nexposre A\nB => C');
  const fixes = quickFixes(problems(), { start: 2, end: 2 });
  expect(fixes.map(({ title }) => title)).toEqual(['Change to ->', 'Change to -> in 2 places']);
  expect(applyEdits(text, fixes[1].edits)).toBe('A -> B\nexposre A\nB -> C');
});

it('reports every slip of a long file, and seeks remedies for the first', () => {
  const lines = range(200).map((line) => `A${line} => B`);
  const problems = open(lines.join('\n')).problems();
  expect(problems).toHaveLength(200);
  expect(problems.filter(({ fixes }) => fixes.length > 0)).toHaveLength(50);
});

it.each(['\n', '\r\n'])('indents the rows of a table, with the line end %j', (lineEnd) => {
  const lines = (indent) =>
    ['node A: x, y', 'node B: x, y', 'P(B | A) { # rows', `${indent}x: 1, 0`, '', `${indent}y: 0, 1`, '}'].join(
      lineEnd,
    );
  const [{ message, fixes }] = open(lines('')).parsed.problems;
  expect(message).toMatch(/must be indented/);
  expect(applyEdits(lines(''), fixes[0].edits)).toBe(lines('  '));
  expect(open(lines('  ')).parsed.problems).toEqual([]);
});
