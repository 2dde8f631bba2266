import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { Cancelled, Control } from '../../src/base/control';
import { indexAt, Random } from '../../src/numeric/random';
import { NeedsWorker } from '../../src/questions/context';
import { assignments, networkText, randomNetwork, slowJoint, totalOf } from '../support/networks';
import { answerTo, contextOf } from '../support/quick';

const seeds = (count) => range(count).map((seed) => [seed]);
const near = (value, digits = 9) => expect.closeTo(value, digits);
const sumOf = (numbers) => numbers.reduce((a, b) => a + b, 0);

function tablesIn(text) {
  return Object.fromEntries(contextOf(text).model.tables.map(({ node, values }) => [node, [...values]]));
}

function tablesNear(nodes, digits) {
  return Object.fromEntries(
    nodes.map(({ name, table }) => [name, [...table.values()].flat().map((p) => near(p, digits))]),
  );
}

function withRows(node, rowOf) {
  return { ...node, table: new Map([...node.table].map(([when, row]) => [when, rowOf(row, when)])) };
}

/** A network without zeros, and weighted cases from it with a latent node, gaps and uncertain values. */
function randomLesson(seed) {
  const random = new Random(seed);
  const drawn = randomNetwork(random, 3 + (seed % 3), { density: 0.7, states: [1, 2, 2, 2, 3] });
  const nodes = drawn.map((node) => withRows(node, (row) => row.map((p) => 0.8 * p + 0.2 / row.length)));
  const joint = slowJoint(nodes);
  const latent = seed % 2 === 0 ? nodes[random.below(2)] : undefined;
  const cases = range(25).map(() => {
    const { known } =
      joint[
        indexAt(
          random.uniform(),
          joint.map(({ p }) => p),
        )
      ];
    const findings = nodes
      .filter((node) => node !== latent && random.below(4) > 0)
      .map(({ name, states }) => {
        const isCertain = random.below(6) > 0;
        const weights = range(states).map((state) => (state === known[name] ? 1 : isCertain ? 0 : random.below(3) / 2));
        const cell = isCertain ? `s${known[name]}` : `{${weights.map((weight, state) => `s${state} ${weight}`)}}`;
        return { name, weights, cell };
      });
    return { findings, weight: [1, 1, 2, 0.5, 0][random.below(5)] };
  });
  const names = nodes.filter((node) => node !== latent).map(({ name }) => name);
  const rows = cases.map(({ findings, weight }) => [
    weight,
    ...names.map((name) => findings.find((finding) => finding.name === name)?.cell),
  ]);
  return { nodes, cases, table: [['NumCases', ...names], ...rows] };
}

function slowLogLikelihood(nodes, cases) {
  return sumOf(cases.map(({ findings, weight }) => weight && weight * Math.log(totalOf(slowJoint(nodes, findings)))));
}

function isAtOrAbove(node, name, nodes) {
  const { parents } = nodes.find((other) => other.name === name);
  return node.name === name || parents.some((parent) => isAtOrAbove(node, parent.name, nodes));
}

/** One iteration over every completion of every case. The textbook counts a node also where nothing below it is seen. */
function slowStep(nodes, cases, prior, { textbook = false, only = nodes } = {}) {
  const joints = cases.map(({ findings }) => slowJoint(nodes, findings));
  return nodes.map((node) => {
    const counts = withRows(node, (row) => row.map(() => prior));
    for (const [index, { findings, weight }] of cases.entries()) {
      if (!textbook && !findings.some(({ name }) => isAtOrAbove(node, name, nodes))) continue;
      const total = totalOf(joints[index]);
      for (const { known, p } of joints[index])
        counts.table.get(node.parents.map(({ name }) => known[name]).join())[known[node.name]] +=
          weight && (weight * p) / total;
    }
    const learned = withRows(counts, (row) =>
      row.map((count) => (sumOf(row) > 0 ? count / sumOf(row) : 1 / row.length)),
    );
    return only.some(({ name }) => name === node.name) ? learned : node;
  });
}

function withTablesOf(nodes, text) {
  const tables = tablesIn(text);
  return nodes.map((node) => withRows(node, (row) => tables[node.name].splice(0, row.length)));
}

