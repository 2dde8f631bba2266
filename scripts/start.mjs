// Installs, builds, runs the example search, packages the extension and opens it.
import { join, relative } from 'node:path';
import { findOnPath, installAndBuild, node, ROOT, run } from './shell.mjs';
import { packageVsix, thisTarget } from './vsix.mjs';

const EXAMPLE = 'examples/cohort.causal';

installAndBuild();
console.log(`\n$ causal search ${EXAMPLE}`);
node(['dist/cli.mjs', 'search', EXAMPLE]);
console.log(`\n$ causal ask ${EXAMPLE} "count (on = result)"`);
node(['dist/cli.mjs', 'ask', EXAMPLE, 'count (on = result)']);
console.log(`\nPackaged ${relative(ROOT, packageVsix(thisTarget()))}.`);
const code = findOnPath('code');
if (code)
  run(code, ['--new-window', `--extensionDevelopmentPath=${ROOT}`, join(ROOT, 'examples'), join(ROOT, EXAMPLE)]);
else console.log('Desktop VS Code (`code`) is not on PATH. To use the extension in a browser, run: npm run editor');
