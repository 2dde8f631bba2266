import { Fault } from '../base/fault';
import type { Oracle } from '../search/tests/oracle';
import type { Subject } from './subject';

/** The graph as the truth: its latent and selected nodes are hidden from the test. */
export function oracleOf(subject: Subject): Oracle {
  const { graph, separations } = subject;
  if (graph.size < 2)
    throw new Fault('too-few-columns', "The oracle answers from the file's own graph, and the file draws none.");
  const selected = graph.names.filter((_, node) => subject.hasRole(node, 'selected'));
  return {
    graph: separations,
    selected,
    observed: graph.names.filter((name, node) => subject.isObserved(node) && !selected.includes(name)),
  };
}
