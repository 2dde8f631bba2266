import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { mentionLatex } from '../../src/graph/identification/formula';
import { NeedsWorker } from '../../src/questions/context';
import { answerTo } from '../support/quick';

const FRONT_DOOR = 'X -> M -> Y\nX <-> Y';
const NAPKIN = 'W -> Z -> X -> Y\nW <-> X\nW <-> Y';
const BOW = 'X -> Y\nX <-> Y';

it.each([
  ['X -> Y', 'X -> Y', 'adjustment', 'P(Y | X)'],
  ['{A, B} -> {X, Y}\nX -> Y', 'X -> Y | A', 'adjustment', 'sum[B] P(Y | X, B, A) P(B | A)'],
  ['{A, B} -> C -> X -> Y\n{A, B} -> Y', 'X -> Y', 'adjustment', 'sum[C] P(Y | X, C) P(C)'],
  [FRONT_DOOR, 'X -> Y', 'front-door', "sum[M] P(M | X) sum[X'] P(Y | M, X') P(X')"],
  [FRONT_DOOR, 'X -> Y | M', 'general', "sum[X'] P(Y | M, X') P(X')"],
  [NAPKIN, 'X -> Y', 'general', '(sum[W] P(X, Y | W, Z) P(W)) / (sum[W] P(X | W, Z) P(W))'],
  ['A -> L -> B -> Y\nL <-> Y\nA -> Y', 'A, B -> Y', 'general', 'sum[L] P(Y | A, B, L) P(L | A)'],
  // Nodes that the effect does not need leave no trace, and nor does a sum that is 1 or a ratio that cancels.
  [
    `${NAPKIN}\nA -> B -> Y\nY -> C\nX -> D -> Y`,
    'X -> Y',
    'general',
    '(sum[W] P(X, Y | W, Z) P(W)) / (sum[W] P(X | W, Z) P(W))',
  ],
  ['X -> Y -> Z', 'X -> Y | Z', 'general', 'P(Y | X, Z)'],
  ['A -> X\nA -> Y\nX <-> Y', 'X -> Y', 'general', 'P(Y)'],
])('in %j gives the short formula of %s', async (text, effect, strategy, formula) => {
  expect(await answerTo(text, `identify ${effect}`)).toMatchObject({
    identifiable: true,
    value: true,
    strategy,
    formula,
  });
});

it('takes the roles if no side is named, and says how to read the formula', async () => {
  const { shown, latex, summary } = await answerTo(`${NAPKIN}\nexposure X\noutcome Y`, 'identify');
  expect(latex).toBe(String.raw`\frac{\sum_{W} P(X, Y \mid W, Z) \, P(W)}{\sum_{W} P(X \mid W, Z) \, P(W)}`);
  expect(shown).toContain(String.raw`P(Y \mid \mathrm{do}(X)) = \frac`);
  expect(shown).toContain('Any value of Z gives the same result.');
  expect(summary).toContain('identifiable by the general algorithm: (sum[W]');
  expect((await answerTo('X -> Y', 'identify Y -> X')).shown).toContain('No causal path leads from Y to X.');
});

