// From the algebra's products to a formula as one would write it: in order, with primes, and with joint probabilities.
import type { Factor, Product } from './algebra';
import { type Formula, type Mention, productOf } from './formula';
import type { NodeSet } from './node-set';
import type { Projection } from './projection';

interface Joint {
  of: NodeSet;
  given: NodeSet;
}

/** For each node that is in use, the primes of its innermost value. */
type Scope = ReadonlyMap<number, number>;

/** Joins P(A | C) and P(B | A, C) into P(A, B | C). Effects come before their causes. */
function jointsOf(graph: Projection, factors: readonly Factor[]): Joint[] {
  const probabilities = factors.filter((factor) => factor.kind === 'probability').sort((a, b) => a.node - b.node);
  const joints: Joint[] = [];
  for (const { node, given } of probabilities) {
    const joint = joints.find((earlier) => earlier.of.or(earlier.given).key === given.key);
    if (joint) joint.of = joint.of.with(node);
    else joints.push({ of: graph.setOf([node]), given });
  }
  return joints.reverse();
}

/** `asked` holds the question's nodes. */
export function written(graph: Projection, whole: Product, asked: NodeSet): Formula {
  const mentions = (nodes: NodeSet, scope: Scope): Mention[] =>
    nodes.members
      .map((node) => ({ name: graph.names[node], primes: scope.get(node) ?? 0 }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));

  function side(product: Product, sign: number, scope: Scope): Formula[] {
    const factors = [...product].flatMap(([factor, power]) => Array<Factor>(Math.max(0, sign * power)).fill(factor));
    const probabilities = jointsOf(graph, factors).map(
      ({ of, given }): Formula => ({ kind: 'probability', of: mentions(of, scope), given: mentions(given, scope) }),
    );
    const sums = factors
      .filter((factor) => factor.kind === 'sum')
      .sort((a, b) => a.length - b.length)
      .map(({ over, body }): Formula => {
        const inner = new Map(scope);
        for (const node of over.members) inner.set(node, (scope.get(node) ?? -1) + 1);
        return { kind: 'sum', over: mentions(over, inner), body: write(body, inner) };
      });
    return [...probabilities, ...sums];
  }

  function write(product: Product, scope: Scope): Formula {
    const [above, below] = [side(product, 1, scope), side(product, -1, scope)];
    return below.length === 0 ? productOf(above) : { kind: 'ratio', above: productOf(above), below: productOf(below) };
  }

  const inUse = [...whole.keys()].reduce((all, { free }) => all.or(free), asked);
  return write(whole, new Map(inUse.members.map((node) => [node, 0])));
}
