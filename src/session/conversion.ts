// Writes a model, or its data, in another format.

import { basename, dirname, relative } from 'node:path';
import type { Code } from '../base/codes';
import type { Control } from '../base/control';
import { encodeFile } from '../base/encoding';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { applyEdits } from '../base/text';
import { WEIGHT_COLUMN } from '../data/cases';
import { momentsOf } from '../data/regression';
import { namesOf } from '../data/table';
import { FIGURE_FORMATS } from '../formats/figures/figure-formats';
import { FORMATS } from '../formats/formats';
import { writeFormat } from '../formats/losses';
import { casesText, isCaseFile } from '../formats/netica/cases';
import type { Source } from '../formats/open';
import { covarianceText } from '../formats/tetrad/covariance';
import { check } from '../language/check';
import type { Pin } from '../language/pins';
import { printModel } from '../language/print';
import type { FileTarget } from '../protocol/jobs';
import type { EffectFigure } from '../questions/effect-view/figures';
import { HTML, MARKDOWN } from '../questions/report/markup';
import { reportText } from '../questions/report/report';
import { resultText } from '../questions/results/result-text';
import type { Method } from '../search/method';
import type { SearchReport } from '../search/report';
import { prepareSample } from '../search/sample';
import { storedFindings } from './case-files';
import { chosenGraph, figureOfChosen, type GraphChoice, layoutOf } from './chosen-graph';
import { figureOfEffect } from './effects';
import { figureContent, figureFormatNamed, requireFigureFormat } from './figures';
import { besideFile, type FileContent } from './files';
import {
  isSameFile,
  refuseOverwriting,
  refuseOverwritingData,
  refuseOverwritingInputs,
  refuseRewritingGuess,
} from './overwriting';
import type { Session } from './session';
import { tableCopy } from './table-copy';

const CAUSAL = { name: 'causal', title: 'Causal graph', extensions: ['.causal'] };
const DATA_TARGETS = [
  { name: 'tetrad-covariance', title: 'The data as a Tetrad covariance file', extensions: ['.cov.txt', '.cov'] },
  { name: 'cas', title: 'The data as Netica cases', extensions: ['.cas'] },
  { name: 'table', title: 'The data as CSV', extensions: ['.csv'] },
];

/** What a search would leave out of the data, which a copy keeps. */
const ABOUT_ANALYSIS: readonly Code[] = [
  'column-left-out',
  'index-column',
  'constant-column',
  'repeated-column',
  'collinear-columns',
];

const COVARIANCE: Method = { name: 'covariance', help: '', options: {}, takes: 'numbers', takesMatrix: true };

export const TARGETS: readonly FileTarget[] = [
  CAUSAL,
  ...FORMATS.filter(({ write }) => write),
  ...FIGURE_FORMATS,
  ...DATA_TARGETS,
].map(({ name, title, extensions }) => ({ name, title, extensions, isFigure: figureFormatNamed(name) !== undefined }));

/** By the longest extension that fits. A plain `.csv` or `.txt` is the graph that `on` names, or whatever the source has. */
export function targetFor(path: string, { model }: Source, on?: string): string | undefined {
  const name = path.toLowerCase().replace(/\.gz$/, '');
  const fit = ({ extensions }: FileTarget): number =>
    Math.max(0, ...extensions.map((extension) => (name.endsWith(extension) ? extension.length : 0)));
  const [best] = TARGETS.filter(fit).sort((a, b) => fit(b) - fit(a));
  if (on !== undefined || model.variables.size > 0 || !best || fit(best) > 4) return best?.name;
  if (best.name === 'tetrad')
    return model.knowledge.length > 0 ? 'tetrad-knowledge' : model.data ? 'tetrad-covariance' : best.name;
  return best.name === 'edge-list' && model.data ? 'table' : best.name;
}

