import { getOrAdd } from '../../base/collections';
import { spell, spellList } from '../../base/names';
import { counted } from '../../base/wording';
import { matches } from '../../graph/knowledge';
import type { BlockLine, Model } from '../../model/model';
import type { Problem } from '../../model/problem';
import { error, warning } from '../../model/problem';

export function checkBlocks({ blocks }: Model, columns: readonly string[]): Problem[] {
  const homes = new Map<string, BlockLine>();
  const names = new Set<string>();
  return blocks.flatMap((block) => {
    const { name, members, rank = 0, span } = block;
    const own = [
      ...new Set(
        members.flatMap((pattern) =>
          pattern.length === 1 ? pattern : columns.filter((column) => matches(pattern, column)),
        ),
      ),
    ];
    const shared = own.filter((column) => getOrAdd(homes, column, () => block) !== block);
    const isTaken =
      name !== undefined && (names.size === names.add(name).size || (columns.includes(name) && own.join() !== name));
    return [
      ...(isTaken
        ? [error('name-clash', span, `${spell(name)} is already the name of a column or a block. Choose another.`)]
        : []),
      ...(shared.length > 0
        ? [
            warning(
              'block-overlap',
              span,
              `${spellList(shared)} ${shared.length === 1 ? 'is' : 'are'} also in an earlier block. Keep each column in one, or search with disjoint = true.`,
            ),
          ]
        : []),
      ...(own.length > 0 && rank > own.length
        ? [error('bad-option', span, `A block of ${counted(own.length, 'column')} cannot have rank ${rank}.`)]
        : []),
    ];
  });
}
