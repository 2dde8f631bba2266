const MOST_LISTED = 8;

/** The first few distinct ones, for a notice. */
export function listedLetters(letters: Iterable<string>): string {
  const distinct = [...new Set(letters)];
  const more = distinct.length - MOST_LISTED;
  return distinct.slice(0, MOST_LISTED).join(' ') + (more > 0 ? ` and ${more} more` : '');
}
