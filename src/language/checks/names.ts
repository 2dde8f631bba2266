// Names against the variables and the data's columns, and what the data's reader had to say.
import { spell } from '../../base/names';
import { closest, didYouMean } from '../../base/wording';
import type { DataSummary } from '../../data/summary';
import { matches, spellPattern } from '../../graph/knowledge';
import type { Mention, Model } from '../../model/model';
import { error, type Fix, type Problem, replacing, warning } from '../../model/problem';
import { canEditData, dataEdits, fixTitle } from '../data-edits';
import { addition } from '../edits';
import type { Parsed } from '../parsed';

const MOST_REPORTED = 200;

export function checkData({ data }: Model, summary: DataSummary | undefined, parsed?: Parsed): Problem[] {
  if (!data || !summary) return [];
  const editable = parsed && summary.notices.length > 0 && canEditData(parsed) ? parsed : undefined;
  // In a text, an unknown column is reported where it is named.
  const notices = summary.notices.filter(({ code }) => code !== 'unknown-column' || !parsed);
  return notices.map(({ fixes = [], ...notice }) => ({
    ...notice,
    span: data.span,
    fixes: editable
      ? fixes.map((fix) => ({ title: fixTitle(fix), edits: dataEdits(editable, { type: 'fixData', fix }) }))
      : [],
  }));
}

/** Names in questions are checked when the question is answered, since each may be about another graph. */
export function checkNames(parsed: Parsed, summary: DataSummary | undefined): Problem[] {
  const { model } = parsed;
  const columns = summary?.columns && new Map(summary.columns.map((column) => [column.name, column]));
  const problems: Problem[] = [];
  const unknown = ({ name, span }: Mention, candidates: Iterable<string>, what: string, ...more: Fix[]): Problem => {
    const meant = closest(name, candidates);
    const fixes = meant ? [replacing(span, spell(meant)), ...more] : more;
    return error('unknown-name', span, `${spell(name)} is ${what}.${didYouMean(meant && spell(meant))}`, ...fixes);
  };
  const blocks = new Set(model.blocks.map(({ name }, index) => name ?? `L${index + 1}`));
  const hasSource = columns !== undefined || (!model.data && model.variables.size > 0);
  for (const mention of model.mentions) {
    const { name, use, span } = mention;
    // Most mentions are of this kind, and only data could show one wrong.
    if (use === 'declares' && !columns) continue;
    const variable = model.variables.get(name);
    const column = columns?.get(name);
    if (problems.length === MOST_REPORTED) break;
    if (use !== 'column' && blocks.has(name)) continue;
    if (use === 'drawn' && !variable && !column)
      problems.push(unknown(mention, model.variables.keys(), 'not in the graph'));
    else if (use === 'column' && columns && !column)
      problems.push(unknown(mention, columns.keys(), 'no column of the data'));
    else if (use === 'knowledge' && hasSource && !variable && !column) {
      const problem = unknown(
        mention,
        [...(columns?.keys() ?? []), ...model.variables.keys()],
        columns ? 'no column of the data' : 'not in the graph',
      );
      problems.push(columns ? problem : { ...problem, severity: 'warning' });
    } else if (use === 'knowledge' && column?.type === 'left out' && !variable) {
      problems.push(warning('column-left-out', span, `A search will not see ${spell(name)}: ${column.detail}.`));
    } else if (use === 'declares' && columns && !column && variable?.span === span && !variable.roles.has('latent')) {
      const fix = { title: `Declare ${spell(name)} latent`, edits: [addition(parsed, `latent ${spell(name)}`)] };
      const unused = [...columns.keys()].filter((other) => !model.variables.has(other));
      problems.push({
        ...unknown(mention, unused, 'no column of the data, and is not declared latent', fix),
        severity: 'warning',
      });
    }
  }
  const known =
    hasSource && parsed.wildcards.length > 0 ? [...model.variables.keys(), ...(columns?.keys() ?? [])] : undefined;
  for (const { pattern, span } of parsed.wildcards) {
    if (known?.every((name) => !matches(pattern, name)))
      problems.push(warning('no-match', span, `${spellPattern(pattern)} matches no variable.`));
  }
  return problems;
}
