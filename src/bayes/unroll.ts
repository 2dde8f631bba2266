// Dean and Kanazawa (1989), "A model for reasoning about persistence and causation".

import { range } from '../base/collections';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { absorbed } from './absorb';
import { summedTo } from './factor';
import type { NetworkNode } from './network';
import { Network } from './network';

export interface Link {
  node: number;
  lag: number;
}

export interface SliceTable {
  parents: readonly Link[];
  table: Float64Array;
}

/** A node of a network that repeats in time. */
export interface RepeatingNode extends Pick<NetworkNode, 'name' | 'kind' | 'states'> {
  /** The table without lags, and the one with them. */
  first?: SliceTable;
  later?: SliceTable;
  /** Every node with an edge into it. */
  causes: readonly Link[];
}

/** The table at a step, averaged over the parents that would lie before the first step. */
function tableAt(
  { first, later, states }: RepeatingNode,
  step: number,
  nodes: readonly RepeatingNode[],
): SliceTable | undefined {
  if (!later || (first && step === 0)) return first;
  const { parents, table } = later;
  const kept = range(parents.length).filter((axis) => parents[axis].lag <= step);
  if (kept.length === parents.length) return later;
  const sizes = [...parents.map(({ node }) => nodes[node].states.length), states.length];
  const { values } = summedTo({ variables: range(sizes.length), values: table }, [...kept, parents.length], sizes);
  return {
    parents: kept.map((axis) => parents[axis]),
    table: values.map((sum) => (sum * values.length) / table.length),
  };
}

/** The nodes of one step. `indexOf` finds a node at an earlier or the same step. */
function slice(
  nodes: readonly RepeatingNode[],
  step: number,
  name: string[],
  indexOf: (node: number, step: number) => number,
): NetworkNode[] {
  const placed = (links: readonly Link[]): number[] =>
    links.filter(({ lag }) => lag <= step).map(({ node, lag }) => indexOf(node, step - lag));
  return nodes.map((node, index) => {
    const found = tableAt(node, step, nodes);
    return {
      name: name[index],
      kind: node.kind,
      states: node.states,
      parents: placed(found?.parents ?? []),
      table: found?.table,
      informed: node.kind === 'decision' ? placed(node.causes) : [],
    };
  });
}

/** `steps` copies of the nodes, after `burn` earlier ones that are absorbed. `nameOf` counts the steps that stay from 0. */
export function unrolled(
  nodes: readonly RepeatingNode[],
  steps: number,
  burn: number,
  nameOf: (name: string, step: number) => string,
): Network {
  const reach = nodes.flatMap(({ causes }) => causes).reduce((most, { lag }) => Math.max(most, lag), 0);
  const decision = nodes.find(({ kind }) => kind === 'decision');
  if (burn > 0 && decision)
    throw new Fault(
      'unsupported',
      `A burn-in cannot pass over the decision ${spell(decision.name)}. Unroll without one, and absorb the early steps.`,
      [decision.name],
    );
  let all: NetworkNode[] = [];
  let dropped = 0;
  const drop = (): void => {
    all = [...absorbed(new Network(all), range(nodes.length), []).nodes];
    dropped++;
  };
  for (let step = 0; step < burn + steps; step++) {
    all.push(
      ...slice(
        nodes,
        step,
        nodes.map(({ name }) => nameOf(name, step - burn)),
        (node, at) => (at - dropped) * nodes.length + node,
      ),
    );
    // A step goes as soon as nothing still to come can reach it, so a long burn-in stays small.
    if (dropped < burn && step - dropped >= reach) drop();
  }
  while (dropped < burn) drop();
  return new Network(all);
}
