// What the commands print, and how they end.

import { once } from 'node:events';
import { relative } from 'node:path';
import { adviser, Control, type Progress } from '../base/control';
import type { Fault } from '../base/fault';
import { LineIndex } from '../base/text';
import type { Source } from '../formats/open';
import type { Problem } from '../model/problem';
import { SourceFault } from '../session/sources';

const PROGRESS_MS = 100;
let showsProgress = false;

/** Control characters in a user's file must not drive the terminal. */
function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

function clearProgress(): void {
  if (showsProgress) process.stderr.write('\r\x1b[K');
  showsProgress = false;
}

export async function print(content: string | Uint8Array): Promise<void> {
  clearProgress();
  const shown = process.stdout.isTTY ? harmless(Buffer.from(content).toString()) : content;
  if (!process.stdout.write(shown)) await once(process.stdout, 'drain');
}

export function printJson(value: unknown): Promise<void> {
  return print(`${JSON.stringify(value)}\n`);
}

export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`${harmless(message)}\n`);
}

/** Shows progress on a terminal only. Advice on a slow job goes into a log too, once. */
export function terminalControl(): Control {
  let last = performance.now();
  const advise = adviser((advice) => warn(`warning: ${advice}`));
  const show = (progress: Progress): void => {
    advise(progress);
    if (!process.stderr.isTTY || performance.now() - last < PROGRESS_MS) return;
    last = performance.now();
    showsProgress = true;
    process.stderr.write(`\r\x1b[K${harmless(progress.message).slice(0, (process.stderr.columns || 80) - 1)}`);
  };
  return new Control(undefined, show);
}

function shortPath(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith('..') ? path : near;
}

export interface Located extends Omit<Problem, 'span' | 'fixes'> {
  file: string;
  line: number;
  column: number;
}

export function locate(
  { path, text }: Pick<Source, 'path' | 'text'>,
  problems: readonly Problem[],
): { located: Located; shown: string }[] {
  const lines = new LineIndex(text);
  const file = shortPath(path);
  return problems.map(({ severity, code, message, span }) => {
    const { line, character } = lines.position(span.start);
    const from = Math.max(0, character - 60);
    const source = lines
      .lineText(line)
      .slice(from, character + 100)
      .replaceAll('\t', ' ');
    const underline =
      ' '.repeat(character - from) +
      '^'.repeat(Math.max(1, Math.min(span.end - span.start, source.length - character + from)));
    // A remark about the job itself has no file.
    const place = path === '' ? '' : `${file}:${line + 1}:${character + 1}: `;
    const heading = `${place}${severity}: ${message} [${code}]`;
    return {
      located: { file, line: line + 1, column: character + 1, severity, code, message },
      shown: text ? `${heading}\n  ${source}\n  ${underline}` : heading,
    };
  });
}

export function warnOfProblems(source: Pick<Source, 'path' | 'text'>, problems: readonly Problem[]): void {
  for (const { shown } of locate(source, problems)) warn(shown);
}

export function warnOfFault(fault: Fault): void {
  if (fault instanceof SourceFault) warnOfProblems(fault.source, fault.problems);
  else warn(`error: ${fault.message} [${fault.code}]`);
  markFailed();
}

export function markFailed(): void {
  process.exitCode = 1;
}
