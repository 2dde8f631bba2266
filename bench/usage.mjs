// Loaded into a timed command, this writes its peak memory and its CPU time, without that of child processes, to descriptor 3.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

// On Linux, maxRSS starts from the size of the parent process.
const STATUS = '/proc/self/status';
const peak = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1] : process.resourceUsage().maxRSS;

function report() {
  const { user, system } = process.cpuUsage();
  writeSync(3, JSON.stringify({ megabytes: peak() / 1024, cpu: (user + system) / 1e6 }));
}

if (isMainThread) process.on('exit', report);
