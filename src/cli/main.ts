// The command itself, which `launch.ts` starts.
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CommanderError } from 'commander';
import { Fault } from '../base/fault';
import { discardUnfinishedFiles, onUnfinishedFiles } from '../session/files';
import { Session } from '../session/session';
import { withExplicitBooleans } from './flags';
import { FLAG_GROUPS, program } from './program';
import { warn, warnOfFault, warnOfProblems } from './terminal';

const session = Session.at(dirname(fileURLToPath(import.meta.url)));
session.onProblems = warnOfProblems;

process.on('exit', () => discardUnfinishedFiles());
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  // With no handler, a signal ends even a busy process at once. One is needed only while a file is half written.
  const interrupt = (): void => {
    discardUnfinishedFiles();
    warn('Interrupted. Nothing was changed.');
    process.off(signal, interrupt).kill(process.pid, signal);
  };
  onUnfinishedFiles((paths) => {
    process.off(signal, interrupt);
    if (paths.length > 0) process.on(signal, interrupt);
  });
}
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code === 'EPIPE') process.exit(0);
  warn(`error: The output cannot be written: ${error.message}.`);
  process.exit(1);
});

async function run(): Promise<void> {
  try {
    await program(session).parseAsync(withExplicitBooleans(process.argv.slice(2), FLAG_GROUPS), { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else if (error instanceof Fault) warnOfFault(error);
    else throw error;
  }
}

export const finished = run();
