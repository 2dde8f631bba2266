// Checks on discrete columns. None may have gaps.
import { getOrAdd, range } from '../../base/collections';
import type { Column, DiscreteColumn } from '../../data/table';
import { binomialTail } from '../../numeric/beta-tails';

/** So many exceptions must be expected by chance before their absence counts. Chance then gives none about once in e²⁰. */
const LEAST_EXPECTED_EXCEPTIONS = 20;

/** The usual demand on a table that is tested by χ². */
export const LEAST_ROWS_PER_CELL = 5;

/** Whether the table of the discrete ones among the columns has too many cells for the rows. */
export function isSparse(columns: readonly Column[]): boolean {
  const categories = columns.filter((column) => column.type === 'discrete');
  const cells = categories.reduce((count, { levels }) => count * levels.length, 1);
  return categories.length > 0 && categories[0].codes.length < LEAST_ROWS_PER_CELL * cells;
}

/** Whether each level is a range of the values, as an age group is of the age. */
export function isCutFrom({ codes, levels }: DiscreteColumn, values: Float64Array): boolean {
  const ranges = levels.map(() => ({ least: Infinity, most: -Infinity, rows: 0 }));
  codes.forEach((code, row) => {
    const own = ranges[code];
    own.least = Math.min(own.least, values[row]);
    own.most = Math.max(own.most, values[row]);
    own.rows++;
  });
  ranges.sort((a, b) => a.least - b.least);
  const areApart = ranges.every(({ least }, index) => index === 0 || least > ranges[index - 1].most);
  const rarerRows = codes.length - Math.max(...ranges.map(({ rows }) => rows));
  return areApart && rarerRows >= LEAST_EXPECTED_EXCEPTIONS;
}

/** A column within the groups of rows that agree in the given columns. */
export class GroupedColumn {
  private readonly groupOfRow: Int32Array;
  /** For each group that occurs, the count of each level. */
  private readonly counts: Int32Array[] = [];
  private readonly sizes: number[] = [];

  constructor(
    private readonly column: DiscreteColumn,
    given: readonly DiscreteColumn[],
  ) {
    this.groupOfRow = new Int32Array(column.codes.length);
    for (const { codes, levels } of given) {
      const numbers = new Map<number, number>();
      const next = (): number => numbers.size;
      this.groupOfRow = this.groupOfRow.map((group, row) =>
        getOrAdd(numbers, group * levels.length + codes[row], next),
      );
    }
    this.groupOfRow.forEach((group, row) => {
      this.counts[group] ??= new Int32Array(column.levels.length);
      this.counts[group][column.codes[row]]++;
      this.sizes[group] = (this.sizes[group] ?? 0) + 1;
    });
  }

  /** Whether each group has one level only, and not just because the groups are tiny or the other levels rare. */
  get isDetermined(): boolean {
    const { counts, sizes, column } = this;
    if (!counts.every((own, group) => own.includes(sizes[group]))) return false;
    const rows = column.codes.length;
    const totals = column.levels.map((_, level) => counts.reduce((sum, own) => sum + own[level], 0));
    const shareOfRarer = 1 - Math.max(...totals) / rows;
    return (rows - counts.length) * shareOfRarer >= LEAST_EXPECTED_EXCEPTIONS;
  }

  /**
   * The p-value of how often a level follows itself, against how often the groups of those rows would have it. A
   * binomial tail at the mean chance bounds the true one, for rare levels too: Hoeffding (1956), "On the distribution
   * of the number of successes in independent trials".
   */
  repeatsP(): number {
    const { codes, levels } = this.column;
    const [trials, repeats, expected] = range(3).map(() => new Float64Array(levels.length));
    for (let row = 1; row < codes.length; row++) {
      const [last, group] = [codes[row - 1], this.groupOfRow[row]];
      trials[last]++;
      if (codes[row] === last) repeats[last]++;
      expected[last] += this.counts[group][last] / this.sizes[group];
    }
    const tails = range(levels.length).flatMap((level) => {
      const chance = expected[level] / Math.max(1, trials[level]);
      const changes = trials[level] - repeats[level];
      return [binomialTail(repeats[level], trials[level], chance), binomialTail(changes, trials[level], 1 - chance)];
    });
    return Math.min(1, tails.length * Math.min(...tails));
  }
}
