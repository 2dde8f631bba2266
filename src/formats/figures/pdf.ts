// A figure as one PDF page of its own size, with lines as lines and text as text.

import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import { onOneLine } from '../../base/wording';
import { drawingOf, type Printable } from '../../picture/print/drawing';
import { COLORS, POINTS_PER_PIXEL } from '../../picture/print/looks';
import { baselineOf, type PathShape, type Shape, type TextShape } from '../../picture/print/shapes';
import type { Printing } from './figure-format';
import { fontFor } from './font';

type Document = PDFKit.PDFDocument;

/** In points: the 200 inches that PDF readers allow. */
const LONGEST_SIDE = 14_400;
const SHARE_BEFORE_ANCHOR = { start: 0, middle: 0.5, end: 1 };

function drawPath(document: Document, { data, fill, pen }: PathShape): void {
  if (pen) document.lineWidth(pen.width);
  if (pen?.dashes) document.addContent(`[${pen.dashes.join(' ')}] 0 d`);
  // A PDF may not set colours while a path is open.
  if (fill) document.fillColor(fill);
  if (pen) document.strokeColor(pen.color);
  document.path(data);
  if (fill && pen) document.fillAndStroke();
  else if (fill) document.fill();
  else document.stroke();
  if (pen?.dashes) document.undash();
}

function drawText(document: Document, shape: TextShape): void {
  const { size, color, anchor, isStruck } = shape;
  const text = onOneLine(shape.text);
  // With a list of features a line is shaped whole, and so words that run from right to left keep their order.
  const options: PDFKit.Mixins.TextOptions = { lineBreak: false, baseline: 'alphabetic', features: [] };
  const width = document.fontSize(size).widthOfString(text, options);
  const left = shape.x - SHARE_BEFORE_ANCHOR[anchor] * width;
  document.fillColor(color).text(text, left, baselineOf(shape), options);
  if (isStruck) document.rect(left, shape.y, width, size / 16).fill();
}

function draw(document: Document, shape: Shape): void {
  if (shape.kind === 'path') drawPath(document, shape);
  else if (shape.kind === 'text') drawText(document, shape);
  else document.fillColor(shape.fill).rect(shape.left, shape.top, shape.width, shape.height).fill();
}

export async function pdfOf(figure: Printable, printing: Printing): Promise<Uint8Array> {
  const drawing = drawingOf(figure);
  const { left, top, width, height } = drawing.bounds;
  const scale = Math.min(POINTS_PER_PIXEL, LONGEST_SIDE / Math.max(width, height));
  if (scale < POINTS_PER_PIXEL) printing.lose('The figure is scaled down to 200 inches, the most for a PDF page.');
  const document = new PdfDocument({
    size: [scale * width, scale * height],
    margin: 0,
    // The default font would be read from pdfkit's own folder, which a bundle does not have.
    font: '',
    // With a fixed date, the same figure gives the same bytes.
    info: { Title: drawing.title, Creator: 'Causal Graphs', CreationDate: new Date(0) },
  });
  document.font(await fontFor(drawing, printing));
  document.scale(scale).translate(-left, -top);
  draw(document, { kind: 'box', ...drawing.bounds, fill: COLORS.paper });
  for (const { origin = { x: 0, y: 0 }, shapes } of drawing.groups) {
    document.save().translate(origin.x, origin.y);
    for (const shape of shapes) draw(document, shape);
    document.restore();
  }
  document.end();
  return buffer(document);
}
