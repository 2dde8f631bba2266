import { describe, expect, it } from 'vitest';
import { check } from '../../src/language/check';
import { drawnOf } from '../../src/model/drawn';
import { ask, dataLine, modelText, sourceOf } from '../support/engine';
import { forSeeds, graphOf, keysOf, randomDag } from '../support/graphs';

const HIDDEN = 'latent U\nA -> X <- U -> Y <- B\n';

async function expectGraph(text, question, edges) {
  const { graph, shown } = await ask(text, question);
  expect(keysOf(graph.edges)).toBe(keysOf(graphOf(edges).edges));
  expect(check(sourceOf(shown))).toEqual([]);
  return shown;
}

describe('mag and pag', () => {
  it.each([
    [HIDDEN, 'mag', 'A -> X; X <-> Y; B -> Y'],
    [HIDDEN, 'pag', 'A o-> X; X <-> Y; B o-> Y'],
    ['A -> X <-> Y <- B', 'pag', 'A o-> X; X <-> Y; B o-> Y'],
    ['selected S\nA -> S <- B -> C', 'mag', 'A -- B; B -> C'],
    ['graph mag\nlatent B\nA -- B -> C', 'mag', 'A -> C'],
    ['A -- B -- C', 'pag', 'A o-o B; B o-o C'],
    ['A -> B -> C\nlatent U\nU -> A\ntier 1: A, U\ntier 2: B', 'pag (knowledge = true)', 'A o-> B; B -> C'],
  ])('of %j: %s', async (text, question, edges) => {
    expect(await expectGraph(text, question, edges)).toContain(`graph ${question.slice(0, 3)}\n`);
  });

  it('print what reads back as it is, with no problem', async () => {
    const texts = [];
    forSeeds(25, (random) => texts.push(`${modelText(randomDag(random, 9, 0.3, 0.05))}latent V00, V01\nselected V02`));
    for (const text of texts) {
      for (const kind of ['mag', 'pag']) {
        const { graph, shown } = await ask(text, kind);
        const source = sourceOf(shown);
        const [{ model }, problems] = [source, check(source)];
        expect([problems, drawnOf(model).kind, keysOf(drawnOf(model).graph.edges)]).toEqual([
          [],
          kind,
          keysOf(graph.edges),
        ]);
      }
    }
  });

  it('take a time-lag graph over its window, with the older steps hidden', async () => {
    const text = 'latent U\nU[t-1] -> U -> X\nlags 2';
    await expectGraph(text, 'mag', 'X_1 <-> X_2; X_1 <-> X_3; X_2 <-> X_3');
    const shown = await expectGraph('X[t-1] -> X\nlags 2', 'pag', 'X_1 o-> X_2; X_2 -> X_3');
    expect(shown).toContain('X_3 is at the present');
  });

  it('say that a class has many MAGs, and cpdag points to them', async () => {
    expect((await ask('A o-o B', 'mag')).shown).toContain('one member');
    expect((await ask(HIDDEN, 'cpdag')).shown).toContain('`pag` gives');
  });

  it.each([
    ['graph cyclic\nA -> B -> A', 'pag', 'no feedback'],
    ['', 'mag', 'draws nothing'],
    ['latent M\nA -> M -> B\nforbid A -> B', 'pag (knowledge = true)', 'does not respect the knowledge'],
  ])('refuse %j', async (text, question, words) => {
    await expect(ask(text, question)).rejects.toThrow(words);
  });
});

describe('other questions about a MAG or PAG', () => {
  const data = dataLine('A,B,C\n1.5,2,4\n2,1.5,3\n3,5,1.5\n4,3,7\n6,8,2\n');

  it.each(['count', 'sample', 'list', 'repair', 'cpdag', 'fit', 'score', 'instruments A -> B'])(
    'do not take one with only arrows for a DAG: %s',
    async (question) => {
      for (const kind of ['mag', 'pag'])
        await expect(ask(`${data}graph ${kind}\nA -> B -> C`, question)).rejects.toThrow(`is a ${kind.toUpperCase()}`);
    },
  );

  it('say what an arrow and a tail mean', async () => {
    expect((await ask('graph mag\nA -> B', 'parents B')).shown).toContain('need not be direct');
    expect((await ask('graph mag\nA -- B -> C', 'ancestors C')).shown).toContain('The sample is selected');
    expect((await ask('graph mag\nA -> B -> C', 'subgraph A, B')).shown).toContain('graph mag');
  });

  it('list only the paths whose status all members share', async () => {
    const { paths, shown } = await ask('A o-o B o-o C o-o A', 'paths A, C');
    expect([paths.map(({ text }) => text), shown]).toEqual([['A o-o C'], expect.stringContaining('leaves out 1 path')]);
  });

  it('read no separation from circles that no MAG can fill', async () => {
    await expect(ask('A o-o B o-o C o-o D o-o A', 'A _||_ C | B, D')).rejects.toThrow('has no chord');
  });

  it('read the separations of a narrowed PAG from a MAG that has its marks', async () => {
    const text = 'A o-> B o-o C o-o A\nC o-o D\ntier 1: A\ntier 2: B';
    expect((await ask(text, 'A _||_ D | C')).answer).toBe(true);
  });
});

describe('a file with graph pag', () => {
  it.each([
    ['A o-> B -> C\ntier 1: A\ntier 2: B', []],
    ['A o-> B o-o C\nambiguous A, B, C', []],
    ['A[t-1] o-> A', []],
    ['A o-o B\ntier 1: A\ntier 2: B', []],
    ['A o-> B -> C', ['warning wrong-kind']],
    ['A -> B -> C -> A', ['warning wrong-kind']],
    ['A o-> C <-o B\nrequire C -> A', ['warning against-knowledge']],
    ['A o-> C <-o B\nC -> D -> E\nforbid C -> E', ['warning against-knowledge']],
  ])('is checked: %j', (text, wanted) => {
    const problems = check(sourceOf(`graph pag\n${text}`));
    expect([...new Set(problems.map(({ severity, code }) => `${severity} ${code}`))]).toEqual(wanted);
  });
});
