// The pairs that knowledge leaves no room for. Tiers may speak of every pair, so they are found 32 at a time.
import { getOrAdd } from '../base/collections';
import type { Knowledge } from './knowledge';

type Group = ReadonlySet<number>;

function setBits(bits: Int32Array, group: Group): Int32Array {
  for (const node of group) bits[node >> 5] |= 1 << node;
  return bits;
}

/** Each node that some rule speaks of, with a bit for each node y such that `knowledge.removes(node, y)`. The array is reused. */
export function* removedPartners(knowledge: Knowledge): Generator<[node: number, bits: Int32Array]> {
  const words = Math.ceil(knowledge.names.length / 32);
  const masks = new Map<Group, Int32Array>();
  const unite = (groups: readonly Group[], bits: Int32Array): void => {
    bits.fill(0);
    for (const group of groups) {
      if (group.size <= words) setBits(bits, group);
      else {
        const mask = getOrAdd(masks, group, () => setBits(new Int32Array(words), group));
        for (let word = 0; word < words; word++) bits[word] |= mask[word];
      }
    }
  };
  const [effects, causes] = [new Int32Array(words), new Int32Array(words)];
  for (let node = 0; node < knowledge.names.length; node++) {
    if (!knowledge.mentioned[node]) continue;
    const forbidden = knowledge.forbiddenWith(node);
    unite(forbidden.effects, effects);
    unite(forbidden.causes, causes);
    for (let word = 0; word < words; word++) effects[word] &= causes[word];
    yield [node, effects];
  }
}
