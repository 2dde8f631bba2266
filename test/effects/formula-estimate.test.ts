import { expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Control } from '../../src/base/control';
import { formulaEstimate, formulaMeans } from '../../src/effects/formula-estimate';
import { frontDoor, productOfSlopes } from '../../src/effects/front-door';
import { formulaText, freeNamesOf, mentionsIn } from '../../src/graph/identification/formula';
import { identifyEffect } from '../../src/graph/identification/identify';
import { Random } from '../../src/numeric/random';
import { graphOf } from '../support/graphs';
import { chanceOf, confoundedGraph, randomModel, settingsOf, slowValue } from '../support/interventions';
import { slowSlope } from '../support/regression';

const control = new Control();
const NAPKIN = 'W -> Z; Z -> X; X -> Y; W <-> X; W <-> Y';

/** From objects with a key for each variable. `levels` makes some of them categories. */
function studyOf(rows, { x = 'X', y = 'Y', levels = {}, ...more } = {}) {
  const variable = (name) => ({ name, values: Float64Array.from(rows, (row) => row[name]), levels: levels[name] });
  const others = Object.keys(rows[0])
    .filter((name) => name !== x && name !== y)
    .map(variable);
  const fixed = { given: [], terms: [], scale: 'difference', target: 'all', errors: 'robust', level: 0.95 };
  return [
    {
      rows: rows.length,
      exposure: variable(x),
      outcome: variable(y),
      from: 0,
      to: 1,
      isBinary: false,
      ...fixed,
      ...more,
    },
    others,
  ];
}

function formulaOf(graph, x = 'X', y = 'Y') {
  const [exposures, outcomes] = [[graph.index(x)], [graph.index(y)]];
  return identifyEffect(graph, { exposures, outcomes, given: [], isObserved: () => true }).formula;
}

function byFormula(edges, rows, options) {
  const [study, others] = studyOf(rows, options);
  return formulaEstimate(study, formulaOf(graphOf(edges)), others, control);
}

/** Effects of a cause that need more than adjustment, a third of them with a ratio. */
function* hardEffects(count) {
  for (let seed = 0, found = 0; found < count; seed++) {
    const random = new Random(seed);
    const { graph, order } = confoundedGraph(random, 4 + random.below(4), 2 + random.below(4));
    const [x, y] = graph.namesOf([order[random.below(order.length - 1)], order.at(-1)]);
    const formula = formulaOf(graph, x, y);
    const text = formula ? formulaText(formula) : '';
    if (!text.includes(found % 3 === 0 ? '/' : "'")) continue;
    found++;
    yield { random, graph, x, y, formula };
  }
}

async function expectDerivatives(study, random, influenceOf) {
  const { derivatives } = await influenceOf(study);
  for (const row of random.shuffle(range(study.rows)).slice(0, 3)) {
    const moved = async (step) =>
      (await influenceOf({ ...study, weights: study.weights.with(row, study.weights[row] + step) })).value;
    expect(derivatives[row] * (study.counts?.[row] ?? 1)).toBeCloseTo(
      ((await moved(1e-5)) - (await moved(-1e-5))) / 2e-5,
      7,
    );
  }
}

it('gives the true risks from the true distribution', async () => {
  for (const { random, graph, x, y, formula } of hardEffects(60)) {
    expect(mentionsIn(formula).filter(({ name }) => name === y)).toHaveLength(1);
    const model = randomModel(random, graph);
    const weights = model();
    const rows = range(weights.length).map((world) =>
      Object.fromEntries(graph.names.map((name, node) => [name, (world >> node) & 1])),
    );
    const [study, others] = studyOf(rows, { x, y, weights, isBinary: true });
    const { means } = await formulaEstimate(study, formula, others, control);
    const caused = model([graph.index(x)]);
    for (const bit of [0, 1])
      expect(means[bit]).toBeCloseTo(
        chanceOf(caused, [
          [graph.index(x), bit],
          [graph.index(y), 1],
        ]),
        11,
      );
  }
});

