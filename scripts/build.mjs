// Builds the kernels and every bundle into dist/.

import { execFile, spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { writeLicences } from './licences.mjs';

const shared = {
  bundle: true,
  minify: true,
  metafile: true,
  logLevel: 'warning',
  outdir: 'dist',
  loader: { '.wgsl': 'text', '.ttf': 'file', '.wasm': 'binary' },
};
const node = { ...shared, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
const script = { ...node, format: 'cjs', outExtension: { '.js': '.cjs' } };
/** These are read only when a PNG or a PDF is written. */
const FIGURE_ASSETS = {
  'figure-font.ttf': 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf',
  'resvg.wasm': 'node_modules/@resvg/resvg-wasm/index_bg.wasm',
  // A library of pdfkit's looks for this beside the bundle that it is in.
  'data.trie': 'node_modules/unicode-properties/data.trie',
};

/** Large and seldom needed, so each is a file of its own, which the command and the other bundles share. */
const LIBRARIES = {
  '@viz-js/viz': { file: 'viz.cjs', names: 'instance' },
  jschardet: { file: 'jschardet.cjs', names: 'detectAll' },
};
const librariesApart = {
  name: 'libraries-apart',
  setup(bundler) {
    for (const [library, { file }] of Object.entries(LIBRARIES))
      bundler.onResolve({ filter: new RegExp(`^${library}$`) }, () => ({ path: `./${file}`, external: true }));
  },
};

function buildKernel(entry, output, flags) {
  const words = [
    `kernels/wasm/${entry}`,
    '-o',
    `dist/${output}`,
    ...`-O3 --runtime stub --noAssert --use abort= ${flags}`.trim().split(' '),
  ];
  return promisify(execFile)(process.execPath, ['node_modules/assemblyscript/bin/asc.js', ...words]);
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
// The bundles hold these kernels, so they come first.
await Promise.all([
  buildKernel('contraction.ts', 'contraction.wasm', ''),
  buildKernel('model-block.ts', 'model-block.wasm', '--enable simd'),
]);
const bundles = Promise.all([
  // One plain script, since V8 can keep the bytecode of that: see src/cli/launch.ts.
  build({
    ...script,
    entryPoints: { command: 'src/cli/main.ts' },
    define: { 'import.meta.url': 'bundleUrl' },
    supported: { 'dynamic-import': false },
    plugins: [librariesApart],
  }),
  ...Object.entries(LIBRARIES).map(([library, { file, names }]) =>
    build({
      ...script,
      stdin: { contents: `export const { ${names} } = require('${library}');`, resolveDir: '.' },
      outdir: undefined,
      outfile: `dist/${file}`,
    }),
  ),
  build({
    ...node,
    entryPoints: {
      cli: 'src/cli/launch.ts',
      api: 'src/api/index.ts',
      worker: 'src/worker/main.ts',
      server: 'src/server/main.ts',
      dawn: 'src/compute/dawn-process.ts',
    },
    format: 'esm',
    splitting: true,
    plugins: [librariesApart],
    outExtension: { '.js': '.mjs' },
    // Bundled CommonJS libraries still call require for Node's own modules.
    banner: { js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);" },
  }),
  build({
    ...script,
    entryPoints: { extension: 'src/extension/main.ts', thread: 'src/compute/cpu/thread.ts' },
    external: ['vscode'],
  }),
  build({
    ...shared,
    entryPoints: {
      panel: 'webview/main.ts',
      'layout-worker': 'webview/layout-worker.ts',
      console: 'webview/console/input.ts',
      'console-worker': 'webview/console/worker.ts',
    },
    outdir: 'dist/webview',
    format: 'iife',
    target: 'es2022',
    jsx: 'automatic',
    jsxImportSource: 'preact',
  }),
]);
await Promise.all([
  buildKernel(
    'index.ts',
    'kernels.wasm',
    '--enable simd,threads --importMemory --sharedMemory --initialMemory 2 --maximumMemory 65536',
  ),
  buildKernel('rows.ts', 'rows.wasm', ''),
]);
for (const [name, file] of Object.entries(FIGURE_ASSETS)) copyFileSync(file, `dist/${name}`);
const bundled = (await bundles).flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeLicences([...bundled, ...Object.values(FIGURE_ASSETS)]);
copyFileSync('src/api/causal.d.ts', 'dist/causal.d.ts');
chmodSync('dist/cli.mjs', 0o755);
// The first run fills the command's cache of bytecode, and a search uses more of the code than most runs.
spawnSync(process.execPath, ['dist/cli.mjs', 'search', 'examples/cohort.csv', '--json', '--backend=cpu']);
