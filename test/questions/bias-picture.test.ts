import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { parse } from '../../src/language/parse';
import { biasPicture, MOST_SETS } from '../../src/questions/graph/bias-picture';
import { Subject } from '../../src/questions/subject';
import { modelText } from '../support/engine';
import {
  allSubsets,
  forSeeds,
  isOpen,
  keysOf,
  minimalAmong,
  randomDag,
  setTexts,
  slowDescendants,
  slowPaths,
} from '../support/graphs';
import { answerTo } from '../support/quick';

const ROLES = 'exposure X\noutcome Y\n';
const pictureOf = (text, adjusted) => biasPicture(Subject.ofModel(parse(text, []).model), adjusted);

const markOf = ({ headHere, headThere }) => `${headHere ? '<' : ''}-${headThere ? '>' : ''}`;
const spelled = (path) => [path[0].from, ...path.map((step) => `${markOf(step)} ${step.to}`)].join(' ');
const isCausal = (path) => path.every((step) => markOf(step) === '->');

function edgeOf(step) {
  return markOf(step) === '<-' ? [step.to, '->', step.from] : [step.from, markOf(step), step.to];
}

/** The proper back-door graph's paths and the allowed sets, by listing them. */
function slowProblem(graph, xs, y, latent, selected) {
  const causal = xs.flatMap((x) => slowPaths(graph, x, y, xs)).filter(isCausal);
  const affected = causal.flatMap((path) => path.map(({ to }) => to));
  const forbidden = slowDescendants(graph, affected);
  const startsEffect = ([from, mark, to]) => mark === '->' && xs.includes(from) && affected.includes(to);
  const backDoor = { edges: graph.edges.filter((edge) => !startsEffect(edge)) };
  const paths = xs.flatMap((x) => slowPaths(backDoor, x, y, xs));
  const usable = graph.names.filter((name) => ![...xs, y, ...latent, ...selected, ...forbidden].includes(name));
  const isOpenGiven = (path, set) => isOpen(backDoor, path, [...set, ...selected]);
  const allowed = allSubsets(usable);
  const valid = allowed.filter((set) => !paths.some((path) => isOpenGiven(path, set)));
  return { paths, usable, allowed, valid, isOpenGiven, isFatal: selected.some((name) => forbidden.has(name)) };
}

it('blames what defeats every set, and calls open only what is open, as listing paths and sets shows', () => {
  const seen = { unblockable: 0, dilemma: 0, solvable: 0 };
  forSeeds(6000, (random, seed) => {
    const graph = randomDag(random, 7, 0.3, [0, 0.1, 0.2][seed % 3]);
    const [y, ...rest] = graph.names;
    const [xs, latent, selected] = [1 + (seed % 7 === 0), random.below(3), seed % 4 === 0 ? 1 : 0].map((count) =>
      rest.splice(0, count),
    );
    const set = [...rest, ...(seed % 5 === 0 ? latent : [])].filter(() => random.uniform() < 0.4);
    const roles = Object.entries({ exposure: xs, outcome: [y], latent, selected });
    const text = modelText(graph) + roles.map(([role, names]) => `${role} {${names}}`).join('\n');
    const { paths, usable, allowed, valid, isOpenGiven, isFatal } = slowProblem(graph, xs, y, latent, selected);
    if (isFatal) return;
    const { verdict, sets, biasing } = pictureOf(text, set);
    const label = `${text}\nadjusted ${set}\n${verdict}`;
    expect(setTexts(sets), label).toEqual(setTexts(minimalAmong(valid)));
    expect(verdict.includes('no set can work'), label).toBe(valid.length === 0);

    const PATH = /V\d\d(?: <?->? V\d\d)+/g;
    const pathOf = (words) => paths.find((each) => spelled(each) === words);
    const [blaming] = verdict.split(' This is the effect among');
    const named = (blaming.match(PATH) ?? []).map(pathOf);
    for (const [, words] of blaming.matchAll(new RegExp(`(${PATH.source}) (?:is|stays) open`, 'g')))
      expect(isOpenGiven(pathOf(words), set), label).toBe(true);

    const unordered = (edges) => edges.map(([a, mark, b]) => (mark === '<->' && a > b ? [b, mark, a] : [a, mark, b]));
    const keys = (edges) => [...new Set(keysOf(unordered(edges)).split(' '))];
    const open = paths.filter((each) => isOpenGiven(each, set));
    expect(keys(biasing), label).toEqual(keys([...open.flat(), ...(named[0] ?? [])].map(edgeOf)));
    if (named.length > 0 && set.every((name) => usable.includes(name))) expect(open, label).toContain(named[0]);

    const unblockable = paths.filter((each) => allowed.every((other) => isOpenGiven(each, other)));
    const kind = valid.length > 0 ? 'solvable' : unblockable.length > 0 ? 'unblockable' : 'dilemma';
    seen[kind]++;
    expect(verdict.includes('closing one path opens another'), label).toBe(kind === 'dilemma');
    if (kind === 'unblockable') expect(unblockable, label).toContain(named[0]);
    if (kind === 'dilemma') expect(named.filter((each) => isOpenGiven(each, usable)).length, label).toBeGreaterThan(0);
  });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(50);
});

