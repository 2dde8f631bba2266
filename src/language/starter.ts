import { spellList } from '../base/names';
import { counted } from '../base/wording';
import type { DataSummary } from '../data/summary';

/** A first `.causal` file for a table that lies beside it. */
export function starterText(dataFile: string, { rows, columns = [] }: DataSummary): string {
  const names = columns.filter(({ type }) => type !== 'left out').map(({ name }) => name);
  const [early, late] = [names.slice(0, 1), names.slice(-1)].map((some) => spellList(some));
  return [
    `data ${JSON.stringify(dataFile)}`,
    ...(names.length > 0 ? [`# ${counted(rows, 'row')} of ${spellList(names, 12)}`] : []),
    '',
    '# Say what you know. A later tier cannot cause an earlier one:',
    `# tier 1: ${early || 'age'}`,
    `# tier 2: ${late || 'outcome'}`,
    '',
    'search pc (alpha = 0.05)',
    '',
  ].join('\n');
}
