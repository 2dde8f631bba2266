import { range } from '../base/collections';
import { spell } from '../base/names';
import { statesAt } from '../bayes/factor';
import type { Model, NodeTable, Variable } from '../model/model';
import { spellFinding, spellState, stateNames } from '../model/states';
import { spellOptions, wrapped } from './print-values';

/** A table with more rows than this gets a `*` row for its commonest entry. */
const FEW_ROWS = 8;

export function declarationLine({ name, kind, states, levels, attributes }: Variable): string {
  const head = `${kind ?? 'node'} ${spell(name)}`;
  const items = states?.map(
    (state) => spellState(state.name) + (state.title === undefined ? '' : ` ${JSON.stringify(state.title)}`),
  );
  return (items ? wrapped(`${head}:`, items) : head) + spellOptions([['levels', levels], ...attributes]);
}

export function tableHead({ kind, node, parents }: Pick<NodeTable, 'kind' | 'node' | 'parents'>): string {
  const list = parents.map(spell).join(', ');
  return kind === 'P' ? `P(${spell(node)}${list && ` | ${list}`})` : `${kind} ${spell(node)}(${list})`;
}

/** Each row's parent states and its entry, as they are typed. */
export function tableCells(model: Model, table: NodeTable): { when: string[]; entry: string[] }[] {
  const { kind, values, impossible, experience } = table;
  const axes = table.parents.map((parent) => stateNames(model, parent).map(spellState));
  const states = stateNames(model, table.node);
  const sizes = axes.map(({ length }) => length);
  const width = kind === 'P' ? states.length : 1;
  return range(values.length / (width || 1)).map((row) => {
    const own = Array.from(values.subarray(row * width, (row + 1) * width));
    const entry = impossible?.has(row)
      ? ['impossible']
      : own.some(Number.isNaN)
        ? ['?']
        : kind === 'function'
          ? [spellState(states[own[0]])]
          : own.map(String);
    if (experience && !Number.isNaN(experience[row])) entry[entry.length - 1] += ` (experience = ${experience[row]})`;
    return { when: statesAt(row, sizes).map((state, axis) => axes[axis][state]), entry };
  });
}

export function tableLines(model: Model, table: NodeTable, abridged = true): string[] {
  let rows = tableCells(model, table);
  if (table.parents.length === 0) return [wrapped(`${tableHead(table)} =`, rows[0]?.entry ?? ['?'])];
  const counts = new Map<string, number>();
  for (const { entry } of rows) counts.set(entry.join(), (counts.get(entry.join()) ?? 0) + 1);
  const [common, count] = [...counts].reduce((a, b) => (b[1] > a[1] ? b : a), ['', 0]);
  const usual =
    abridged && rows.length > FEW_ROWS && 3 * count > rows.length
      ? rows.find(({ entry }) => entry.join() === common)
      : undefined;
  if (usual)
    rows = [{ ...usual, when: usual.when.map(() => '*') }, ...rows.filter(({ entry }) => entry.join() !== common)];
  const punctuated = (cells: readonly string[], last: string): string[] =>
    cells.map((cell, index) => cell + (index + 1 < cells.length ? ',' : last));
  const lines = alignedCells(rows.map(({ when, entry }) => [...punctuated(when, ':'), ...punctuated(entry, '')]));
  return [`${tableHead(table)} {`, ...lines.map((line) => `  ${line}`), '}'];
}

/** Each cell but a row's last is padded to its column's width. */
export function alignedCells(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.slice(0, -1).entries())
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
  return rows.map((row) =>
    row.map((cell, column) => (column + 1 < row.length ? cell.padEnd(widths[column]) : cell)).join(' '),
  );
}

export function findingLines({ findings, elimination }: Pick<Model, 'findings' | 'elimination'>): string[] {
  return [
    ...findings.map((finding) => `observe ${spellFinding(finding)}`),
    ...(elimination
      ? [
          wrapped(
            'eliminate',
            elimination.nodes.map(({ name }) => spell(name)),
          ),
        ]
      : []),
  ];
}
