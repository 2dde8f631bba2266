// The colours and styles that a TikZ picture starts with: those that it uses, each under a name.
import { getOrAdd } from '../../../base/collections';
import { NAME_SIZE, type SceneNode, SMALL_SIZE } from '../../../picture/node-shape';
import {
  COLORS,
  EDGE_LOOKS,
  EMPHASIS_LOOKS,
  edgeLook,
  type NodeLook,
  namesAmong,
  nodeLook,
  type Pen,
  PLAIN_NODE,
  POINTS_PER_PIXEL,
  ROLE_LOOKS,
  STACK_OFFSET,
  setFill,
} from '../../../picture/print/looks';
import { ARROWHEAD, CIRCLE_RADIUS, PLAIN_THICKNESS } from '../../../picture/print/samples';
import type { TextShape } from '../../../picture/print/shapes';

/** The gap between an outline and the edges that meet it. */
export const NODE_GAP = 1;

const COLOR_NAMES = new Map<string, string>(Object.entries(COLORS).map(([name, hex]) => [hex, name]));
const ANCHORS = { start: 'base west', middle: 'base', end: 'base east' };
const ALIGNMENTS = { start: 'left', middle: 'centred', end: 'right' };

export function points(pixels: number): string {
  return `${Number((pixels * POINTS_PER_PIXEL).toFixed(1))}pt`;
}

/** TeX's own fonts come in whole sizes. */
function font(size: number): string {
  const whole = Math.round(size * POINTS_PER_PIXEL);
  return `font=\\sffamily\\fontsize{${whole}}{${whole + 1}}\\selectfont`;
}

function dashOptions(dashes: Pen['dashes']): string[] {
  const pattern = dashes?.map((length, index) => `${index % 2 === 0 ? 'on' : 'off'} ${points(length)}`);
  return pattern ? [`dash pattern=${pattern.join(' ')}`] : [];
}

export class Styles {
  private readonly colors = new Map<string, string>();
  private readonly styles = new Map<string, string[]>();
  private readonly setNumbers = new Map<string, number>();

  color(hex: string): string {
    return getOrAdd(this.colors, hex, () => `causal-${COLOR_NAMES.get(hex) ?? `set${this.setNumber(hex)}`}`);
  }

  /** Gives the name back, for use as an option. */
  named(name: string, options: () => string[]): string {
    getOrAdd(this.styles, name, options);
    return name;
  }

  node(node: SceneNode): string {
    const plain = this.named('plain node', () => [
      ...this.outline(PLAIN_NODE),
      font(NAME_SIZE),
      `inner sep=0pt, outer sep=${points(NODE_GAP)}, text height=7pt, text depth=0pt`,
    ]);
    const fill = setFill(node.color);
    const words = [
      ...namesAmong(ROLE_LOOKS, node.classes),
      ...(fill ? [`set${this.setNumber(fill)}`] : []),
      ...namesAmong(EMPHASIS_LOOKS, node.classes),
    ];
    if (words.length === 0) return plain;
    return this.named(`${words.join(' ')} node`, () => {
      const inherited = this.outline(PLAIN_NODE);
      return [plain, ...this.outline(nodeLook(node)).filter((option) => !inherited.includes(option))];
    });
  }

  edge(classes: readonly string[]): string {
    const words = namesAmong(EDGE_LOOKS, classes);
    const { color, extraWidth, dashes, halo } = edgeLook(classes);
    return this.named(`${words.join(' ') || 'plain'} edge`, () => [
      ...this.pen({ color, width: PLAIN_THICKNESS + extraWidth, dashes }),
      ...(halo ? [`preaction={-, solid, ${this.pen(halo).join(', ')}}`] : []),
    ]);
  }

  text({ size, anchor, color, isStruck }: TextShape): string[] {
    const kind = size === NAME_SIZE ? 'name' : size === SMALL_SIZE ? 'text' : 'caption';
    const style = this.named(`${ALIGNMENTS[anchor]} ${kind}`, () => [
      `anchor=${ANCHORS[anchor]}, inner sep=0pt, text=${this.color(COLORS.ink)}`,
      font(size),
    ]);
    const strike = 'path picture={\\draw (path picture bounding box.west) -- (path picture bounding box.east);}';
    return [style, ...this.ink(color), ...(isStruck ? [this.named('ruled out', () => [strike])] : [])];
  }

  pen({ color, width, dashes }: Pen): string[] {
    return [`draw=${this.color(color)}`, `line width=${points(width)}`, ...dashOptions(dashes)];
  }

  label(): string {
    return this.named('edge label', () => [
      `fill=${this.color(COLORS.paper)}, inner sep=1pt, text=${this.color(COLORS.ink)}`,
      font(SMALL_SIZE),
    ]);
  }

  /** The definitions of all that was asked for. */
  lines(): string[] {
    const arrow = `Triangle[length=${points(ARROWHEAD.length)}, width=${points(ARROWHEAD.width)}, line width=0pt]`;
    const circle = `Circle[fill=white, length=${points(2 * CIRCLE_RADIUS + 1)}, line width=${points(PLAIN_THICKNESS)}]`;
    return [
      ...[...this.colors].map(([hex, name]) => `\\definecolor{${name}}{HTML}{${hex.slice(1).toUpperCase()}}`),
      '\\tikzset{',
      `  >={${arrow}},`,
      `  o/.tip={${circle}},`,
      ...[...this.styles].map(([name, options]) => `  ${name}/.style={${options.join(', ')}},`),
      '}',
    ];
  }

  private setNumber(fill: string): number {
    return getOrAdd(this.setNumbers, fill, () => this.setNumbers.size + 1);
  }

  private ink(color: string): string[] {
    return color === COLORS.ink ? [] : [`text=${this.color(color)}`];
  }

  private outline(look: NodeLook): string[] {
    const { width, fill, halo, isDouble, isStacked } = look;
    const shift = `transform canvas={shift={(${points(STACK_OFFSET)}, ${points(-STACK_OFFSET)})}}`;
    const behind = `${this.pen({ color: look.color, width: 1 }).join(', ')}, fill=${this.color(COLORS.paper)}`;
    return [
      ...this.pen({ ...look, width: isDouble ? width / 3 : width }),
      `fill=${this.color(fill)}`,
      `text=${this.color(COLORS.ink)}`,
      ...(isDouble ? [`double distance=${points(width / 3)}`] : []),
      ...(isStacked ? [`preaction={solid, ${behind}, ${shift}}`] : []),
      ...(halo ? [`preaction={solid, ${this.pen(halo).join(', ')}}`] : []),
    ];
  }
}
