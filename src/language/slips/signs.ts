// Signs that other notations use where this language has another.
import { applyEdits } from '../../base/text';
import { isEquation, replacer, respelling, type Slip, tokensOf } from './slip';

export const foreignComment = respelling(
  'A comment starts with #.',
  replacer(/(?<!\S)\/\*.*\*\/$/, (comment) => `# ${comment.slice(2, -2).trim()}`),
  replacer(/(?:(?<!:)\/\/|^%).*/, (comment) => comment.replace(/^[/%]+/, '#')),
);

export const foreignQuotes = respelling(
  'Quotes are straight and double.',
  replacer(/(?<![\p{L}\p{Nd}])['‘’`«][^'‘’`»\r\n]+['‘’`»](?![\p{L}\p{Nd}])/u, (quoted) =>
    JSON.stringify(quoted.slice(1, -1)),
  ),
);

/** An arrow is at least one stroke with a head, however long and whatever spaces fell into it. */
function plainArrow(typed: string): string {
  return `${typed.startsWith('<') ? '<' : ''}-${typed.endsWith('>') ? '>' : ''}`;
}

export const foreignArrow = respelling(
  'An arrow is written ->, <- or <->.',
  replacer(/<+ ?[-–—−=~]+(?: ?>+)?(?! ?[\d.]+$)|[-–—−=~]+ ?>+|<>/, plainArrow),
  replacer(/[⟹➜➡➞⇨⇾↦⭢]\ufe0f?|(?<=\S )>>?(?= [\p{L}_"{])/u, () => '->'),
  replacer(/[⟸⬅⇦⇽⭠]\ufe0f?/, () => '<-'),
  replacer(/[⟺⬌⇄⇆]|(?<=↔)\ufe0f/, (sign) => (sign === '\ufe0f' ? '' : '<->')),
);

export const arrowInWords = respelling(
  'An edge is written with an arrow, from the cause to the effect.',
  replacer(/(?<=[\p{L}\p{Nd}_"}] )(?:causes|affects|influences|leads to)(?= [\p{L}_"{])/u, () => '->'),
  replacer(/(?<=[\p{L}\p{Nd}_"}] )(?:depends on|is caused by)(?= [\p{L}_"{])/u, () => '<-'),
);

export const foreignMark = respelling(
  'An edge without a direction is written --, and a circle is an o.',
  replacer(/(?<=\S )[-–—−](?= [\p{L}_"{])/u, () => '--'),
  replacer(/@-[>@-]|[<-]-@/, (mark) => mark.replaceAll('@', 'o')),
);

export const foreignLag = respelling(
  'A lag is written X[t-1].',
  replacer(/(?<=[\p{L}\p{Nd}_"])(?:\(t ?- ?\d+\)|\[-\d+\])|_\{t-\d+\}/u, (lag) => `[t-${lag.replace(/\D/g, '')}]`),
);

export const foreignOptions = respelling(
  'Options go in round brackets, after a space.',
  replacer(/ ?\[[^[\]]*=[^[\]]*\]$/, (list) => ` (${list.trim().slice(1, -1)})`),
  replacer(/(?<=^search +[\w-]+),? +[\w-]+ *=[^()]*$/, (list) => ` (${list.replace(/^,? +/, '')})`),
);

export const foreignList = respelling(
  'Names in a list have commas between them.',
  replacer(/,? +(?:and|&) +| *\+ *(?=[\p{L}_"])/u, () => ', '),
);

const withStars = replacer(/ ?[×·] ?/, () => ' * ');

/** `2X`, or `2 × X`. */
export const unwrittenProduct: Slip = (typed) => {
  if (!isEquation(typed)) return [];
  const tokens = tokensOf(typed);
  const sign = tokens.findIndex(({ value }) => value === '=' || value === '~');
  if (sign < 0) return [];
  const gaps = tokens.slice(sign + 1).flatMap(({ kind, value, start }, index) => {
    const before = tokens[sign + index];
    const isFactor = value === '(' || (kind === 'name' && !/^(?:AND|OR|XOR)$/i.test(value));
    return before.kind === 'number' && isFactor ? [{ span: { start: before.end, end: start }, text: ' * ' }] : [];
  });
  const text = withStars(applyEdits(typed, gaps));
  return text === typed ? [] : [{ text, advice: 'A product is written with *.' }];
};

export const spacedNumbers = respelling(
  'The numbers of a row have commas between them.',
  replacer(/(?<=[ :=][\d.]+)[ \t]+(?=\.?\d)/, () => ', '),
);

const withoutSemicolons = replacer(/\s*;[\s;]*$/, () => '');
const withLineEnds = replacer(/\{[^{}]*\}|[ \t]*;\s*/, (found) => (found.startsWith('{') ? found : '\n'));

export const semicolons: Slip = (typed) => {
  const text = withLineEnds(withoutSemicolons(typed));
  if (text === typed) return [];
  const title = text === withoutSemicolons(typed) ? 'Remove the ;' : 'Put each statement on its own line';
  return [{ text, title, advice: 'A statement ends with its line, and needs no semicolon.' }];
};