it('gives on any table what the formula does, with the derivatives of finite differences', async () => {
  for (const { random, graph, x, y, formula } of hardEffects(18)) {
    const valuesOf = (symbol) => (symbol.startsWith(y) ? [-2, 0, 0.5] : symbol.startsWith(x) ? [0, 1, 7] : [0, 1]);
    const rows = random.shuffle(settingsOf([...graph.names], valuesOf));
    const weights = Float64Array.from(rows, () => 0.1 + random.uniform());
    const counts = Float64Array.from(rows, () => 1 + random.below(3));
    const [study, others] = studyOf(rows, { x, y, weights, counts, to: 7 });
    const meanAtTo = async (changed) => (await formulaMeans(changed, formula, others, control))[1];
    await expectDerivatives(study, random, meanAtTo);

    const known = new Map();
    const massOf = (values) =>
      rows.reduce(
        (all, row, at) => all + (values.every(([name, value]) => row[name] === value) ? weights[at] * counts[at] : 0),
        0,
      );
    const mass = (values) => known.get(values.join()) ?? known.set(values.join(), massOf(values)).get(values.join());
    let expected = 0;
    for (const idle of settingsOf(freeNamesOf(formula).filter((name) => name !== x && name !== y))) {
      const chances = valuesOf(y).map((value) => slowValue(formula, { ...idle, [x]: 7, [y]: value }, mass, valuesOf));
      const share = Object.entries(idle).reduce((all, pair) => (all * mass([pair])) / mass([]), 1);
      expected += (share * (0.5 * chances[2] - 2 * chances[0])) / (chances[0] + chances[1] + chances[2]);
    }
    expect((await meanAtTo(study)).value).toBeCloseTo(expected, 11);
  }
});

