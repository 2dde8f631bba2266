// Which column a notice is about, as its fixes show.
import type { DataNotice, OptionFix } from '../data/notice';
import type { ColumnProfile } from '../data/profile';
import { STEP } from '../data/read/scales';
import { columnsIn } from '../language/data-edits';

function scaleOf({ levels = [] }: ColumnProfile): string {
  return JSON.stringify(levels.map(({ level }) => level).join(STEP));
}

/** The function gives nothing for a notice about several columns, or about none. */
export function subjectFinder(profiles: readonly ColumnProfile[]): (notice: DataNotice) => string | undefined {
  const known = new Set(profiles.map(({ name }) => name));
  const unordered = profiles.filter(({ type, declared }) => declared === 'ordinal' && type === 'discrete');
  const namesIn = (fix: OptionFix): string[] => {
    if (fix.key !== 'scales') return columnsIn(fix);
    const owner = unordered.find((profile) => scaleOf(profile) === fix.value);
    return owner ? [owner.name] : [];
  };
  return ({ fixes = [] }) => {
    const [name, other] = new Set(fixes.flatMap(namesIn));
    return other === undefined && known.has(name) ? name : undefined;
  };
}
