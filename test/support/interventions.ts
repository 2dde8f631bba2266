// Random models of binary variables, in which an intervention or a formula is worked out by listing every world.
import { range } from '../../src/base/collections';
import { spellMention } from '../../src/graph/identification/formula';
import { MixedGraph } from '../../src/graph/mixed-graph';
import { namesOf } from './graphs';

/** Mostly a chain of causes with <-> across it, where a plain random graph would seldom need more than adjustment. */
export function confoundedGraph(random, size, confounders) {
  const order = random.shuffle(namesOf(size));
  const pairs = order.flatMap((_, to) => range(to).map((from) => [from, to]));
  const arrows = pairs.filter(([from, to]) => random.uniform() < (to === from + 1 ? 0.8 : 1.2 / size));
  const across = random.shuffle(pairs.filter((pair) => !arrows.includes(pair) || random.uniform() < 0.1));
  const edges = (chosen, mark) => chosen.map(([from, to]) => [order[from], mark, order[to]]);
  const graph = new MixedGraph({
    nodes: order,
    edges: [...edges(arrows, '->'), ...edges(across.slice(0, confounders), '<->')],
  });
  return { graph, order: graph.indicesOf(order) };
}

/** A world has a bit for each node, and then for each <->. The result gives the chance of each setting of the nodes. */
export function randomModel(random, graph) {
  const coins = graph.edges.filter(([, mark]) => mark === '<->');
  const masks = graph.names.map((name, node) => {
    const hidden = coins.flatMap((edge, coin) => (edge.includes(name) ? [graph.size + coin] : []));
    return [...graph.parents(node), ...hidden].reduce((mask, bit) => mask | (1 << bit), 0);
  });
  const tables = masks.map(() => new Map());
  const chanceOfOne = (node, world) => {
    const row = world & masks[node];
    if (!tables[node].has(row)) tables[node].set(row, 0.05 + 0.9 * random.uniform());
    return tables[node].get(row);
  };
  /** The nodes that are `set` lose their own tables, so each of their settings has a distribution of its own. */
  return (set = []) => {
    const joint = new Float64Array(2 ** graph.size);
    const free = range(graph.size).filter((node) => !set.includes(node));
    for (let world = 0; world < 2 ** (graph.size + coins.length); world++) {
      let chance = 2 ** -coins.length;
      for (const node of free) chance *= (world >> node) & 1 ? chanceOfOne(node, world) : 1 - chanceOfOne(node, world);
      joint[world % joint.length] += chance;
    }
    return joint;
  };
}

/** `values` is a list of [node, bit]. */
export function chanceOf(joint, values) {
  const mask = values.reduce((all, [node]) => all | (1 << node), 0);
  const wanted = values.reduce((all, [node, bit]) => all | (bit << node), 0);
  let total = 0;
  for (let world = 0; world < joint.length; world++) if ((world & mask) === wanted) total += joint[world];
  return total;
}

/** Each way to give every symbol one of its values. */
export function settingsOf(symbols, valuesOf = () => [0, 1]) {
  return symbols.reduce(
    (all, symbol) => all.flatMap((one) => valuesOf(symbol).map((value) => ({ ...one, [symbol]: value }))),
    [{}],
  );
}

/** `chance` takes a list of [name, value], and `setting` goes by spelled mentions. */
export function slowValue(formula, setting, chance, valuesOf) {
  const value = (part, more) => slowValue(part, { ...setting, ...more }, chance, valuesOf);
  const chanceOfAll = (mentions) => chance(mentions.map((mention) => [mention.name, setting[spellMention(mention)]]));
  if (formula.kind === 'probability')
    return chanceOfAll([...formula.of, ...formula.given]) / chanceOfAll(formula.given);
  if (formula.kind === 'ratio') return value(formula.above) / value(formula.below);
  if (formula.kind === 'product') return formula.factors.reduce((all, factor) => all * value(factor), 1);
  return settingsOf(formula.over.map(spellMention), valuesOf).reduce((all, more) => all + value(formula.body, more), 0);
}
