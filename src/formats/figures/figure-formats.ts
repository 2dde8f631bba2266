import { svgOf } from '../../picture/svg';
import type { FigureFormat } from './figure-format';

/** The larger writers are loaded when they are first used. */
export const FIGURE_FORMATS: readonly FigureFormat[] = [
  { name: 'svg', title: 'SVG', extensions: ['.svg'], write: async (figure) => `${svgOf(figure)}\n` },
  {
    name: 'png',
    title: 'PNG',
    extensions: ['.png'],
    isBinary: true,
    write: async (figure, printing) => (await import('./png')).pngOf(figure, printing),
  },
  {
    name: 'pdf',
    title: 'PDF',
    extensions: ['.pdf'],
    isBinary: true,
    write: async (figure, printing) => (await import('./pdf')).pdfOf(figure, printing),
  },
  {
    name: 'tikz',
    title: 'TikZ',
    extensions: ['.tikz', '.tex'],
    write: async (figure, { lose }) => (await import('./tikz/tikz')).tikzOf(figure, lose),
  },
];
