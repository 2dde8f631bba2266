// A figure as pixels, drawn from its SVG.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { grouped } from '../../base/wording';
import type { Size } from '../../picture/diagram';
import { drawingOf, type Printable } from '../../picture/print/drawing';
import { COLORS, PIXELS_PER_INCH } from '../../picture/print/looks';
import { svgOfDrawing } from '../../picture/svg';
import type { Printing } from './figure-format';
import { fontFor } from './font';

const PRINT_DPI = 300;
const MOST_PIXELS = 40_000_000;
/** Many viewers open nothing longer. */
const LONGEST_SIDE = 16_000;
const INCHES_PER_METRE = 1 / 0.0254;
/** The signature and the IHDR chunk. */
const HEADER_BYTES = 33;

let started: Promise<void> | undefined;

function dpiFor({ width, height }: Size): number {
  const mostZoom = Math.min(Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height));
  return Math.min(PRINT_DPI, mostZoom * PIXELS_PER_INCH);
}

/** CRC-32, as the PNG specification defines it. */
function checksum(bytes: Uint8Array): number {
  let sum = ~0;
  for (const byte of bytes) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >>> 1) ^ 0xedb88320 : sum >>> 1;
  }
  return ~sum >>> 0;
}

/** The pHYs chunk, by which a word processor or a journal knows the printed size. */
function resolutionChunk(dpi: number): Buffer {
  const perMetre = Math.round(dpi * INCHES_PER_METRE);
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write('pHYs', 4);
  chunk.writeUInt32BE(perMetre, 8);
  chunk.writeUInt32BE(perMetre, 12);
  // The unit is the metre.
  chunk.writeUInt8(1, 16);
  chunk.writeUInt32BE(checksum(chunk.subarray(4, 17)), 17);
  return chunk;
}

function rasterized(svg: string, font: Uint8Array, zoom: number): Uint8Array {
  const renderer = new Resvg(svg, {
    font: { fontBuffers: [font] },
    fitTo: { mode: 'zoom', value: zoom },
    background: COLORS.paper,
  });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  return png;
}

export async function pngOf(figure: Printable, printing: Printing): Promise<Uint8Array> {
  const drawing = drawingOf(figure);
  const dpi = dpiFor(drawing.bounds);
  if (dpi < PRINT_DPI)
    printing.lose(
      `The figure is too large for a PNG of ${PRINT_DPI} dpi, and has ${grouped(Math.floor(dpi))}. Write PDF or SVG, which stay sharp at any size.`,
    );
  started ??= initWasm(readFile(join(printing.assets, 'resvg.wasm')));
  await started;
  const png = rasterized(svgOfDrawing(drawing), await fontFor(drawing, printing), dpi / PIXELS_PER_INCH);
  return Buffer.concat([png.subarray(0, HEADER_BYTES), resolutionChunk(dpi), png.subarray(HEADER_BYTES)]);
}
