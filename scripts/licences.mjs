import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** For a package that ships no licence text. The MPL asks that readers are told where its text and the source are. */
function pointerTo({ license, repository }) {
  const source = repository?.url ?? repository;
  const terms = `Licensed under ${license}: https://spdx.org/licenses/${license}.html`;
  return source ? `${terms}\nIt is used unchanged. Its source is at ${source}` : terms;
}

/** What a package holds in compiled form, under other terms than its own. */
const EMBEDDED = {
  '@viz-js/viz': [
    'It holds Graphviz, unchanged, under the Eclipse Public License: https://graphviz.org/license/',
    'The source of Graphviz is at https://gitlab.com/graphviz/graphviz',
    'It also holds Expat, under the MIT licence: https://github.com/libexpat/libexpat/blob/master/COPYING',
  ],
};

/** Writes the licence of every package that a bundled file came from, and of those that ship in other ways. */
export function writeLicences(inputs) {
  const bundled = inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const present = [...bundled, 'node_modules/assemblyscript', 'node_modules/webgpu'].filter(existsSync);
  const folders = [...new Set(present.map((folder) => realpathSync(folder)))];
  const byText = new Map();
  for (const folder of folders.sort()) {
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const { name, version, license } = manifest;
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|thirdparty)/i.test(file));
    const own =
      files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n') || pointerTo(manifest);
    const text = [own, ...(EMBEDDED[name] ?? [])].join('\n');
    byText.set(text, [...(byText.get(text) ?? []), `${name} ${version} (${license})`]);
  }
  const sections = [...byText].map(([text, packages]) => `${packages.join('\n')}\n\n${text}\n`);
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', sections.join(`\n${'-'.repeat(80)}\n\n`));
}
