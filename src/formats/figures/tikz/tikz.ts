// A figure as a TikZ picture that is meant to be edited: nodes have names, edges join them, and looks are styles.
import { addNew, present } from '../../../base/collections';
import { lettersUnknownToTex } from '../../../base/tex-text';
import type { Figure } from '../../../picture/figure';
import type { SceneNode } from '../../../picture/node-shape';
import { backToFront, type Drawing, drawingOf, type Printable, textsOf } from '../../../picture/print/drawing';
import { pageOf } from '../../../picture/print/page';
import { bandShapes, segmentShape } from '../../../picture/print/parts';
import type { Lose } from '../../format';
import { listedLetters } from '../letters';
import { plotStatements } from './plot';
import { type NamedNode, PIXELS_PER_CM, Statements } from './statements';
import { Styles } from './styles';

const LONGEST_TEX_CM = 575;

/** Each gets a distinct id that TikZ can read, as like its name as can be. */
function withIds(nodes: readonly SceneNode[], taken: Set<string>): NamedNode[] {
  return nodes.map((node) => {
    const unaccented = node.name.normalize('NFKD').replace(/\p{M}/gu, '');
    const words = unaccented.match(/[a-z\d]+/gi)?.join('-') ?? '';
    const stem = /^[a-z]/i.test(words) ? words : `n${words}`;
    let id = stem;
    for (let count = 2; !addNew(taken, id); count++) id = `${stem}-${count}`;
    return { ...node, id };
  });
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [`% ${heading}`, ...lines] : [];
}

function warnOfLimits(figure: Printable, lose: Lose): void {
  const drawing = drawingOf(figure);
  const texts = drawing.latex === undefined ? textsOf(drawing).map(({ text }) => text) : [drawing.latex];
  const unknown = texts.flatMap(lettersUnknownToTex);
  if (unknown.length > 0)
    lose(
      `With its default fonts, pdflatex cannot print ${listedLetters(unknown)}. Use XeLaTeX or LuaLaTeX, with a sans-serif font that has them.`,
    );
  if (Math.max(drawing.bounds.width, drawing.bounds.height) > LONGEST_TEX_CM * PIXELS_PER_CM)
    lose(`The figure is larger than the ${LONGEST_TEX_CM} cm that TeX can hold. Draw a part of it, or write PDF.`);
}

function plotBody(drawing: Drawing): string[] {
  const { bounds, latex } = drawing;
  if (latex !== undefined) return [`\\node {$\\displaystyle ${latex}$};`];
  const styles = new Styles();
  const write = new Statements(styles, { x: bounds.left, y: bounds.top + bounds.height });
  const statements = plotStatements(drawing, write, styles);
  return [...styles.lines(), ...statements];
}

function graphBody(figure: Figure): string[] {
  const { scene } = figure;
  const { bounds, legend } = pageOf(figure);
  const styles = new Styles();
  const write = new Statements(styles, { x: bounds.left, y: bounds.top + bounds.height });
  const ids = new Set<string>();
  const nodes = withIds(scene.nodes, ids);
  const samples = withIds(
    legend.nodes.map((node) => ({ ...node, name: 'legend' })),
    ids,
  );
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const nodeNamed = (name: string): NamedNode => present(byName.get(name));
  const bandLines = scene.bands.flatMap(bandShapes).map((shape) => write.shape(shape));
  const nodeLines = nodes.flatMap((node) => write.node(node));
  const edgeLines = backToFront(scene.edges).map((drawn) =>
    write.edge(drawn, [nodeNamed(drawn.edge[0]), nodeNamed(drawn.edge[2])]),
  );
  const labelLines = scene.edges.flatMap((edge) => write.label(edge));
  const legendLines = [
    ...legend.edges.flatMap((edge) => [write.edge(edge), ...write.label(edge)]),
    ...samples.flatMap((node) => write.node(node)),
    ...[...legend.strip.map(segmentShape), ...legend.texts].map((shape) => write.shape(shape)),
  ];
  const frame = `\\useasboundingbox (0, 0) rectangle ${write.at({ x: bounds.left + bounds.width, y: bounds.top })};`;
  return [
    ...styles.lines(),
    ...section('Without this line, the control points of curves would count as part of the picture.', [frame]),
    ...section('Bands', bandLines),
    ...section('Nodes', nodeLines),
    ...section('Edges', edgeLines),
    ...section('Labels', labelLines),
    ...section('Legend', legendLines),
  ];
}

export function tikzOf(figure: Printable, lose: Lose): string {
  warnOfLimits(figure, lose);
  const body = 'groups' in figure ? plotBody(figure) : graphBody(figure);
  return [
    '% Needs \\usepackage{tikz} and \\usetikzlibrary{arrows.meta}.',
    '\\begin{tikzpicture}',
    ...body.map((line) => `  ${line}`),
    '\\end{tikzpicture}',
    '',
  ].join('\n');
}
