import { Fault } from '../../base/fault';
import { spell } from '../../base/names';
import { closest, didYouMean, grouped, rounded } from '../../base/wording';
import { type ColumnProfile, profilesOf } from '../../data/profile';
import { spellRange } from '../../data/summary';
import type { Model, SavedSearch } from '../../model/model';
import { previewSearch, unusedReasons } from '../../search/preview';
import { settingsFrom } from '../../search/settings';
import { aligned, defineQuestion } from '../question';
import { requireColumns } from './columns';

const LEVELS_SHOWN = 12;

function searchNamed({ searches }: Model, name: string | undefined): SavedSearch | undefined {
  if (name === undefined) return searches[0];
  const found = searches.find(({ settings }) => settings.name === name);
  if (found) return found;
  const names = searches.flatMap(({ settings }) => settings.name ?? []);
  throw new Fault('unknown-name', `The file has no search called ${name}.${didYouMean(closest(name, names))}`);
}

function spellValues({ type, reason, levels, range, deviation }: ColumnProfile, mostLevels: number): string {
  if (deviation !== undefined) return `standard deviation ${rounded(deviation)}`;
  if (range) return spellRange(range);
  if (!levels) return reason ?? '';
  const shown = levels.slice(0, mostLevels).map(({ level, count }) => `${level} (${grouped(count)})`);
  const rest = levels.length > mostLevels ? ` and ${levels.length - mostLevels} more` : '';
  return shown.join(type === 'ordinal' ? ' < ' : ', ').replace(/\s+/g, ' ') + rest;
}

export const columns = defineQuestion({
  name: 'columns',
  usage: 'columns',
  help: 'Each column as it was read, with its type, levels and gaps, and the rows that a search will use. With names, only those, with every level.',
  form: 'names',
  optional: true,
  options: { search: { type: 'text', help: 'The name of the saved search to tell of; by default the first.' } },
  async run({ first, options }, { model, engine }) {
    const dataset = await engine.dataset();
    const named = new Set(first.map(({ name }) => name));
    const variables = [...named].filter((name) => !dataset.leftOut.has(name));
    requireColumns(dataset, variables);
    const settings = settingsFrom(searchNamed(model, options.search)?.settings ?? {});
    const preview = previewSearch({ dataset, settings, blocks: model.blocks, rules: model.knowledge });
    const unused = unusedReasons(dataset, preview);
    const profiles = profilesOf(dataset, model.data?.options ?? {}).filter(
      ({ name }) => named.size === 0 || named.has(name),
    );
    const lineOf = (profile: ColumnProfile): string[] => {
      const { name, type, missing } = profile;
      const values = spellValues(profile, named.size > 0 ? Infinity : LEVELS_SHOWN);
      const remark = unused.has(name) ? `; not searched: ${unused.get(name)}` : '';
      return [spell(name), type, missing === undefined ? '' : grouped(missing), values + remark];
    };
    return {
      json: {
        rows: dataset.data.rows,
        columns: profiles.map(({ declared, hasWords, scale, ...facts }) => ({
          ...facts,
          unused: unused.get(facts.name),
        })),
        search: { algorithm: settings.algorithm, ...preview.uses, refusal: preview.refusal },
      },
      summary: preview.summary,
      details: () => [preview.summary, ...aligned([['column', 'type', 'missing', 'values'], ...profiles.map(lineOf)])],
      notices: preview.notices,
    };
  },
});
