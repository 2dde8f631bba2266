import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, dirname, resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { findSwiftShader } from './scripts/chromium.mjs';

const wgslAsText = {
  name: 'wgsl',
  transform: (source, id) => (id.endsWith('.wgsl') ? `export default ${JSON.stringify(source)};` : undefined),
};
const wasmAsBytes = {
  name: 'wasm',
  enforce: 'pre',
  load: (id) => (id.endsWith('.wasm') ? `export default Uint8Array.from([${[...readFileSync(id)]}]);` : undefined),
};
export const plugins = [wgslAsText, wasmAsBytes];
const swiftShader = findSwiftShader();
// Chromium's own Vulkan loader lies beside the driver, for a machine that has no other.
const libraries = swiftShader && [process.env.LD_LIBRARY_PATH ?? [], dirname(swiftShader)].flat().join(delimiter);
const env = swiftShader ? { VK_ICD_FILENAMES: swiftShader, LD_LIBRARY_PATH: libraries } : {};

// These start a GPU adapter, or pack and install the project.
const SLOW = ['test/compute/gpu*.test.ts', 'test/packages/*.test.ts'];
export const setupFiles = ['test/support/setup.ts'];
const maxWorkers = Math.min(availableParallelism(), 8);
const engine = (name, options) => ({
  plugins,
  test: { name, env, setupFiles, ...options, testTimeout: 120_000, maxWorkers, sequence: { groupOrder: 0 } },
});

export default defineConfig({
  test: {
    projects: [
      engine('engine', { include: ['test/**/*.test.ts'], exclude: ['test/editor/**', ...SLOW], isolate: false }),
      engine('system', { include: SLOW }),
      // An editor and a browser fill a small machine, so these run alone and last.
      {
        test: {
          name: 'editor',
          env: { ...env, CAUSAL_CACHE: resolve('test-results/cache') },
          include: ['test/editor/*.test.ts'],
          testTimeout: 180_000,
          hookTimeout: 600_000,
          maxWorkers: 1,
          sequence: { groupOrder: 1 },
          expect: { poll: { timeout: 30_000, interval: 100 } },
        },
      },
    ],
  },
});
