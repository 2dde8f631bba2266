import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Knowledge } from '../../src/graph/knowledge';
import { forbiddenEdges, missingEdges } from '../../src/graph/knowledge-checks';
import { spellRule } from '../../src/language/print';
import { Random } from '../../src/numeric/random';
import { batchSizeFor } from '../../src/search/algorithms/pc/adjacency-search';
import { PC_OPTIONS } from '../../src/search/algorithms/pc/options';
import { ask, dataLine, file, modelText, search } from '../support/engine';
import { graphOf, hasCycle, keysOf, randomDag, sharedArrows, slowClass, trueRules } from '../support/graphs';
import { csv, discretized, linearRows, withColumns } from '../support/tables';

const COLLIDER_RULES = PC_OPTIONS.colliders.choices;

describe.each(COLLIDER_RULES)('with the oracle and colliders = %s', (colliders) => {
  it('recovers the CPDAG, and the right graph under true knowledge', async () => {
    for (const seed of range(120)) {
      const random = new Random(seed);
      const dag = randomDag(random, 7, 0.35);
      const rules = seed % 2 ? trueRules(random, dag) : [];
      const knowledge = new Knowledge(dag.names, rules);
      const members = slowClass(dag).filter((edges) =>
        edges.every(([from, , to]) => !knowledge.opposes(dag.index(from), dag.index(to))),
      );
      const { report } = await search(modelText(dag) + rules.map(spellRule).join('\n'), { test: 'oracle', colliders });
      expect(keysOf(report.graph.edges)).toBe(keysOf(sharedArrows(members)));
      expect(report.validity.kind).not.toBe('neither');
      expect(report.conflictCount).toBe(0);
    }
  });
});

describe('on noisy data', () => {
  const noisy = (seed, shape = (rows) => rows) => {
    const random = new Random(seed);
    return { random, rows: shape(linearRows(random, randomDag(random, 11, 0.35), 150)) };
  };

  it.each([
    ['continuous', undefined],
    ['discrete', discretized],
    ['mixed', (rows) => discretized(rows, (column) => column % 2)],
  ])('gives one result whatever the column order and the threads: %s', async (_, shape) => {
    for (const seed of range(8)) {
      const { random, rows } = noisy(seed, shape);
      const everything = async (table, threads) => {
        const result = await search(dataLine(csv(table)), { threads, colliders: COLLIDER_RULES[seed % 4] });
        return [
          result.report.graph,
          result.report.ambiguous,
          [...result.separations()],
          [...result.strengths()],
          [...result.conflicts()],
        ];
      };
      expect(await everything(withColumns(rows, random.shuffle(range(11))), 3)).toEqual(await everything(rows, 1));
    }
  });

  it('never holds a cycle or breaks its knowledge, even false knowledge', async () => {
    let conflicts = 0;
    for (const seed of range(120)) {
      const { random, rows } = noisy(seed);
      const rules = trueRules(random, randomDag(random, 11, 0.3));
      const result = await search(dataLine(csv(rows)) + rules.map(spellRule).join('\n'), {
        alpha: 0.2,
        colliders: COLLIDER_RULES[seed % 4],
        bidirected: seed % 5 === 0,
      });
      const knowledge = new Knowledge(result.graph.names, rules);
      expect(hasCycle(result.graph)).toBe(false);
      expect([...forbiddenEdges(result.graph, knowledge), ...missingEdges(result.graph, knowledge)]).toEqual([]);
      for (const [a, mark, b] of result.graph.edges)
        expect(result.why(a, b).join(' ')).toMatch(
          mark === '--' ? /No collider, rule or knowledge/ : /The arrowhead at/,
        );
      conflicts += result.report.conflictCount;
    }
    expect(conflicts).toBeGreaterThan(100);
  });

  it('judges max-p triples on the level kernels as it does subset by subset', async () => {
    for (const seed of range(25)) {
      const model = dataLine(csv(noisy(seed).rows));
      const verdicts = async (settings) =>
        Array.from((await search(model, settings)).triples(), ({ triple, verdict }) => `${triple} ${verdict}`);
      expect(await verdicts({})).toEqual(await verdicts({ 'max-p-margin': 1e-300 }));
    }
  });
});

it('judges max-p triples alike when memory allows only a batch of pairs at a time', async () => {
  // At depth 1, the 120 effects of one cause keep it as a hub.
  const random = new Random(5);
  const star = graphOf(
    range(120)
      .map((leaf) => `H -> X${leaf}`)
      .join('; '),
  );
  const model = dataLine(csv(linearRows(random, star, 150)));
  const triples = async (settings) => [...(await search(model, { depth: 1, ...settings })).triples()];
  const atOnce = await triples({});
  expect(atOnce.length).toBeGreaterThan(batchSizeFor({ memory: 1 }));
  expect(await triples({ memory: 1 })).toEqual(atOnce);
});

