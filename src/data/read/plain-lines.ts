import { bufferOver } from './bytes';

const [LF, CR] = [0x0a, 0x0d];

/** Splits at once the lines that have no quote, no padding and only ASCII, as a wide table has thousands of cells in each. */
export class PlainLines {
  private readonly bytes: Buffer;
  private readonly separator: string;
  private readonly plain: RegExp;
  /** The next line end of each kind. */
  private nextLf = -1;
  private nextCr = -1;
  /** Of the last line asked for. */
  end = 0;

  constructor(bytes: Uint8Array, separator: number) {
    this.bytes = bufferOver(bytes);
    this.separator = String.fromCharCode(separator);
    this.plain = this.separator === '\t' ? /^[!#-~\t]*$/ : /^[!#-~]*$/;
  }

  private find(byte: number, start: number): number {
    const position = this.bytes.indexOf(byte, start);
    return position < 0 ? this.bytes.length : position;
  }

  /** Nothing unless the line is plain. Lines must be asked for in order. */
  cellsFrom(start: number): string[] | undefined {
    if (this.nextLf < start) this.nextLf = this.find(LF, start);
    if (this.nextCr < start) this.nextCr = this.find(CR, start);
    this.end = Math.min(this.nextLf, this.nextCr);
    const line = this.bytes.toString('latin1', start, this.end);
    return this.plain.test(line) ? line.split(this.separator) : undefined;
  }
}
