import { spellList } from '../base/names';
import { counted } from '../base/wording';
import type { DataSummary } from '../data/summary';
import type { SavedSearch } from '../model/model';

function searchLine({ algorithm, ...options }: SavedSearch['settings']): string {
  const listed = Object.entries(options).map(([key, value]) => `${key} = ${JSON.stringify(value)}`);
  return listed.length > 0 ? `search ${algorithm} (${listed.join(', ')})` : `search ${algorithm}`;
}

/** A first `.causal` file for a table that lies beside it. Without a search, Run Search will offer the choice. */
export function starterText(
  dataFile: string,
  { rows, columns = [] }: DataSummary,
  search?: SavedSearch['settings'],
): string {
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
    ...(search ? [searchLine(search), ''] : []),
  ].join('\n');
}
