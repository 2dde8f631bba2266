// What a search takes from a model: its options, knowledge, blocks and oracle.

import { Fault } from '../base/fault';
import { spellList } from '../base/names';
import { type Notice, noticeIf } from '../base/notice';
import type { OptionValues } from '../base/options';
import { closest, didYouMean } from '../base/wording';
import type { KnowledgeRule } from '../graph/knowledge';
import { namesInKnowledge } from '../language/checks/knowledge';
import type { Model } from '../model/model';
import { oracleOf } from '../questions/oracle';
import { Subject } from '../questions/subject';
import type { SearchJob } from '../search/job';
import { withNamedColumns } from '../search/sample';
import type { LoadedTable } from './tables';

export interface SearchedTable extends LoadedTable {
  /** What to tell of a search that had these variables. */
  noticesFor?(variables: readonly string[]): Notice[];
}

/** The options of the saved search that `overrides.name` names, or else the one at `index`, under the overrides. */
export function givenOptions({ searches }: Model, overrides: OptionValues, index = 0): OptionValues {
  const { name } = overrides;
  const saved = name === undefined ? searches[index] : searches.find(({ settings }) => settings.name === name);
  if (name !== undefined && !saved) {
    const names = searches.flatMap(({ settings }) => settings.name ?? []);
    throw new Fault(
      'unknown-name',
      `The file has no search called ${name}.${didYouMean(closest(String(name), names))}`,
    );
  }
  return { ...saved?.settings, ...overrides };
}

/** `added` is the model that the option `knowledge` names. */
export function rulesOf(model: Model, added: Model | undefined): KnowledgeRule[] {
  const foreign = (added?.knowledge ?? []).map((rule) => ({
    ...rule,
    source: { text: rule.source.text },
    ...(rule.kind === 'tier' && { ladder: 'added' }),
  }));
  return [...model.knowledge, ...foreign];
}

function strangerNotices(added: Model | undefined, variables: readonly string[]): Notice[] {
  const known = new Set(variables);
  const strangers = added ? namesInKnowledge(added).filter((name) => !known.has(name)) : [];
  const message = `The knowledge file names ${spellList(strangers)}, which the search does not have.`;
  return noticeIf(strangers.length > 0, 'unknown-name', message);
}

export function jobInputOf(
  model: Model,
  table: SearchedTable | undefined,
  added: Model | undefined,
): Pick<SearchJob, 'dataset' | 'oracle' | 'blocks' | 'rules' | 'notices'> {
  const named = [model, added].flatMap((each) => (each ? namesInKnowledge(each) : []));
  return {
    dataset: table && withNamedColumns(table.dataset, named),
    oracle: () => oracleOf(Subject.ofModel(model)),
    blocks: model.blocks,
    rules: rulesOf(model, added),
    notices: (variables) => [...(table?.noticesFor?.(variables) ?? []), ...strangerNotices(added, variables)],
  };
}

/** All that the oracle's answers rest on. */
export function oracleKeyOf({ edges, variables, kind, lags }: Model): unknown {
  const roles = [...variables.values()].map((variable) => [variable.name, ...variable.roles]);
  return [edges.map(({ edge }) => edge), roles, kind?.kind, lags?.lags, lags?.initial];
}
