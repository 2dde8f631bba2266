import { execFileSync } from 'node:child_process';

function processes() {
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,rss=,stat=,args='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , , state]) => !state.startsWith('Z'))
    .map(([pid, parent, rss, , ...words]) => ({
      pid: Number(pid),
      parent: Number(parent),
      megabytes: rss / 1024,
      command: words.join(' '),
    }));
}

/** The living descendants of a process whose command lines match. */
export function descendants(pid, pattern) {
  const all = processes();
  const below = (parent) => all.filter((one) => one.parent === parent).flatMap((one) => [one, ...below(one.pid)]);
  return below(pid).filter(({ command }) => pattern.test(command));
}

export function living(pid) {
  return processes().find((one) => one.pid === pid);
}
