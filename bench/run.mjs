// Usage: npm run bench [-- GROUP…]
import { availableParallelism, cpus } from 'node:os';
import { installAndBuild } from '../scripts/shell.mjs';

installAndBuild();
const GROUPS = {
  ...(await import('./search.mjs')),
  ...(await import('./hidden.mjs')),
  ...(await import('./accuracy.mjs')),
  ...(await import('./hidden-accuracy.mjs')),
  ...(await import('./levels.mjs')),
  ...(await import('./nonlinear.mjs')),
  ...(await import('./effects.mjs')),
  ...(await import('./engine.mjs')),
  ...(await import('./editor.mjs')),
  ...(await import('./identify.mjs')),
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
if (!chosen.every((name) => Object.hasOwn(GROUPS, name))) {
  console.error(`The groups are ${Object.keys(GROUPS).join(', ')}.`);
  process.exit(2);
}
console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  await GROUPS[name]();
}
