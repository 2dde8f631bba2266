// `identify` on graphs of 200 nodes that are hard in different ways, from a keystroke to the language server's reply.

import { languageServer } from './language-server.mjs';
import { median, show, timed } from './measure.mjs';
import { Random } from './workloads.mjs';

const SIZE = 200;
const upTo = (count) => [...Array(count).keys()];

/** Nodes V0, V1, … in causal order. The chance of each kind of edge depends on its ends. */
function drawn(arrow, across) {
  const random = new Random(1);
  const pairs = upTo(SIZE).flatMap((to) => upTo(to).map((from) => [from, to]));
  const lines = (chance, mark) =>
    pairs.filter(([from, to]) => random.next() < chance(from, to)).map(([from, to]) => `V${from} ${mark} V${to}`);
  return [`node ${upTo(SIZE).map((node) => `V${node}`)}`, ...lines(arrow, '->'), ...lines(across, '<->')];
}

const chain = (share) => (from, to) => (to === from + 1 ? 1 : share);
const inDistricts = (count, share) => (from, to) => ((to - from) % count === 0 ? share : 0);
const isMediator = (node) => node > 0 && node < SIZE - 1;
const isEnds = (from, to) => !isMediator(from) && !isMediator(to);

/** Each napkin wraps the one before, so that the algorithm goes as deep as it can. */
const napkins = upTo(SIZE / 2 - 1).flatMap((at) => [
  `W${at + 1} -> Z${at + 1} -> ${at === 0 ? 'Z0' : `W${at}`}`,
  `Z${at} <-> W${at + 1} <-> Y`,
]);

const MIDDLE = 'V100 -> V199';
const GRAPHS = {
  sparse: [drawn(chain(0.015), () => 0.004), 'V50, V100, V150 -> V199'],
  'dense, by adjustment': [drawn(chain(0.9), () => 0), MIDDLE],
  'dense, with a hedge': [drawn(chain(0.9), () => 0.5), MIDDLE],
  'dense, with two exposures': [drawn(chain(0.9), () => 0), 'V50, V100 -> V199'],
  'dense, with a front door': [
    drawn(
      (from, to) => (isEnds(from, to) ? 0 : 0.9),
      (from, to) => Number(isEnds(from, to)),
    ),
    'V0 -> V199',
  ],
  'half of it latent': [
    [...drawn(chain(0.1), () => 0), `latent ${upTo(SIZE / 2 - 1).map((at) => `V${2 * at + 1}`)}`],
    MIDDLE,
  ],
  'two districts': [drawn(chain(0), inDistricts(2, 0.5)), MIDDLE],
  'fifty districts': [
    drawn((from, to) => ((to - from) % 50 === 0 ? 0 : chain(0.5)(from, to)), inDistricts(50, 1)),
    'V0 -> V199',
  ],
  'fifty conditions': [
    drawn(chain(0.02), inDistricts(50, 1)),
    `V0 -> V198 | ${upTo(50).map((at) => `V${4 * at + 3}`)}`,
  ],
  'nested napkins': [[...napkins, 'Z0 -> Y'], 'Z0 -> Y'],
};

export async function identify() {
  const server = await languageServer();
  for (const [name, [lines, effect]] of Object.entries(GRAPHS)) {
    const milliseconds = [];
    for (const question of [[], [`assert identify ${effect}`]]) {
      const keystroke = await server.open([...lines, ...question]);
      milliseconds.push(1000 * (await median(() => timed(keystroke), undefined, 11)));
    }
    show(`${name}, ${lines.length} lines:`, milliseconds[1], 'ms, and without the question', milliseconds[0], 'ms');
  }
  server.close();
}
