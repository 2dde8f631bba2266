import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { formulaText, freeNamesOf, variablesOf } from '../../src/graph/identification/formula';
import { frontDoorFlaw, smallestFrontDoor } from '../../src/graph/identification/front-door';
import { identifyEffect } from '../../src/graph/identification/identify';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { Random } from '../../src/numeric/random';
import { allSubsets, forSeeds, graphOf, isOpen, slowDescendants, slowPaths, slowSeparated } from '../support/graphs';
import { chanceOf, confoundedGraph, randomModel, settingsOf, slowValue } from '../support/interventions';

function randomQuestion(random, size, confounders) {
  const { graph, order } = confoundedGraph(random, size, confounders);
  const rest = random.shuffle(order.slice(0, -1));
  const some = (share) => rest.splice(0, Number(random.uniform() < share) + Number(random.uniform() < share / 2));
  const exposures = [rest.pop(), ...some(0.3)];
  const [outcomes, given, hidden] = [[order.at(-1), ...some(0.2)], some(0.3), some(0.15)];
  return { graph, query: { exposures, outcomes, given, isObserved: (node) => !hidden.includes(node) } };
}

function expectRight(random, graph, { exposures, outcomes, given, isObserved }, formula) {
  expect(graph.indicesOf(variablesOf(formula)).every(isObserved)).toBe(true);
  const model = randomModel(random, graph);
  const [seen, caused] = [model(), model(exposures)];
  const chance = (values) =>
    chanceOf(
      seen,
      values.map(([name, bit]) => [graph.index(name), bit]),
    );
  const names = new Set([...graph.namesOf([...exposures, ...outcomes, ...given]), ...freeNamesOf(formula)]);
  for (const setting of random.shuffle(settingsOf([...names])).slice(0, 3)) {
    const chanceOfAll = (nodes) =>
      chanceOf(
        caused,
        nodes.map((node) => [node, setting[graph.names[node]]]),
      );
    const truth = chanceOfAll([...exposures, ...given, ...outcomes]) / chanceOfAll([...exposures, ...given]);
    expect(slowValue(formula, setting, chance), `${formulaText(formula)} in ${graph.edges}`).toBeCloseTo(truth, 10);
  }
}

/** An edge for each path whose inner nodes are hidden and no colliders, and that has an arrowhead at its end. */
function slowProjection(graph, isObserved) {
  const nodes = graph.names.filter((_, node) => isObserved(node));
  const edgesBetween = (from, to) =>
    slowPaths(
      graph,
      from,
      to,
      nodes.filter((name) => name !== to),
    )
      .filter((path) => path.at(-1).headThere && isOpen(graph, path, []))
      .map((path) => [from, path[0].headHere ? '<->' : '->', to]);
  const edges = nodes.flatMap((from) => nodes.flatMap((to) => (from === to ? [] : edgesBetween(from, to))));
  return new MixedGraph({ nodes, edges });
}

const cut = ({ edges }, into, outOf = []) => ({
  edges: edges.filter(([a, mark, b]) => !into.includes(b) && !(mark === '<->' ? into : outOf).includes(a)),
});

/** IDC's reduction, one condition at a time. */
function slowReduction(graph, xs, ys, zs) {
  const others = (z) => zs.filter((name) => name !== z);
  const idle = zs.find((z) => ys.every((y) => slowSeparated(cut(graph, xs, [z]), y, z, [...xs, ...others(z)])));
  return idle ? slowReduction(graph, [...xs, idle], ys, others(idle)) : [xs, [...ys, ...zs]];
}

function expectHedge(whole, query, { outer, inner }) {
  const graph = slowProjection(whole, query.isObserved);
  const [xs, ys] = slowReduction(
    graph,
    ...[query.exposures, query.outcomes, query.given].map((nodes) => whole.namesOf(nodes)),
  );
  const leadsTo = (within, name, targets) => targets.some((target) => slowDescendants(within, [name]).has(target));
  const roots = inner.filter((name) => leadsTo(cut(graph, xs), name, ys));
  expect(inner.filter((name) => xs.includes(name) || !outer.includes(name))).toEqual([]);
  expect(outer.some((name) => xs.includes(name))).toBe(true);
  for (const names of [outer, inner]) {
    const part = graph.subgraph(names);
    const across = part.edges.flatMap(([a, mark, b]) =>
      mark === '<->'
        ? [
            [a, '->', b],
            [b, '->', a],
          ]
        : [],
    );
    expect(slowDescendants({ edges: across }, [names[0]]).size).toBe(names.length);
    expect(names.every((name) => leadsTo(part, name, roots))).toBe(true);
  }
}

