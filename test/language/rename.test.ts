import { describe, expect, it } from 'vitest';
import { Fault } from '../../src/base/fault';
import { applyEdits } from '../../src/base/text';
import { Knowledge, matches } from '../../src/graph/knowledge';
import { rename } from '../../src/language/renaming/rename';
import { systemOf } from '../../src/model/system';
import { Random } from '../../src/numeric/random';
import { namesIn } from '../../src/sem/expression';
import { open } from '../support/snippets';

function renamed(text, from, to) {
  const { edits, warning } = rename(open(text).document, from, to);
  return { text: applyEdits(text, edits), warning };
}

describe('a rename keeps the meaning', () => {
  it.each([
    ['g1 -> g2 -> Y\ntier 1: g*', 'g1', 'age', 'age -> g2 -> Y\ntier 1: g*, age'],
    ['g1 -> Y\ntier 1: g* (within = forbid)', 'g1', 'age', 'age -> Y\ntier 1: age (within = forbid)'],
    ['g1 -> g2\ntier 1: g*', 'g1', 'g3', 'g3 -> g2\ntier 1: g*'],
    ['g1 -> g2 -> Y\ntier 1: g*\ntier 2: *x', 'g1', 'gx', 'gx -> g2 -> Y\ntier 1: g*, gx\ntier 2: *x'],
    ['g1 -> Y\ntier 1: g*\ntier 2: Y', 'Y', 'gY', 'g1 -> gY\ntier 1: g*\ntier 2: gY'],
    ['g1 -> g2 -> Y\nforbid Y -> {g*}', 'g2', 'a b', 'g1 -> "a b" -> Y\nforbid Y -> {g*, "a b"}'],
    ['g1 -> g2\nset Genes: g*', 'g2', 'h', 'g1 -> h\nset Genes: g*, h'],
    ['data "d.csv"\nblock B: a*\ntier 1: age', 'age', 'years', 'data "d.csv"\nblock B: a*, years\ntier 1: years'],
    ['X -> Y\ntemplate ERROR\nnoise E_Y ~ U(0, 9)', 'Y', 'Z', 'X -> Z\ntemplate ERROR\nnoise E_Z ~ U(0, 9)'],
    ['Y = E_Y\nnoise E_Y ~ U(0, 9)', 'Y', 'Z', 'Z = E_Y\nnoise E_Y ~ U(0, 9)'],
    ['node X\nparam b = 1\ntemplate b', 'b', 'ERROR', 'node X\nparam "ERROR" = 1\ntemplate "ERROR"'],
    ['X = 1\nY = X - 1', 'X', 'NOT', '"NOT" = 1\nY = "NOT" - 1'],
    ['A -> B\nask sepset A, B (containing = {A})', 'A', 'C', 'C -> B\nask sepset C, B (containing = {C})'],
    [
      'data "d.csv" (unit = id, time = year)\nyear -> Y',
      'year',
      'wave',
      'data "d.csv" (unit = id, time = wave)\nwave -> Y',
    ],
    [
      'data "d.csv" (ignore = age)\nask learn (weight = age)',
      'age',
      'n',
      'data "d.csv" (ignore = n)\nask learn (weight = n)',
    ],
  ])('of %j, from %s to %s', (text, from, to, wanted) => expect(renamed(text, from, to).text).toBe(wanted));

  it.each([
    ['g1 -> Y\ntier 1: g*', 'Y', 'gY', 'g* on line 2 would match gY'],
    ['g1 -> Y -> Z\nrequire g* -> Z', 'Y', 'gY', 'g* on line 2 would match gY'],
    ['X -> Y\ntemplate ERROR\nnoise E_Y ~ U(0, 9)', 'E_Y', 'U', 'Rename Y, and it follows'],
    ['X -> Y\ntemplate ERROR\nnoise E_Z ~ U(0, 9)', 'Y', 'Z', 'E_Z would become'],
    ['X -> Y\ntemplate ERROR\nnoise E_Z ~ U(0, 9)', 'E_Z', 'E_X', 'E_X would become'],
    ['X -> Y\ntemplate ERROR\nnoise E_Y ~ U(0, 9)\nparam E_Z = 1', 'Y', 'Z', 'E_Z is taken'],
    ['data "d.csv"\ntier 1: age\ntier 2: smoking', 'age', 'smoking', 'is taken'],
    ['Y = 2 * pi', 'pi', 'tau', 'built in'],
    ['data "d.csv"\nblock age, smoking\ntier 1: L1', 'L1', 'Body', 'Name it first'],
  ])('or refuses %j, from %s to %s', (text, from, to, reason) => expect(() => renamed(text, from, to)).toThrow(reason));

  it.each([
    ['{A, B} -> Y\ntemplate TSUM(NEW(k) * $)', 'A', 'C', 'other coefficients'],
    ['A -> Y\ntemplate TSUM(NEW(k) * $)', 'A', 'k1', 'other coefficients'],
    ['param b ~ U(0, 1)\nY = b', 'b', 'c', 'another value'],
    ['A -> B\nattach truth "t.dot"\nsearch pc (knowledge = "k.txt")', 'A', 'C', 'If A is in t.dot or k.txt'],
    ['data "d.csv"\nnode age', 'age', 'smoking', 'smoking is another column'],
    ['A -> B\nB -> -> A', 'A', 'C', 'Line 2 has a mistake'],
  ])('or warns of %j, from %s to %s', (text, from, to, words) =>
    expect(renamed(text, from, to).warning).toContain(words),
  );

  it('and has nothing to say where the parents keep their order', () =>
    expect(renamed('{A, C} -> Y\ntemplate TSUM(NEW(k) * $)', 'A', 'B').warning).toBeUndefined());
});

