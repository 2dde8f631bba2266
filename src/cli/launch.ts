#!/usr/bin/env node
// Starts the command. Compiling its bundle takes longer than a small search, so the first run keeps V8's bytecode
// beside the bundle for the later ones. Where that folder cannot be written, every run compiles.
import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);
// Importing these would also load every module that one of their getters names.
const fs: typeof import('node:fs') = load('node:fs');
const { Script }: typeof import('node:vm') = load('node:vm');
const { dirname }: typeof import('node:path') = load('node:path');

const bundle = load.resolve('./command.cjs');
// Of a cache's source, V8 checks only the length.
const cache = `${bundle}-${fs.statSync(bundle).mtimeMs}-${process.version}-${process.arch}.cache`;

function readCache(): Buffer | undefined {
  try {
    return fs.readFileSync(cache);
  } catch {
    return undefined;
  }
}

/** Under another name first, so that no other run finds half of it. */
function writeCache(): void {
  const unfinished = `${cache}-${process.pid}.cache`;
  try {
    fs.accessSync(dirname(cache), fs.constants.W_OK);
    try {
      fs.writeFileSync(unfinished, script.createCachedData(), { flush: true });
      fs.renameSync(unfinished, cache);
    } finally {
      fs.rmSync(unfinished, { force: true });
    }
  } catch {
    // The cache only saves time.
  }
}

const source = `(function (module, require, __dirname, bundleUrl) {${fs.readFileSync(bundle, 'utf8')}\n})`;
const cachedData = readCache();
// Under other flags than those of the first run, V8 ignores the cache.
const script = new Script(source, { filename: bundle, cachedData });
// At the exit, the cache also gets the functions that were compiled on the way.
if (!cachedData) process.on('exit', writeCache);

const command: { exports: { finished?: Promise<void> } } = { exports: {} };
script.runInThisContext()(command, load, dirname(bundle), import.meta.url);
await command.exports.finished;
