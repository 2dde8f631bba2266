// The font of PNG and PDF figures: DejaVu Sans Condensed, which is about as wide as the fonts that nodes are sized for.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { create } from 'fontkit';
import { onOneLine } from '../../base/wording';
import { type Drawing, textsOf } from '../../picture/print/drawing';
import type { Printing } from './figure-format';
import { listedLetters } from './letters';

/** The font's file. The letters of the drawing that it lacks are told of. */
export async function fontFor(drawing: Drawing, { assets, lose }: Printing): Promise<Buffer> {
  const file = await readFile(join(assets, 'figure-font.ttf'));
  const font = create(file);
  const isDrawn = (letter: string): boolean =>
    'hasGlyphForCodePoint' in font && font.hasGlyphForCodePoint(letter.codePointAt(0) ?? 0);
  const letters = new Set(textsOf(drawing).flatMap(({ text }) => [...onOneLine(text)]));
  const lacking = [...letters].filter((letter) => !isDrawn(letter));
  if (lacking.length > 0)
    lose(
      `The font of PNG and PDF figures lacks ${listedLetters(lacking)}, so each is drawn as an empty box. Write SVG, which uses your own fonts.`,
    );
  return file;
}
