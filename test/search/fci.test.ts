import { describe, expect, it, vi } from 'vitest';
import { range } from '../../src/base/collections';
import { Cancelled, Control } from '../../src/base/control';
import { magOf } from '../../src/graph/ancestral';
import { ARROW, CIRCLE, ENDS, TAIL } from '../../src/graph/marks';
import { pagOfMag } from '../../src/graph/pag';
import { spellRule } from '../../src/language/print';
import { Random } from '../../src/numeric/random';
import { PC_OPTIONS } from '../../src/search/algorithms/pc/options';
import { dataLine, modelText, search, session, sourceOf } from '../support/engine';
import { graphOf, keysOf, randomDag, slowDescendants, trueRules } from '../support/graphs';
import { csv, discretized, linearRows, withColumns } from '../support/tables';

const COLLIDER_RULES = PC_OPTIONS.colliders.choices;
const byOracle = (text, settings = {}) => search(text, { algorithm: 'fci', test: 'oracle', ...settings });
const lines = (edges) => edges.replaceAll('; ', '\n');
const expectEdges = ({ graph }, edges) => expect(keysOf(graph.edges)).toBe(keysOf(graphOf(edges).edges));

/** A graph whose <-> edges are hidden causes, perhaps with a selected node. */
function worldOf(seed, mayBeSelected = true) {
  const random = new Random(seed);
  const dag = randomDag(random, 7, [0.2, 0.3][seed % 2], [0.05, 0.15, 0.25][seed % 3]);
  const selected = mayBeSelected && seed % 5 === 0 ? [dag.names[0]] : [];
  const text = modelText(dag) + selected.map((name) => `selected ${name}\n`).join('');
  return { random, dag, selected, text };
}

function endsOf({ edges }) {
  return edges.flatMap(([a, mark, b]) => [
    { node: a, other: b, end: ENDS[mark][0] },
    { node: b, other: a, end: ENDS[mark][1] },
  ]);
}

function falseMarks(graph, { dag, selected }) {
  const isAncestor = (node, other) => [other, ...selected].some((name) => slowDescendants(dag, [node]).has(name));
  return endsOf(graph).filter(({ node, other, end }) => end !== CIRCLE && (end === TAIL) !== isAncestor(node, other));
}

// X and Y are separated only by {A, B, F}, and F is a neighbour of neither.
const DISTANT = lines('F -> A; F -> B; A -> Y; B -> X; X <-> A; Y <-> B');

describe('with the oracle', () => {
  it.each(COLLIDER_RULES)("FCI gives the MAG's PAG with colliders = %s", async (colliders) => {
    for (const seed of range(60).map((index) => 4 * index + COLLIDER_RULES.indexOf(colliders))) {
      const { dag, selected, text } = worldOf(seed);
      const seen = dag.names.filter((name) => !selected.includes(name));
      const pag = pagOfMag(magOf(dag, { seen: dag.indicesOf(seen), selected: dag.indicesOf(selected) }));
      const { report } = await byOracle(text, { colliders });
      expect(keysOf(report.graph.edges)).toBe(keysOf(pag.edges));
      expect([report.validity.kind, report.conflictCount, report.notices]).toEqual(['pag', 0, []]);
    }
  });

  it.each(['fci', 'rfci'])('%s draws no false mark at any depth', async (algorithm) => {
    for (const seed of range(160)) {
      const world = worldOf(seed);
      const settings = { algorithm, depth: [0, 1, 2, -1][(seed >> 2) % 4], colliders: COLLIDER_RULES[seed % 4] };
      expect(falseMarks((await byOracle(world.text, settings)).graph, world)).toEqual([]);
    }
  });

  it.each(['fci', 'rfci'])('%s draws what true knowledge says, and no false mark', async (algorithm) => {
    let gained = 0;
    for (const seed of range(100)) {
      const world = worldOf(seed, false);
      const plain = await byOracle(world.text, { algorithm });
      const isAdjacent = ({ from, to }) =>
        plain.graph.adjacency.adjacent(...world.dag.indicesOf([from[0][0], to[0][0]]));
      const causes = world.dag.filtered((_from, mark) => mark === '->');
      const rules = trueRules(world.random, causes).filter((rule) => rule.directed !== false || !isAdjacent(rule));
      const { graph, knowledge, report } = await byOracle(world.text + rules.map(spellRule).join('\n'), { algorithm });
      expect(falseMarks(graph, world)).toEqual([]);
      expect(report.conflictCount).toBe(0);
      if (algorithm === 'fci') expect(graph.remarked(TAIL).equals(plain.graph.remarked(TAIL))).toBe(true);
      for (const { node, other, end } of endsOf(graph))
        if (knowledge.opposes(graph.index(node), graph.index(other))) expect(end).toBe(ARROW);
      gained += Number(!graph.equals(plain.graph));
    }
    expect(gained).toBeGreaterThan(20);
  });

  it('removes an edge that only a distant set separates, if the depth allows', async () => {
    const result = await byOracle(DISTANT);
    expect(result.why('X', 'Y')[0]).toMatch(/independent given \{A, B, F\}.*Possible-D-SEP/);
    expect(result.separations().next().value).toMatchObject({ x: 'X', y: 'Y', set: ['A', 'B', 'F'] });
    expect(result.report.levels.at(3).removed).toBe(1);
    for (const settings of [{ depth: 2 }, { algorithm: 'rfci' }])
      expect((await byOracle(DISTANT, settings)).why('X', 'Y')[0]).toMatch(/^No test separated/);
    expect((await byOracle(DISTANT, { depth: 2 })).report.ending).toBe('depth');
  });
});

