// Seeded random graphs, and slow, obvious routines to hold the fast ones to.
import { range } from '../../src/base/collections';
import { edgeKey } from '../../src/graph/marks';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { Random } from '../../src/numeric/random';

export function forSeeds(count, body) {
  for (const seed of range(count)) body(new Random(seed), seed);
}

export function namesOf(count) {
  return range(count).map((node) => `V${String(node).padStart(2, '0')}`);
}

export function randomDag(random, size, density, confounding = 0) {
  const order = random.shuffle(namesOf(size));
  const pairs = order.flatMap((from, index) => order.slice(index + 1).map((to) => [from, to]));
  const edges = (share, mark) => pairs.filter(() => random.uniform() < share).map(([from, to]) => [from, mark, to]);
  return new MixedGraph({ nodes: order, edges: [...edges(density, '->'), ...edges(confounding, '<->')] });
}

/** From edges such as `A -> B`, with semicolons between them. */
export function graphOf(text) {
  const edges = text.split(';').map((edge) => edge.trim().split(' '));
  return new MixedGraph({ nodes: [...new Set(edges.flatMap(([from, , to]) => [from, to]))], edges });
}

export function keysOf(edges) {
  return edges.map(edgeKey).sort().join(' ').replaceAll('\0', ',');
}

export function allSubsets(items) {
  return range(2 ** items.length).map((bits) => items.filter((_, index) => (bits >> index) & 1));
}

export function slowDescendants({ edges }, names) {
  const found = new Set(names);
  for (const name of found) for (const [from, mark, to] of edges) if (mark === '->' && from === name) found.add(to);
  return found;
}

/** Every path as steps of { to, headHere, headThere }. */
export function slowPaths({ edges }, from, to, avoid = []) {
  const steps = edges.flatMap(([a, mark, b]) => [
    { from: a, to: b, headHere: mark[0] === '<', headThere: mark.endsWith('>') },
    { from: b, to: a, headHere: mark.endsWith('>'), headThere: mark[0] === '<' },
  ]);
  const extend = (node, used) =>
    node === to
      ? [[]]
      : steps
          .filter((step) => step.from === node && !used.includes(step.to))
          .flatMap((step) => extend(step.to, [...used, step.to]).map((rest) => [step, ...rest]));
  return extend(from, [from, ...avoid]);
}

export function isOpen(graph, path, given) {
  return path.slice(1).every((step, index) => {
    const isCollider = path[index].headThere && step.headHere;
    return isCollider
      ? given.some((name) => slowDescendants(graph, [step.from]).has(name))
      : !given.includes(step.from);
  });
}

export function slowSeparated(graph, x, y, given) {
  return !slowPaths(graph, x, y).some((path) => isOpen(graph, path, given));
}

export function hasCycle({ edges }) {
  return edges.some(([from, mark, to]) => mark === '->' && slowDescendants({ edges }, [to]).has(from));
}

function colliders(edges) {
  const joined = (a, b) => edges.some(([from, , to]) => (from === a && to === b) || (from === b && to === a));
  const arrows = edges.filter(([, mark]) => mark === '->');
  return arrows
    .flatMap(([a, , middle]) =>
      arrows.filter(([b, , to]) => to === middle && a < b && !joined(a, b)).map(([b]) => `${a} ${middle} ${b}`),
    )
    .sort()
    .join();
}

/** Every DAG with the skeleton and the unshielded colliders of a graph, by trying all orientations. */
export function slowClass({ edges }) {
  const wanted = colliders(edges);
  const extend = (chosen) => {
    if (hasCycle({ edges: chosen })) return [];
    if (chosen.length === edges.length) return colliders(chosen) === wanted ? [chosen] : [];
    const [a, , b] = edges[chosen.length];
    return [...extend([...chosen, [a, '->', b]]), ...extend([...chosen, [b, '->', a]])];
  };
  return extend([]);
}

/** The edges, directed where all the members agree. */
export function sharedArrows(members) {
  return members[0].map(([from, , to], index) => [
    from,
    members.every((member) => member[index][0] === from) ? '->' : '--',
    to,
  ]);
}

export function minimalAmong(sets) {
  return sets.filter(
    (set) => !sets.some((other) => other.length < set.length && other.every((item) => set.includes(item))),
  );
}

export function setTexts(sets) {
  return sets.map((set) => set.toSorted().join()).sort();
}

export function edgeRule(kind, from, to, directed = true) {
  return { kind, from: [[from]], to: [[to]], directed, source: { text: `${kind} ${from} ${to}` } };
}

/** Rules that a DAG satisfies: tiers along its order, and some single edges. */
export function trueRules(random, dag) {
  const depth = (name) => dag.names.filter((other) => slowDescendants(dag, [other]).has(name)).length;
  const tiered = random.uniform() < 0.5 ? dag.names.filter(() => random.uniform() < 0.6) : [];
  const tiers = tiered.map((name) => ({
    kind: 'tier',
    tier: depth(name) >> 1,
    members: [[name]],
    forbidWithin: false,
    causesNextOnly: false,
    source: { text: `tier ${name}` },
  }));
  const absent = dag.names.flatMap((a, x) =>
    dag.names.filter((_, y) => x < y && !dag.adjacency.adjacent(x, y)).map((b) => [a, b]),
  );
  const some = (items) => items.filter(() => random.uniform() < 0.12);
  return [
    ...tiers,
    ...some(dag.edges).map(([from, , to]) => edgeRule('require', from, to)),
    ...some(dag.edges).map(([from, , to]) => edgeRule('require', from, to, false)),
    ...some(dag.edges).map(([from, , to]) => edgeRule('forbid', to, from)),
    ...some(absent).map(([a, b]) => edgeRule('forbid', a, b, false)),
  ];
}
