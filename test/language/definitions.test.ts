import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { applyEdits } from '../../src/base/text';
import { editsFor } from '../../src/language/actions';
import { signatureAt } from '../../src/language/features/signature';
import { checkCompletion, checkFix, checkHover, checkProblems, marked, open } from '../support/snippets';

const AB = 'node A, B: y, n\nP(A) = 0.5, 0.5\n';

describe('diagnostics', () => {
  it.each([
    ['unknown-function', 'Y = «tnah»(1)', 'Did you mean tanh?'],
    ['wrong-arguments', 'Y ~ «Normal(1)»', 'takes 2 arguments'],
    ['wrong-arguments', 'Y ~ «Split(1, 2, 3)»', 'in pairs'],
    ['bad-distribution', 'param s = -1\nY ~ «Normal(0, 2 * s)»', 'sd cannot be negative'],
    ['no-equation', 'X ~ U(0, 1)\nY = «slope» * X', 'has no equation'],
    ['repeated-statement', 'Y = 1\n«Y» = 2', 'already has an equation'],
    ['unused-parameter', '«param b = 1»\nY = 2', 'No equation uses'],
    ['idle-edge', 'X = 1\nY = 2\n«X -> Y»', 'does not name X'],
    ['cycle', 'X = «Y»\nY = 2 * «X»', 'graph cyclic'],
    ['name-clash', '«param X = 1»\nX = 2', 'both a parameter and a variable'],
    ['syntax', 'Y «~» 1 + Normal(0, 1)', 'needs one distribution'],
    ['syntax', 'template TSUM(«TPROD»($))', 'cannot be nested'],
    ['unknown-name', 'X = 1\nnoise E ~ N(0, «X»)\nY = E', 'only parameters'],
    ['too-large', `Y = ${'('.repeat(100)}«(»1${')'.repeat(101)}`, 'nested more than 100'],
    ['missing-row', `${AB}«P(B | A)» { y: 1, 0 }`, 'no row for n'],
    ['surplus-row', `${AB}P(B | A) { «y: 1, 0»; n: 1, 0; y: 0, 1 }`, 'later row'],
    ['bad-row', `${AB}P(B | A) { «*: 0.2, 0.3, 0.5» }`, 'B has 2 states'],
    ['bad-row', `${AB}P(B | A) { «*: -0.2, 1.2» }`, 'negative'],
    ['bad-row', `${AB}P(B | A) { «y, y: 1, 0» }`, 'has 1 parent'],
    ['unknown-state', `${AB}P(B | A) { «yes»: 1, 0; n: 1, 0 }`, 'no state yes'],
    ['row-sum', `${AB}P(B | A) { «*: 0.5, 0.49» }`, 'sums to 0.99'],
    ['bad-states', 'P(«A») = 0.5, 0.5', 'has no states'],
    ['bad-states', 'node «T»: a, b (levels = {0, 2, 1})', 'all rise'],
    ['unknown-state', 'node T: a, b (levels = {0, 1, 2})\nobserve «T = value(3)»', 'fits none'],
    ['unknown-name', 'node Rain: y, n\nobserve «Rian» = y', 'Did you mean Rain?'],
    ['bad-order', 'node A: y, n\ndecision D: y, n\nA -> D\n«eliminate A, D»', 'D must go before A'],
    [
      'too-large',
      `node ${range(30)
        .map((node) => `N${node}`)
        .join(', ')}, Y: y, n\n«P(Y | ${range(30)
        .map((node) => `N${node}`)
        .join(', ')})» { }`.replace(
        /^(.*)\n/,
        (line) =>
          line +
          range(30)
            .map((node) => `P(N${node}) = 1, 0\n`)
            .join(''),
      ),
      'fewer parents',
    ],
    ['block-overlap', 'data "d.csv"\nblock L: age, smoking\n«block M: smoking, "blood pressure"»', 'earlier block'],
    ['unknown-name', 'data "d.csv"\nblock L: «agee», smoking', 'Did you mean age?'],
  ])('%s: %s', checkProblems);

  it.each([
    'noise E ~ Normal(0, 1)\nX = E\nY = X + E\nX -> Y\nX <-> Y',
    'pi ~ U(0, 1)\ncost = 2 * pi +\n  PI',
    'template TSUM($) + ERROR\nnoise E_B ~ Beta(2, 5)\nA -> B',
    'node A: 1, 2 "two", -0.5\nP(A) = 0.3, 0.3, 0.4 (experience = 5)\nobserve A != -0.5',
    `${AB}function B(A) { *: y; n: impossible }\ndecision D: go, stop\nutility U(B, D) { *, *: -1; y, go: ? }`,
  ])('accepts %s', (text) => expect(open(text).problems()).toEqual([]));

  it('links each edge to where its parent is named', () => {
    const { text, model } = open('noise E ~ N(0, 1)\nX = E\nW = 1 + X * W[t-1] + X + E');
    expect(model.edges.map(({ edge }) => edge.join(' '))).toEqual(['X -> W', 'W[t-1] -> W', 'X <-> W']);
    expect(
      marked(
        text,
        model.edges.map(({ span }) => span),
      ),
    ).toContain('W = 1 + «X» * «W[t-1]» + X + «E»');
  });
});

