import { range } from '../../src/base/collections';

const PIECES = [
  ...'{}()[]<>"\'\\,;:=*#|~-+^$?@%/&\n\t 0',
  '->',
  '<->',
  '--',
  '1e999',
  '-1',
  '99999999999',
  '[t-1]',
  '\0',
  '\ud83d',
  '__proto__',
  'constructor',
  '/*',
  '<!--',
  '""',
];

/** A text with a few seeded cuts, copies and insertions. */
export function mangled(random, original) {
  let text = original;
  for (const _ of range(1 + random.below(3))) {
    const [start, other] = [random.below(text.length + 1), random.below(text.length + 1)];
    const end = start + random.below(12);
    const middle = ['', PIECES[random.below(PIECES.length)], text.slice(other, other + random.below(60))][
      random.below(3)
    ];
    text =
      random.below(12) === 0
        ? text.slice(0, start)
        : text.slice(0, start) + middle + text.slice(random.below(2) ? start : end);
  }
  return text;
}
