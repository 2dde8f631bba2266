// Builds the kernels and every bundle into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const shared = {
  bundle: true,
  minify: true,
  keepNames: false,
  sourcemap: false,
  logLevel: 'warning',
  outdir: 'dist',
  loader: { '.wgsl': 'text' },
};
const node = { ...shared, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

function buildKernels() {
  const flags =
    '-O3 --runtime stub --noAssert --enable simd,threads --importMemory --sharedMemory --initialMemory 2 --maximumMemory 65536 --use abort=';
  const asc = 'node_modules/assemblyscript/bin/asc.js';
  execFileSync(process.execPath, [asc, 'kernels/wasm/index.ts', '-o', 'dist/kernels.wasm', ...flags.split(' ')], {
    stdio: 'inherit',
  });
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const bundles = Promise.all([
  build({
    ...node,
    entryPoints: { cli: 'src/cli/main.ts', dawn: 'src/compute/dawn-process.ts' },
    format: 'esm',
    splitting: true,
    outExtension: { '.js': '.mjs' },
    // Bundled CommonJS libraries still call require for Node's own modules.
    banner: { js: "import{createRequire as requireFrom}from'node:module';const require=requireFrom(import.meta.url);" },
  }),
  build({
    ...node,
    entryPoints: { thread: 'src/compute/cpu/thread.ts' },
    format: 'cjs',
    external: ['vscode'],
    outExtension: { '.js': '.cjs' },
  }),
]);
buildKernels();
await bundles;
chmodSync('dist/cli.mjs', 0o755);
