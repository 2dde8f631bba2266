// Serves the extension in code-server, on a copy of the examples.
import { randomBytes } from 'node:crypto';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { startCodeServer } from './code-server.mjs';
import { installAndBuild, ROOT } from './shell.mjs';
import { packageVsix, thisTarget } from './vsix.mjs';

installAndBuild();
const folder = join(ROOT, '.editor/examples');
cpSync(join(ROOT, 'examples'), folder, { recursive: true, force: false });
const password = randomBytes(9).toString('base64url');
const server = await startCodeServer({
  profile: join(ROOT, '.editor/profile'),
  vsix: packageVsix(thisTarget()),
  port: process.env.PORT ?? 0,
  password,
});
console.log(
  `Open ${server.urlFor(folder, [['openFile', server.remote(join(folder, 'cohort.causal'))]])}\nThe password is ${password}. Ctrl-C stops the server.`,
);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
