import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { applyEdits } from '../../src/base/text';
import { readSource } from '../../src/formats/open';
import { check } from '../../src/language/check';
import { format } from '../../src/language/features/format';
import { QUESTIONS } from '../../src/questions/questions';

const sourceOf = (text) => readSource('model.causal', text, QUESTIONS);

function convert(text) {
  const problems = check(sourceOf(text));
  expect(problems.map(({ code }) => code)).toEqual(['pasted-graph']);
  const [{ title, edits }] = problems[0].fixes;
  const converted = applyEdits(text, edits);
  expect(check(sourceOf(converted))).toEqual([]);
  return { converted, title, message: problems[0].message };
}

it.each([
  ['dag { a -> b }', 'a -> b'],
  ['dag {\nbb="0,0,1,1"\n"a b" [exposure]\nc [outcome]\n"a b" -> c\n}\n', 'exposure "a b"\noutcome c\n\n"a b" -> c\n'],
  [
    'x -> a\n  dag{ a -> b <-> c } # theirs\nask adjust a -> b',
    'x -> a\n  a -> b\nb <-> c # theirs\nask adjust a -> b',
  ],
  ["library(dagitty)\ng <- dagitty('dag {\n  a -> b\n}')\nb -> c", 'a -> b\nb -> c'],
  ['dagitty::dagitty("x -> y; y <- z")', 'x -> y\nz -> y'],
  ['[1] "dag {\\n\\"a b\\" -> c\\n}\\n"', '"a b" -> c'],
  ['// Theirs\ndigraph G\n{\n  a -> b [label="}"]; /* sure */\n}', '# Theirs\n# sure\n\na -> b (label = "}")'],
  ['strict graph { a -- b }', 'a -- b'],
  ['x -> a\r\ndigraph {\r\n  a -> b -> c\r\n}\r\n', 'x -> a\r\na -> b\r\nb -> c\r\n'],
  ['a -> b\ndag { a -> b -> c }', 'a -> b\nb -> c'],
])('converts %j in place', (text, converted) => expect(convert(text).converted).toBe(converted));

it.each([
  ['dag { a -> b [pos="1,2"] }', 'The bends of edges are not kept'],
  ['digraph { subgraph cluster_1 { a -> b } }', 'Subgraphs are not kept'],
  ['title "Mine"\ndigraph { label="Theirs"; a -> b }', 'own title and fields are not kept'],
])('says what %j loses', (text, loss) => {
  const { title, message } = convert(text);
  expect(title).toContain(loss);
  expect(message).toContain(loss);
});

it('converts a large graph too', () => {
  const edges = range(2000).map((node) => `n${node} -> n${node + 1}`);
  expect(convert(`digraph {\n${edges.join(';\n')}\n}`).converted).toBe(edges.join('\n'));
});

it('points at what stops the conversion', () => {
  const text = 'x -> y\ndag {\n  a -> ]\n}';
  const [problem, ...others] = check(sourceOf(text));
  expect(others).toEqual([]);
  expect(text.slice(problem.span.start, problem.span.end)).toBe(']');
  expect(problem.fixes).toEqual([]);
});

it('reads the lines after a graph that is not closed', () => {
  const { model, problems } = sourceOf('dag {\nx -> y');
  expect(problems.map(({ code }) => code)).toEqual(['pasted-graph']);
  expect(model.edges).toHaveLength(1);
});

it.each(['graph dag\n{A, B} -> C', 'dag -> {A, B}', 'g <- dagitty (weight = 1)', '# dag { a -> b }'])(
  'takes %j as its own',
  (text) => expect(check(sourceOf(text))).toEqual([]),
);

it('is left as it is by the formatter', () => {
  expect(format(sourceOf('x->y\ndag {\n    a->b # c\n}\n').parsed)).toBe('x -> y\ndag {\n    a->b # c\n}\n');
});
