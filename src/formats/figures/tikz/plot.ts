// A plot as a TikZ picture, shape by shape.
import type { Drawing } from '../../../picture/print/drawing';
import type { PathShape } from '../../../picture/print/shapes';
import type { Statements } from './statements';
import type { Styles } from './styles';

/** The paths of a plot have straight sides only. */
function pathStatement({ data, fill, pen }: PathShape, write: Statements, styles: Styles): string {
  const corners = [...data.matchAll(/(-?[\d.]+),(-?[\d.]+)/g)].map(([, x, y]) =>
    write.at({ x: Number(x), y: Number(y) }),
  );
  const options = [...(pen ? styles.pen(pen) : []), ...(fill ? [`fill=${styles.color(fill)}`] : [])];
  return `\\path[${options.join(', ')}] ${[...corners, ...(data.endsWith('Z') ? ['cycle'] : [])].join(' -- ')};`;
}

export function plotStatements({ groups }: Drawing, write: Statements, styles: Styles): string[] {
  return groups
    .flatMap(({ shapes }) => shapes)
    .map((shape) => (shape.kind === 'path' ? pathStatement(shape, write, styles) : write.shape(shape)));
}
