import { resolve } from 'node:path';
import type { Command } from 'commander';
import { counted } from '../base/wording';
import { FORMATS } from '../formats/formats';
import { isCaseFile } from '../formats/netica/cases';
import { requireQuestion } from '../language/parse';
import type { OptionValue } from '../model/options';
import { QUESTIONS } from '../questions/questions';
import type { SimulateOptions } from '../questions/simulation';
import { appendCase } from '../worker/case-files';
import { saveClusters } from '../worker/clusters';
import { converted, TARGETS, targetFor, writeReport } from '../worker/conversion';
import { writeAtomically } from '../worker/files';
import type { Session } from '../worker/session';
import { streamSimulation } from '../worker/simulations';
import { openChecked } from './open';
import { print, terminalControl, warn, warnOfProblems } from './terminal';

// The commands that write rows or files.

export async function simulateRows(
  session: Session,
  file: string,
  options: SimulateOptions,
  out: string | undefined,
): Promise<void> {
  const source = await session.sources.open(resolve(file));
  const write = async (text: AsyncIterable<string>): Promise<void> => {
    if (out !== undefined) return writeAtomically(out, text);
    for await (const piece of text) await print(piece);
  };
  const params = options.params === undefined ? {} : { params: resolve(options.params) };
  for (const warning of await streamSimulation(
    session,
    source,
    { ...options, ...params },
    isCaseFile(out ?? ''),
    write,
    terminalControl(),
  ))
    warn(`warning: ${warning}`);
}

export async function convert(
  session: Session,
  file: string,
  out: string,
  flags: { from?: string; to?: string },
  command: Command,
): Promise<void> {
  const source = await session.sources.open(
    resolve(file),
    flags.from === 'causal' ? flags.from : FORMATS.find(({ name }) => name === flags.from),
  );
  const target = flags.to ?? targetFor(out, source);
  if (!target)
    command.error(
      `error: The name ${out} does not say which format to write. Add --to, with one of ${TARGETS.map(({ name }) => name).join(', ')}.${/\.png$/i.test(out) ? ' PNG is exported from the editor.' : ''}`,
    );
  const { text, losses } = await converted(session, source, target, resolve(out), terminalControl());
  warnOfProblems(
    source,
    source.problems.filter(({ code }) => code === 'not-converted'),
  );
  if (out === '-') for (const piece of typeof text === 'string' ? [text] : text) await print(piece);
  else await writeAtomically(out, text);
  for (const loss of losses) warn(`warning: ${loss} [not-converted]`);
}

export async function report(
  session: Session,
  file: string,
  out: string,
  { template }: { template?: string },
): Promise<void> {
  await writeReport(
    session,
    await session.sources.open(resolve(file)),
    out,
    template && resolve(template),
    terminalControl(),
  );
}

export async function append(session: Session, file: string, cases: string): Promise<void> {
  warn(
    `${cases} now has ${counted(await appendCase(session, await openChecked(session, file), resolve(cases)), 'case')}.`,
  );
}

export async function clusterColumn(
  session: Session,
  file: string,
  count: string,
  out: string,
  options: Record<string, OptionValue>,
): Promise<void> {
  const line = requireQuestion(`cluster ${count}`, QUESTIONS);
  for (const note of await saveClusters(
    session,
    await openChecked(session, file),
    { ...line, call: { ...line.call, options } },
    out,
    terminalControl(),
  ))
    warn(note);
}
