// Usage: npm run package [-- TARGET…]. One .vsix for each platform, and a universal one without Dawn.
import { installAndBuild } from './shell.mjs';
import { DAWN_FOLDERS, packageVsix } from './vsix.mjs';

installAndBuild();
const targets = process.argv.length > 2 ? process.argv.slice(2) : [...Object.keys(DAWN_FOLDERS), 'universal'];
for (const target of targets) console.log(packageVsix(target));
