// Reads figures back, with no more than the writers' own output needs.
import { inflateSync } from 'node:zlib';
import { FIGURE_FORMATS } from '../../src/formats/figures/figure-formats';
import { DIST } from './engine';

/** The figure goes through JSON, as one from the panel does. */
export async function printed(figure, name) {
  const losses = [];
  const { write } = FIGURE_FORMATS.find((format) => format.name === name);
  const content = await write(JSON.parse(JSON.stringify(figure)), { assets: DIST, lose: (loss) => losses.push(loss) });
  return { content, losses };
}

export function viewBoxOf(svg) {
  const [left, top, width, height] = /viewBox="(.*?)"/.exec(svg)[1].split(' ').map(Number);
  return { left, top, width, height };
}

function predicted(filter, left, above, corner) {
  const guess = left + above - corner;
  const [nearest] = [left, above, corner].sort((a, b) => Math.abs(guess - a) - Math.abs(guess - b));
  return [0, left, above, (left + above) >> 1, nearest][filter];
}

export function readPng(bytes) {
  const png = Buffer.from(bytes);
  const chunks = [];
  for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12)
    chunks.push({
      type: png.toString('latin1', at + 4, at + 8),
      data: png.subarray(at + 8, at + 8 + png.readUInt32BE(at)),
    });
  const dataOf = (wanted) => Buffer.concat(chunks.filter(({ type }) => type === wanted).map(({ data }) => data));
  const [width, height] = [0, 4].map((at) => dataOf('IHDR').readUInt32BE(at));
  const stride = 4 * width + 1;
  let rows: Buffer | undefined;
  const decoded = () => {
    const all = inflateSync(dataOf('IDAT'));
    for (let at = 0; at < all.length; at++) {
      const column = at % stride;
      const before = (back) => (column > 4 ? (all[at - back] ?? 0) : 0);
      if (column > 0) all[at] += predicted(all[at - column], before(4), all[at - stride] ?? 0, before(stride + 4));
    }
    return all;
  };
  const colorAt = (x, y) => {
    rows ??= decoded();
    const at = Math.floor(y) * stride + 1 + 4 * Math.floor(x);
    return `#${rows.toString('hex', at, at + 3)}`;
  };
  return { width, height, dpi: Math.round(dataOf('pHYs').readUInt32BE(0) * 0.0254), colorAt };
}

export function readPdf(bytes) {
  const source = Buffer.from(bytes).toString('latin1');
  const streams = Array.from(source.matchAll(/\/Length (\d+)[^>]*>>\nstream\n/g), (match) => {
    const start = match.index + match[0].length;
    return inflateSync(Buffer.from(source.slice(start, start + Number(match[1])), 'latin1')).toString('latin1');
  });
  const page = streams.find((stream) => / cm\n/.test(stream));
  const ranges = /beginbfrange(.*)endbfrange/s.exec(streams.find((stream) => stream.includes('beginbfrange')))[1];
  const letters = Array.from(ranges.matchAll(/\[(.*?)\]/g), ([, list]) => list.match(/<.*?>/g))
    .flat()
    .map((codes) => String.fromCharCode(...codes.match(/\w{4}/g).map((code) => Number.parseInt(code, 16))));
  const texts = Array.from(page.matchAll(/\[(.*)\] TJ/g), ([, shown]) =>
    shown
      .match(/<\w+>/g)
      .flatMap((glyphs) => glyphs.match(/\w{4}/g))
      .map((glyph) => letters[Number.parseInt(glyph, 16)])
      .join(''),
  );
  const [width, height] = /MediaBox \[0 0 (.*?)\]/.exec(source)[1].split(' ').map(Number);
  return { source, page, texts, width, height };
}