/** The target of that name, or without one the target that the path's ending stands for. */
export function requireTarget(name: string | undefined, path: string, source: Source, on?: string): string {
  const names = TARGETS.map((target) => target.name);
  const target = name ?? targetFor(path, source, on);
  if (target !== undefined && names.includes(target)) return target;
  const finding = name === undefined ? `The name ${path} does not say which format to write` : `${name} is no format`;
  throw new Fault('bad-option', `${finding}. The formats are ${names.join(', ')}.`);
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

async function dataContent(session: Session, source: Source, target: string, control: Control): Promise<FileContent> {
  const { model } = source;
  const remarks = session.remarksOn(source);
  const lose = (message: string): void => remarks.say('not-converted', message);
  if (target !== 'tetrad-covariance' && !model.data && model.findings.length > 0) {
    lose('The file has no data, so its findings are written as one case.');
    return casesText(storedFindings(model, remarks), target === 'cas');
  }
  if (target === 'tetrad-covariance') {
    const { dataset } = await session.table(source, control);
    for (const [name, why] of dataset.leftOut) lose(`The column ${spell(name)} is left out: ${why}.`);
    const only = namesOf(dataset.data);
    const { data, notices } = prepareSample(dataset, { kind: 'matrix', asked: COVARIANCE, among: [], lags: 0, only });
    for (const { message } of notices) lose(message);
    return covarianceText(momentsOf(data));
  }
  const table = await session.table(source, control, ABOUT_ANALYSIS);
  const { ignore = [], columns, count = WEIGHT_COLUMN, unit, time } = model.data?.options ?? {};
  // Without these the rows would mean something else, and `columns` need not name them.
  const ofRows = [count, unit, time];
  const isChosen = (name: string): boolean => ofRows.includes(name) || (columns?.includes(name) ?? true);
  const omits = (name: string): boolean => !isCaseFile(table.path) && (ignore.includes(name) || !isChosen(name));
  if (count !== WEIGHT_COLUMN && target !== 'cas')
    lose(`The copy has each row once, with its count. Read it with count = ${spell(count)}.`);
  for (const [name, why] of table.dataset.leftOut)
    if (omits(name)) lose(`The column ${spell(name)} is left out: ${why}.`);
  return tableCopy(session, source, table, { asCaseFile: target === 'cas', omits }, control);
}

/** A figure or another graph replaces neither the model nor a file that it names. */
export async function refuseOverwritingAnyInput(source: Source, out: string): Promise<void> {
  const { attachments, searches } = source.model;
  await refuseOverwritingInputs(source, out);
  for (const { path } of attachments) await refuseOverwriting(out, besideFile(source.path, path), 'an attached graph');
  for (const path of searches.flatMap(({ settings }) => settings.knowledge ?? []))
    await refuseOverwriting(out, besideFile(source.path, path), 'the knowledge file');
}

/** The result as a file of its own at `out`, with the data and the knowledge that it came from. */
export function resultFileText(
  { path, model }: Source,
  report: SearchReport,
  out: string,
  pins: readonly Pin[] = [],
): string {
  const { data, knowledge } = model;
  const layout = layoutOf(pins.filter(([name]) => report.graph.nodes.includes(name)));
  return resultText(report, { data: data && { ...data, path: movedPath(path, out, data.path) }, knowledge, layout });
}

export interface Conversion extends GraphChoice {
  target: string;
  /** Where the content is to lie. */
  out: string;
  /** A figure of the file's effect, in place of its graph. */
  figure?: EffectFigure;
}

/** What the content lacks is added to the source's remarks. */
export async function converted(
  session: Session,
  source: Source,
  { target, out, figure, ...choice }: Conversion,
  control: Control,
): Promise<FileContent> {
  session.accept(source, source.problems);
  const figureFormat = figureFormatNamed(target);
  await refuseOverwritingData(source, out);
  if (figureFormat || choice.on !== undefined || choice.other) await refuseOverwritingAnyInput(source, out);
  if (await isSameFile(out, source.path)) refuseRewritingGuess(source);
  if (figure) {
    if (choice.on !== undefined)
      throw new Fault('bad-option', 'The figures of an effect are of the drawn graph. Leave out --on or --figure.');
    const format = requireFigureFormat(target, `The format ${target}`);
    return figureContent(session, source, await figureOfEffect(session, source, figure, control), format);
  }
  if (DATA_TARGETS.some(({ name }) => name === target)) {
    if (choice.on === undefined) return dataContent(session, source, target, control);
    throw new Fault('bad-option', `--on chooses a graph, but the format ${target} holds data. Leave out one of them.`);
  }
  const chosen = await chosenGraph(session, source, choice, control);
  if (figureFormat) return figureContent(session, source, await figureOfChosen(session, chosen, control), figureFormat);
  const { report, source: drawn, model } = chosen;
  const format = FORMATS.find(({ name }) => name === target);
  if (format) {
    const { text, losses } = writeFormat(format, model);
    for (const loss of losses) session.remarksOn(source).say('not-converted', loss);
    return text;
  }
  if (report) return resultFileText(source, report, out, choice.other?.pins);
  if (choice.other) return printModel(model);
  const text = causalText(drawn, out);
  return drawn.parsed && drawn.encoding ? encodeFile(text, drawn.encoding) : text;
}

/** `path` decides between Markdown and HTML, and `templatePath` is that of the user's own template. */
export async function reportFor(
  session: Session,
  source: Source,
  path: string,
  templatePath: string | undefined,
  control: Control,
): Promise<string> {
  session.accept(source, source.problems);
  const remarks = session.remarksOn(source);
  // A report is written even of a model with a cycle, say, so here that is a warning.
  const flaws = check(source).filter(({ severity }) => severity !== 'info');
  remarks.add(flaws.map((flaw) => ({ ...flaw, severity: 'warning' })));
  await refuseOverwritingInputs(source, path);
  let template: string | undefined;
  if (templatePath !== undefined) {
    await refuseOverwriting(path, templatePath, 'the template');
    const file = await session.files.decoded(templatePath);
    remarks.addGuess(templatePath, file);
    template = file.text;
  }
  const markup = /\.html?$/i.test(path) ? HTML : MARKDOWN;
  return reportText(session.context(source, control), markup, basename(source.path), template);
}
