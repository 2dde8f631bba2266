// Breaks a name or a title into lines.
import { clipped, textWidth } from './text-width';

const MOST_LINES = 3;
/** Lines grow to this width before any text is left out. */
const WIDEST_LINE = 200;
/** A word is cut only if it is this many times as wide as a line should be. */
const OVERHANG = 1.6;
const WIDENING = 6;
/** More than three lines can hold. */
const MOST_CHARACTERS = 400;

const BREAKS = new RegExp(
  [
    /(?<=[\s_/-])(?![\s_/-]|\d+\])/u, // after a separator, but not within a lag
    /(?<=\p{L}\.)(?=\p{L}{2})/u,
    /(?<=[\p{Ll}\d])(?=\p{Lu})/u, // camel|Case
    /(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u, // HTTP|Server
    /(?<=\S)(?=[[(])/u,
    /(?=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'u',
);
const LETTERS = /\P{M}\p{M}*|\p{M}+/gu;

interface Piece {
  text: string;
  width: number;
}

function filled(pieces: readonly Piece[], room: number): Piece[] {
  const lines: Piece[] = [];
  for (const piece of pieces) {
    const line = lines.at(-1);
    if (line && line.width + piece.width <= room) {
      line.text += piece.text;
      line.width += piece.width;
    } else lines.push({ ...piece });
  }
  return lines;
}

/** As few lines as `room` allows, of widths as even as they can be. */
function balanced(pieces: readonly Piece[], room: number): Piece[] {
  let lines = filled(pieces, room);
  for (let less = room - WIDENING; less > 0; less -= WIDENING) {
    const narrower = filled(pieces, less);
    if (narrower.length > lines.length) break;
    lines = narrower;
  }
  return lines;
}

/** At most three lines. Joined, they give the text again, unless the last ends in an ellipsis. */
export function wrapped(text: string, fontSize: number, wrapAt: number): string[] {
  if (textWidth(text, fontSize) <= wrapAt) return [text];
  const measured = (part: string): Piece => ({ text: part, width: textWidth(part, fontSize) });
  const longestWord = Math.min(WIDEST_LINE, OVERHANG * wrapAt);
  const pieces = text
    .slice(0, MOST_CHARACTERS)
    .split(BREAKS)
    .map(measured)
    .flatMap((word) => (word.width > longestWord ? (word.text.match(LETTERS) ?? []).map(measured) : word));
  // The other lines may as well be as wide as the widest word.
  const narrowest = Math.max(wrapAt, ...pieces.map(({ width }) => width));
  for (let room = narrowest; room <= WIDEST_LINE; room += WIDENING) {
    if (filled(pieces, room).length <= MOST_LINES) return balanced(pieces, room).map((line) => line.text);
  }
  const lines = filled(pieces, WIDEST_LINE).map((line) => line.text);
  const rest = lines.splice(MOST_LINES - 1).join('');
  return rest === '' ? lines : [...lines, clipped(rest, fontSize, WIDEST_LINE)];
}
