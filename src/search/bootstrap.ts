// Edge frequencies over resamples: Friedman, Goldszmidt and Wyner (1999), "Data analysis with Bayesian networks: a bootstrap approach".
import { ascending, getOrAdd, range } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { byName } from '../base/names';
import { type Data, type Table, withRows } from '../data/table';
import { type Edge, ENDS, pairKey, spellMark } from '../graph/marks';
import { Random } from '../numeric/random';
import type { SearchSettings } from './options';
import type { PairCounts, Stability } from './report';

/** The resamples of this run: all, or under `shard = "3/8"` every eighth from the third. */
export function resamplesOf({ bootstrap, shard }: Pick<SearchSettings, 'bootstrap' | 'shard'>): number[] {
  const [index, count] = (shard ?? '1/1').split('/').map(Number);
  if (!(index >= 1 && index <= count))
    throw new Fault(
      'bad-option',
      `The shard "${shard}" is not of the form "3/8", a share from 1 to the number of shares.`,
    );
  if (bootstrap === 0) throw new Fault('bad-option', 'A shard is a share of the resamples, so it needs bootstrap = N.');
  return range(bootstrap).filter((resample) => resample % count === index - 1);
}

function countsOf([from, mark, to]: Edge): PairCounts {
  const [atFrom, atTo] = ENDS[mark];
  return from < to
    ? { pair: [from, to], counts: { [mark]: 1 } }
    : { pair: [to, from], counts: { [spellMark(atTo, atFrom)]: 1 } };
}

/** Adds up counts, into one order whatever order they come in. */
export function mergeStability(parts: readonly Stability[]): Stability {
  const totals = new Map<string, { pair: [string, string]; counts: Map<string, number> }>();
  for (const { pair, counts } of parts.flatMap((part) => part.pairs)) {
    const total = getOrAdd(totals, pairKey(...pair), () => ({ pair, counts: new Map() })).counts;
    for (const [mark, count] of Object.entries(counts)) total.set(mark, count + (total.get(mark) ?? 0));
  }
  const pairs = [...totals]
    .sort(([a], [b]) => byName(a, b))
    .map(([, { pair, counts }]) => ({
      pair,
      counts: Object.fromEntries([...counts].sort(([a], [b]) => byName(a, b))),
    }));
  return { resamples: parts.flatMap((part) => part.resamples).sort(ascending), pairs };
}

/** As many rows as there are, drawn with replacement. */
export function bootstrapRows(rows: number, random: Random): Int32Array {
  return new Int32Array(rows).map(() => random.below(rows)).sort();
}

/** Those of the bootstrap, each once: about 63% of the rows. */
function distinctBootstrapRows(rows: number, random: Random): Int32Array {
  return Int32Array.from(new Set(bootstrapRows(rows, random)));
}

/** Fewer units than this give too few different resamples. */
const FEWEST_UNITS = 10;

/** The rows of each unit, if resamples are to draw whole units. The rows without a unit count as one. */
export function unitsToDraw({ units }: Table): number[][] | undefined {
  const groups = new Map<number, number[]>();
  for (const [row, unit] of units?.entries() ?? []) getOrAdd(groups, unit, () => []).push(row);
  return groups.size >= FEWEST_UNITS ? [...groups].sort(([a], [b]) => a - b).map(([, rows]) => rows) : undefined;
}

/**
 * Draws units as `draw` would draw rows, which keeps the dependence within each: Field and Welsh (2007), "Bootstrapping
 * clustered data".
 */
export function rowsOfUnits(units: readonly number[][], draw: typeof bootstrapRows, random: Random): Int32Array {
  return Int32Array.from([...draw(units.length, random)].flatMap((unit) => units[unit]));
}

/** `search` gives the edges for the resample of that number, or nothing if the deadline cut it short. */
export async function countEdges(
  wanted: readonly number[],
  control: Control,
  search: (resample: number, control: Control) => Promise<readonly Edge[] | undefined>,
): Promise<Stability> {
  const quiet = control.reportingTo(() => {});
  const parts: Stability[] = [];
  for (const [done, resample] of wanted.entries()) {
    control.report({ message: `Resample ${done + 1} of ${wanted.length}`, fraction: done / wanted.length });
    await control.pause();
    const edges = control.expired ? undefined : await search(resample, quiet);
    if (!edges) break;
    parts.push({ resamples: [resample], pairs: edges.map(countsOf) });
    if (parts.length > 64) parts.push(mergeStability(parts.splice(0)));
  }
  return mergeStability(parts);
}

/** `search` gives the edges for one resample, or nothing if the deadline cut it short. */
export async function bootstrap(
  data: Data | undefined,
  settings: Pick<SearchSettings, 'bootstrap' | 'shard' | 'seed'>,
  control: Control,
  search: (resample: Table, control: Control) => Promise<readonly Edge[] | undefined>,
  distinctRows = false,
): Promise<Stability> {
  if (data?.kind !== 'table')
    throw new Fault(
      'needs-rows',
      'The bootstrap draws rows, so it needs a table: neither a matrix nor the oracle will do.',
    );
  const units = unitsToDraw(data);
  const draw = distinctRows ? distinctBootstrapRows : bootstrapRows;
  return countEdges(resamplesOf(settings), control, (resample, quiet) => {
    const random = new Random(settings.seed, resample);
    const rows = units ? rowsOfUnits(units, draw, random) : draw(data.rows, random);
    return search(withRows(data, rows), quiet);
  });
}
