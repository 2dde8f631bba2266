// Language tests as marked text: `‸` is the cursor, and `«…»` is a place.
import { expect } from 'vitest';
import { applyEdits } from '../../src/base/text';
import { check } from '../../src/language/check';
import { complete } from '../../src/language/features/completion';
import { hover } from '../../src/language/features/hover';
import { parse } from '../../src/language/parse';
import { QUESTIONS } from '../../src/questions/questions';

const COLUMNS = {
  rows: 100,
  notices: [],
  columns: [
    { name: 'age', type: 'continuous', detail: 'from 18 to 90, none missing' },
    { name: 'blood pressure', type: 'continuous', detail: 'from 80 to 190, 2 values missing' },
    { name: 'smoking', type: 'discrete', detail: '2 levels (no, yes), none missing' },
  ],
};

/** A snippet with a `data` line has the columns above. */
export function open(snippet) {
  const text = snippet.replace(/[‸«»]/g, '');
  const parsed = parse(text, QUESTIONS);
  const document = { parsed, summary: parsed.model.data ? COLUMNS : undefined };
  return {
    text,
    parsed,
    document,
    model: parsed.model,
    offset: snippet.replace(/[«»]/g, '').indexOf('‸'),
    problems: () => check({ ...parsed, parsed }, document.summary),
  };
}

export function marked(text, spans) {
  const distinct = [...new Map(spans.map((span) => [`${span.start} ${span.end}`, span])).values()];
  const marks = distinct.flatMap(({ start, end }) => [
    { span: { start: end, end }, text: '»' },
    { span: { start, end: start }, text: '«' },
  ]);
  return applyEdits(
    text,
    marks.sort((a, b) => (a.text === '»' ? 0 : 1) - (b.text === '»' ? 0 : 1)),
  );
}

/** The snippet has problems of one kind, at just the marked places. */
export function checkProblems(code, snippet, message) {
  const { text, problems } = open(snippet);
  const found = problems();
  expect(found.map((problem) => problem.code)).toEqual(found.map(() => code));
  expect(
    marked(
      text,
      found.map(({ span }) => span),
    ),
  ).toBe(snippet);
  expect(found[0].message).toContain(message);
}

export function checkFix(before, title, after) {
  const fixes = open(before)
    .problems()
    .flatMap((problem) => problem.fixes ?? []);
  expect(fixes.map((fix) => fix.title)).toContain(title);
  expect(applyEdits(before, fixes.find((fix) => fix.title === title).edits)).toBe(after);
}

export async function checkCompletion(snippet, offered, withheld) {
  const { document, offset } = open(snippet);
  const labels = (await complete(document, offset, async () => ['cohort.csv', 'raw/'])).items.map(({ label }) => label);
  expect([...offered, ...withheld].filter((label) => labels.includes(label))).toEqual(offered);
}

export function checkHover(snippet, phrases) {
  const { document, offset, text } = open(snippet);
  const { span, markdown } = hover(document, offset);
  expect(marked(text, [span])).toBe(snippet.replace('‸', ''));
  for (const phrase of phrases) expect(markdown.replaceAll('\\', '')).toContain(phrase);
}