describe('knowledge', () => {
  it('leaves a circle at the earlier end of an edge across tiers', async () => {
    expectEdges(await byOracle('A <-> B\ntier 1: A\ntier 2: B'), 'A o-> B');
    const chain = await byOracle('A -> B -> C\ntier 1: A\ntier 2: B, C');
    expectEdges(chain, 'A o-> B; B -> C');
    expect(chain.report.validity.kind).toBe('knowledge');
    expect(chain.why('A', 'B').join(' ')).toMatch(/The arrowhead at B comes from the knowledge `tier 2: B, C`/);
  });

  it.each(['forbid A -> B\nforbid B -> A', 'tier 1: A, B (within = forbid)'])(
    'keeps a hidden cause under %j',
    async (rules) => {
      const result = await byOracle(`A <-> B\n${rules}`);
      expectEdges(result, 'A <-> B');
      expect(result.report.notices).toEqual([
        { code: 'assumed', message: expect.stringMatching(/an edge may remain/) },
      ]);
    },
  );

  it('keeps an arrow that passes through the next tier', async () => {
    const result = await byOracle('A -> B -> C\nB <-> C\ntier 1: A (causes = next)\ntier 2: B\ntier 3: C');
    expect(result.graph.edges).toContainEqual(['A', 'o->', 'C']);
    expect(result.report.notices.map(({ code }) => code)).toEqual(['left-out']);
  });

  it('finds the set of a pair whose edge is forbidden, or says that there is none', async () => {
    expectEdges(await byOracle('A -> B <- C\nforbid A -- C'), 'A o-> B; C o-> B');
    const { report } = await byOracle('A -> B <- C\nA <-> C\nforbid A -- C');
    expect(report.ambiguous).toEqual([['A', 'B', 'C']]);
    expect(report.notices.map(({ code }) => code)).toEqual(['contradicted']);
  });

  it('keeps a required arrow against a collider, and lists the conflict', async () => {
    const result = await byOracle('A -> B <- C\nrequire B -> C');
    expectEdges(result, 'A o-o B; B -> C');
    expect(result.report.conflicts[0].message).toMatch(/The tail at B .* stays.*the collider at B between A and C/);
  });
});

describe('why', () => {
  const SELECTED_CYCLE = `${lines('A -> S1 <- B; B -> S2 <- C; C -> S3 <- D; D -> S4 <- A')}\nselected S1, S2, S3, S4`;

  it.each([
    [1, 'A -> B <- Z; B -> C', 'B C', /on A o-> B -> C, an arrowhead from A meets B.*separated by \{B\}/],
    [2, 'Z -> B <- A; B -> C; A -> C', 'A C', /by A o-> B -> C, C can be no cause of A/],
    [
      3,
      'A -> B <- C; D -> A; D -> C; D -> B',
      'D B',
      /A o-> B <-o C is a collider, and D is no collider between A and C/,
    ],
    [4, 'D -> A; A <-> B; A -> C; B -> C', 'B C', /D o-> A <-o B -> C is a discriminating path for B.*holds B/],
    [4, 'D -> A; A <-> B; A -> C; B <-> C', 'B C', /D o-> A <-> B <-> C is a discriminating path for B.*lacks B/],
    [5, SELECTED_CYCLE, 'A B', /the cycle A -- B -- C -- D -- A/],
    [6, `${SELECTED_CYCLE}; A -> E`, 'A E', /B -- A --o E/],
    [7, `${SELECTED_CYCLE}; A -> E -> F`, 'E F', /A --o E --o F/],
    [8, 'A -> B -> C; A -> C; require A -> B; require B -> C', 'A C', /the tails on A -> B -> C/],
    [9, 'A -> B -> C; A -> D -> C', 'B C', /B o-o A o-o D -> C is an uncovered path/],
    [10, 'A -> B -> C; A -> D -> C; A -> C; require B -> C; require D -> C', 'A C', /A o-o B -> C and A o-o D -> C/],
  ])('names R%d and its path: %s', async (rule, model, pair, words) => {
    const why = (await byOracle(lines(model))).why(...pair.split(' '));
    expect(why.find((line) => line.includes(`rule R${rule}:`))).toMatch(words);
  });
});

