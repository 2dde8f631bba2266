// Histograms and scatter plots.
import type { VNode } from 'preact';
import { rounded } from '../../src/base/wording';
import { shortened } from '../../src/picture/diagram';
import type { Histogram, Scatter } from '../../src/picture/plots';

/** Groups differ by shape as well as by colour. */
const MARKERS = [
  'm-2.2 0a2.2 2.2 0 1 0 4.4 0a2.2 2.2 0 1 0-4.4 0',
  'm-2-2h4v4h-4z',
  'm0-3 3 5h-6z',
  'm0-3 3 3-3 3-3-3z',
  'm0 3 3-5h-6z',
];
const COLOURS = ['blue', 'red', 'green', 'purple', 'yellow', 'foreground'];
const MOST_NAMED_BINS = 6;

type Tick = [text: string, x: number, y: number, anchor: 'start' | 'middle' | 'end'];

function Ticks({ ticks }: { ticks: readonly Tick[] }): VNode {
  return (
    <>
      {ticks.map(([text, x, y, anchor]) => (
        <text key={`${x} ${y}`} x={x} y={y} text-anchor={anchor}>
          {text}
        </text>
      ))}
    </>
  );
}

export function HistogramChart({ name, counts, labels }: Histogram): VNode {
  const [width, height] = [160, 64];
  const [step, most] = [width / counts.length, Math.max(1, ...counts)];
  const isDiscrete = labels.length === counts.length;
  const summary = isDiscrete
    ? labels.map((label, bin) => `${label} ${counts[bin]}`).join(', ')
    : `from ${labels.join(' to ')}`;
  const ticks: Tick[] =
    isDiscrete && counts.length <= MOST_NAMED_BINS
      ? labels.map((label, bin) => [
          shortened(label, Math.floor(step / 5.5)),
          (bin + 0.5) * step,
          height + 12,
          'middle',
        ])
      : [
          [shortened(labels.at(0) ?? '', 12), 0, height + 12, 'start'],
          [shortened(labels.at(-1) ?? '', 12), width, height + 12, 'end'],
        ];
  const bars = counts.map((count, bin) => ({ x: bin * step, tall: (height * count) / most }));
  return (
    <figure>
      <figcaption>{name}</figcaption>
      <svg viewBox={`0 0 ${width} ${height + 14}`} role="img" aria-label={`${name}: ${summary}`}>
        {bars.map(({ x, tall }) => (
          <rect key={x} x={x} y={height - tall} width={Math.max(0.5, step - 1)} height={tall} />
        ))}
        <Ticks ticks={ticks} />
      </svg>
    </figure>
  );
}

function extent(values: readonly number[]): [low: number, high: number] {
  return [Math.min(...values), Math.max(...values)];
}

function shareOf(value: number, [low, high]: [number, number]): number {
  return high > low ? (value - low) / (high - low) : 0.5;
}

export function ScatterChart({ x, y, points }: Scatter): VNode {
  const [width, height, left, bottom] = [460, 270, 52, 30];
  const floor = height - bottom;
  const across = extent(points.map(([value]) => value));
  const up = extent(points.map(([, value]) => value));
  const marks = points.map(([a, b, group = 0], row) => {
    const at = [left + 6 + shareOf(a, across) * (width - left - 12), 6 + (1 - shareOf(b, up)) * (floor - 12)];
    const path = `M${at.map((value) => value.toFixed(1)).join(' ')}${MARKERS[group % MARKERS.length]}`;
    return { row, path, fill: `var(--vscode-charts-${COLOURS[group % COLOURS.length]})` };
  });
  const ticks: Tick[] = [
    [rounded(across[0]), left, floor + 13, 'start'],
    [rounded(across[1]), width, floor + 13, 'end'],
    [rounded(up[0]), left - 4, floor - 2, 'end'],
    [rounded(up[1]), left - 4, 10, 'end'],
  ];
  return (
    <figure class="scatter">
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label={`${y} against ${x}, ${points.length} points`}>
        <path class="axes" d={`M${left} 0V${floor}H${width}`} />
        {marks.map(({ row, path, fill }) => (
          <path key={row} class="point" d={path} style={{ fill }} />
        ))}
        {points.length > 0 && <Ticks ticks={ticks} />}
        <text class="name" x={(left + width) / 2} y={height - 8} text-anchor="middle">
          {shortened(x)}
        </text>
        <text class="name" x={-floor / 2} y={24} text-anchor="middle" transform="rotate(-90)">
          {shortened(y)}
        </text>
      </svg>
    </figure>
  );
}