describe('quick fixes', () => {
  it.each([
    ['X = 1\nY = b * X', 'Make b a param', 'X = 1\nparam b = 1\nY = b * X'],
    ['param b = 1\nY = 2', 'Remove b', 'Y = 2'],
    [`${AB}P(B | A)`, "Write the table's rows", `${AB}P(B | A) {\n  y: ?\n  n: ?\n}`],
    [`${AB}P(B | A) {\n  y: 1, 0\n}`, 'Add the missing rows', `${AB}P(B | A) {\n  y: 1, 0\n  n: ?\n}`],
    [`${AB}A -> B`, 'Write the table of B', `${AB}\nP(B | A) {\n  y: ?\n  n: ?\n}\nA -> B`],
    [`${AB}P(B | A) { *: 1, 3 }`, 'Rescale the row', `${AB}P(B | A) { *: 0.25, 0.75 }`],
  ])('%s: %s', checkFix);
});

describe('help while typing', () => {
  it.each([
    ['param b = 1\nX = 1\nY = ‸', ['Normal', 'tanh', 'b', 'X'], ['TSUM', 'tier']],
    ['template ‸', ['TSUM'], []],
    ['node A: sun, rain\nnode B: y, n\nP(B | A) {\n  ‸\n}', ['sun', 'rain'], ['y']],
    ['node A: sun, rain\nnode B: y, n\nfunction B(A) {\n  sun: ‸\n}', ['y'], ['sun']],
    ['node A: sun, rain\nask beliefs | A = ‸', ['sun'], ['A']],
  ])('completes %s', checkCompletion);

  it.each([
    ['param b = -0.8\nX = 1\n«‸Y» = 2 + b * X', ['Y = 2 + b * X', 'Y = 2 - 0.8 * X']],
    ['Y ~ «Expo‸nential»(2)', ['mean, not its rate']],
    ['node «‸A»: sun "Dry all day", rain', ['sun (Dry all day), rain']],
  ])('hovers %s', checkHover);

  it.each([
    ['Y = 1 + Normal(max(1, 2), ‸', 'Normal(mean, sd)', 1],
    ['Y = Normal(max(‸', 'max(a, b, …)', 0],
    ['Y ~ Split(1, 2, ‸)', 'Split(low, high, …)', 0],
  ])('shows the signature in %s', (snippet, usage, active) => {
    const { document, offset } = open(snippet);
    expect(signatureAt(document, offset)).toMatchObject({ usage, active });
  });
});

describe('clicks on belief bars', () => {
  it.each([
    ['', 'is', 'observe A = a\n'],
    ['observe A = a\n', 'is', ''],
    ['observe A = b, B = a # seen\n', 'is', 'observe B = a, A = a # seen\n'],
    ['observe A != b\n', 'not', 'observe A != b\nobserve A != a\n'],
    ['observe A != a, B = a\n', 'not', 'observe B = a\n'],
    ['observe do(A = a)\n', 'is', ''],
  ])('%j, %s', (before, kind, after) => {
    const { document, text } = open(`node A, B: a, b, c\n${before}`);
    expect(applyEdits(text, editsFor(document, { type: 'toggleFinding', name: 'A', state: 'a', kind }))).toBe(
      `node A, B: a, b, c\n${after}`,
    );
  });
});