it('answers on a table with gaps only what filling them thinly would not change', async () => {
  const seen = { answered: 0, refused: 0 };
  for (const { random, graph, x, y, formula } of hardEffects(90)) {
    const all = settingsOf([...graph.names]);
    const lacking = settingsOf(random.shuffle(graph.names.filter((name) => name !== y)).slice(0, 2 + random.below(2)))[
      random.below(4)
    ];
    const isKept = (row) => Object.keys(lacking).some((name) => row[name] !== lacking[name]);
    const masses = new Map(all.map((row) => [row, 0.1 + random.uniform()]));
    const estimate = (rows) => {
      const weights = Float64Array.from(rows, (row) => (isKept(row) ? masses.get(row) : 1e-10 * random.uniform()));
      const [study, others] = studyOf(rows, { x, y, weights });
      return formulaEstimate(study, formula, others, control);
    };
    const found = await estimate(all.filter(isKept)).catch((fault) => fault);
    seen[found.code ? 'refused' : 'answered']++;
    if (!found.code) expect(found.estimate, formulaText(formula)).toBeCloseTo((await estimate(all)).estimate, 7);
    else for (const [name, value] of Object.entries(lacking)) expect(found.message).toContain(`${name} = ${value}`);
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});

it('names the empty cell, in the words of its levels', async () => {
  const rows = settingsOf(['G', 'X', 'Y']).filter(({ G, X }) => G + X < 2);
  await expect(
    byFormula('G -> X; G -> Y; X -> Y', rows, { levels: { G: ['young', 'very old'] } }),
  ).rejects.toMatchObject({
    code: 'no-overlap',
    message: expect.stringContaining('needs rows with X = 1 and G = "very old", and there are none'),
  });
  await expect(byFormula('X -> Y', rows, { to: 2 })).rejects.toThrow('No row has X = 2.');
  const measured = range(40).map((row) => ({ G: row / 2, X: row % 2, Y: row }));
  await expect(byFormula('G -> X; G -> Y; X -> Y', measured)).rejects.toThrow('Each of the 40 values of G');
});

it('needs only the cells that occur, however many could', async () => {
  const names = range(40).map((index) => `C${index}`);
  const stratum = (level) => Object.fromEntries(names.map((name, index) => [name, (level * (index + 1)) % 41]));
  const rows = range(30).flatMap((level) => [0, 1].map((X) => ({ ...stratum(level), X, Y: level + 3 * X })));
  const edges = ['X -> Y', ...names.flatMap((name) => [`${name} -> X`, `${name} -> Y`])].join(';');
  expect((await byFormula(edges, rows)).estimate).toBeCloseTo(3, 11);
});

it('refuses a formula of too many cells', async () => {
  const rows = range(4000).map((row) => ({ W: row, Z: row, X: row % 2, Y: row % 3 }));
  await expect(byFormula(NAPKIN, rows)).rejects.toMatchObject({ code: 'too-large' });
});

it('keeps its digits beside an offset, and under weights of any unit', async () => {
  const random = new Random(1);
  const rows = range(200).map(() => ({
    W: random.below(2),
    Z: random.below(2),
    X: random.below(2),
    Y: random.below(9),
  }));
  const plain = await byFormula(NAPKIN, rows);
  const moved = rows.map((row) => ({ ...row, Y: row.Y + 1e6 }));
  const odd = await byFormula(NAPKIN, moved, { weights: new Float64Array(200).fill(1e-200) });
  expect(odd.estimate).toBeCloseTo(plain.estimate, 8);
  expect(odd.standardError).toBeCloseTo(plain.standardError, 8);
});

function frontDoorRows(random, count) {
  return range(count).map(() => {
    const [hidden, X] = [random.normal(), random.below(2)];
    const [K, M] = [X * random.below(2) + random.below(2), X + random.normal()];
    return { X, K, M, Y: M + (K === 1 ? 2 : 0) + hidden };
  });
}

it('multiplies the slopes of a linear front door, with indicators for a category', async () => {
  const random = new Random(2);
  const rows = frontDoorRows(random, 60);
  const [study, mediators] = studyOf(rows, { levels: { K: ['a', 'b', 'c'] } });
  const [xs, ys] = [rows.map(({ X }) => X), rows.map(({ Y }) => Y)];
  const columns = [rows.map(({ M }) => M), ...[1, 2].map((level) => rows.map(({ K }) => Number(K === level)))];
  const products = columns.map(
    (column) =>
      slowSlope(column, [xs]).estimate *
      slowSlope(ys, [column, xs, ...columns.filter((other) => other !== column)]).estimate,
  );
  const found = await frontDoor(study, mediators, control);
  expect(found.estimate).toBeCloseTo(products[0] + products[1] + products[2], 10);
  expect(found.means).toBeUndefined();
  const weights = Float64Array.from(rows, () => 0.5 + random.uniform());
  await expectDerivatives({ ...study, weights }, random, (changed) => productOfSlopes(changed, mediators, control));
  await expect(frontDoor({ ...study, scale: 'ratio' }, mediators, control)).rejects.toThrow('M is a measurement');
});

it('goes by cells if the exposure and the mediators are categories or have two values', async () => {
  const rows = frontDoorRows(new Random(3), 200).map(({ X, K, Y }) => ({ X, K: K > 0 ? 10 : 5, Y }));
  const [study, mediators] = studyOf(rows);
  const { means } = await frontDoor(study, mediators, control);
  const among = (values) => rows.filter((row) => Object.entries(values).every(([name, value]) => row[name] === value));
  const meanOf = (some) => some.reduce((all, { Y }) => all + Y, 0) / some.length;
  const terms = settingsOf(['K', 'X'], (name) => (name === 'K' ? [5, 10] : [0, 1])).map(
    ({ K, X }) =>
      (among({ K, X: 1 }).length / among({ X: 1 }).length) * meanOf(among({ K, X })) * (among({ X }).length / 200),
  );
  expect(means[1]).toBeCloseTo(
    terms.reduce((a, b) => a + b),
    12,
  );
});
