import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Random } from '../../src/numeric/random';
import { ask, modelText } from '../support/engine';
import {
  allSubsets,
  isOpen,
  minimalAmong,
  randomDag,
  setTexts,
  sharedArrows,
  slowClass,
  slowDescendants,
  slowPaths,
  slowSeparated,
} from '../support/graphs';

const isCausal = (path) => path.every((step) => step.headThere && !step.headHere);

/** The adjustment criterion of Shpitser, VanderWeele and Robins (2010), path by path. */
function adjustsTotal(graph, xs, y, set) {
  const paths = xs.flatMap((x) => slowPaths(graph, x, y, xs));
  const forbidden = slowDescendants(
    graph,
    paths.filter(isCausal).flatMap((path) => path.map(({ to }) => to)),
  );
  return !set.some((name) => forbidden.has(name)) && !paths.some((path) => !isCausal(path) && isOpen(graph, path, set));
}

function adjustsDirect({ edges }, [x], y, set) {
  const rest = edges.filter(([from, mark, to]) => !(from === x && mark === '->' && to === y));
  const forbidden = rest.length < edges.length ? slowDescendants({ edges }, [y]) : new Set();
  return !set.some((name) => forbidden.has(name)) && slowSeparated({ edges: rest }, x, y, set);
}

const CRITERIA = { total: adjustsTotal, direct: adjustsDirect };

it.each([
  ['total', 1],
  ['total', 2],
  ['direct', 1],
])('finds all minimal sets for the %s effect of %i exposures', async (effect, count) => {
  for (const seed of range(150)) {
    const graph = randomDag(new Random(seed), 7, 0.35, 0.05);
    const [y, latent, ...rest] = graph.names;
    const xs = rest.splice(0, count);
    const { sets, optimal } = await ask(
      `${modelText(graph)}latent ${latent}`,
      `adjust {${xs}} -> ${y} (effect = ${effect})`,
    );
    expect(setTexts(sets)).toEqual(
      setTexts(minimalAmong(allSubsets(rest).filter((set) => CRITERIA[effect](graph, xs, y, set)))),
    );
    if (optimal) expect(CRITERIA[effect](graph, xs, y, optimal)).toBe(true);
  }
});

it.each([
  ['total', false],
  ['direct', false],
  ['total', true],
])('finds the sets that hold in every DAG of a class: %s effect, narrowed: %s', async (effect, narrowed) => {
  for (const seed of range(200)) {
    const dag = randomDag(new Random(seed), 6, 0.42);
    const members = slowClass(dag).filter(
      (member) => !narrowed || member.length === 0 || member[0][0] === dag.edges[0][0],
    );
    const [x, y, ...rest] = dag.names;
    const text = `graph ${narrowed ? 'pdag' : 'cpdag'}\n${modelText({ names: dag.names, edges: sharedArrows(members) })}`;
    const valid = allSubsets(rest).filter((set) => members.every((edges) => CRITERIA[effect]({ edges }, [x], y, set)));
    expect(setTexts((await ask(text, `adjust ${x} -> ${y} (effect = ${effect})`)).sets), text).toEqual(
      setTexts(minimalAmong(valid)),
    );
  }
});

it('gives only instruments that meet the definition, and every unconditional one', async () => {
  for (const seed of range(150)) {
    const graph = randomDag(new Random(seed), 6, 0.3, 0.12);
    const [x, y, ...rest] = graph.names;
    const causal = slowPaths(graph, x, y).filter(isCausal);
    const cut = {
      edges: graph.edges.filter(
        ([from, mark, to]) => !(from === x && mark === '->' && causal.some(([first]) => first.to === to)),
      ),
    };
    const works = (name, given) => !slowSeparated(cut, name, x, given) && slowSeparated(cut, name, y, given);
    const { instruments } = await ask(modelText(graph), `instruments ${x} -> ${y}`);
    for (const { name, given } of instruments) expect(works(name, given)).toBe(true);
    const plain = rest.filter((name) => !slowDescendants(graph, [x]).has(name) && works(name, []));
    expect(instruments.filter(({ given }) => given.length === 0).map(({ name }) => name)).toEqual(plain);
  }
});

it('has a sentence each for no need, no set and a cycle', async () => {
  expect((await ask('X -> Y', 'adjust X -> Y')).summary).toBe('no adjustment is needed');
  expect((await ask('X -> Y\nX <- U -> Y\nlatent U', 'adjust X -> Y')).summary).toMatch(
    /^no set can work: X <- U -> Y stays open/,
  );
  await expect(ask('graph cyclic\nX -> Y -> X', 'adjust X -> Y')).rejects.toThrow('The graph has a cycle: X -> Y -> X');
});

