// A figure's shapes in the colours of the theme.
import type { VNode } from 'preact';
import type { Drawing } from '../../../src/picture/print/drawing';
import { COLORS } from '../../../src/picture/print/looks';
import { baselineOf, type Group, type Shape } from '../../../src/picture/print/shapes';

const THEMED = new Map<string, string>(Object.entries(COLORS).map(([name, hex]) => [hex, `var(--print-${name})`]));

function themed(color: string | undefined): string {
  return color === undefined ? 'none' : (THEMED.get(color) ?? color);
}

function shapeOf(shape: Shape): VNode {
  if (shape.kind === 'box') {
    const { left, top, width, height, fill } = shape;
    return <rect x={left} y={top} width={width} height={height} style={{ fill: themed(fill) }} />;
  }
  if (shape.kind === 'path') {
    const { data, fill, pen } = shape;
    const style = { fill: themed(fill), stroke: themed(pen?.color) };
    return <path d={data} style={style} stroke-width={pen?.width} stroke-dasharray={pen?.dashes?.join(' ')} />;
  }
  const { x, size, anchor, color, text } = shape;
  return (
    <text x={x} y={baselineOf(shape)} font-size={size} text-anchor={anchor} style={{ fill: themed(color) }}>
      {text}
    </text>
  );
}

interface Props {
  drawing: Drawing;
  chosen?: string;
  onChoose?(id: string): void;
}

function stepFocus(event: KeyboardEvent & { currentTarget: SVGGElement }): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  const choices = [...(event.currentTarget.ownerSVGElement?.querySelectorAll<SVGGElement>('.choice') ?? [])];
  choices[choices.indexOf(event.currentTarget) + step]?.focus();
  event.preventDefault();
}

export function Plot({ drawing: { title, bounds, groups }, chosen, onChoose }: Props): VNode {
  const groupOf = ({ origin, description, shapes, choice }: Group): VNode => {
    const content = [description && <title>{description}</title>, ...shapes.map(shapeOf)];
    if (!choice) return <g transform={origin && `translate(${origin.x} ${origin.y})`}>{content}</g>;
    const { id, area } = choice;
    const take = (): void => onChoose?.(id);
    return (
      // biome-ignore lint/a11y/useSemanticElements: SVG has no button
      <g
        class="choice"
        role="button"
        // In SVG the case of an attribute counts.
        tabindex={0}
        aria-pressed={id === chosen}
        onClick={take}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' && event.key !== ' ') return stepFocus(event);
          event.preventDefault();
          take();
        }}
      >
        <rect class="area" x={area.left} y={area.top} width={area.width} height={area.height} />
        {content}
      </g>
    );
  };
  const { left, top, width, height } = bounds;
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no fieldset
    <svg class="plot" role="group" aria-label={title} viewBox={`${left} ${top} ${width} ${height}`} width={width}>
      {groups.map(groupOf)}
    </svg>
  );
}
