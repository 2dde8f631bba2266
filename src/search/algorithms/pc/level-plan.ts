// What a level of the adjacency search has to test, and how much work that may be.
import { CANDIDATE, countRoles, type Level, OPEN } from '../../../compute/level';
import type { Adjacency } from '../../../graph/adjacency';
import type { Knowledge } from '../../../graph/knowledge';
import { binomial } from '../../../numeric/subsets';

export interface LevelPlan {
  level: Level;
  /** The most tests that the level could need. */
  tests: number;
  /** The node that could need the most, and how many. */
  costliest: { node: number; tests: number };
}

function rolesUnder(knowledge: Knowledge, graph: Adjacency): Uint8Array {
  const roles = new Uint8Array(graph.neighbors.length).fill(OPEN | CANDIDATE);
  if (knowledge.isEmpty) return roles;
  graph.forEachSlot((node, neighbor, slot) => {
    roles[slot] = (knowledge.keeps(node, neighbor) ? 0 : OPEN) | (knowledge.opposes(neighbor, node) ? 0 : CANDIDATE);
  });
  return roles;
}

/** Gives the most tests that a node could need. */
function testCounter(level: Level, hasAllRoles: boolean): (node: number) => number {
  const { graph, size } = level;
  // A target that is itself a candidate has one candidate fewer to draw its sets from.
  if (hasAllRoles) return (node) => graph.degree(node) * binomial(graph.degree(node) - 1, size);
  const [open, candidates, either] = [OPEN, CANDIDATE, OPEN | CANDIDATE].map((role) => countRoles(level, role));
  return (node) => {
    const outside = either[node] - candidates[node];
    return outside * binomial(candidates[node], size) + (open[node] - outside) * binomial(candidates[node] - 1, size);
  };
}

/** `size` is at least 1. */
export function planLevel(graph: Adjacency, size: number, knowledge: Knowledge): LevelPlan {
  return planOf({ size, graph, roles: rolesUnder(knowledge, graph) }, knowledge.isEmpty);
}

/** `hasAllRoles` spares a count, if every slot is both open and a candidate. */
export function planOf(level: Level, hasAllRoles = false): LevelPlan {
  const { graph, size } = level;
  const testsOf = testCounter(level, hasAllRoles);
  const { offsets } = graph;
  let costliest = { node: 0, tests: 0 };
  let total = 0;
  for (let node = 0; node + 1 < offsets.length; node++) {
    // A test takes a target beside its set, and at the later levels few nodes have neighbours enough.
    if (offsets[node + 1] - offsets[node] <= size) continue;
    const tests = testsOf(node);
    total += tests;
    if (tests > costliest.tests) costliest = { node, tests };
  }
  return { level, tests: total, costliest };
}
