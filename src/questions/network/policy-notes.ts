// A decision's policy, in the few short lines that its node has room for.
import { getOrAdd, range } from '../../base/collections';
import { counted, joined } from '../../base/wording';
import { indexMap, statesAt } from '../../bayes/factor';
import type { Network, NetworkNode } from '../../bayes/network';
import { bestByRow, type Policy } from '../../bayes/policy';

const MOST_LINES = 6;

/** For each row of the node's table, its option. */
function writtenChoices({ states, table = new Float64Array() }: NetworkNode): number[][] {
  const options = range(states.length);
  return range(table.length / states.length).map((row) =>
    options.filter((option) => table[row * states.length + option] > 0),
  );
}

/** For each row of the node's table, the options that are best throughout it. One that cannot happen has none. */
function bestChoices({ nodes, sizes }: Network, policy: Policy): number[][] {
  const choices: number[][] = [];
  const targets = indexMap(policy.given, nodes[policy.decision].parents, sizes);
  for (const [row, best] of bestByRow(policy, sizes).entries()) {
    if (best.length > 0) choices[targets[row]] = (choices[targets[row]] ?? best).filter((one) => best.includes(one));
  }
  return Array.from(choices, (best = []) => best);
}

/** `best` is the policy that the network has adopted for the decision; without it the file's own is shown. */
export function policyNotes(network: Network, decision: number, best?: Policy): string[] {
  const node = network.nodes[decision];
  const heading = best ? 'best' : 'policy';
  const rows = (best ? bestChoices(network, best) : writtenChoices(node)).flatMap((options, row) =>
    options.length > 0 ? { row, choice: options.map((option) => node.states[option]).join(' or ') } : [],
  );
  const counts = new Map<string, number[]>();
  for (const { row, choice } of rows) getOrAdd(counts, choice, () => []).push(row);
  const [commonest] = [...counts].sort(([, a], [, b]) => b.length - a.length).map(([choice]) => choice);
  if (counts.size < 2) return [...counts.keys()].map((choice) => `${heading}: ${choice}`);

  const sizes = node.parents.map((parent) => network.sizes[parent]);
  const lineOf = ({ row, choice }: (typeof rows)[number]): string => {
    const situation = statesAt(row, sizes).map((state, axis) => network.nodes[node.parents[axis]].states[state]);
    return `${situation.join(', ')} → ${choice}`;
  };
  const head = `${heading}, by ${joined(network.namesOf(node.parents))}:`;
  if (rows.length <= MOST_LINES) return [head, ...rows.map(lineOf)];
  const exceptions = rows.filter(({ choice }) => choice !== commonest);
  if (exceptions.length < MOST_LINES) return [head, ...exceptions.map(lineOf), `otherwise → ${commonest}`];
  return [head, `${counted(rows.length, 'situation')}; ask decide`];
}
