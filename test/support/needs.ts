import { describe, it } from 'vitest';
import { findChromium, findSwiftShader, INSTALL_CHROMIUM } from '../../scripts/chromium.mjs';
import { findOnPath } from '../../scripts/shell.mjs';

/** A suite that needs a program. Without it the suite is skipped, with the command that installs it; in CI it fails. */
function needing(found, what, command) {
  return (name, suite) => {
    if (found) return describe(name, suite);
    const message = `"${name}" needs ${what}. Install it with: ${command}`;
    return it(name, ({ skip }) => {
      if (process.env.CI) throw new Error(message);
      process.stderr.write(`Skipped: ${message}\n`);
      skip(message);
    });
  };
}

export const withChromium = needing(findChromium(), 'Chromium', INSTALL_CHROMIUM);
export const withAdapter = needing(findSwiftShader(), "Chromium's SwiftShader", INSTALL_CHROMIUM);
export const withParallel = needing(findOnPath('parallel'), 'GNU parallel', 'sudo apt-get install parallel');
export const withGraphviz = needing(findOnPath('dot'), 'Graphviz', 'sudo apt-get install graphviz');
