// Usage: npm test [-- VITEST_ARGUMENTS…]
import { installAndBuild, node } from './shell.mjs';

installAndBuild();
try {
  node(['node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2)]);
} catch {
  process.exitCode = 1;
}
