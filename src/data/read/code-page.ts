// Which old code page some text is in. A table has few words to go by, so the answer is always a guess.
import { detectAll } from 'jschardet';
import { WESTERN } from '../../base/text';

/** From jschardet's names to those of `TextDecoder`. */
const CANDIDATES: Readonly<Record<string, string>> = {
  ...Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((digit) => [`Windows-125${digit}`, `windows-125${digit}`])),
  MacRoman: 'macintosh',
  'ISO-8859-2': 'iso-8859-2',
  'KOI8-R': 'koi8-r',
  IBM866: 'ibm866',
  CP874: 'windows-874',
  CP932: 'shift_jis',
  'EUC-JP': 'euc-jp',
  GB18030: 'gb18030',
  Big5: 'big5',
  CP949: 'euc-kr',
};

/** What Western text seldom has, and other text often does when it is taken for Windows-1252. */
const NOT_WESTERN = [
  /[\x80-\x9fƒ†‡ˆ˜¤¦¨¬¯¸¹¶‚‹ŸðþýÐÞÝŽžŠš]/,
  /\P{ASCII}{3}|(?<![\w\P{ASCII}])\P{ASCII}{2}(?![\w\P{ASCII}])/u,
  /\p{L}[^\p{ASCII}\p{L}’´–—…·\u00a0°×]\p{L}/u,
  /\p{Ll}[À-ÖØ-Þ]|[ìù]\p{L}|õ(?!e)|[£¥]\p{L}/u,
];
/** The detector takes units and Italian endings for other languages, so it must be this much surer of those. */
const LEAD_OVER_WESTERN = 0.2;

/** `cells` are distinct, and have a character for each byte. */
export function guessCodePage(cells: readonly string[]): string {
  const sample = Buffer.from(`${cells.join(' ')} `, 'latin1');
  const found = detectAll(sample, { minimumThreshold: 0, detectEncodings: Object.keys(CANDIDATES) });
  const ranked = found.map(({ encoding, confidence }) => ({ name: CANDIDATES[encoding ?? ''], confidence }));
  const best = ranked.find(({ name }) => name !== undefined);
  if (!best) return WESTERN;
  const western = ranked.find(({ name }) => name === WESTERN)?.confidence ?? 0;
  const asWestern = new TextDecoder(WESTERN).decode(sample, { stream: true });
  const looksWestern = !NOT_WESTERN.some((pattern) => pattern.test(asWestern));
  return looksWestern && best.confidence < western + LEAD_OVER_WESTERN ? WESTERN : best.name;
}
