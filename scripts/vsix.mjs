import { cpSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { manifest, node, ROOT } from './shell.mjs';

/** VS Code's names for the platforms that Dawn supports, and the folder of each one's binary. */
export const DAWN_FOLDERS = {
  'linux-x64': 'linux-x64',
  'linux-arm64': 'linux-arm64',
  'darwin-x64': 'darwin-universal',
  'darwin-arm64': 'darwin-universal',
  'win32-x64': 'win32-x64',
  'win32-arm64': 'win32-arm64',
};

function dawnFor(target) {
  return join(ROOT, 'node_modules/webgpu/dist', DAWN_FOLDERS[target] ?? 'none');
}

export function thisTarget() {
  const target = `${process.platform}-${process.arch}`;
  return existsSync(dawnFor(target)) ? target : 'universal';
}

/** Packages what is built, from a copy, so that dist/ never holds a platform's binary. Returns the file. */
export function packageVsix(target, folder = ROOT) {
  const { name, version } = manifest();
  const file = join(folder, `${name}-${target}-${version}.vsix`);
  const stage = join(ROOT, '.editor', `stage-${process.pid}`);
  mkdirSync(stage, { recursive: true });
  try {
    for (const part of [
      'package.json',
      '.vscodeignore',
      'README.md',
      'CHANGELOG.md',
      'LICENSE',
      'dist',
      'syntaxes',
      'media',
      'examples',
      'docs',
    ]) {
      cpSync(join(ROOT, part), join(stage, part), { recursive: true });
    }
    if (target !== 'universal')
      cpSync(dawnFor(target), join(stage, 'dist/dawn', DAWN_FOLDERS[target]), { recursive: true });
    const flags = [
      '--no-dependencies',
      '--allow-missing-repository',
      '--no-rewrite-relative-links',
      ...(target === 'universal' ? [] : ['--target', target]),
    ];
    node([join(ROOT, 'node_modules/@vscode/vsce/vsce'), 'package', ...flags, '--out', file], {
      cwd: stage,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    return file;
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
