// A file's data as it was read, with what a search would make of it.
import { getOrAdd, present } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { LineIndex } from '../base/text';
import { DataFault, type DataNotice } from '../data/notice';
import { profilesOf } from '../data/profile';
import type { Dataset } from '../data/table';
import type { Source } from '../formats/open';
import { namesInKnowledge } from '../language/checks/knowledge';
import { fixTitle } from '../language/data-edits';
import type { DataOverview, ShownNotice } from '../protocol/jobs';
import { previewSearch, refusedSearch, type SearchPreview, unusedReasons } from '../search/preview';
import { withNamedColumns } from '../search/sample';
import { settingsFrom } from '../search/settings';
import { besideFile } from './files';
import type { Inputs } from './inputs';
import { subjectFinder } from './notice-subjects';
import { givenOptions } from './search-input';
import { SourceFault } from './sources';

function shown({ fixes = [], ...notice }: DataNotice): ShownNotice {
  return { ...notice, fixes: fixes.map((fix) => ({ ...fix, title: fixTitle(fix) })) };
}

function unreadable(fault: Fault): DataOverview {
  const { code, message } = fault;
  const notice = shown({ code, message, severity: 'error', fixes: fault instanceof DataFault ? fault.fixes : [] });
  const search = { ...refusedSearch(fault), summary: 'The data cannot be read.' };
  return { isMatrix: false, rows: 0, columns: [], notices: [notice], search };
}

async function previewFor(
  inputs: Inputs,
  source: Source,
  dataset: Dataset,
  index: number,
  control: Control,
): Promise<SearchPreview> {
  const { model, text } = source;
  try {
    // A search asks for its table in this way, and is refused for the errors of the data and of the text.
    await inputs.table(source, control);
  } catch (error) {
    if (!(error instanceof SourceFault)) throw error;
    const [{ code, span, message }] = error.problems;
    const { line } = new LineIndex(text).position(span.start);
    return refusedSearch({ code, message: span === model.data?.span ? message : `Line ${line + 1}: ${message}` });
  }
  const settings = settingsFrom(givenOptions(model, {}, index));
  const searched = withNamedColumns(dataset, namesInKnowledge(model));
  return previewSearch({ dataset: searched, settings, blocks: model.blocks, rules: model.knowledge });
}

async function overviewOfReadable(
  inputs: Inputs,
  source: Source,
  index: number,
  control: Control,
): Promise<DataOverview> {
  const { path, options } = present(source.model.data);
  const { dataset } = await inputs.tables.load(besideFile(source.path, path), options, control);
  const search = await previewFor(inputs, source, dataset, index, control);
  const unused = unusedReasons(dataset, search);
  const profiles = profilesOf(dataset, options);
  const subjectOf = subjectFinder(profiles);
  const bySubject = new Map<string | undefined, ShownNotice[]>();
  for (const notice of dataset.notices) getOrAdd(bySubject, subjectOf(notice), () => []).push(shown(notice));
  return {
    isMatrix: dataset.data.kind === 'matrix',
    rows: dataset.data.rows,
    columns: profiles.map((profile) => ({
      ...profile,
      unused: unused.get(profile.name),
      notices: bySubject.get(profile.name) ?? [],
    })),
    notices: bySubject.get(undefined) ?? [],
    search,
  };
}

/** `index` is the position of the saved search. A file that cannot be read gives an overview with the reason. */
export async function overviewOf(
  inputs: Inputs,
  source: Source,
  index: number,
  control: Control,
): Promise<DataOverview> {
  if (!source.model.data) return unreadable(new Fault('no-data', 'The file has no data line.'));
  try {
    return await overviewOfReadable(inputs, source, index, control);
  } catch (error) {
    if (error instanceof Fault) return unreadable(error);
    throw error;
  }
}