describe('against enumeration', () => {
  it.each(seeds(40))('each of three iterations, seed %d', async (seed) => {
    const { nodes, cases, table } = randomLesson(seed);
    const [prior, only] = [[1, 0, 0.5][seed % 3], seed % 4 === 3 ? nodes.slice(1, 3) : nodes];
    const seen = cases.flatMap(({ findings, weight }) => (weight > 0 ? findings : []));
    const revised = only.filter((node) => seen.some(({ name }) => isAtOrAbove(node, name, nodes)));
    const steps = [nodes];
    for (const step of range(3)) steps.push(slowStep(steps[step], cases, prior, { only: revised }));
    const question = `learn ${only.map(({ name }) => name)} (method = em, starts = 1, iterations = 3, tolerance = 0, prior = ${prior})`;
    const { text, trace, logLikelihood } = await answerTo(networkText(nodes), question, { cases: table });
    const wanted = steps.slice(0, trace.length).map((step) => {
      const learned = step.filter(({ name }) => revised.some((node) => node.name === name));
      const logs = learned.flatMap((node) => [...node.table.values()].flat().map(Math.log));
      const fit = slowLogLikelihood(step, cases);
      return { logLikelihood: near(fit), penalized: near(fit + (prior && prior * sumOf(logs))) };
    });
    expect(trace).toEqual(wanted);
    expect(logLikelihood).toEqual(near(slowLogLikelihood(steps[3], cases)));
    expect(tablesIn(text)).toEqual(tablesNear(steps[3]));
  });

  it.each(seeds(20))('never falls, and ends where the textbook iteration stands still, seed %d', async (seed) => {
    const { nodes, cases, table } = randomLesson(seed);
    const prior = seed % 4 < 2 ? 0 : 1;
    const question = `learn (method = em, fresh = true, starts = 2, seed = ${seed}, prior = ${prior}, iterations = 20000)`;
    const answer = await answerTo(networkText(nodes), question, { cases: table });
    const fits = answer.trace.map((fit) => (prior === 0 ? fit.logLikelihood : fit.penalized));
    expect(Math.min(...fits.slice(1).map((fit, index) => fit - fits[index]))).toBeGreaterThan(-1e-11);
    const learned = withTablesOf(nodes, answer.text);
    const next = slowStep(learned, cases, prior, { textbook: true });
    expect([answer.converged, answer.logLikelihood]).toEqual([true, near(slowLogLikelihood(learned, cases), 8)]);
    expect(slowLogLikelihood(next, cases)).toBeCloseTo(answer.logLikelihood, 3);
    if (prior > 0) expect(tablesIn(answer.text)).toEqual(tablesNear(next, 3));
    expect(answer.penalized).toBeGreaterThan(Math.max(...answer.starts.map(({ penalized }) => penalized)) - 1e-3);
  });

  it.each(seeds(10))('a hidden Markov model, as one series, seed %d', async (seed) => {
    const random = new Random(seed);
    const [start, stay, hit] = range(3).map(() => (1 + random.below(9)) / 10);
    const seen = range(7).map((step) => (step === seed % 6 ? undefined : random.below(2)));
    const text = `node H, O: s0, s1\nP(H) = ${start}, ${1 - start}
P(H | H[t-1]) { s0: ${stay}, ${1 - stay}; s1: 0.3, 0.7 }\nP(O | H) { s0: ${hit}, ${1 - hit}; s1: 0.4, 0.6 }`;
    const moves = [stay, 1 - stay, 0.3, 0.7];
    const signs = [hit, 1 - hit, 0.4, 0.6];
    const paths = assignments(range(7).map((name) => ({ name, states: 2 }))).map((path) => {
      const used = {
        H: range(6).map((step) => 2 * path[step] + path[step + 1]),
        O: range(7).flatMap((step) => (seen[step] === undefined ? [] : 2 * path[step] + seen[step])),
      };
      const factors = [...used.H.map((entry) => moves[entry]), ...used.O.map((entry) => signs[entry])];
      return { used, p: factors.reduce((a, b) => a * b, path[0] === 0 ? start : 1 - start) };
    });
    const total = sumOf(paths.map(({ p }) => p));
    const wanted = (name) => {
      const counts = range(4).map((entry) =>
        sumOf(paths.map(({ used, p }) => p * used[name].filter((each) => each === entry).length)),
      );
      return counts.map((count, entry) => near(count / (count + counts[entry ^ 1])));
    };
    const cases = [['O'], ...seen.map((state) => [state === undefined ? '' : `s${state}`])];
    const answer = await answerTo(text, 'learn (method = em, starts = 1, iterations = 1, prior = 0)', { cases });
    expect(answer.trace[0].logLikelihood).toEqual(near(Math.log(total)));
    expect(tablesIn(answer.text)).toEqual({ H: wanted('H'), O: wanted('O') });
    expect(answer.text).toContain(`P(H) = ${start}`);
  });
});