describe('on noisy data', () => {
  const noisy = (seed, shape = (rows) => rows) => {
    const random = new Random(seed);
    const rows = withColumns(linearRows(random, randomDag(random, 12, 0.3), 300), range(9));
    return { random, rows: shape(rows) };
  };

  it.each(['fci', 'rfci'])('%s gives one result whatever the column order and the threads', async (algorithm) => {
    for (const seed of range(8)) {
      const { random, rows } = noisy(seed, seed < 4 ? undefined : discretized);
      const everything = async (table, threads) => {
        const settings = { algorithm, threads, alpha: 0.1, colliders: COLLIDER_RULES[seed % 4] };
        const result = await search(dataLine(csv(table)), settings);
        return [result.report.graph, [...result.log()], [...result.strengths()]];
      };
      expect(await everything(withColumns(rows, random.shuffle(range(9))), 3)).toEqual(await everything(rows, 1));
    }
  });

  it.each(['fci', 'rfci'])(
    '%s has a reason for both ends of each edge, even under false knowledge',
    async (algorithm) => {
      const told = [];
      for (const seed of range(40)) {
        const { random, rows } = noisy(seed);
        const rules = seed % 2 ? trueRules(random, randomDag(random, 9, 0.3)) : [];
        const settings = { algorithm, alpha: 0.2, colliders: COLLIDER_RULES[(seed >> 1) % 4] };
        const result = await search(dataLine(csv(rows)) + rules.map(spellRule).join('\n'), settings);
        for (const { node, other, end } of endsOf(result.graph)) {
          expect(result.why(node, other)[1]).toMatch(`The ${['tail', 'arrowhead', 'circle'][end]} at ${node} `);
          if (result.knowledge.requires(result.graph.index(node), result.graph.index(other))) expect(end).toBe(TAIL);
        }
        expect([...result.conflicts()]).toHaveLength(result.report.conflictCount);
        told.push(...result.log());
      }
      expect(told.join('\n')).toMatch(/^conflict: Other marks made/m);
      expect(told.join('\n')).toMatch(/^conflict: The tail at/m);
    },
  );

  it('counts circles in the resamples', async () => {
    const rows = linearRows(new Random(1), graphOf('A -> C; B -> C'), 2000);
    const { report } = await search(dataLine(csv(rows)), { algorithm: 'fci', bootstrap: 5, alpha: 0.001 });
    expect(report.stability.pairs[0]).toEqual({ pair: ['A', 'C'], counts: { 'o->': 5 } });
  });
});

describe('a search that cannot end soon', () => {
  /** A ring of hidden causes, which puts every node into every Possible-D-SEP. */
  const ring = (size) =>
    range(size)
      .map((node) => `V${node} <-> V${(node + 1) % size}\n`)
      .join('');

  it('is refused, with the node and the option', async () => {
    await expect(byOracle(ring(60))).rejects.toMatchObject({
      code: 'too-large',
      message: expect.stringMatching(
        /V0, which has 59 variables in its Possible-D-SEP.*depth = 3, or search with rfci/,
      ),
    });
    expect((await byOracle(ring(60), { algorithm: 'rfci' })).graph.edges).toHaveLength(60);
  });

  it('ends at its timeout with the marks that it has', async () => {
    const control = new Control(undefined, ({ message }) => {
      if (message.startsWith('Possible-D-SEP, level 2')) vi.spyOn(performance, 'now').mockReturnValue(1e12);
    });
    const running = session.search(sourceOf(ring(60)), { algorithm: 'fci', test: 'oracle', timeout: 1000 }, control);
    const { report, graph } = (await running.finally(() => vi.restoreAllMocks())).result;
    expect([report.ending, [...graph.marks]]).toEqual(['timeout', ['<->']]);
    expect(report.notices[0].message).toMatch(/Some edges may be extra.*Possible-D-SEP.*depth = /);
  });

  it('gives advice as it runs, and can be cancelled', async () => {
    const abort = new AbortController();
    const control = new Control(abort.signal, ({ advice }) => /Possible-D-SEP/.test(advice) && abort.abort());
    const running = session.search(sourceOf(ring(26)), { algorithm: 'fci', test: 'oracle' }, control);
    await expect(running).rejects.toBeInstanceOf(Cancelled);
  });
});
