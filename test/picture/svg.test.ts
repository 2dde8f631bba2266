// Each picture is kept in `snapshots/`, where it can be opened. `npm test -- test/picture -u` draws them anew.
import { expect, it } from 'vitest';
import { parse } from '../../src/language/parse';
import { withBars } from '../../src/picture/diagram';
import { figureOf } from '../../src/picture/figure';
import { withEdgeClasses } from '../../src/picture/marking';
import { diagramOf } from '../../src/picture/model-diagram';
import { svgOf } from '../../src/picture/svg';

function drawn(text) {
  const { model, problems } = parse(text, []);
  expect(problems).toEqual([]);
  return diagramOf(model);
}

const bar = (state, share, ruledOut = false) => ({ state, label: state, share, text: `${100 * share}%`, ruledOut });

const PICTURES = {
  marks: () => drawn('A -> B\nA <-> B\nB -- C\nC o-> D\nD o-o E\nE o-- F\nnode Alone'),
  roles: () =>
    drawn(
      '{U, Z} -> {X, Y}\nX -> Y -> S\nexposure X\noutcome Y\nlatent U\nadjusted Z\nselected S\nset Mine: Z (color = "#c60")',
    ),
  paths: () =>
    withEdgeClasses(drawn('X <- Z -> Y\nX -> M -> Y\nM -> W\nexposure X\noutcome Y'), {
      causal: [
        ['X', '->', 'M'],
        ['M', '->', 'Y'],
      ],
      biasing: [
        ['Z', '->', 'X'],
        ['Z', '->', 'Y'],
      ],
    }),
  tiers: () => drawn('tier 1: age, sex\ntier 2: dose\ntier 3: cure\n{age, sex} -> dose -> cure\nage -> cure'),
  lags: () => drawn('rain[t-1] -> level\nlevel[t-1] -> level\nlags 2'),
  shares: () => drawn('A -> B (adjacent = 1)\nB -> C (adjacent = 0.5)\nA -> D (adjacent = 0.1)'),
  pinned: () => drawn('A -> B -> C\nA -> C\nlayout { A: 0, 0; B: 120, 0; C: 240, 0 }'),
  network: () =>
    withBars(
      drawn(
        'node Rain: yes, no\nP(Rain) = 0.25, 0.75\ndecision Go: in, out\nRain -> Go\nutility Joy(Go) { in: 0; out: 1 }',
      ),
      [
        ['Rain', [bar('yes', 0.25), bar('no', 0.75)]],
        ['Go', [bar('in', 1), bar('out', 0, true)]],
      ],
    ),
  names: () => drawn('"<b>a & b</b>" -> 年龄 -> "a name that is far too long to be shown in full"'),
  empty: () => drawn(''),
};

it.each(Object.keys(PICTURES))('draws %s', async (name) =>
  expect(`${svgOf(await figureOf(PICTURES[name]()))}\n`).toMatchFileSnapshot(`snapshots/${name}.svg`),
);

it('lets no colour or name become markup', async () => {
  const svg = svgOf(await figureOf(drawn('node "<script>"\nset Bad: "<script>" (color = "red\\" onload=\\"x")')));
  expect(svg).not.toMatch(/<script|onload/);
});