describe('worked examples', () => {
  const PAIR = 'node A, B: y, n\nA -> B\n';
  const GAPS = [
    ['NumCases', 'A', 'B'],
    [30, 'y', 'y'],
    [10, 'y', 'n'],
    [20, 'n', 'y'],
    [40, 'n', 'n'],
    [100, '', 'y'],
  ];
  const CLASSES = 'node H: a, b\nnode X, Y, Z: y, n\nH -> {X, Y, Z}\n';
  /** Exactly the shares of two classes, of 30% and 70%, in which each sign has 0.9 and 0.2. */
  const SIGNS = [
    ['NumCases', 'X', 'Y', 'Z'],
    ...assignments([...'XYZ'].map((name) => ({ name, states: 2 }))).map((known) => {
      const shareIn = (p) => Object.values(known).reduce((product, state) => product * (state ? 1 - p : p), 1);
      return [1000 * (0.3 * shareIn(0.9) + 0.7 * shareIn(0.2)), ...Object.values(known).map((state) => 'yn'[state])];
    }),
  ];

  it('has the closed form when only a parent has gaps', async () => {
    // P(B = y) = 150 / 200 from all cases, and P(A = y | B) = 0.6 and 0.2 from the complete ones.
    const answer = await answerTo(PAIR, 'learn (method = em, prior = 0, tolerance = 0)', { cases: GAPS });
    expect(tablesIn(answer.text)).toEqual({
      A: [near(0.5, 6), near(0.5, 6)],
      B: [0.9, 0.1, 0.6, 0.4].map((p) => near(p, 6)),
    });
    const wanted = sumOf(
      [
        [30, 0.45],
        [10, 0.05],
        [20, 0.3],
        [40, 0.2],
        [100, 0.75],
      ].map(([n, p]) => n * Math.log(p)),
    );
    expect(answer).toMatchObject({ logLikelihood: near(wanted), revised: ['A', 'B'], cases: 200, seed: 1 });
    expect(answer.summary).toMatch(
      `2 tables revised from 200 cases by EM: log-likelihood ${wanted.toPrecision(8)} after`,
    );
    expect(answer.notes).toEqual([expect.stringContaining('Gaps in A are taken to be missing at random')]);
  });

  it.each([
    [PAIR],
    [`${PAIR}P(A) = 1, 0 (experience = 8)\nP(B | A) { y: 0.5, 0.5 (experience = 100); n: ? }`],
    ['node B: y, n\ndecision A: y, n\nA -> B\nutility U(B) { *: 1 }'],
    [`${PAIR}A[t-1] -> A\nA[t-2] -> B`],
  ])('is counting, where only a last node has gaps: %s', async (text) => {
    const cases = [['A', 'B'], ...[...'yy yn ny y nn yy n yy'.split(' ')].map((pair) => [...pair])];
    const [em, counting] = await Promise.all(
      ['em', 'counting'].map((method) => answerTo(text, `learn (method = ${method})`, { cases })),
    );
    expect([em.insert, em.cases]).toEqual([counting.insert, counting.cases]);
    expect(em.insert).toContain('P(B | ');
  });

  it('finds latent classes, the same for the same seed', async () => {
    const learned = (seed) => answerTo(CLASSES, `learn (method = em, prior = 0, seed = ${seed})`, { cases: SIGNS });
    const [one, again, other] = [await learned(1), await learned(1), await learned(2)];
    for (const { text } of [one, other]) {
      const { H, X } = tablesIn(text);
      expect(H[0] < 0.5 ? [H[0], X[0], X[2]] : [H[1], X[2], X[0]]).toEqual([0.3, 0.9, 0.2].map((p) => near(p, 3)));
    }
    expect(again.json).toEqual(one.json);
    expect(other.trace[0]).not.toEqual(one.trace[0]);
    expect(one.starts).toHaveLength(5);
    expect(one.notices).toEqual([{ code: 'several-fits', message: expect.stringContaining('No case gives H') }]);
  });

  it.each([
    ['0.6', '0.4', 0.3],
    ['0.4', '0.6', 0.7],
  ])("keeps the labels of the file's start %s", async (p, q, share) => {
    const guess = [...'XYZ'].map((name) => `P(${name} | H) { a: ${p}, ${q}; b: ${q}, ${p} }\n`).join('');
    const { text, notes } = await answerTo(CLASSES + guess, 'learn (method = em, prior = 0)', { cases: SIGNS });
    expect(tablesIn(text).H[0]).toBeCloseTo(share, 3);
    expect(notes).toContain('Rows of X, Y, Z without experience are only a place for EM to start from.');
  });

  it('leaves the saddle of uniform tables by another start, and says that the starts differed', async () => {
    const even = `P(H) = 0.5, 0.5\n${[...'XYZ'].map((name) => `P(${name} | H) { *: 0.5, 0.5 }\n`).join('')}`;
    const { starts, logLikelihood, notes } = await answerTo(CLASSES + even, 'learn (method = em)', { cases: SIGNS });
    expect(logLikelihood).toBeGreaterThan(starts[0].logLikelihood + 100);
    expect(notes).toContainEqual(expect.stringContaining('4 of 5 starts reached this fit'));
  });

  it('says when it has not settled, reports its progress, and can be cancelled', async () => {
    const seen = [];
    const control = new Control(undefined, (progress) => seen.push(progress));
    const question = 'learn (method = em, starts = 2, iterations = 2)';
    const { converged, iterations, notices } = await answerTo(CLASSES, question, { cases: SIGNS, control });
    expect([converged, iterations, notices[0].code]).toEqual([false, 2, 'not-converged']);
    expect(seen.slice(1).map(({ fraction }) => fraction)).toEqual([0, 0.25, 0.5, 0.5, 0.75, 1]);
    expect(seen.at(-1).message).toMatch(/^Start 2 of 2, iteration 2: log-likelihood -\d/);
    const abort = new AbortController();
    const stopping = new Control(abort.signal, ({ fraction }) => fraction > 0 && abort.abort());
    await expect(answerTo(CLASSES, question, { cases: SIGNS, control: stopping })).rejects.toThrow(Cancelled);
    await expect(
      answerTo(`${PAIR}observe B = y`, 'learn (from = findings, method = em)', { engine: false }),
    ).rejects.toThrow(NeedsWorker);
  });

  it('does not underflow with a thousand signs of one cause', async () => {
    const names = range(1001).map((sign) => `S${sign}`);
    const rows = (sign) => (sign < 500 ? 'a: 0.001, 0.999; b: 0.5, 0.5' : 'a: 0.5, 0.5; b: 0.001, 0.999');
    const text = `node H: a, b\nP(H) = 0.5, 0.5\nnode ${names}: y, n\n${names.map((name, sign) => `P(${name} | H) { ${rows(sign)} }\n`).join('')}`;
    const cases = [names, names.map(() => 'y')];
    const answer = await answerTo(text, 'learn H (method = em, starts = 1, iterations = 1, prior = 0)', { cases });
    expect(answer.trace[0].logLikelihood).toBeCloseTo(500 * Math.log(0.0005) + Math.log(0.2505), 6);
    expect(tablesIn(answer.text).H[0]).toEqual(near(0.5 / 0.501));
  });

  it('learns through a function, which stays', async () => {
    const text = 'node A, B: y, n\nfunction B(A) { y: n; n: y }';
    const { insert } = await answerTo(text, 'learn (method = em, prior = 0)', {
      cases: [['B'], ['y'], ['n'], ['n'], ['n']],
    });
    expect(insert).toBe('P(A) = 0.75, 0.25 (experience = 4)');
  });

  it('takes a missing decision as random, and says so', async () => {
    const text = 'decision A: y, n\nnode B: y, n\nP(B | A) { y: 0.9, 0.1; n: 0.3, 0.7 }';
    const { trace, notes } = await answerTo(text, 'learn (method = em)', {
      cases: [
        ['A', 'B'],
        ['y', 'y'],
        ['', 'y'],
      ],
    });
    expect(trace[0].logLikelihood).toEqual(near(Math.log(0.9 * 0.6)));
    expect(notes).toContain('Where a case lacks A, each option is taken to be equally likely.');
  });

  it.each([
    [PAIR, 'learn (method = em, degree = -1)', 'Case 1 has a negative weight'],
    [PAIR, 'learn B (method = em)', 'EM needs the whole table of A'],
    [`${PAIR}function B(A) { y: y; n: n }`, 'learn (method = em)', 'Case 2 has probability 0'],
    [`${PAIR}H -> B`, 'learn (method = em)', 'H has no states, and the cases give it none'],
    [`${PAIR}A[t-1] -> A`, 'learn (method = em)', 'case 2 has another weight'],
    [PAIR, 'learn (method = em, memory = 0.001)', 'more than 0.001 MB by case 5, which lacks A'],
  ])('refuses %s: %s', async (text, question, message) => {
    await expect(answerTo(text, question, { cases: GAPS })).rejects.toThrow(message);
  });
});