it('gives a formula that is right in a random model, or a hedge that meets the definition', () => {
  const seen = { adjustment: 0, 'front-door': 0, general: 0, hedge: 0, ratio: 0 };
  forSeeds(900, (random) => {
    const { graph, query } = randomQuestion(random, 4 + random.below(5), 2 + random.below(4));
    const found = identifyEffect(graph, query);
    seen[found.strategy ?? 'hedge']++;
    if (!found.identifiable) return expectHedge(graph, query, found.hedge);
    if (formulaText(found.formula).includes('/')) seen.ratio++;
    expectRight(random, graph, query, found.formula);
  });
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});

it.each([1, 2, 3])('is right where the algorithm narrows %d times', (depth) => {
  const napkins = range(depth).map((at) => {
    const [w, z] = [`W${at + 1}`, `Z${at + 1}`];
    return `${w} -> ${z}; ${z} -> ${at === 0 ? 'Z0' : `W${at}`}; Z${at} <-> ${w}; ${w} <-> Y`;
  });
  const graph = graphOf(['Z0 -> Y', ...napkins].join(';'));
  const query = { exposures: [graph.index('Z0')], outcomes: [graph.index('Y')], given: [], isObserved: () => true };
  expectRight(new Random(depth), graph, query, identifyEffect(graph, query).formula);
});

it('is right for nodes in any word of its sets of bits', () => {
  forSeeds(60, (random) => {
    const { graph, query } = randomQuestion(random, 6, 3);
    // Causes of one node alone change nothing, but take up numbers.
    const idle = range(90).map((at) => [`idle${at}`, '->', graph.names[random.below(6)]]);
    const padded = new MixedGraph({
      nodes: [...graph.names, ...idle.map(([name]) => name)],
      edges: [...graph.edges, ...idle],
    });
    const found = identifyEffect(padded, query);
    expect(found.identifiable).toBe(identifyEffect(graph, query).identifiable);
    if (found.identifiable) expectRight(random, graph, query, found.formula);
  });
});

/** Pearl's three conditions, path by path. */
function isFrontDoor(graph, x, y, mediators) {
  const isCausal = (path) => path.every((step) => step.headThere && !step.headHere);
  const hasBackDoor = (from, to, given, avoid) =>
    slowPaths(graph, from, to, avoid).some((path) => path[0].headHere && isOpen(graph, path, given));
  return (
    !slowPaths(graph, x, y, mediators).some(isCausal) &&
    mediators.every((mediator) => !hasBackDoor(x, mediator, [], []) && !hasBackDoor(mediator, y, [x], mediators))
  );
}

it('judges each set of mediators as Pearl does, and finds a smallest', () => {
  const sizes = new Set();
  forSeeds(250, (random) => {
    const { graph, order } = confoundedGraph(random, 5 + random.below(3), random.below(3));
    const [exposure, outcome, hidden] = [order[random.below(2)], order.at(-1), order[2 + random.below(8)]];
    const query = { exposure, outcome, isObserved: (node) => node !== hidden || node === outcome };
    const [x, y] = graph.namesOf([exposure, outcome]);
    if (!slowDescendants(graph, [x]).has(y)) return expect(smallestFrontDoor(graph, query)).toBeUndefined();
    const sets = allSubsets(range(graph.size).filter((node) => ![exposure, outcome, hidden].includes(node)));
    const valid = sets.filter((set) => isFrontDoor(graph, x, y, graph.namesOf(set)));
    expect(sets.filter((set) => !frontDoorFlaw(graph, query, set))).toEqual(valid);
    const found = smallestFrontDoor(graph, query);
    expect(found?.length ?? Infinity).toBe(Math.min(...valid.map((set) => set.length)));
    if (found) expect(valid).toContainEqual(found);
    sizes.add(found?.length);
  });
  expect(sizes.size).toBeGreaterThan(3);
});
