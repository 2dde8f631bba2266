// From a file's `block` lines to the blocks that a search uses, and the test between them.

import { range } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { byName, spell } from '../base/names';
import type { Block } from '../data/blocks';
import { canonical, disjointBySize, requireValid, withNames, withSingles } from '../data/blocks';
import type { Dataset } from '../data/table';
import { namesOf, numbersOf } from '../data/table';
import type { Pattern } from '../graph/knowledge';
import { matches } from '../graph/knowledge';
import type { BlockReport } from './report';
import type { Sample } from './sample';
import { prepareSample } from './sample';
import type { SearchSettings } from './settings';
import { DEFAULT_SETTINGS } from './settings';
import type { Backends, TestSetup } from './test-setup';
import { onOneThread } from './test-setup';
import { blockTest, isTooSmallToGive, RankTest } from './tests/rank';

export interface BlockRule {
  name?: string;
  members: readonly Pattern[];
  rank?: number;
}

export type BlockSettings = Pick<SearchSettings, 'alpha' | 'disjoint' | 'singles'>;

export function blockSample(dataset: Dataset, rules: readonly BlockRule[], { singles }: BlockSettings): Sample {
  const isListed = (name: string): boolean =>
    rules.some(({ members }) => members.some((pattern) => matches(pattern, name)));
  const names = namesOf(dataset.data).filter(
    (name) => isListed(name) || (singles !== 'exclude' && !dataset.unsearchable.has(name)),
  );
  return prepareSample(dataset, { ...DEFAULT_SETTINGS, test: 'fisher-z' }, names);
}

export function resolveBlocks(
  names: readonly string[],
  rules: readonly BlockRule[],
  { alpha, disjoint, singles }: BlockSettings,
  ranks: RankTest,
): Block[] {
  const all = range(names.length);
  const columnsOf = (pattern: Pattern): number[] =>
    pattern.length === 1 ? [names.indexOf(pattern[0])] : all.filter((column) => matches(pattern, names[column]));
  const typed = rules.map(({ name, members, rank }) => ({ name, rank, columns: members.flatMap(columnsOf) }));
  requireValid(typed, names.length);
  const listed = canonical(typed);
  const drafts = withNames(disjoint ? disjointBySize(listed) : listed, names);
  const rankOf = (own: number[], others: number[]): number =>
    others.length > 0 ? ranks.estimate(own, others, alpha) : 1;
  const blocks = drafts.map(({ name, columns, rank }): Block => {
    const [inBlocks, anywhere] = [drafts.flatMap((other) => other.columns), all].map((some) =>
      [...new Set(some)].filter((column) => !columns.includes(column)),
    );
    return {
      name,
      columns,
      rank: rank ?? (columns.length === 1 ? 1 : rankOf(columns, inBlocks.length > 0 ? inBlocks : anywhere)),
    };
  });
  return withSingles(blocks, names, singles, rankOf);
}

/** The caller must dispose of it. */
export async function rankTestOf(
  { data }: Sample,
  backends: Backends,
  control: Control,
): Promise<{ ranks: RankTest; dispose(): void }> {
  const input =
    data.kind === 'matrix'
      ? data
      : { rows: data.rows, columns: data.columns.map((column) => numbersOf(column) as Float64Array) };
  const kernels = await backends.cpu('').correlations(input, control.withoutDeadline());
  return { ranks: new RankTest((a, b) => kernels.correlation(a, b), data.rows), dispose: () => kernels.dispose() };
}

export function describeBlocks(blocks: readonly Block[], names: readonly string[]): BlockReport[] {
  return blocks.map(({ name, columns, rank }) => ({ name, columns: columns.map((column) => names[column]), rank }));
}

export async function setUpBlocks(
  sample: Sample,
  rules: readonly BlockRule[],
  settings: BlockSettings,
  backends: Backends,
  control: Control,
): Promise<TestSetup> {
  const names = namesOf(sample.data);
  const { ranks, dispose } = await rankTestOf(sample, backends, control);
  try {
    const blocks = resolveBlocks(names, rules, settings, ranks).sort((a, b) => byName(a.name, b.name));
    const seen = new Set<number>();
    const shared = blocks.flatMap(({ columns }) => columns).find((column) => seen.size === seen.add(column).size);
    if (shared !== undefined)
      throw new Fault(
        'block-overlap',
        `${spell(names[shared])} is in two blocks. Keep it in one, or search with disjoint = true.`,
        [names[shared]],
      );
    if (blocks.length < 2)
      throw new Fault('too-few-columns', 'A search needs two blocks, or a block and another column.');
    const warnings = blocks
      .filter(isTooSmallToGive)
      .map(
        ({ name, rank }) =>
          `No test can be given ${spell(name)}: a block of rank ${rank} needs ${2 * rank} columns for that.`,
      );
    return {
      test: blockTest(ranks, blocks, dispose),
      name: 'rank',
      reason: 'the file has blocks',
      variables: blocks.map(({ name }) => name),
      sample: { ...sample, warnings: [...sample.warnings, ...warnings] },
      blocks: describeBlocks(blocks, names),
      backend: onOneThread('the rank test'),
    };
  } catch (error) {
    dispose();
    throw error;
  }
}
