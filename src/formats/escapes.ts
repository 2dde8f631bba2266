// For graph formats that forbid some characters in names. As in XML Schema, a space becomes `_x0020_`.

export function escapeName(name: string, forbidden: RegExp): string {
  const hex = (character: string): string =>
    `_x${(character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')}_`;
  return name.replace(new RegExp(`_(?=x[0-9A-F]{4})|[\\p{Cc}\\u2028\\u2029]|${forbidden.source}`, 'gu'), hex);
}

export function unescapeName(name: string): string {
  return name.replace(/_x([0-9A-F]{4,5})_/g, (_, code) => String.fromCodePoint(Number.parseInt(code, 16)));
}
