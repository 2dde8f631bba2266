/**
 * The positions on a line that are nearest to the wished ones, in the same order, with `steps[i]` or more between
 * those of `i - 1` and `i`, and none outside `low` and `high` if they fit there. Whole numbers give whole numbers.
 * Less the steps before it, no position may be below the last: isotonic regression, by pooling adjacent violators
 * (Ayer et al. 1955).
 */
export function spread(
  wishes: readonly number[],
  steps: readonly number[],
  low = -Infinity,
  high = Infinity,
): number[] {
  const offsets: number[] = [];
  const pools: { sum: number; count: number }[] = [];
  let offset = 0;
  for (let index = 0; index < wishes.length; index++) {
    if (index > 0) offset += steps[index];
    offsets.push(offset);
    const pool = { sum: wishes[index] - offset, count: 1 };
    for (let last = pools.at(-1); last && last.sum / last.count > pool.sum / pool.count; last = pools.at(-1)) {
      pool.sum += last.sum;
      pool.count += last.count;
      pools.pop();
    }
    pools.push(pool);
  }
  const positions: number[] = [];
  for (const { sum, count } of pools) {
    const start = Math.max(low, Math.min(high - offset, Math.round(sum / count)));
    for (let member = 0; member < count; member++) positions.push(start + offsets[positions.length]);
  }
  return positions;
}
