export function binomial(count: number, size: number): number {
  if (size > count) return 0;
  let ways = 1;
  for (let taken = 1; taken <= size; taken++) ways = Math.round((ways * (count - size + taken)) / taken);
  return ways;
}

export function firstCombination(size: number): number[] {
  const positions: number[] = [];
  for (let position = 0; position < size; position++) positions.push(position);
  return positions;
}

/** Moves rising positions below `count` to the next in dictionary order; false after the last. */
export function nextCombination(positions: number[], count: number): boolean {
  let index = positions.length - 1;
  while (index >= 0 && positions[index] === count - positions.length + index) index--;
  if (index < 0) return false;
  positions[index]++;
  for (let later = index + 1; later < positions.length; later++) positions[later] = positions[later - 1] + 1;
  return true;
}

/** The combination that `nextCombination` reaches after `rank` steps. */
export function combinationAt(rank: number, count: number, size: number): number[] {
  const positions: number[] = [];
  let left = rank;
  for (let position = 0; positions.length < size; position++) {
    const starting = binomial(count - position - 1, size - positions.length - 1);
    if (left < starting) positions.push(position);
    else left -= starting;
  }
  return positions;
}

export function* subsets<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  if (size > items.length) return;
  const positions = firstCombination(size);
  do yield positions.map((position) => items[position]);
  while (nextCombination(positions, items.length));
}

/** Moves distinct numbers to their next arrangement in dictionary order; false after the last. */
export function nextPermutation(items: number[]): boolean {
  let pivot = items.length - 2;
  while (pivot >= 0 && items[pivot] > items[pivot + 1]) pivot--;
  if (pivot < 0) return false;
  let larger = items.length - 1;
  while (items[larger] < items[pivot]) larger--;
  [items[pivot], items[larger]] = [items[larger], items[pivot]];
  for (const item of items.splice(pivot + 1).reverse()) items.push(item);
  return true;
}
