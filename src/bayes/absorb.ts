// Removes nodes by reversing their arcs: Shachter (1986), "Evaluating influence diagrams"; with findings, Shachter (1989),
// "Evidence absorption and propagation through evidence reversals".

import { range } from '../base/collections';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { decisionOrder, policyTable, solveDecisions } from './decisions';
import type { Factor, Sizes } from './factor';
import { multiplied, normalizedRows, rearranged, summedTo, variablesOf, withoutIdle } from './factor';
import type { Evidence, NetworkNode } from './network';
import { intervened, Network } from './network';

function asTable(joint: Factor, node: number, sizes: Sizes): Partial<NetworkNode> {
  const parents = joint.variables.filter((variable) => variable !== node);
  const values = normalizedRows(rearranged(joint, [...parents, node], sizes).values, sizes[node]);
  const { variables, values: table } = withoutIdle({ variables: [...parents, node], values }, sizes, parents);
  return { parents: variables.slice(0, -1), table };
}

function withoutVariable(factor: Factor, node: number, sizes: Sizes): Factor {
  return summedTo(
    factor,
    factor.variables.filter((variable) => variable !== node),
    sizes,
  );
}

function productOf(factors: readonly Factor[], sizes: Sizes): Factor {
  return multiplied(factors, variablesOf(factors), sizes);
}

/** Makes the tables those of the distribution given a finding, by passing its likelihood up through the ancestors. */
function conditioned(start: Network, { node, weights, text }: Evidence): Network {
  const { sizes } = start;
  let network = start;
  let likelihood: Factor = { variables: [node], values: weights };
  for (const ancestor of start.ancestry([node]).reverse()) {
    if (!likelihood.variables.includes(ancestor)) continue;
    const { kind, name } = network.nodes[ancestor];
    if (kind === 'decision')
      throw new Fault(
        'unsupported',
        `The finding ${text} depends on the decision ${spell(name)}. Absorb that too, or retract the finding.`,
        [name],
      );
    const joint = productOf([network.filled(ancestor), likelihood], sizes);
    network = network.with(new Map([[ancestor, asTable(joint, ancestor, sizes)]]));
    const { variables, values } = withoutIdle(withoutVariable(joint, ancestor, sizes), sizes);
    likelihood = { variables, values: normalizedRows(values, values.length) };
  }
  return network;
}

/** Leaves the node in the list, with nothing depending on it. */
function summedOut(network: Network, node: number): Network {
  const { nodes, sizes } = network;
  const children = network.ancestry(nodes.keys(), true).filter((other) => nodes[other].parents.includes(node));
  const changes = new Map<number, Partial<NetworkNode>>([[node, { parents: [], informed: [] }]]);
  let own = children.length > 0 ? network.filled(node) : undefined;
  for (const child of children.filter((other) => nodes[other].kind !== 'utility')) {
    const joint = productOf([network.filled(child), own as Factor], sizes);
    changes.set(child, asTable(withoutVariable(joint, node, sizes), child, sizes));
    const { parents = [], table } = asTable(joint, node, sizes);
    own = { variables: [...parents, node], values: table as Float64Array };
  }
  for (const child of children.filter((other) => nodes[other].kind === 'utility')) {
    const { variables, values } = withoutIdle(
      withoutVariable(productOf([network.filled(child), own as Factor], sizes), node, sizes),
      sizes,
    );
    changes.set(child, { parents: variables, table: values });
  }
  return network.with(changes);
}

/** Absorbed decisions become chance nodes that follow their best policy. What they knew, the later ones still know. */
function withDecisionsTaken(network: Network, gone: ReadonlySet<number>, evidence: readonly Evidence[]): Network {
  const decisions = decisionOrder(network);
  const taken = decisions.filter((node) => gone.has(node));
  const { policies } = taken.length > 0 ? solveDecisions(network, evidence, decisions) : { policies: [] };
  const changes = new Map<number, Partial<NetworkNode>>();
  let inherited: number[] = [];
  for (const decision of decisions) {
    const informed = [...new Set([...inherited, ...network.nodes[decision].informed])].filter(
      (node) => !taken.includes(node),
    );
    const policy = policies.find((candidate) => candidate.decision === decision);
    inherited = gone.has(decision) ? informed : [decision].slice(0, inherited.length);
    const hidden = informed.find((node) => gone.has(node));
    if (gone.has(decision))
      changes.set(decision, { kind: 'chance', informed: [], ...(policy && policyTable(policy, network.sizes)) });
    else if (hidden === undefined) changes.set(decision, { informed, parents: [], table: undefined });
    else {
      const [what, when] = network.namesOf([hidden, decision]).map(spell);
      throw new Fault(
        'unsupported',
        `${what} is known at the decision ${when}, which would change without it. Absorb ${when} too.`,
        network.namesOf([hidden]),
      );
    }
  }
  return network.with(changes);
}

/** The network without some nodes. The rest keep their joint distribution, given any findings on those that go. */
export function absorbed(whole: Network, nodes: readonly number[], evidence: readonly Evidence[]): Network {
  const gone = new Set(nodes);
  const own = evidence.filter(({ node }) => gone.has(node));
  // An intervention on a node that stays cuts its links too, or what is summed out would confound it.
  let network = intervened(withDecisionsTaken(whole, gone, evidence), [
    ...own,
    ...evidence.filter(({ forced }) => forced),
  ]);
  for (const finding of own) network = conditioned(network, finding);
  for (const node of network.ancestry(nodes, true).reverse()) if (gone.has(node)) network = summedOut(network, node);
  const kept = range(network.nodes.length).filter((node) => !gone.has(node));
  const positions = new Map(kept.map((node, position) => [node, position]));
  const moved = (some: readonly number[]): number[] => some.map((node) => positions.get(node) as number);
  return new Network(
    kept
      .map((index) => network.nodes[index])
      .map((node) => ({ ...node, parents: moved(node.parents), informed: moved(node.informed) })),
  );
}
