import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { ROOT } from '../scripts/shell.mjs';

/** The exports of bench/NAME-sources.ts, which reaches parts of the product that its API does not. */
export function importSources(name) {
  const bundle = join(ROOT, `dist/${name}-bench.mjs`);
  buildSync({
    entryPoints: [join(ROOT, `bench/${name}-sources.ts`)],
    outfile: bundle,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    loader: { '.wgsl': 'text', '.wasm': 'binary' },
    banner: { js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);" },
  });
  return import(pathToFileURL(bundle));
}
