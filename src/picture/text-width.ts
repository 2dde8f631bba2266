// The width of text, without a browser. The figures are DejaVu Sans's, rounded up, as few fonts are wider.

/** Characters by their advance, in hundredths of the font's size. */
const ADVANCES: readonly [advance: number, characters: string][] = [
  [28, "'ijl"],
  [32, ' ,.IJ'],
  [36, '/:;\\f|'],
  [40, '()-[]tľ'],
  [44, '!r'],
  [52, '"*_`'],
  [56, '?Lcsz'],
  [60, 'Fkvxy'],
  [64, '$0123456789EPSTYabdeghnopqu{}'],
  [72, 'ABCKRVXZħдцъ'],
  [80, '&DGHNOQUмы'],
  [88, '#+<=>^w~MΜωМФфюŉ'],
  [100, '%@Wm…æÆжшщЫ'],
  [112, 'ŒœЖШЩЪЮ'],
];
const KNOWN = new Map(ADVANCES.flatMap(([advance, characters]) => [...characters].map((one) => [one, advance])));

function advanceOf(character: string): number {
  const known = KNOWN.get(character) ?? KNOWN.get(character.normalize('NFD')[0]);
  if (known !== undefined) return known;
  if (/\p{Mn}/u.test(character)) return 0;
  if (/\p{Emoji_Presentation}/u.test(character)) return 130;
  if (/[\p{Ll}\p{sc=Hebrew}]/u.test(character)) return 70;
  return /\p{Lu}/u.test(character) ? 92 : 102;
}

export function textWidth(text: string, fontSize: number): number {
  let width = 0;
  for (const character of text) width += advanceOf(character);
  return (width * fontSize) / 100;
}

/** The text, or as much of it as fits before an ellipsis. */
export function clipped(text: string, fontSize: number, room: number): string {
  if (textWidth(text, fontSize) <= room) return text;
  let kept = '';
  let width = textWidth('…', fontSize);
  for (const character of text) {
    width += textWidth(character, fontSize);
    if (width > room) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}
