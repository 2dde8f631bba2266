/** A text cell that no spreadsheet runs as a formula: it gets a leading apostrophe, as OWASP advises. */
function textCell(text: string): string {
  const safe = /^\s*[=+\-@\t\r＝＋－＠]/.test(text) && !/^[+-]?[\d.]+$/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^[\s#]|^\/\/|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** One line of CSV. A number that is not there is an empty cell. */
export function csvLine(cells: readonly (string | number | undefined)[]): string {
  const texts = cells.map((cell) =>
    typeof cell === 'string' ? textCell(cell) : cell === undefined || Number.isNaN(cell) ? '' : cell,
  );
  return `${texts.join(',')}\n`;
}