const NAMES = ['a1', 'a2', 'ab', 'b1', 'bx', 'x', 'k1', 'o', 'not', 'NOT', 'ERROR', 'tier', 'a b', 'E_x', 'é1', 'P'];
const WILDCARDS = ['a*', 'b*', '*1', '*x', '*b*', '*'];

function randomModel(random) {
  const pick = (items) => items[Math.floor(random.inside() * items.length)];
  const sometimes = (make) => (random.inside() < 0.5 ? [make()] : []);
  const names = [...new Set([1, 2, 3, 4, 5].map(() => pick(NAMES)))];
  const quoted = names.map((name) => `"${name}"`);
  const group = () => [pick([...WILDCARDS, ...quoted]), ...sometimes(() => pick(WILDCARDS))].join(', ');
  const lines = [
    `node ${quoted.join(', ')}`,
    ...quoted.flatMap((to, index) => quoted.slice(0, index).flatMap((from) => sometimes(() => `${from}->${to}`))),
    ...[1, 2, 1].flatMap((tier) => sometimes(() => `tier ${tier}: ${group()}${pick(['', ' (within = forbid)'])}`)),
    ...sometimes(() => `forbid ${group()} ${pick(['->', '--'])} {${group()}}`),
    ...sometimes(() => `require ${group()} -> ${group()} -> ${group()}`),
    ...sometimes(() => `set S: ${group()}`),
    `template ${pick(['TSUM(NEW(k) * $) + ERROR', 'TSUM($) + ERROR', 'TSUM(NEW(k) * $)'])}`,
    ...[...new Set([pick(names), pick(NAMES)])]
      .filter((name) => !names.includes(`E_${name}`))
      .map((name, index) => `noise "E_${name}" ~ Normal(0, ${index + 2})`),
    ...sometimes(() => `${quoted[0]} = 1`),
    ...sometimes(() => `ask parents ${pick(quoted)}`),
    ...sometimes(() => `assert ${pick(quoted)} _||_ ${pick(quoted)}`),
    ...sometimes(() => `layout { ${pick(quoted)}: 1, 2 }`),
  ];
  return { text: lines.join('\n'), from: pick(names), to: pick(NAMES) };
}

/** With each variable known only by its position. */
function meaningOf(text) {
  const { model, parsed } = open(text);
  const names = [...model.variables.keys()];
  const position = (name) => names.indexOf(name);
  const knowledge = new Knowledge(names, model.knowledge);
  const { equations, noises, parameters } = systemOf(model);
  const scaleOf = (name) => noises.find((noise) => noise.name === name)?.expression.operands[1].value;
  const terms = equations.map(({ expression }) => namesIn(expression).map(({ name }) => name));
  const isParameter = (name) => parameters.some((parameter) => parameter.name === name);
  return {
    structure: {
      problems: parsed.problems.map(({ code }) => code),
      edges: model.edges.map(({ edge: [from, mark, to] }) => [position(from), mark, position(to)]),
      tiers: knowledge.tiers().map(({ tier, members }) => [tier, members.map(position)]),
      pairs: names.map((_, a) => names.map((_, b) => [knowledge.forbids(a, b), knowledge.requires(a, b)].map(Boolean))),
      sets: model.sets.map(({ members }) => names.map((name) => members.some((pattern) => matches(pattern, name)))),
      noises: terms.map((own) => own.flatMap((name) => scaleOf(name) ?? [])),
      questions: model.questions.map(({ call, assertion }) => [
        assertion?.negated,
        [...call.first, ...call.second].map(({ name }) => position(name)),
      ]),
      layout: [...model.layout.keys()].map(position),
    },
    coefficients: terms.map((own) =>
      own.flatMap((name, index) => (isParameter(name) ? `${name} ${position(own[index + 1])}` : [])).sort(),
    ),
  };
}

it('leaves a random model as it was, but for the name', () => {
  const random = new Random(3);
  const seen = { refused: 0, warned: 0, kept: 0, wildcards: 0, noises: 0 };
  for (let trial = 0; trial < 1500; trial++) {
    const { text, from, to } = randomModel(random);
    let after: ReturnType<typeof renamed>;
    try {
      after = renamed(text, from, to);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      seen.refused++;
      continue;
    }
    const story = `${from} to ${to} in\n${text}\ngave\n${after.text}`;
    const [old, now] = [meaningOf(text), meaningOf(after.text)];
    expect(open(after.text).model.variables.has(to), story).toBe(true);
    expect(now.structure, story).toEqual(old.structure);
    if (!after.warning) expect(now.coefficients, story).toEqual(old.coefficients);
    seen[after.warning ? 'warned' : 'kept']++;
    const mentions = (source, name) => open(source).model.mentions.filter((each) => each.name === name).length;
    if (mentions(after.text, to) > mentions(text, from)) seen.wildcards++;
    if (mentions(text, `E_${from}`) > mentions(after.text, `E_${from}`)) seen.noises++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(30);
  expect(seen.kept).toBeGreaterThan(500);
});
