const MOST_LISTED = 8;

/** The first few distinct ones, for a notice. */
export function listedLetters(letters: Iterable<string>): string {
  const distinct = [...new Set(letters)];
  const more = distinct.length - MOST_LISTED;
  return distinct.slice(0, MOST_LISTED).join(' ') + (more > 0 ? ` and ${more} more` : '');
}

/** A line of a figure has no use for tabs, line ends or other control characters. */
export function onOneLine(text: string): string {
  return text.normalize('NFC').replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
}
