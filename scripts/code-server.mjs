// A real VS Code in the browser, for trying the extension and for testing it. It lives in .editor/, with the Node that it needs.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { npm, ROOT, run } from './shell.mjs';

const HOME = join(ROOT, '.editor');
const PLATFORM = `${process.platform}-${process.arch}`;
const NODE_PACKAGE = PLATFORM === 'darwin-arm64' ? `node-bin-${PLATFORM}` : `node-${PLATFORM}`;
const NODE_BIN = join(HOME, 'node_modules', NODE_PACKAGE, 'bin');
const PACKAGES = ['code-server@4.139.1', `${NODE_PACKAGE}@24.24.0`];
const INSTALLED = join(HOME, `installed-${PACKAGES.join('-')}`);

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.enableExperiments': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
  'telemetry.telemetryLevel': 'off',
  'chat.disableAIFeatures': true,
  'extensions.autoUpdate': false,
  'extensions.autoCheckUpdates': false,
  'git.enabled': false,
};

export function installCodeServer() {
  if (existsSync(INSTALLED)) return;
  if (process.platform === 'win32')
    throw new Error('code-server does not run on Windows. Install desktop VS Code and run npm start.');
  console.log('Installing code-server into .editor/ (about a minute, 800 MB).');
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, 'package.json'), '{"private":true}\n');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  npm(['install', '--save-exact', ...flags, ...PACKAGES], { cwd: HOME });
  npm(['install', '--omit=dev', ...flags], {
    cwd: join(HOME, 'node_modules/code-server/lib/vscode'),
    env: { ...process.env, PATH: NODE_BIN + delimiter + process.env.PATH },
  });
  writeFileSync(INSTALLED, '');
}

/** Serves on 127.0.0.1, with its settings and extensions in `profile`. Without a password, anyone on this machine can use it. */
export async function startCodeServer({
  profile,
  vsix,
  port = 0,
  password,
  trusted = true,
  settings = {},
  flags = [],
  env = {},
}) {
  installCodeServer();
  mkdirSync(join(profile, 'user/User'), { recursive: true });
  const settingsFile = join(profile, 'user/User/settings.json');
  if (!existsSync(settingsFile)) writeFileSync(settingsFile, JSON.stringify({ ...SETTINGS, ...settings }, null, 2));
  const entry = [
    join(HOME, 'node_modules/code-server/out/node/entry.js'),
    '--config',
    join(profile, 'config.yaml'),
    '--user-data-dir',
    join(profile, 'user'),
    '--extensions-dir',
    join(profile, 'extensions'),
  ];
  const environment = {
    ...process.env,
    HOME: profile,
    XDG_RUNTIME_DIR: profile,
    EXTENSIONS_GALLERY: '{}',
    ...(password && { PASSWORD: password }),
    ...env,
  };
  if (vsix)
    run(join(NODE_BIN, 'node'), [...entry, '--force', '--install-extension', vsix], {
      env: environment,
      stdio: 'pipe',
    });
  const quiet = [
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-getting-started-override',
    '--disable-proxy',
    ...(trusted ? ['--disable-workspace-trust'] : []),
  ];
  const words = [
    ...entry,
    '--auth',
    password ? 'password' : 'none',
    '--bind-addr',
    `127.0.0.1:${port}`,
    ...quiet,
    ...flags,
  ];
  const child = spawn(join(NODE_BIN, 'node'), words, {
    env: environment,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const stop = () => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  };
  process.once('exit', stop);
  let output = '';
  const address = await new Promise((resolve, reject) => {
    const read = (chunk) => {
      output = (output + chunk).slice(-20_000);
      const found = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(output);
      if (found) resolve(found[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('exit', () => reject(new Error(`code-server ended:\n${output}`)));
  });
  const remote = (path) => `vscode-remote://${address}${path}`;
  const urlFor = (folder, payload) =>
    `http://${address}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(JSON.stringify(payload))}`;
  return { stop, remote, urlFor, pid: child.pid };
}
