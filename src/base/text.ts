const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** The code page that text is taken to be in, if nothing speaks for another. */
export const WESTERN = 'windows-1252';

export type Utf16 = 'utf-16le' | 'utf-16be';

/** By the byte-order mark or, without one, by the zero bytes that ASCII characters have. */
export function detectUtf16(head: Uint8Array): Utf16 | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const sample = head.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (Math.max(...zeros) * 8 <= sample.length || Math.min(...zeros) * 8 > Math.max(...zeros)) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** UTF-8 if it is valid as that, else Windows-1252. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    // Without `stream`, some versions of Node decode this as Latin-1 and lose € and curly quotes.
    return new TextDecoder(WESTERN).decode(bytes, { stream: true });
  }
}

/** A whole text file, however it was saved. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = detectUtf16(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return UTF8.decode(bytes);
  } catch {
    // Line by line, so that one stray byte does not spoil every other accent.
    const lines: string[] = [];
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
      lines.push(decodeBytes(bytes.subarray(start, end)));
    }
    return lines.join('');
  }
}

export interface Span {
  start: number;
  end: number;
}

/** Turns offsets into lines and columns, both counted from 0. */
export class LineIndex {
  private readonly starts = [0];

  constructor(readonly text: string) {
    for (const { index, 0: lineEnd } of text.matchAll(/\r\n|\n|\r/g)) this.starts.push(index + lineEnd.length);
  }

  position(offset: number): { line: number; character: number } {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low, character: offset - this.starts[low] };
  }

  /** A line with its line end. */
  lineSpan(line: number): Span {
    return { start: this.starts[line], end: this.starts[line + 1] ?? this.text.length };
  }

  lineText(line: number): string {
    const { start, end } = this.lineSpan(line);
    return this.text.slice(start, end).replace(/[\r\n]+$/, '');
  }
}

export interface TextEdit {
  span: Span;
  text: string;
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let [result, position] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    result += text.slice(position, edit.span.start) + edit.text;
    position = edit.span.end;
  }
  return result + text.slice(position);
}
