// Blocks: sets of columns that measure the same latent variables.

import { ascending, range } from '../base/collections';
import { Fault } from '../base/fault';
import { claimName } from '../base/names';

export interface Block {
  name: string;
  /** Positions among the data's columns, rising. */
  columns: number[];
  /** The number of latent dimensions behind it. */
  rank: number;
}

export type DraftBlock = Pick<Block, 'columns'> & Partial<Block>;

export const SINGLES = ['include', 'exclude', 'noise'] as const;

/** Each block sorted and without repeats; empty ones are dropped, and of equal ones the first is kept. */
export function canonical(blocks: readonly DraftBlock[]): DraftBlock[] {
  const seen = new Set<string>();
  return blocks
    .map((block) => ({ ...block, columns: [...new Set(block.columns)].sort(ascending) }))
    .filter(({ columns }) => columns.length > 0 && seen.size < seen.add(columns.join()).size);
}

export function requireValid(blocks: readonly DraftBlock[], columnCount: number): void {
  const flawed = blocks.findIndex(
    ({ columns, rank = 0 }) =>
      rank < 0 || !columns.every((column) => Number.isInteger(column) && column >= 0 && column < columnCount),
  );
  if (flawed >= 0)
    throw new Fault('unknown-column', `Block ${flawed + 1} has a negative rank, or a column that the data lacks.`);
  const kept = new Set(
    canonical(blocks.map((block, index) => ({ ...block, name: String(index) }))).map(({ name }) => Number(name)),
  );
  const repeat = blocks.findIndex(
    ({ columns, rank }, index) => columns.length > 0 && rank !== undefined && !kept.has(index),
  );
  if (repeat >= 0)
    throw new Fault(
      'block-overlap',
      `Block ${repeat + 1} repeats an earlier one, and its rank would be lost. Keep one of them.`,
    );
}

/** Larger blocks choose first. */
export function disjointBySize(blocks: readonly DraftBlock[]): DraftBlock[] {
  const taken = new Set<number>();
  const largestFirst = blocks.toSorted((a, b) => b.columns.length - a.columns.length);
  return canonical(
    largestFirst.map((block) => ({
      ...block,
      columns: block.columns.filter((column) => taken.size < taken.add(column).size),
    })),
  );
}

/** One column alone is that observed variable. Other blocks without a name become L1, L2, and so on. */
export function withNames(
  blocks: readonly DraftBlock[],
  columnNames: readonly string[],
): (DraftBlock & { name: string })[] {
  const taken = new Set([...columnNames, ...blocks.flatMap(({ name }) => name ?? [])]);
  let count = 0;
  const nextName = (): string => {
    while (taken.has(`L${++count}`));
    return `L${count}`;
  };
  return blocks.map((block) => ({
    ...block,
    name: block.columns.length === 1 ? columnNames[block.columns[0]] : (block.name ?? nextName()),
  }));
}

/** Adds the columns that are in no block. `rankOf` estimates a new block's rank against the columns of the old ones. */
export function withSingles(
  blocks: readonly Block[],
  columnNames: readonly string[],
  policy: (typeof SINGLES)[number],
  rankOf: (own: number[], others: number[]) => number,
): Block[] {
  const used = new Set(blocks.flatMap(({ columns }) => columns));
  const left = policy === 'exclude' ? [] : range(columnNames.length).filter((column) => !used.has(column));
  const taken = new Set([...columnNames, ...blocks.map(({ name }) => name)]);
  const added =
    policy === 'noise' && left.length > 0
      ? [{ name: claimName('Noise', taken, '-'), columns: left }]
      : left.map((column) => ({ name: columnNames[column], columns: [column] }));
  return [...blocks, ...added.map((block) => ({ ...block, rank: rankOf(block.columns, [...used]) }))];
}

/** A variable for each latent dimension: L-1 to L-r for a block L of rank r. */
export function expandedLatents(blocks: readonly Block[]): { name: string; latent: boolean }[] {
  return blocks.flatMap(({ name, columns, rank }): { name: string; latent: boolean }[] =>
    columns.length === 1 && rank === 1
      ? [{ name, latent: false }]
      : range(rank).map((index) => ({ name: `${name}-${index + 1}`, latent: true })),
  );
}

/**
 * Names blocks after the known clusters that they lie in. With `copies`, a block of rank r becomes r blocks of rank 1,
 * which is how a simulated model has its latents.
 */
export function namedAfter(
  blocks: readonly Block[],
  columnNames: readonly string[],
  clusters: ReadonlyMap<string, readonly string[]>,
  copies = false,
): Block[] {
  const taken = new Set<string>();
  let mixed = 0;
  return blocks.flatMap((block) => {
    if (block.columns.length === 1 || (!copies && block.name === 'Noise')) return block;
    const own = block.columns.map((column) => columnNames[column].toLowerCase());
    const shares = [...clusters].map(([name, members]) => ({
      name,
      count: members.filter((member) => own.includes(member.toLowerCase())).length,
    }));
    const home = shares
      .find(({ count }) => count === own.length)
      ?.name.replace(/[^\p{L}\p{Nd}_-]/gu, '_')
      .replace(/(?<=\d)[A-Z]$/, '');
    const stem = home ?? (copies || shares.some(({ count }) => count > 0) ? 'Mixed' : block.name);
    const wanted = home === undefined && stem === 'Mixed' ? `Mixed${++mixed}` : stem;
    if (!copies) return { ...block, name: claimName(wanted, taken, '-') };
    const [first, rest] = taken.has(wanted) ? [block.name, block.name] : [wanted, stem];
    return range(Math.max(1, block.rank)).map((copy) => ({
      ...block,
      rank: 1,
      name: claimName(copy === 0 ? first : rest + String.fromCharCode(65 + (copy % 26)), taken, '-'),
    }));
  });
}
