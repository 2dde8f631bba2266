// Writes a model, or its data, in another format.

import { basename, dirname, relative } from 'node:path';
import type { Control } from '../base/control';
import { spell } from '../base/names';
import { applyEdits } from '../base/text';
import { momentsOf } from '../data/regression';
import { namesOf } from '../data/table';
import { FORMATS } from '../formats/formats';
import { writeFormat } from '../formats/losses';
import { casesText, isCaseFile } from '../formats/netica/cases';
import type { Source } from '../formats/open';
import { svg } from '../formats/pictures';
import { covarianceText } from '../formats/tetrad/covariance';
import { printModel } from '../language/print';
import type { FileTarget } from '../protocol/jobs';
import { caseOfFindings } from '../questions/network/learn';
import { fullDiagram } from '../questions/picture';
import { HTML, MARKDOWN } from '../questions/report/markup';
import { reportText } from '../questions/report/report';
import { prepareSample } from '../search/sample';
import { DEFAULT_SETTINGS } from '../search/settings';
import { casesAt } from './case-files';
import { besideFile, writeAtomically } from './files';
import type { Session } from './session';
import { refuseErrors } from './sources';

const CAUSAL: FileTarget = { name: 'causal', title: 'Causal graph', extensions: ['.causal'] };
const DATA_TARGETS: readonly FileTarget[] = [
  { name: 'tetrad-covariance', title: 'The data as a Tetrad covariance file', extensions: ['.cov.txt', '.cov'] },
  { name: 'cas', title: 'The data as Netica cases', extensions: ['.cas'] },
  { name: 'table', title: 'The data as CSV', extensions: ['.csv'] },
];

export const TARGETS: readonly FileTarget[] = [CAUSAL, ...FORMATS.filter(({ write }) => write), ...DATA_TARGETS].map(
  ({ name, title, extensions }) => ({ name, title, extensions }),
);

/** By the longest extension that fits. A plain `.csv` or `.txt` is whatever the source has. */
export function targetFor(path: string, { model }: Source): string | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, '');
  const fit = ({ extensions }: FileTarget): number =>
    Math.max(0, ...extensions.map((extension) => (name.endsWith(extension) ? extension.length : 0)));
  const [best] = TARGETS.filter(fit).sort((a, b) => fit(b) - fit(a));
  if (model.variables.size > 0 || !best || fit(best) > 4) return best?.name;
  if (best.name === 'tetrad')
    return model.knowledge.length > 0 ? 'tetrad-knowledge' : model.data ? 'tetrad-covariance' : best.name;
  return best.name === 'edge-list' && model.data ? 'table' : best.name;
}

/** A path that the model gives, as seen from another file. */
export function movedPath(from: string, to: string, path: string): string {
  return relative(dirname(to), besideFile(from, path)).replaceAll('\\', '/');
}

function causalText({ path, text, model, parsed }: Source, out: string): string {
  const moved = (named: string): string => movedPath(path, out, named);
  if (!parsed) return printModel({ ...model, data: model.data && { ...model.data, path: moved(model.data.path) } });
  return dirname(path) === dirname(out)
    ? text
    : applyEdits(
        text,
        parsed.paths.map(({ name, span }) => ({ span, text: JSON.stringify(moved(name)) })),
      );
}

async function dataText(
  session: Session,
  source: Source,
  target: string,
  control: Control,
): Promise<{ text: string | Iterable<string>; losses: string[] }> {
  const { model, path } = source;
  if (target !== 'tetrad-covariance' && !model.data && model.findings.length > 0)
    return {
      text: casesText(caseOfFindings(model), target === 'cas'),
      losses: ['The file has no data, so its findings are written as one case.'],
    };
  const { dataset } = await session.table(source, control);
  const losses = [...dataset.leftOut].map(([name, why]) => `The column ${spell(name)} is left out: ${why}.`);
  if (target !== 'tetrad-covariance') {
    const from = besideFile(path, model.data?.path ?? '');
    return {
      text: casesText(await casesAt(session, from, model.data?.options ?? {}, control), target === 'cas'),
      losses: isCaseFile(from) ? [] : losses,
    };
  }
  const { data, warnings } = prepareSample(dataset, { ...DEFAULT_SETTINGS, test: 'fisher-z' }, namesOf(dataset.data));
  return { text: covarianceText(momentsOf(data)), losses: [...losses, ...warnings] };
}

/** `out` is where the text is to lie. */
export async function converted(
  session: Session,
  source: Source,
  target: string,
  out: string,
  control: Control,
): Promise<{ text: string | Iterable<string>; losses: string[] }> {
  refuseErrors(source, source.problems);
  if (target === CAUSAL.name) return { text: causalText(source, out), losses: [] };
  const format = FORMATS.find(({ name }) => name === target);
  if (!format) return dataText(session, source, target, control);
  const diagram = format === svg ? await fullDiagram(session.context(source, control)) : undefined;
  return writeFormat(format, source.model, diagram && (() => diagram));
}

/** `path` decides between Markdown and HTML, and `template` is the path of the user's own. */
export async function writeReport(
  session: Session,
  source: Source,
  path: string,
  template: string | undefined,
  control: Control,
): Promise<void> {
  refuseErrors(source, source.problems);
  const own = template === undefined ? undefined : await session.files.text(template);
  await writeAtomically(
    path,
    await reportText(
      session.context(source, control),
      /\.html?$/i.test(path) ? HTML : MARKDOWN,
      basename(source.path),
      own,
    ),
  );
}
