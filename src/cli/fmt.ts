import { resolve } from 'node:path';
import { Fault } from '../base/fault';
import { format } from '../language/features/format';
import { writeAtomically } from '../worker/files';
import type { Session } from '../worker/session';
import { markFailed, print, warnOfProblems } from './terminal';

export async function fmt(session: Session, files: readonly string[], { check }: { check?: boolean }): Promise<void> {
  for (const file of files) {
    const source = await session.sources.open(resolve(file));
    if (!source.parsed || /\.gz$/i.test(file))
      throw new Fault('bad-file', `${file} is no plain .causal file. Use causal convert to make it one.`);
    const errors = source.problems.filter(({ severity }) => severity === 'error');
    warnOfProblems(source, errors);
    const text = format(source.parsed);
    if (errors.length > 0 || (check && text !== source.text)) markFailed();
    if (text === source.text) continue;
    if (check) await print(`${file}\n`);
    else await writeAtomically(source.path, text);
  }
}
