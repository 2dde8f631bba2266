// Random MAGs, and their classes by brute force.
import { magOf } from '../../src/graph/ancestral';
import { magFault } from '../../src/graph/ancestral-checks';
import { ARROW, CIRCLE, edgeBetween, TAIL } from '../../src/graph/marks';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { openPath } from '../../src/graph/separation';
import { allSubsets, edgeRule, randomDag } from './graphs';

export function randomMag(random, size, density, confounding) {
  const graph = randomDag(random, size, density, confounding);
  return magOf(graph, { seen: [...graph.names.keys()], selected: [] });
}

export function endAt(graph, node, other) {
  return graph.near[graph.adjacency.slot(graph.index(node), graph.index(other))];
}

/** A test of other graphs, which stops at the first difference. */
function separatesLike(mag) {
  const nodes = [...mag.names.keys()];
  const pairs = nodes.flatMap((x) => nodes.filter((y) => x < y && !mag.adjacency.adjacent(x, y)).map((y) => [x, y]));
  const queries = pairs.flatMap(([x, y]) =>
    allSubsets(nodes.filter((node) => node !== x && node !== y)).map((given) => [[x], [y], given]),
  );
  const answers = queries.map((query) => !openPath(mag, ...query));
  return (other) => queries.every((query, index) => !openPath(other, ...query) === answers[index]);
}

/** The MAGs without `--` that have the separations of this one, by trying each mark at each end. */
export function slowMagClass(mag) {
  const pairs = mag.edges.map(([a, , b]) => [a, b]);
  const headAt = (edge, name) => edge[1] === '<->' || edge[2] === name;
  const keepsColliders = (edge, earlier) =>
    [edge[0], edge[2]].every((middle) => {
      if (earlier[0] !== middle && earlier[2] !== middle) return true;
      const [a, b] = [edge, earlier].map(([from, , to]) => (from === middle ? to : from));
      if (mag.adjacency.adjacent(mag.index(a), mag.index(b))) return true;
      const isCollider = endAt(mag, middle, a) === ARROW && endAt(mag, middle, b) === ARROW;
      return isCollider === (headAt(edge, middle) && headAt(earlier, middle));
    });
  const extend = (chosen) => {
    if (chosen.length === pairs.length) return [new MixedGraph({ nodes: mag.names, edges: chosen })];
    const [a, b] = pairs[chosen.length];
    return [
      [a, '->', b],
      [b, '->', a],
      [a, '<->', b],
    ]
      .filter((edge) => chosen.every((earlier) => keepsColliders(edge, earlier)))
      .flatMap((edge) => extend([...chosen, edge]));
  };
  return extend([])
    .filter((other) => !magFault(other))
    .filter(separatesLike(mag));
}

export function sharedMarks(members) {
  const end = (node, other) => {
    const seen = new Set(members.map((mag) => endAt(mag, node, other)));
    return seen.size > 1 ? CIRCLE : seen.has(ARROW) ? ARROW : TAIL;
  };
  const edges = members[0].edges.map(([a, , b]) => edgeBetween(a, end(a, b), end(b, a), b));
  return new MixedGraph({ nodes: members[0].names, edges });
}

export function hasMarksOf(mag, pag) {
  return pag.near.every((end, slot) => end === CIRCLE || end === mag.near[slot]);
}

/** Rules that state some of a MAG's marks. */
export function rulesOfMag(random, mag, share) {
  return mag.edges
    .filter(() => random.uniform() < share)
    .map(([a, mark, b]) =>
      mark === '->' && random.uniform() < 0.3 ? edgeRule('require', a, b) : edgeRule('forbid', b, a),
    );
}
