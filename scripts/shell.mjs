// Running programs. This file and those that it serves first must work before anything is installed.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function run(program, words, options = {}) {
  // On Windows, npm and code are batch files, which only a shell can start.
  const shell = /\.cmd$/i.test(program);
  const quoted = (word) => (shell ? `"${word}"` : word);
  return execFileSync(quoted(program), words.map(quoted), { cwd: ROOT, stdio: 'inherit', shell, ...options });
}

export function node(words, options) {
  return run(process.execPath, words, options);
}

export function findOnPath(...names) {
  const endings = process.platform === 'win32' ? ['.cmd', '.exe'] : [''];
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))))
    .find((path) => existsSync(path));
}

export function npm(words, options) {
  return run(findOnPath('npm'), words, options);
}

export function manifest(folder = ROOT) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** Installs the dependencies if one is missing or of another version, and builds. */
export function installAndBuild() {
  const isThere = ([name, version]) =>
    existsSync(join(ROOT, 'node_modules', name, 'package.json')) &&
    manifest(join(ROOT, 'node_modules', name)).version === version;
  // Installing runs the build, as the package's prepare script.
  if (Object.entries(manifest().devDependencies).every(isThere)) node(['scripts/build.mjs']);
  else npm(['ci', '--no-audit', '--no-fund']);
}