const BOW = 'X <-> C <-> Y\nC -> Y';

it.each([
  [
    'X <-> C <-> Y\nC -> Y\nX <- U <- V <- W -> Y\nlatent U, V, W',
    'X <- U <- V <- W -> Y stays open, as U, V, W are unmeasured',
  ],
  ['X <-> Y', 'X <-> Y stays open, as the common cause is unmeasured'],
  ['Y -> X', 'X <- Y stays open, as Y is a direct cause of the exposure'],
  ['X -> S <-> Y\nselected S', 'X -> S <-> Y stays open, as the sample is selected on S'],
  [
    'X -> M -> Y\nU -> {X, M}\nlatent U',
    'X <- U -> M -> Y stays open, as U is unmeasured and M is an effect of the exposure',
  ],
  [
    'X -> M -> Y\nX <-> M\nadjusted M',
    'X <-> M -> Y has no blocker that may be adjusted for, as M is an effect of the exposure',
  ],
  [BOW, 'X <-> C -> Y is open, and adjusting for {C} can open X <-> C <-> Y, so closing one path opens another'],
  [
    `${BOW}\nadjusted C`,
    'X <-> C <-> Y is open, and with no adjustment X <-> C -> Y is, so closing one path opens another',
  ],
])('says why no set can work in %j', async (text, reason) => {
  expect(pictureOf(ROLES + text).verdict).toBe(`The effect of X on Y is biased, and no set can work: ${reason}.`);
  expect((await answerTo(ROLES + text, 'adjust')).summary).toContain(`no set can work: ${reason}`);
});

it('lists the sets smallest first, and names one only if it is the only one', () => {
  const several = pictureOf(`${ROLES}X <- {A, B} <- Z -> Y`);
  expect(several).toMatchObject({ sets: [['Z'], ['A', 'B']], moreSets: false });
  expect(several.verdict).toMatch(/; 2 minimal sets would work\.$/);
  expect(pictureOf(`${ROLES}X <- Z -> Y`).verdict).toMatch(/; \{Z\} would work\.$/);
});

it('cuts a countless list short, but not the search for one large set', () => {
  const lines = (count, line) => ROLES + range(count).map(line).join('\n');
  const countless = pictureOf(lines(20, (path) => `X <- A${path} -> B${path} -> Y`));
  expect(countless).toMatchObject({ sets: { length: MOST_SETS }, moreSets: true });
  expect(countless.verdict).toMatch(/at least \d+ minimal sets/);
  const single = pictureOf(lines(1000, (path) => `X <- A${path} -> Y`));
  expect(single).toMatchObject({ sets: [{ length: 1000 }], moreSets: false });
});

it("judges a given set in place of the file's", () => {
  const text = `${ROLES}X <- Z -> Y\nadjusted Z`;
  expect(pictureOf(text, [])).toMatchObject({ biased: true, biasing: { length: 2 } });
  expect(pictureOf(text, ['Z', 'nobody', 'Z']).verdict).toBe('Adjusting for {Z} identifies the effect of X on Y.');
});
