import type { Printable } from '../../picture/print/drawing';
import type { Lose } from '../format';

export interface Printing {
  /** The folder that holds the built kernels, the font and the rasterizer. */
  assets: string;
  lose: Lose;
}

/** A format that holds a picture, and no model. */
export interface FigureFormat {
  name: string;
  title: string;
  extensions: readonly string[];
  isBinary?: boolean;
  write(figure: Printable, printing: Printing): Promise<string | Uint8Array>;
}
