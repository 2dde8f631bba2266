// Writes a view as a figure for a paper.

import { Fault } from '../base/fault';
import { joined } from '../base/wording';
import type { FigureFormat } from '../formats/figures/figure-format';
import { FIGURE_FORMATS } from '../formats/figures/figure-formats';
import type { Source } from '../formats/open';
import type { Printable } from '../picture/print/drawing';
import { setFill } from '../picture/print/looks';
import type { Session } from './session';

export function figureFormatNamed(name: string | undefined): FigureFormat | undefined {
  return FIGURE_FORMATS.find((format) => format.name === name);
}

export function requireFigureFormat(name: string | undefined, path: string): FigureFormat {
  const format = figureFormatNamed(name);
  if (format) return format;
  const endings = FIGURE_FORMATS.map(({ extensions }) => extensions[0]);
  throw new Fault('bad-option', `${path} cannot hold a figure. Choose ${joined(endings, 'or')}.`);
}

/** What the file lacks is added to the source's remarks. */
export function figureContent(
  session: Session,
  source: Source,
  figure: Printable,
  format: FigureFormat,
): Promise<string | Uint8Array> {
  const nodes = 'scene' in figure ? figure.scene.nodes : undefined;
  if (nodes?.length === 0) {
    const remedy = source.model.data
      ? "To draw the search's result, add --on result, or in the editor run the search first."
      : 'Draw an edge first, such as: A -> B';
    throw new Fault('cannot-write', `There is no graph to draw, so the figure would be blank. ${remedy}`);
  }
  const lose = (message: string): void => session.remarksOn(source).say('not-converted', message);
  for (const color of new Set(nodes?.map((node) => node.color)))
    if (color && !setFill(color)) lose(`The colour ${color} is unknown, and is left out. Give one such as "#cc6600".`);
  return format.write(figure, { assets: session.machine.assets, lose });
}
