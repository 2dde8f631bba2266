// From a file's text to its layout and the text of its cases. Every reader of rows starts here, so all find the same.
import type { DataOptions } from '../options';
import { ByteStream } from './bytes';
import { withoutFooter } from './footer';
import { detectLayout, type Layout, outlineOf } from './layout';
import { CR, LF } from './records';
import { recordsToTurn, turnedText } from './transpose';
import { areLinesWrapped, unwrapped } from './wrapped-lines';

export interface TableText {
  /** Its notices are complete once `cases` has been read. */
  layout: Layout;
  /** The text before the first case. */
  above: Uint8Array;
  cases: AsyncIterable<Uint8Array>;
}

/** Enough whole lines to judge the layout by, however wide they are. */
async function firstLines(stream: ByteStream): Promise<Uint8Array> {
  for (let wanted = 2 ** 16; ; wanted *= 4) {
    const head = (await stream.peek(wanted + 1)).subarray(0, wanted);
    if (stream.complete && stream.head.length <= wanted) return head;
    const lineEnd = head.includes(LF) ? LF : CR;
    let lines = 0;
    for (let at = head.indexOf(lineEnd); at >= 0 && lines < 12; at = head.indexOf(lineEnd, at + 1)) lines++;
    if (lines === 12 || wanted >= 2 ** 24) return head.subarray(0, head.lastIndexOf(lineEnd) + 1 || head.length);
  }
}

async function uprightText(stream: ByteStream, options: DataOptions): Promise<TableText> {
  const layout = detectLayout(await firstLines(stream), options);
  const { separator, decimal, names, firstRow, notices } = layout;
  const above = stream.head.subarray(0, firstRow.start);
  stream.skip(firstRow.start);
  const request = { separator, decimal, width: names.length, hasSummaries: true };
  const cases = options.kind === 'table' ? stream : withoutFooter(stream, request, (notice) => notices.push(notice));
  return { layout, above, cases };
}

async function transposedText(stream: ByteStream, options: DataOptions): Promise<TableText> {
  const outline = outlineOf(await firstLines(stream), options);
  const { separator, width, first, notices } = outline;
  stream.skip(first.start);
  const request = { separator, width, decimal: options.decimal, hasSummaries: false };
  const lines = options.kind === 'table' ? stream : withoutFooter(stream, request, (notice) => notices.push(notice));
  const records = await recordsToTurn(lines, outline, options.header !== false);
  const turned = await uprightText(new ByteStream(turnedText(records, width)), { ...options, separator: 'tab' });
  turned.layout.notices.unshift(...notices);
  return turned;
}

export async function tableText(stream: ByteStream, options: DataOptions): Promise<TableText> {
  const textOf = options.transpose ? transposedText : uprightText;
  if (options.separator || !areLinesWrapped(await firstLines(stream))) return textOf(stream, options);
  const text = await textOf(new ByteStream(unwrapped(stream)), options);
  text.layout.notices.unshift({
    code: 'assumed',
    severity: 'info',
    message: 'Each line is in quotes as a whole, and is read without them. With separator = comma, it is one cell.',
  });
  return text;
}
