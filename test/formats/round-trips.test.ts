import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { spell } from '../../src/base/names';
import { FORMATS } from '../../src/formats/formats';
import { writeFormat } from '../../src/formats/losses';
import { detectFormat, readSource } from '../../src/formats/open';
import { ENDS } from '../../src/graph/marks';
import { spellEdge } from '../../src/graph/mixed-graph';
import { parse } from '../../src/language/parse';
import { printModel } from '../../src/language/print';
import { drawnOf } from '../../src/model/drawn';
import { withRole } from '../../src/model/model';
import { Random } from '../../src/numeric/random';
import { subsets } from '../../src/numeric/subsets';
import { QUESTIONS } from '../../src/questions/questions';
import { ask, file, run, sourceOf } from '../support/engine';
import { keysOf } from '../support/graphs';
import { mangled } from '../support/mangle';
import { withGraphviz } from '../support/needs';
import { networkText, randomNetwork } from '../support/networks';

const AWKWARD = [
  'blood pressure',
  'blood_pressure',
  'größe',
  '年龄',
  '1st',
  '2.',
  'a"b',
  "it's",
  'back\\',
  'x;y,z',
  'X:1',
  '(L)',
  '<img src=x onerror=alert(1)>',
  '=1+1',
  "'=x",
  '-',
  '-->',
  'node',
  'graph',
  'table',
  '__proto__',
  ' lead',
  'a\nb',
  '_x0020_',
  '# c',
  '// c',
  '%',
  '&amp;',
  '😀',
  'x'.repeat(40),
  `${'x'.repeat(40)}y`,
  '*',
  '0',
  'from',
];
const names = (least) => fc.shuffledSubarray(AWKWARD, { minLength: least, maxLength: 9 });
const formatNamed = (name) => FORMATS.find((format) => format.name === name);
const holds = (property) => fc.assert(property, { seed: 1, numRuns: 60 });

function reread(name, text) {
  const source = readSource(`/model${formatNamed(name).extensions[0]}`, text, QUESTIONS);
  expect(
    source.problems.filter(({ severity }) => severity === 'error'),
    text,
  ).toEqual([]);
  const again = sourceOf(printModel(source.model));
  expect(
    again.problems.filter(({ severity }) => severity === 'error'),
    again.text,
  ).toEqual([]);
  return again;
}

const through = (name, text) => reread(name, writeFormat(formatNamed(name), sourceOf(text).model).text);

function graphText(chosen, seed) {
  const random = new Random(seed);
  const marks = Object.keys(ENDS).slice(0, 1 + (seed % 6));
  const edges = [...subsets(chosen, 2)]
    .filter(() => random.uniform() < 0.4)
    .map(([a, b]) => spellEdge([a, marks[random.below(marks.length)], b]));
  return [`node ${chosen.map(spell).join(', ')}`, `latent ${spell(chosen[0])}`, ...edges].join('\n');
}

/** A random network whose nodes, states and fields have the chosen names. */
function awkwardNetwork(chosen, seed, hasDecisions) {
  const nodes = randomNetwork(new Random(seed), 4, hasDecisions ? { decisions: 2, utilities: 1 } : {});
  const text = networkText(nodes).replace(/\bN(\d)|\bs(\d)/g, (_, node, state) =>
    JSON.stringify(chosen.at(node ?? -1 - state)),
  );
  return `title ${JSON.stringify(chosen[1])}\n${text}node ${spell(chosen[0])} (comment = ${JSON.stringify(chosen[2])}, "a key" = 3, source = "x")\n`;
}

const GRAPH_FORMATS = ['dagitty', 'dot', 'tetrad', 'gml', 'json', 'edge-list', 'adjacency'];
const NETWORK_FORMATS = ['dne', 'bif', 'xmlbif', 'hugin', 'xdsl'];

