// The samples take their looks from the same rules as the picture.
import type { VNode } from 'preact';
import { ARROW, CIRCLE, ENDS, type End } from '../../src/graph/marks';
import type { LegendEntry, Sample } from '../../src/picture/legend';
import { thicknessOf } from '../../src/picture/scene';

const OUTLINES = {
  round: 'M9 2h12a5 5 0 0 1 0 10h-12a5 5 0 0 1 0-10Z',
  box: 'M4 2h22v10h-22Z',
  diamond: 'M3 7l5-5h14l5 5l-5 5h-14Z',
};
const ARROWHEADS = ['M1 7l8-3.5v7Z', 'M29 7l-8-3.5v7Z'];
const CIRCLES = ['M2 7a3 3 0 0 0 6 0a3 3 0 0 0-6 0', 'M22 7a3 3 0 0 0 6 0a3 3 0 0 0-6 0'];

function EdgeSample({ mark, classes, weight }: Sample & { of: 'edge' }): VNode {
  const ends = ENDS[mark];
  const at = (kind: End, shapes: string[]): string => shapes.filter((_, side) => ends[side] === kind).join('');
  const [from, to] = ends.map((end) => (end === ARROW || end === CIRCLE ? 8 : 1));
  const line = `M${from} 7H${30 - to}`;
  return (
    <g class={['edge-sample', ...classes].join(' ')} style={{ '--thickness': thicknessOf(weight) }}>
      <path class="halo" d={line} />
      <path class="line" d={line} />
      <path class="arrowheads" d={at(ARROW, ARROWHEADS)} />
      <path class="circles" d={at(CIRCLE, CIRCLES)} />
    </g>
  );
}

function NodeSample({ classes, shape, color }: Sample & { of: 'node' }): VNode {
  const outline = OUTLINES[shape ?? 'round'];
  return (
    <g class={['node-sample', ...classes].join(' ')} style={color && { '--tint': color }}>
      <path class="halo" d={outline} />
      <path class="outline" d={outline} />
    </g>
  );
}

function StripSample(): VNode {
  return (
    <g class="strip">
      <rect class="shade-0" x={2} y={5} width={13} height={4} />
      <rect class="shade-1" x={15} y={5} width={8} height={4} />
      <rect class="shade-2" x={23} y={5} width={5} height={4} />
    </g>
  );
}

function Swatch({ sample }: { sample: Sample }): VNode {
  if (sample.of === 'edge' && sample.label !== undefined) return <span class="figure">{sample.label}</span>;
  return (
    <svg width={30} height={14} aria-hidden="true">
      {sample.of === 'edge' && <EdgeSample {...sample} />}
      {sample.of === 'node' && <NodeSample {...sample} />}
      {sample.of === 'strip' && <StripSample />}
    </svg>
  );
}

export function Legend({ entries }: { entries: readonly LegendEntry[] }): VNode | null {
  if (entries.length === 0) return null;
  return (
    <ul class="legend" aria-label="Legend">
      {entries.map(({ sample, text }) => (
        <li key={text}>
          <Swatch sample={sample} />
          {text}
        </li>
      ))}
    </ul>
  );
}
