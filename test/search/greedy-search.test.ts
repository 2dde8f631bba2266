// The greedy search against one that keeps nothing from step to step, on graphs too large to list their classes.
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Cancelled, Control } from '../../src/base/control';
import { Machine } from '../../src/compute/machine';
import { Knowledge } from '../../src/graph/knowledge';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { patternOf } from '../../src/graph/pattern';
import { Random } from '../../src/numeric/random';
import { GreedySearch } from '../../src/search/algorithms/ges/greedy-search';
import { cached } from '../../src/search/scores/score';
import { scoreSample, setUpScore } from '../../src/search/scores/setup';
import { DIST, read } from '../support/engine';
import { keysOf, randomDag } from '../support/graphs';
import { csv, discretized, linearRows } from '../support/tables';

const machine = new Machine(DIST);
const backends = { cpu: (why) => machine.cpu({ threads: 1 }, why) };

function subsetsOf(items) {
  return items.reduce((subsets, item) => subsets.concat(subsets.map((subset) => [...subset, item])), [[]]);
}

/** Chickering's (2002) theorems 15 and 17, as he states them. `marks[a][b]` is set for a -> b and for a -- b. */
function slowSteps(kind, marks, local, mostParents) {
  const nodes = range(marks.length);
  const adjacent = (a, b) => marks[a][b] || marks[b][a];
  const isClique = (set) => set.every((a) => set.every((b) => a === b || adjacent(a, b)));
  const leadsTo = (from, to, blocked) => {
    const reached = new Set([from]);
    for (const a of reached) for (const b of nodes) if (marks[a][b] && !blocked.includes(b)) reached.add(b);
    return reached.has(to);
  };
  return nodes.flatMap((to) => {
    const parents = nodes.filter((node) => marks[node][to] && !marks[to][node]);
    const neighbours = nodes.filter((node) => marks[node][to] && marks[to][node]);
    return nodes.flatMap((from) => {
      if (from === to || (kind === 'insert' ? adjacent(from, to) : !marks[from][to])) return [];
      const shared = neighbours.filter((node) => adjacent(node, from));
      const others = neighbours.filter((node) => !shared.includes(node));
      const sets = kind === 'insert' ? subsetsOf(others).map((set) => [...shared, ...set]) : subsetsOf(shared);
      return sets.filter(isClique).flatMap((clique) => {
        const rest = [...parents, ...clique].filter((node) => node !== from);
        const gain = (local(to, [...rest, from]) - local(to, rest)) * (kind === 'insert' ? 1 : -1);
        if (!(gain > 1e-7)) return [];
        if (kind === 'insert' && (rest.length >= mostParents || leadsTo(to, from, clique))) return [];
        return { kind, from, to, clique, gain, left: shared.filter((node) => !clique.includes(node)) };
      });
    });
  });
}

function completed(names, marks) {
  const edges = names.flatMap((a, x) =>
    names.flatMap((b, y) => (marks[x][y] && (!marks[y][x] || x < y) ? [[a, marks[y][x] ? '--' : '->', b]] : [])),
  );
  return patternOf(new MixedGraph({ nodes: names, edges }), 'dag');
}

function slowSearch(names, local, mostParents) {
  let marks = names.map(() => names.map(() => false));
  const taken = [];
  const byGainAndName = (a, b) =>
    Math.fround(b.gain) - Math.fround(a.gain) || a.from - b.from || a.to - b.to || a.clique.length - b.clique.length;
  for (const kind of ['insert', 'delete']) {
    for (;;) {
      const [step] = slowSteps(kind, marks, local, mostParents).sort(byGainAndName);
      if (!step) break;
      const { from, to, clique, left } = step;
      marks[from][to] = kind === 'insert';
      marks[to][from] = false;
      if (kind === 'insert') for (const node of clique) marks[to][node] &&= marks[node][from] || marks[from][node];
      for (const node of left.filter(() => kind === 'delete')) {
        marks[node][to] = false;
        if (marks[from][node]) marks[node][from] = false;
      }
      const pattern = completed(names, marks);
      marks = names.map((_, a) => names.map((_, b) => pattern.directs(a, b) || pattern.joins(a, b)));
      taken.push(step);
    }
  }
  return { taken, edges: completed(names, marks).edges(names) };
}

/** Each node but the first has one parent among the first few. */
function hubs(random, size, count) {
  const { names } = randomDag(random, size, 0);
  const edges = range(size - 1).map((node) => [names[random.below(Math.min(count, node + 1))], '->', names[node + 1]]);
  return new MixedGraph({ nodes: names, edges });
}

const SHAPES = {
  sparse: (random) => randomDag(random, 18, 0.15),
  dense: (random) => randomDag(random, 10, 0.7),
  hubs: (random) => hubs(random, 12, 2),
};
const LETTERS = (level) => 'wxyz'[level];
const KINDS = {
  'gaussian-bic': (rows) => rows,
  'mixed-bic': (rows) => discretized(rows, (column) => column % 2, LETTERS),
  bdeu: (rows) => discretized(rows, () => true, LETTERS),
  'discrete-bic': (rows) => discretized(rows, () => true, LETTERS),
};

describe.each(Object.keys(KINDS))('the greedy search by %s', (kind) => {
  it.each(Object.keys(SHAPES))('takes the steps of the slow one: %s', async (shape) => {
    for (const seed of range(3)) {
      const random = new Random(seed);
      const dataset = await read(csv(KINDS[kind](linearRows(random, SHAPES[shape](random), 300))));
      const settings = { score: kind };
      const setup = await setUpScore(scoreSample(dataset, settings, 0), settings, backends, new Control());
      const { score, variables } = setup;
      const mostParents = seed % 3 === 2 ? 2 : Infinity;
      const start = variables.map(() => []);
      const fast = await new GreedySearch(score, new Knowledge(variables), start, mostParents, new Control()).run();
      const slow = slowSearch(variables, score.local, mostParents);
      setup.dispose();
      expect(fast.steps.map(({ kind, from, to, gain }) => [kind, from, to, gain])).toEqual(
        slow.taken.map(({ kind, from, to, gain }) => [kind, from, to, expect.closeTo(gain, 6)]),
      );
      expect(keysOf(fast.graph.toCpdag(variables).edges)).toEqual(keysOf(slow.edges));
    }
  });
});

describe('a node with 40 neighbours that are all joined', () => {
  const names = range(42).map((node) => `X${node + 10}`);
  const start = names.map((_, node) => (node <= 40 ? range(node) : []));
  const flat = { local: () => 0, gains: () => new Float64Array(names.length) };
  const searchOf = (control) => new GreedySearch(cached(flat), new Knowledge(names), start, Infinity, control);

  it('is named with a remedy, and does not hold up a cancellation', async () => {
    const abort = new AbortController();
    const advice = [];
    const control = new Control(abort.signal, (progress) => {
      if (!progress.advice) return;
      advice.push(progress.advice);
      abort.abort();
    });
    await expect(searchOf(control).run()).rejects.toThrow(Cancelled);
    expect(advice).toEqual([
      expect.stringMatching(/^This search may take long. X10 has 40 neighbours, .* depth = 4.$/),
    ]);
  });

  it('does not hold up a timeout', async () => {
    expect((await searchOf(new Control().within(0.05)).run()).cutShort).toBe(true);
  });
});