describe('orientation', () => {
  const confounded = 'A -> B <- U -> C <- D\nlatent U';

  it('skips the later of two clashing colliders and says so, or leaves <->', async () => {
    const { report } = await search(confounded, { test: 'oracle' });
    expect(report.conflicts[0].message).toMatch(
      /Skipped the collider B -> C <- D \(B and D are separated by \{\}.*because C -> B was already drawn/,
    );
    expect(keysOf((await search(confounded, { test: 'oracle', bidirected: true })).graph.edges)).toBe(
      keysOf(graphOf('A -> B; B <-> C; D -> C').edges),
    );
  });

  it('neither invents nor loses a collider at a pair that knowledge removed', async () => {
    const [chain, collider] = [
      await search('A -> B -> C\nforbid A -- C', { test: 'oracle', colliders: 'sepsets' }),
      await search('A -> B <- C\nforbid A -- C', { test: 'oracle', colliders: 'sepsets' }),
    ];
    expect([chain, collider].map(({ graph }) => [...graph.marks])).toEqual([['--'], ['->']]);
    expect([...chain.separations()]).toEqual([{ x: 'A', y: 'C', by: 'knowledge' }]);
    expect(chain.report.levels[0].tests).toBe(2);
  });

  it("does not let Meek's rules rely on an ambiguous triple", async () => {
    const { report } = await search('A -> B -> C\nA -> C\nforbid A -- C\nrequire A -> B', { test: 'oracle' });
    expect(report.ambiguous).toEqual([['A', 'B', 'C']]);
    expect(report.graph.edges).toContainEqual(['B', '--', 'C']);
  });

  it('logs removals, orientations and ties', async () => {
    const log = [
      ...(await search('A -> C <- B\nC -> D\ntier 1: A\ntier 2: C', { test: 'oracle', verbose: true })).log(),
    ].join('\n');
    expect(log).toMatch(/removed: A and D are independent given \{C\}/);
    expect(log).toMatch(/directed: A -> C, by the knowledge `tier 2: C`/);
    expect(log).toMatch(/directed: C -> D, by Meek's rule 1/);
    // B is no link between A and D, so they are separated equally well with it and without.
    const tie = await search('A -> B\nD -> E\nrequire B -- A\nrequire B -- D', { test: 'oracle', verbose: true });
    expect([...tie.log()].join('\n')).toMatch(/tie: A, B, D/);
  });

  it('takes tiers with their options and wildcards, and a Tetrad file', async () => {
    const knowledge = file('.txt', '/knowledge\naddtemporal\n1*- a*\n2 b\n3 c\n\nforbiddirect\n\nrequiredirect\nb c\n');
    const truth = 'a1 -> a2 -> b\na1 -> c\n';
    const expected = keysOf(graphOf('a2 -> b; b -> c').edges);
    expect(keysOf((await search(truth, { test: 'oracle', knowledge })).graph.edges)).toBe(expected);
    expect(
      keysOf(
        (
          await search(`${truth}tier 1: a* (within = forbid, causes = next)\ntier 2: b\ntier 3: c\nrequire b -> c`, {
            test: 'oracle',
          })
        ).graph.edges,
      ),
    ).toBe(expected);
  });
});

describe('time series', () => {
  const random = new Random(5);
  const series = [[0, 0, 0]];
  for (const _ of range(3000)) {
    const [x, y] = series.at(-1);
    const nextY = 0.5 * x + 0.4 * y + random.normal();
    series.push([0.6 * x + random.normal(), nextY, 0.7 * nextY + random.normal()]);
  }
  const model = dataLine(csv([['X', 'Y', 'Z'], ...series]));

  it('gives a time-lag graph in which all copies of an edge agree', async () => {
    const result = await search(model, { lags: 2, alpha: 0.001 });
    const { graph } = await ask('lags 2\nX[t-1] -> {X, Y}\nY[t-1] -> Y -> Z', 'model');
    expect(keysOf(result.graph.edges)).toBe(keysOf(graph.edges));
    expect(result.why('X[t-2]', 'Y[t-2]')[0]).toMatch(/with its shifted copy/);
    expect(result.report).toMatchObject({ rows: 2999, validity: { kind: 'knowledge' } });
  });

  it('applies knowledge at every lag', async () => {
    const { graph } = await search(`${model}require Z -> Y`, { lags: 1, alpha: 0.001 });
    expect(graph.edges).toEqual(
      expect.arrayContaining([
        ['Z', '->', 'Y'],
        ['Z[t-1]', '->', 'Y[t-1]'],
      ]),
    );
  });
});

describe('runs', () => {
  const random = new Random(2);
  const factor = range(2000).map(() => random.normal());
  const dense = dataLine(
    csv([
      range(45).map((column) => `V${column}`),
      ...factor.map((shared) => range(45).map(() => (shared + 0.1 * random.normal()).toFixed(3))),
    ]),
  );

  it('labels a run that met its depth limit', async () => {
    expect((await search(dense, { depth: 1 })).report.ending).toBe('depth');
    expect((await search('A -> B', { test: 'oracle', depth: 1 })).report.ending).toBe('complete');
  });

  it.each(['fisher-z', 'mixed'])('stops an endless %s search at its timeout', async (test) => {
    const { report } = await search(dense, { test, alpha: 0.999999999, timeout: 0.5 });
    expect(report).toMatchObject({
      ending: 'timeout',
      validity: { kind: 'neither' },
      warnings: [expect.stringContaining('timed out')],
    });
  });

  it('refuses at once what the memory option does not allow', async () => {
    const wide = dataLine(csv(linearRows(random, randomDag(random, 400, 0), 20)));
    await expect(search(wide, { memory: 1 })).rejects.toThrow(
      /400 variables and their correlations need 2 MB, but the memory option allows 1 MB/,
    );
  });
});

it.each(['', 'tier 1: V00, V01, V02 (within = forbid)'])(
  'lists the separations without the empty sets: %s',
  async (rule) => {
    const random = new Random(5);
    const rows = csv(linearRows(random, randomDag(random, 8, 0.2), 400));
    for (const lags of rule ? [0] : [0, 1]) {
      const result = await search(dataLine(rows) + rule, { lags });
      const all = [...result.separations()];
      const expected = all.filter(({ set }) => set?.length !== 0);
      expect(expected.length).toBeLessThan(all.length);
      expect([...result.separations(undefined, 0, false)]).toEqual(expected);
    }
  },
);