it("uses the file's roles, judges its adjusted set and gives the optimal one", async () => {
  const model = 'exposure X\noutcome Y\nX -> M -> Y\nX <- A -> B -> Y\nP -> Y\n';
  expect(await ask(model, 'adjust')).toMatchObject({ sets: [['A'], ['B']], optimal: ['B', 'P'] });
  expect((await ask(`${model}adjusted A`, 'adjust')).adjusted.valid).toBe(true);
  expect((await ask(`${model}adjusted A, M`, 'adjust')).adjusted.reason).toContain('M is on a causal path');
  expect((await ask(`${model}adjusted P`, 'adjust')).adjusted.reason).toBe('X <- A -> B -> Y stays open');
  expect((await ask('X -> Y\nX -> S <- B -> Y\nselected S', 'adjust X -> Y')).sets).toEqual([['B']]);
});

it('stops at the limit when the sets are countless', async () => {
  const model = range(40)
    .map((path) => `X <- A${path} -> B${path} -> Y`)
    .join('\n');
  expect(await ask(model, 'adjust X -> Y (limit = 20)')).toMatchObject({ more: true, sets: { length: 20 } });
});

it('gives for several outcomes the sets that serve the direct effect on each', async () => {
  for (const seed of range(300)) {
    const graph = randomDag(new Random(seed), 6, 0.4, 0.03);
    const [x, y, w, ...rest] = graph.names;
    const valid = allSubsets(rest).filter((set) => [y, w].every((each) => adjustsDirect(graph, [x], each, set)));
    const { sets } = await ask(modelText(graph), `adjust ${x} -> {${y}, ${w}} (effect = direct)`);
    expect(setTexts(sets), modelText(graph)).toEqual(setTexts(minimalAmong(valid)));
  }
  expect((await ask('X -> Y -> W', 'adjust X -> {Y, W} (effect = direct)')).summary).toContain('the outcome Y passes');
});

it('mends a failing set whenever some set works, and removes nothing that could stay', async () => {
  for (const seed of range(300)) {
    const graph = randomDag(new Random(seed), 7, 0.35, 0.05);
    const [x, y, ...rest] = graph.names;
    const own = rest.slice(0, 2);
    const { adjusted, sets } = await ask(`${modelText(graph)}adjusted ${own}`, `adjust ${x} -> ${y}`);
    expect(adjusted.valid).toBe(adjustsTotal(graph, [x], y, own));
    expect(adjusted.add !== undefined).toBe(!adjusted.valid && sets.length > 0);
    if (!adjusted.add) continue;
    const kept = own.filter((name) => !adjusted.remove.includes(name));
    expect(adjustsTotal(graph, [x], y, [...kept, ...adjusted.add])).toBe(true);
    const canKeepAll = allSubsets(rest.slice(2)).some((more) => adjustsTotal(graph, [x], y, [...own, ...more]));
    expect(adjusted.remove.length === 0, `seed ${seed}`).toBe(canKeepAll);
  }
  expect((await ask('X -> M -> Y\nX <- A -> Y\nadjusted M', 'adjust X -> Y')).summary).toContain(
    'to mend it, remove {M} and add {A}',
  );
});

it.each([
  ['X -> Y\nS <- A -> Y', [[]], 'S <- A -> Y ties the selection to the outcome'],
  ['X -> {Y, S}\nX <- A -> Y', [['A']], 'S <- X <- A -> Y ties'],
  ['X -> Y -> S', [], 'the sample is selected on S, which is on a causal path or an effect of one'],
  ['X -> Y\nselected Y\nnode S', [], 'the sample is selected on Y'],
  ['X -> Y\nS -> X', [[]], /^no adjustment is needed\noptimal.*$/],
])('allows for selection in %j', async (text, sets, said) => {
  const answer = await ask(`${text}\nselected S`, 'adjust X -> Y');
  expect(answer.sets).toEqual(sets);
  expect(answer.shown).toMatch(said);
});

it('gives no instrument when the sample is selected on the exposure', async () => {
  expect((await ask('Z -> X -> Y\nX <-> Y\nselected X', 'instruments X -> Y')).instruments).toEqual([]);
});

it('says that paths are not given the adjusted set, unless the question gives a set', async () => {
  const model = 'X -> C <- Y\nadjusted C';
  expect((await ask(model, 'paths X, Y')).notices).toMatchObject([{ code: 'adjusted-unused' }]);
  expect((await ask(model, 'paths X, Y | C')).shown).toBe('1 open path, 0 blocked\nX -> C <- Y  (open)');
});
