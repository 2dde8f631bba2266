import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../src/base/text';
import { format } from '../../src/language/features/format';
import { hover } from '../../src/language/features/hover';
import { spanOf, thingsAt } from '../../src/language/features/linking';
import { definition, references } from '../../src/language/features/navigation';
import { colours, folds, outline } from '../../src/language/features/structure';
import { rename } from '../../src/language/renaming/rename';
import { checkCompletion, checkHover, marked, open } from '../support/snippets';

function checkPlaces(snippet, find) {
  const opened = open(snippet);
  expect(marked(opened.text, find(opened))).toBe(snippet.replace('‸', ''));
}

describe('completion', () => {
  it.each([
    ['A -> B\nse‸', ['search', 'selected', 'A'], ['alpha']],
    ['A -> B\nB -> ‸', ['A', 'B'], ['search']],
    ['data "d.csv"\ntier 1: ‸', ['age', '"blood pressure"'], ['tier']],
    ['A -> B\ndata "d.csv" (ignore = {‸', ['age'], ['A']],
    ['search pc (‸', ['alpha', 'max-p-margin'], ['sheet']],
    ['search pc (colliders = max-‸)', ['max-p', 'majority'], ['alpha']],
    ['A -> B\nask ‸', ['adjust', 'count', 'A'], ['search']],
    ['assert ‸', ['count'], ['sample']],
    ['attach truth "t.txt"\nask count (on = ‸', ['truth', 'result'], []],
    ['graph ‸', ['dag', 'cyclic'], ['node']],
    ['data "‸"', ['cohort.csv', 'raw/'], ['node']],
    ['A -> B # se‸', [], ['search', 'A']],
  ])('%s', checkCompletion);
});

describe('hover', () => {
  it.each([
    ['node A (title = "Age", unit = "years")\nZ -> «A‸» -> B', ['Age', 'unit: years', 'Parents: Z', 'Children: B']],
    ['data "d.csv"\ntier 1: «smok‸ing»', ['tier 1', 'discrete', '2 levels']],
    ['data «"d‸.csv"»', ['100 rows', 'blood pressure']],
    ['search pc («al‸pha» = 0.1)', ['the default is 0.05']],
    ['ask «adj‸ust» A -> B', ['adjust X -> Y']],
    ['«ti‸er» 1: A', ['A later tier']],
    ['graph pag\nrain «o‸->» {mud, flood}', ['rain causes mud, or they share', 'flood does not cause rain']],
    ['graph mag\nA <-> B «<‸-» C', ['C causes B, perhaps not directly']],
  ])('%s', checkHover);

  it("keeps a user's text from becoming a link", () => {
    const { document, offset } = open('node A‸ (comment = "[x](command:run) <b>")');
    expect(hover(document, offset).markdown).toContain('\\[x\\]\\(command\\:run\\) \\<b\\>');
  });
});

describe('navigation', () => {
  it.each(['A‸ -> B\nnode «A» (title = "Age")', 'data «"d.csv"»\ntier 1: ag‸e'])(
    'finds the definition in %s',
    (snippet) => checkPlaces(snippet, ({ document, offset }) => [definition(document, offset)]),
  );

  it('finds every reference', () =>
    checkPlaces('«A‸»[t-1] -> «"A"» -> AB\ntier 1: «A», A*\nask parents «A»', ({ document, offset }) =>
      references(document, offset),
    ));

  it('renames, with quotes where they are needed', () => {
    const { document, text } = open('A[t-1] -> A # A\nask parents A');
    expect(applyEdits(text, rename(document, 'A', 'a b').edits)).toBe('"a b"[t-1] -> "a b" # A\nask parents "a b"');
  });

  it('warns of a renamed column, and refuses a name that is taken', () => {
    const { document } = open('data "d.csv"\nage -> smoking');
    expect(rename(document, 'age', 'years').warning).toContain('is a column of d.csv');
    expect(() => rename(document, 'age', 'smoking')).toThrow('is taken');
  });
});

describe('structure', () => {
  it('outlines', () =>
    checkPlaces('«title "T"»\n«A» -> «B»\nB -> A\n«ask count»', ({ parsed }) =>
      outline(parsed).map(({ span }) => span),
    ));

  it('colours by role', () =>
    checkPlaces('exposure «X»\nZ -> «X»', ({ parsed }) =>
      colours(parsed).flatMap(({ kind, span }) => (kind === 'class' ? span : [])),
    ));

  it('folds runs of one kind, and bodies', () => {
    const { parsed, text } = open('# a\n# b\nA -> B\nB -> C\ntier 1: A\nlayout {\n  A: 1, 2\n}');
    const lines = text.split('\n');
    expect(folds(parsed).map(({ first, last }) => [lines[first], lines[last]])).toEqual([
      ['# a', '# b'],
      ['A -> B', 'B -> C'],
      ['layout {', '}'],
    ]);
  });
});

describe('links with the picture', () => {
  it.each(['A -> «B -> C»', 'tier 1: B\n«forbid C -> B»', 'data "d.csv"\n«search pc»'])(
    'reveals B -> C in %s',
    (snippet) => checkPlaces(snippet, ({ model }) => [spanOf(model, { nodes: ['B', 'C'], edge: ['B', '->', 'C'] })]),
  );

  it('lights up what a line names', () => {
    const { model, offset, text } = open('ti‸er 1: g*');
    expect(thingsAt(model, offset, { start: 0, end: text.length }, ['g1', 'g2', 'h']).nodes).toEqual(['g1', 'g2']);
  });
});

describe('the formatter', () => {
  it.each([
    [
      '  A->{B,C}   # one\nlong_name->D # two\n\n\n\ntier 1 :A,g*',
      'A -> {B, C}     # one\nlong_name -> D  # two\n\ntier 1: A, g*\n',
    ],
    ['search pc ( alpha=0.01,colliders=max-p )\r\n', 'search pc (alpha = 0.01, colliders = max-p)\r\n'],
    ['A->long\nlayout {\n A:1,2\n long:100,-20\n}', 'A -> long\nlayout {\n  A:    1,   2\n  long: 100, -20\n}\n'],
    ['A  ->  \nB->C', 'A  ->  \nB -> C\n'],
  ])('formats %j, and then changes nothing', (before, after) => {
    expect(format(open(before).parsed)).toBe(after);
    expect(format(open(after).parsed)).toBe(after);
  });
});
