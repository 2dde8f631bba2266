import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findOnPath } from './shell.mjs';

export const INSTALL_CHROMIUM = 'sudo apt-get install chromium';

export function findChromium() {
  return process.env.CHROMIUM ?? findOnPath('chromium', 'chromium-browser', 'google-chrome');
}

/** Chromium's software Vulkan driver, on which the WGSL kernels run without a GPU. */
export function findSwiftShader() {
  const chromium = findChromium();
  const folders = chromium ? [dirname(realpathSync(chromium)), '/usr/lib/chromium', '/usr/lib64/chromium-browser'] : [];
  return (
    process.env.VK_ICD_FILENAMES ??
    folders.map((folder) => join(folder, 'vk_swiftshader_icd.json')).find((path) => existsSync(path))
  );
}
