// Language tests as marked text: `‸` is the cursor, and `«…»` is a place.
import { applyEdits } from '../../src/base/text';
import { check } from '../../src/language/check';
import { parse } from '../../src/language/parse';
import { QUESTIONS } from '../../src/questions/questions';

export const COLUMNS = {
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
