// What some answers take for granted about the kind of graph and the roles of its nodes.
import { spell, spellList } from '../../base/names';
import type { Notice } from '../../base/notice';
import { counted } from '../../base/wording';
import { ARROW, CIRCLE, TAIL } from '../../graph/marks';
import { showsSelection } from '../../graph/meanings';
import type { Subject } from '../subject';

function assumedIf(applies: boolean, message: string): Notice[] {
  return applies ? [{ code: 'assumed', message }] : [];
}

/** For an answer that takes a separation to be an independence. */
export function feedbackNotices({ kind }: Subject): Notice[] {
  return assumedIf(kind === 'cyclic', 'In a cyclic model, a separation implies independence if the model is linear.');
}

/** For an answer about the class of a DAG. */
export function hiddenNodeNotices(subject: Subject): Notice[] {
  const hidden = subject.graph.namesOf([...subject.withRole('latent'), ...subject.withRole('selected')]);
  return assumedIf(
    hidden.length > 0 && subject.result === undefined,
    `The class is that of data in which every node is measured and none is selected on, ${spellList(hidden)} included. \`pag\` gives what can be learned without ${hidden.length > 1 ? 'them' : 'it'}.`,
  );
}

/** For an answer about the effect of these nodes, or on them. */
export function latentEndNotices(subject: Subject, ends: readonly number[]): Notice[] {
  const latent = subject.graph.namesOf(ends.filter((node) => !subject.isObserved(node)));
  return assumedIf(latent.length > 0, `This takes the latent ${spellList(latent)} to be measured.`);
}

/** For an answer that follows arrows from these nodes, and no other edges. */
export function undirectedNotices({ graph }: Subject, names: readonly string[]): Notice[] {
  const isSettled = (slot: number): boolean =>
    graph.pointsIn(slot) || graph.pointsOut(slot) || (graph.near[slot] === ARROW && graph.far[slot] === ARROW);
  const hasUnsettled = (node: number): boolean =>
    graph.neighbors(node).some((other) => !graph.slotsBetween(node, other).every(isSettled));
  const doubtful = graph.hasOnly('->', '<->')
    ? []
    : names.filter((name) => graph.has(name) && hasUnsettled(graph.index(name)));
  return assumedIf(
    doubtful.length > 0,
    `Only -> is followed. The edges without a settled direction at ${spellList(doubtful)} may add more.`,
  );
}

/** For an answer that reads causes off the marks of a MAG or PAG. `isDirect` if it speaks of direct causes. */
export function ancestralNotices({ graph, kind, isAncestral, selectedNames }: Subject, isDirect: boolean): Notice[] {
  if (!isAncestral) return [];
  const name = kind.toUpperCase();
  return [
    ...assumedIf(isDirect, `In a ${name}, -> is a cause that need not be direct.`),
    ...assumedIf(
      showsSelection(graph.edges) || selectedNames.length > 0,
      `The sample is selected, so a tail in this ${name} may only mean a cause of being in it.`,
    ),
  ];
}

/** For an answer that rests on the paths of a PAG, in which a triple that is not drawn as a collider is none. */
export function ambiguityNotices({ graph, kind, ambiguous }: Subject): Notice[] {
  if (kind !== 'pag') return [];
  const open = ambiguous.filter((triple) => {
    if (!triple.every((name) => graph.has(name))) return false;
    const [a, middle, b] = graph.indicesOf(triple);
    const ends = [a, b].flatMap((end) => graph.slotsBetween(middle, end).map((slot) => graph.near[slot]));
    return ends.length === 2 && ends.includes(CIRCLE) && !ends.includes(TAIL);
  });
  if (open.length === 0) return [];
  const others = open.length > 1 ? `, nor for ${counted(open.length - 1, 'other triple')}` : '';
  const [a, middle, b] = open[0].map(spell);
  const message = `The tests could not tell whether ${middle} is a collider between ${a} and ${b}${others}. The answer assumes no collider, and may be wrong if there is one.`;
  return [{ code: 'assumed', message }];
}