describe('there and back', () => {
  it.each(GRAPH_FORMATS)('%s keeps graphs with awkward names', (name) =>
    holds(
      fc.property(names(2), fc.nat(1000), (chosen, seed) => {
        const text = graphText(chosen, seed);
        const [before, after] = [sourceOf(text).model, through(name, text).model];
        expect(drawnOf(after).graph.names).toEqual(drawnOf(before).graph.names);
        expect(keysOf(drawnOf(after).graph.edges)).toEqual(keysOf(drawnOf(before).graph.edges));
        expect(withRole(after, 'latent')).toEqual(formatNamed(name).holds.includes('latent') ? [chosen[0]] : []);
      }),
    ),
  );

  it.each(GRAPH_FORMATS)('%s keeps lags and cycles', (name) => {
    for (const text of ['X[t-1] -> X -> Y\nY[t-2] -> X', 'graph cyclic\nA -> B -> C -> A -> A'])
      expect(drawnOf(through(name, text).model).graph.equals(drawnOf(sourceOf(text).model).graph)).toBe(true);
  });

  it.each(NETWORK_FORMATS)('%s keeps networks with awkward names', (name) =>
    holds(
      fc.asyncProperty(names(5), fc.nat(1000), async (chosen, seed) => {
        const hasDecisions = name !== 'bif' && seed % 2 === 0;
        const text = awkwardNetwork(chosen, seed, hasDecisions);
        const after = through(name, text);
        const answerOf = async (source) => {
          const { meu, beliefs = {} } = await ask(source, hasDecisions ? 'decide' : 'beliefs');
          return (
            meu?.toFixed(8) ??
            Object.entries(beliefs)
              .map(
                ([node, states]) =>
                  `${node} ${Object.entries(states).map(([state, p]) => `${state} ${p.toFixed(10)}`)}`,
              )
              .sort()
          );
        };
        expect(await answerOf(after.text)).toEqual(await answerOf(text));
        expect([after.model.title, Object.fromEntries(after.model.variables.get(chosen[0]).attributes)]).toEqual([
          chosen[1],
          { comment: chosen[2], 'a key': 3, source: 'x' },
        ]);
      }),
    ),
  );

  it.each(['dne', 'xdsl'])('%s keeps a lagged table', async (name) => {
    const text = readFileSync('examples/pump.causal', 'utf8').replace(/^observe.*/m, '');
    expect((await ask(through(name, text).text, 'P(Wear = failed | Wear[t-1] = high)')).p).toBeCloseTo(0.2, 12);
  });

  it('keeps what Netica holds', () => {
    const text = [
      'title "Über" (comment = "two\\nlines", lab = "B 12")',
      '',
      'node T: cold "Below 8", warm (levels = {-inf, 8, inf}, equation = "T () = 3", unit = "°C")',
      'decision D: go, stop',
      'node W: y, n',
      'utility U',
      'node Note (title = "A caption", constant = true, value = 0.5)',
      'set Causes: T (color = "#cc3333")',
      '',
      'T -> D',
      '',
      'P(T) = 0.3, 0.7 (experience = 12)',
      '',
      'function D(T) {\n  cold: stop\n  warm: go\n}',
      '',
      'P(W | T) {\n  cold: impossible\n  warm: ?\n}',
      '',
      'utility U(D) {\n  go:   5\n  stop: -1.5\n}',
      '',
      'observe T = value(12.5)',
      'observe W = n',
      'eliminate W, D, T',
      '',
      'layout {\n  T: 10, 20\n}',
      '',
    ].join('\n');
    expect(writeFormat(formatNamed('dne'), sourceOf(text).model).losses).toEqual([]);
    expect(through('dne', text).text).toBe(text);
  });

  it('keeps knowledge', async () => {
    const text =
      'tier 1: "a b", c (within = forbid)\ntier 2: d (causes = next)\ntier 4: gene_*\nforbid d -- "*"\nrequire c -> d\n';
    const pairs = async (source) =>
      Object.entries(await ask(`${source}node gene_1, "*", "a b", c, d`, 'model'))
        .filter(([key]) => ['tiers', 'forbidden', 'required'].includes(key))
        .map(([, lists]) => lists.map((list) => String(list)).sort());
    expect(await pairs(through('tetrad-knowledge', text).text)).toEqual(await pairs(text));
  });
});

withGraphviz('Graphviz', () => {
  it('accepts the DOT, and what it lays out is read back', async () => {
    const text = graphText(AWKWARD, 5);
    const { status, stdout, stderr } = await run('dot', [
      '-Tdot',
      file('.dot', writeFormat(formatNamed('dot'), sourceOf(text).model).text),
    ]);
    expect([status, stderr]).toEqual([0, '']);
    expect(drawnOf(reread('dot', stdout).model).graph.equals(drawnOf(sourceOf(text).model).graph)).toBe(true);
  });
});

describe('mangled files', () => {
  it.each([...GRAPH_FORMATS, ...NETWORK_FORMATS, 'tetrad-knowledge'])('%s gives a model or a message', (name) => {
    const format = formatNamed(name);
    const sources = NETWORK_FORMATS.includes(name) ? ['orchard', 'laptop', 'pump'] : ['cohort', 'river'];
    const originals = sources.map(
      (example) => writeFormat(format, sourceOf(readFileSync(`examples/${example}.causal`, 'utf8')).model).text,
    );
    const random = new Random(7);
    let refused = 0;
    for (const round of range(400)) {
      const text = mangled(random, originals[round % originals.length]);
      detectFormat('file.txt', text);
      const { model, problems } = readSource('file', text, QUESTIONS, format);
      const errors = problems.filter(({ severity }) => severity === 'error');
      refused += errors.length;
      for (const { span } of errors) expect(span.start).toBeLessThanOrEqual(text.length);
      expect(
        parse(printModel(model), QUESTIONS).problems.filter(({ severity }) => severity === 'error'),
        text,
      ).toEqual([]);
    }
    expect(refused).toBeGreaterThan(20);
  });
});
