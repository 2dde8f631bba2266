import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { OptionValue } from '../base/options';
import { counted } from '../base/wording';
import type { DataOptions } from '../data/options';
import { FORMATS } from '../formats/formats';
import { isCaseFile } from '../formats/netica/cases';
import type { Source } from '../formats/open';
import { requireQuestion } from '../language/parse';
import type { CaseLabels } from '../protocol/jobs';
import type { EffectFigure } from '../questions/effect-view/figures';
import { QUESTIONS } from '../questions/questions';
import type { SimulateOptions } from '../questions/simulation';
import { appendCase } from '../session/append';
import { clusteredCopy } from '../session/clusters';
import { converted, reportFor, TARGETS, targetFor } from '../session/conversion';
import { figureFormatNamed } from '../session/figures';
import { type FileContent, writeAtomically } from '../session/files';
import { refuseOverwriting } from '../session/overwriting';
import type { Session } from '../session/session';
import { streamSimulation } from '../session/simulations';
import { openChecked, openWithData } from './open';
import { print, terminalControl, warn } from './terminal';

// The commands that write rows or files.

/** `-` is standard output. */
async function deliver(out: string, content: FileContent): Promise<void> {
  if (out !== '-') return writeAtomically(out, content);
  for await (const piece of typeof content === 'string' || content instanceof Uint8Array ? [content] : content)
    await print(piece);
}

/** The name of a file may promise a format that the command does not write. */
function remarkOnEnding(session: Session, source: Source, out: string, format: string): void {
  if (/\.(xlsx?|tsv|json|parquet|sav|dta|rds|pdf|docx?)(\.gz)?$/i.test(out))
    session.remarksOn(source).say('assumed', `${out} is written as ${format}, whatever its name says.`);
}

export async function simulateRows(session: Session, file: string, options: SimulateOptions, out = '-'): Promise<void> {
  const source = await openChecked(session, file);
  await refuseOverwriting(out, source.path, 'the model');
  remarkOnEnding(session, source, out, 'CSV');
  const settings = options.params === undefined ? options : { ...options, params: resolve(options.params) };
  const write = (text: AsyncIterable<string>): Promise<void> => deliver(out, text);
  for (const warning of await streamSimulation(session, source, settings, isCaseFile(out), write, terminalControl()))
    warn(`warning: ${warning}`);
}

export async function convert(
  session: Session,
  file: string,
  out: string,
  data: DataOptions,
  flags: { from?: string; to?: string; on?: string; figure?: EffectFigure },
  command: Command,
): Promise<void> {
  const from = flags.from === 'causal' ? flags.from : FORMATS.find(({ name }) => name === flags.from);
  const source = await openWithData(session, file, data, from);
  const target = flags.to ?? targetFor(out, source, flags.on);
  if (!target)
    command.error(
      `error: The name ${out} does not say which format to write. Add --to, with one of ${TARGETS.map(({ name }) => name).join(', ')}.`,
    );
  if (out === '-' && process.stdout.isTTY && figureFormatNamed(target)?.isBinary)
    command.error(`error: A terminal cannot show ${target.toUpperCase()}. Name a file, or pipe the output.`);
  const conversion = { target, out: resolve(out), on: flags.on, figure: flags.figure };
  await deliver(out, await converted(session, source, conversion, terminalControl()));
}

export async function report(
  session: Session,
  file: string,
  out: string,
  data: DataOptions,
  { template }: { template?: string },
): Promise<void> {
  const source = await openWithData(session, file, data);
  remarkOnEnding(session, source, out, 'Markdown');
  await deliver(out, await reportFor(session, source, out, template && resolve(template), terminalControl()));
}

export async function append(session: Session, file: string, path: string, labels: CaseLabels): Promise<void> {
  const { cases, id } = await appendCase(session, await openWithData(session, file), resolve(path), labels);
  warn(`${path} now has ${counted(cases, 'case')}.${id === undefined ? '' : ` The new one has the id ${id}.`}`);
}

export async function clusterColumn(
  session: Session,
  file: string,
  count: string,
  out: string,
  data: DataOptions,
  flags: Record<string, OptionValue>,
): Promise<void> {
  const line = requireQuestion(`cluster ${count}`, QUESTIONS);
  const call = { ...line.call, options: { ...line.call.options, ...flags } };
  const source = await openChecked(session, file, data);
  remarkOnEnding(session, source, out, 'CSV');
  await deliver(out, await clusteredCopy(session, source, { ...line, call }, out, terminalControl()));
}