it('brackets a sum that does not end its product', async () => {
  const { formula, latex } = await answerTo(
    'X -> {A, B}\nA -> Y\nB -> Z\nX <-> Y\nW -> {X, Z}\nU -> C -> V\nU <-> V',
    'identify X, U -> Y, V',
  );
  expect(formula).toMatch(/\(sum\[.*\)\) sum\[/);
  expect(latex).toMatch(/\\left\( \\sum.* \\right\) \\, \\sum/);
});

it.each([
  ['x', 0, 'x'],
  ['X12', 2, "X''_{12}"],
  ['β1[t-2]', 0, String.raw`\beta_{1,t-2}`],
  ['Α', 0, String.raw`\textrm{A}`],
  ['birth_weight', 1, String.raw`\mathit{birth\_weight}'`],
  ["R&D 5% x'", 0, String.raw`\textit{R\&D 5\% x'}`],
  ['Δ dose', 0, String.raw`\textit{\ensuremath{\Delta} dose}`],
  ['}\\x', 0, String.raw`\textit{\textbraceright{}\textbackslash{}x}`],
])('sets the name %s in LaTeX', (name, primes, latex) => {
  expect(mentionLatex({ name, primes })).toBe(latex);
});

it('keeps a prime outside the quotes of a name, and says what pdflatex cannot print', async () => {
  const { formula, notes } = await answerTo(`"x'" -> 身長 -> "a b"\n"x'" <-> "a b"`, `identify "x'" -> "a b"`);
  expect(formula).toBe(`sum[身長] P(身長 | "x'") sum["x'"'] P("a b" | 身長, "x'"') P("x'"')`);
  expect(notes).toEqual([expect.stringContaining('pdflatex cannot print 身長')]);
});

it('marks a small hedge with the latent nodes that make it, and blames only those that confound', async () => {
  const text = 'latent U, L, Far\nFar -> U -> {X, Y}\nX -> L -> Y\nZ -> X\nA -> Y\nA <-> Y';
  const found = await answerTo(text, 'identify X -> Y');
  expect(found).toMatchObject({
    value: false,
    hedge: { outer: ['X', 'Y'], inner: ['Y'] },
    blamed: { latent: ['U'], edges: [] },
  });
  expect(found.highlight.nodes.toSorted()).toEqual(['L', 'U', 'X', 'Y']);
  expect(found.highlight.edges.map((edge) => edge.join(' ')).sort()).toEqual(['L -> Y', 'U -> X', 'U -> Y', 'X -> L']);
  expect(found.shown).toContain('Measure U or L.');
  expect(found.shown).toContain('effect X -> Y (method = iv, instruments = {Z})');
});

it.each([
  [BOW, 'X -> Y', 'Measure the cause behind X <-> Y. The effect would then'],
  [BOW, 'X -> Y', 'Find an instrument'],
  [`${BOW}\nlatent U\nU -> {X, Y}`, 'X -> Y', 'Measure U and the cause behind X <-> Y. The effect would then'],
  ['X -> Y\nX <-> C <-> Y', 'X -> Y | C', 'Leave out the condition C.'],
  [
    range(30)
      .map((at) => `latent U${at}\nU${at} -> {X, Y}\n`)
      .join('') + BOW,
    'X -> Y',
    'There may be other hedges too.',
  ],
])('finds a way forward (%#)', async (text, effect, advice) => {
  expect((await answerTo(text, `identify ${effect}`)).shown).toContain(advice);
});

it.each([
  ['X -- Y', 'unsupported', 'a class'],
  ['graph cpdag\nX -> Y <- Z', 'unsupported', 'a class'],
  ['graph mag\nX -> Y', 'unsupported', 'a MAG'],
  ['X o-> Y', 'unsupported', 'a PAG'],
  ['X -> Y -> S\nselected S', 'unsupported', 'selected on S'],
  ['graph cyclic\nX -> Y -> X', 'cycle', 'X -> Y -> X'],
  ['X -> Y\nlatent Y', 'bad-question', 'Y is latent'],
])('refuses %j', async (text, code, words) => {
  await expect(answerTo(text, 'identify X -> Y')).rejects.toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

it('allows for the endless past of a time-lag graph', async () => {
  const treated = await answerTo('X[t-1] -> X -> Y\nY[t-1] -> {X, Y}', 'identify X[t-1], X -> Y');
  expect(treated.formula).toBe('sum[Y[t-1], Y[t-2]] P(Y | X, Y[t-1]) P(Y[t-1] | X[t-1], Y[t-2]) P(Y[t-2])');
  const confounded = await answerTo('latent U\nU[t-1] -> U -> {X, Y}\nX -> Y', 'identify X -> Y');
  expect(confounded.blamed).toEqual({ latent: ['U'], edges: [] });
  // Adjusting for any step of X opens a path through the step before.
  const endless = 'X[t-1] -> X -> Y\nY[t-1] -> Y\nX[t-1] <-> X\nY[t-1] <-> Y';
  await expect(answerTo(endless, 'identify X -> Y')).rejects.toThrow('one with older steps may');
});

it('says that a formula would be too long, without writing it', async () => {
  const napkins = range(40).map(
    (at) => `W${at + 1} -> Z${at + 1} -> ${at === 0 ? 'Z0' : `W${at}`}\nZ${at} <-> W${at + 1} <-> Y`,
  );
  const found = await answerTo(['Z0 -> Y', ...napkins].join('\n'), 'identify Z0 -> Y', { engine: false });
  expect(found).toMatchObject({
    identifiable: true,
    formula: null,
    latex: null,
    notes: [expect.stringContaining('too long')],
  });
});

it('answers a dense graph of 200 nodes without the worker, and hands on or refuses far larger ones', async () => {
  const dense = range(199).map((at) => `{${range(at + 1).map((from) => `V${from}`)}} -> V${at + 1}`);
  const { formula } = await answerTo(dense.join('\n'), 'identify V1, V197 -> V199', { engine: false });
  expect(formula).toMatch(/^sum\[V0, V10, /);
  const long = `${range(5001)
    .map((at) => `V${at}`)
    .join(' -> ')} -> X\n${BOW}`;
  await expect(answerTo(long, 'identify X -> Y', { engine: false })).rejects.toBeInstanceOf(NeedsWorker);
  await expect(answerTo(long, 'identify X -> Y')).rejects.toMatchObject({ code: 'too-large' });
});
