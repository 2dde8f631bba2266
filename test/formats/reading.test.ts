import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { decodeText } from '../../src/base/text';
import { FORMATS } from '../../src/formats/formats';
import { writeFormat } from '../../src/formats/losses';
import { readSource } from '../../src/formats/open';
import { printModel } from '../../src/language/print';
import { QUESTIONS } from '../../src/questions/questions';
import { causal, file, folder, session, sourceOf } from '../support/engine';

const imported = (name, text) => {
  const { model, problems } = readSource(name, text, QUESTIONS);
  return [printModel(model), ...problems.map(({ message }) => message)].join('\n');
};

describe('files as other programs write them', () => {
  it.each([
    [
      'x.txt',
      'dag { bb="0,0,1,1" X [e,pos="0,0"] Y [outcome,pos="1,0"] {U V} -> X -> Y; U <-> Y }',
      ['exposure X', 'V -> X', 'U <-> Y', 'Y: 90, 0'],
    ],
    ['x.R', 'library(dagitty)\ng <- dagitty("pag {\n \\"a b\\" @-> C <-@ D }")\nplot(g)', ['"a b" o-> C', 'D o-> C']],
    ['x.txt', "g <- dagitty('X -> M -> Y')", ['M -> Y']],
    [
      'x.txt',
      '/* c */ strict digraph G { node [shape=box]; a:n -> {b c} [dir=both]; subgraph cluster { d [label=<<b>D</b>>] } }',
      ['a <-> c', 'node d (shape = box, title = "<b>D</b>")'],
    ],
    ['x.edges.csv', 'A report,\nfrom,to\nA,B', ['A -> B']],
    ['x.gv', 'graph { 1 -- 2 -- 3 -- 4 -- 1 }', ['graph pdag', '"1" -- "2"']],
    [
      'x.txt',
      'Graph Nodes:\nA; B,(L);[S]\n\nGraph Edges:\n1. A <-- B dd nl [A <-- B]:0.7000;[A --> B]:0.1000;[edge]:0.8000\n2x o-o L\n3. A ... L [no edge]:0.9;\n\nGraph Attributes:\nScore: -13.3\n\nAmbiguous triples (…):\n<A, B, L>',
      [
        'B -> A (properties = {dd, nl}, adjacent = 0.8, frequencies = {"-->", 0.7, "<--", 0.1})',
        '"2x" o-o L',
        'selected S',
        'Score = -13.3',
        'ambiguous A, B, L',
        'not kept',
      ],
    ],
    ['x.txt', 'Graph Nodes:\nX;X:1\n\nGraph Edges:\n1. X:1 --> X', ['X[t-1] -> X']],
    ['x.txt', '10\nA B\n1\n.5 1\n/knowledge\naddtemporal\n1 A\n2 B', ['data "x.txt"', 'tier 2: B']],
    [
      'x.gml',
      'graph [ directed 1 node [ id 0 label "0" ] node [ id 1 label "1" ] edge [ source 0 target 1 ] edge [ source 1 target 0 ] ]',
      ['"0" -- "1"'],
    ],
    ['x.csv', '"","A","B"\n"A",0,1\n"B",0,0', ['A -> B', 'does not say its convention']],
    ['x.csv', 'to/from;A;B\nA;0;1\nB;0;0', ['B -> A']],
    ['x.csv', 'A,B\n0,-1\n1,0', ['A -> B', 'causal-learn']],
    ['x.csv', 'A,B\nA,0,2\nB,1,0', ['A o-> B', 'amat.pag']],
    ['x.csv', '"","from","to","strength"\n"1","A","B",0.9', ['A -> B (strength = 0.9)']],
    ['x.csv', 'A,B\n0,1\n1,0\n1,1', ['data "x.csv"']],
    ['x.json', '{"graph": {"nodes": ["A", "B"], "edges": [["A", "--", "B"]]}, "levels": []}', ['A -- B']],
    [
      'x.txt',
      'network "n" {}\nvariable A { type discrete[2] { <5, 5+ }; property position = (1, 2); }\nvariable B { type discrete[2] { y n }; }\nprobability (B | A) { table 0.1 0.3 0.9 0.7; }\nprobability (A) { default 2, 6; }',
      ['"<5": 0.1, 0.9', 'P(A) = 0.25, 0.75', 'A: 1, 2', 'rescaled'],
    ],
    [
      'x.txt',
      'bnet N { define node t { states = (y, n); } /# a /# b #/ #/ node A (t) { title = "\\E2\\80\\93 a\\\n    b"; parents = (A); delays = ((1)); probs = ((.9), (.2)); evidence = #1; }; };',
      ['title = "– ab"', 'P(A | A[t-1])', 'n: 0.2, 0.8', 'observe A = n'],
    ],
  ])('%s: %s', (name, text, parts) => {
    for (const part of parts) expect(imported(name, text)).toContain(part);
  });

  it.each([
    ['gzipped', (text) => gzipSync(text)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['with a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['with CR', (text) => text.replaceAll('\n', '\r')],
  ])('reads each format %s, by its content', async (_, saved) => {
    const { model } = sourceOf(readFileSync('examples/laptop.causal', 'utf8'));
    for (const format of FORMATS.filter(({ read, holds }) => read && holds?.includes('edges'))) {
      const { text } = writeFormat(format, model);
      expect(printModel((await session.sources.open(file('.txt', saved(text)))).model), format.name).toBe(
        printModel(readSource('x', text, QUESTIONS, format).model),
      );
    }
  });
});

describe('files that cannot be read', () => {
  const wide = range(40).map((node) => `N${node}`);

  it.each([
    ['cut.bif', 'network n {}\nvariable A {\n  type discrete [ 2 ] { y', /cut.bif:3:26: error: .*cut short/],
    ['foreign.dne', '\n  <html>', /foreign.dne:2:3: error: Expected bnet/],
    ['cut.xdsl', '<smile>\n<nodes>\n<cpt id="A"', /cut.xdsl:\d+:\d+: error: .*well-formed/],
    ['binary.neta', '\0\x01\x02', /save it as .dne/],
    [
      'wide.bif',
      `${wide.map((name) => `variable ${name} { type discrete [ 2 ] { y, n }; }\n`).join('')}probability ( ${wide.join(', ')} ) { default 0.5, 0.5; }`,
      /would have .* entries/,
    ],
    [
      'entity.xml',
      `<!DOCTYPE BIF [<!ENTITY x SYSTEM "${file('secret.txt', 'secret')}">]><BIF><NETWORK><NAME>&x;</NAME></NETWORK></BIF>`,
      /entity not found/,
    ],
  ])('%s', async (name, text, message) => {
    const { status, stderr } = await causal('convert', file(name, text), file('kept.causal', 'A -> B\n'));
    expect([status, readFileSync(join(folder, 'kept.causal'), 'utf8')]).toEqual([1, 'A -> B\n']);
    expect(stderr).toMatch(message);
  });
});

describe('causal convert', () => {
  it('lists what the target cannot hold', async () => {
    const { stderr } = await causal('convert', resolve('examples/orchard.causal'), 'orchard.bif');
    expect(stderr).toMatch(/searches and questions[\s\S]*utilities are left out/);
  });

  it.each([
    ['svg', /<svg[\s\S]*&lt;b&gt;/],
    ['tikz', /textless\{\}b[\s\S]*\\draw\[plain edge, o->/],
    ['mermaid', /#60;b#62;[\s\S]*-->/],
  ])('draws %s', async (to, pattern) => {
    expect((await causal('convert', file('.causal', '"<b>" o-> B'), '-', '--to', to)).stdout).toMatch(pattern);
  });

  it.each(['t.cas', 't.cov.txt', 'deeper/t.causal', 't.csv.gz'])(
    'writes the data as %s, which gives the same search',
    async (name) => {
      file('deeper/keep', '');
      await causal('convert', resolve('examples/cohort.csv'), name);
      const graphIn = async (path) => JSON.parse((await causal('search', path, '--json')).stdout).graph;
      expect(await graphIn(name)).toEqual(await graphIn(resolve('examples/cohort.csv')));
    },
  );

  it('asks for --to where the name does not say', async () => {
    expect(await causal('convert', resolve('examples/orchard.causal'), 'x.jpg')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--to'),
    });
  });
});

it('keeps the accents of a UTF-8 file that has one line in Windows-1252', () => {
  const bytes = Buffer.concat([Buffer.from('âge -> x\n'), Buffer.from('größe -> x\n', 'latin1')]);
  expect(decodeText(bytes)).toBe('âge -> x\ngröße -> x\n');
});
