// How many edges a score lets in by chance. For an unrelated pair, twice the gain in log-likelihood is about χ² with a
// degree of freedom for each parameter of the edge (Wilks 1938), and the edge enters if the gain passes its price.
import { getOrAdd } from '../../../base/collections';
import type { Notice } from '../../../base/notice';
import { type OptionValues, valuesOf } from '../../../base/options';
import { counted, grouped } from '../../../base/wording';
import { withOrderAsNumbers } from '../../../data/trends';
import type { Knowledge } from '../../../graph/knowledge';
import { MixedGraph } from '../../../graph/mixed-graph';
import { chiSquareTail } from '../../../numeric/tails';
import { PRIOR_SIZE } from '../../options';
import type { Sample } from '../../sample';
import { bdeu } from '../../scores/bdeu';
import { PENALTY, type ScoreSetup } from '../../scores/definition';
import { logEvidence } from '../../tests/bayes';

/** So many false edges are worth a notice, and the penalty that it suggests brings them down to so many. */
const NOTICED_EDGES = 1;
const TOLERATED_EDGES = 0.5;

/** The pairs whose members have these numbers of levels. A measurement has one parameter, and so counts as two levels. */
interface PairKind {
  levels: [number, number];
  pairs: number;
}

type Price = (levels: PairKind['levels']) => number;

const freedomOf = ([a, b]: PairKind['levels']): number => (a - 1) * (b - 1);

/** The pairs that the search was free to join and did not, which stand in for the unrelated ones. */
function openPairs({ data, method }: Sample, graph: MixedGraph, knowledge: Knowledge): PairKind[] {
  const levels =
    data.kind === 'matrix'
      ? data.names.map(() => 2)
      : data.columns
          .map((column) => (method.usesOrder ? withOrderAsNumbers(column) : column))
          .map((column) => (column.type === 'discrete' ? column.levels.length : 2));
  const { canRemove } = knowledge;
  const kinds = new Map<number, PairKind>();
  const count = (later: number, earlier: number, pairs: number): void => {
    getOrAdd(kinds, 256 * later + earlier, (): PairKind => ({ levels: [later, earlier], pairs: 0 })).pairs += pairs;
  };
  const earlierByLevels = new Map<number, number>();
  for (const [x, own] of levels.entries()) {
    for (const [other, variables] of earlierByLevels) count(own, other, variables);
    earlierByLevels.set(own, (earlierByLevels.get(own) ?? 0) + 1);
    for (const y of graph.adjacency.around(x)) if (y < x) count(own, levels[y], -1);
    if (!knowledge.mentioned[x] || !canRemove) continue;
    for (let y = 0; y < x; y++)
      if (knowledge.removes(x, y) && !graph.adjacency.adjacent(x, y)) count(own, levels[y], -1);
  }
  return [...kinds.values()].filter((kind) => kind.pairs > 0 && freedomOf(kind.levels) > 0);
}

function bicPrice(rows: number, penalty: number): Price {
  return (levels) => (penalty / 2) * freedomOf(levels) * Math.log(rows);
}

/** What BDeu loses by an edge when all cells are equally full. Rare levels make an edge cheaper still. */
function bdeuPrice(rows: number, priorSize: number): Price {
  const evenEvidence = (levels: number, strata: number): number =>
    strata * logEvidence(Array(levels).fill(rows / strata / levels), levels, priorSize / strata);
  return ([a, b]) => evenEvidence(a, 1) - evenEvidence(a, b);
}

function expectedEdges(kinds: readonly PairKind[], price: Price): number {
  return kinds.reduce((sum, { levels, pairs }) => sum + pairs * chiSquareTail(2 * price(levels), freedomOf(levels)), 0);
}

function sufficientPenalty(kinds: readonly PairKind[], rows: number): number {
  let tenths = 10;
  while (expectedEdges(kinds, bicPrice(rows, tenths / 10)) > TOLERATED_EDGES) tenths++;
  return tenths / 10;
}

/** How many false edges the score may add to the graph, and what to say of so many. */
function forecast(
  { name, sample, variables }: ScoreSetup,
  settings: OptionValues,
  graph: MixedGraph,
  knowledge: Knowledge,
) {
  const { rows } = sample.data;
  const { penalty, 'prior-size': priorSize } = valuesOf({ ...PENALTY, ...PRIOR_SIZE }, settings);
  const isBdeu = name === bdeu.name;
  const kinds = openPairs(sample, graph, knowledge);
  const messageOn = (falseEdges: number): string => {
    const size = `${grouped(variables.length)} variables and ${counted(rows, 'row')}`;
    const cause = isBdeu ? "BDeu's price for an edge" : `A penalty of ${penalty}`;
    const remedy = `${isBdeu ? 'score = bic with ' : ''}penalty = ${sufficientPenalty(kinds, rows)}`;
    return `${cause} is too low for ${size}: chance alone may add about ${counted(Math.round(falseEdges), 'false edge')}. Use \`search boss\`, or ${remedy}.`;
  };
  return { expected: expectedEdges(kinds, isBdeu ? bdeuPrice(rows, priorSize) : bicPrice(rows, penalty)), messageOn };
}

export function chanceEdgeNotices(
  setup: ScoreSetup,
  settings: OptionValues,
  graph: MixedGraph,
  knowledge: Knowledge,
): Notice[] {
  const { expected, messageOn } = forecast(setup, settings, graph, knowledge);
  // No more edges can be false than were found.
  const falseEdges = Math.min(expected, graph.edges.length);
  return falseEdges >= NOTICED_EDGES ? [{ code: 'low-penalty', message: messageOn(falseEdges) }] : [];
}

/** For a search that is still running. With more false edges than variables, most of its time goes into them. */
export function chanceEdgeAdvice(setup: ScoreSetup, settings: OptionValues, knowledge: Knowledge): string | undefined {
  const { expected, messageOn } = forecast(
    setup,
    settings,
    new MixedGraph({ nodes: setup.variables, edges: [] }),
    knowledge,
  );
  return expected > setup.variables.length ? `This search may take long. ${messageOn(expected)}` : undefined;
}
