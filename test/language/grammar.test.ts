import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { STATEMENTS } from '../../src/language/parse';
import { marked } from '../support/snippets';

const FILES = { 'source.causal': 'causal', 'markdown.causal.codeblock': 'markdown-fence' };
await oniguruma.loadWASM(readFileSync('node_modules/vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
  onigLib: Promise.resolve({
    createOnigScanner: oniguruma.createOnigScanner,
    createOnigString: oniguruma.createOnigString,
  }),
  loadGrammar: async (scope) =>
    FILES[scope] && JSON.parse(readFileSync(`syntaxes/${FILES[scope]}.tmLanguage.json`, 'utf8')),
});

async function checkScope(scope, snippet, grammarName = 'source.causal') {
  const grammar = await registry.loadGrammar(grammarName);
  let stack = textmate.INITIAL;
  const lines = snippet
    .replace(/[«»]/g, '')
    .split('\n')
    .map((line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
      stack = ruleStack;
      const found = tokens.filter(({ scopes }) => scopes.some((name) => name.startsWith(scope)));
      return marked(
        line,
        found.map(({ startIndex, endIndex }) => ({ start: startIndex, end: Math.min(endIndex, line.length) })),
      ).replaceAll('»«', '');
    });
  expect(lines.join('\n')).toBe(snippet);
}

it.each([
  ['keyword.operator', 'A «o->» B «<-»obesity'],
  ['keyword.control', 'data -> title'],
  ['comment', 'title "a # b" «# c»'],
  ['string', 'data «"a\\"b"» (rows = 3)'],
  ['constant.numeric', 'X1 = «1e+3» * Y2'],
])('gives %s to %s', (scope, snippet) => checkScope(scope, snippet));

it.each([...STATEMENTS.keys()])('knows the keyword %s', (keyword) =>
  checkScope('keyword.control', `«${keyword}»${keyword === 'P' ? '(A)' : ' A'}`),
);

it('colours a fence in Markdown', () =>
  checkScope('keyword.control', 'node A\n```causal\n«node» A\n```\nnode A', 'markdown.causal.codeblock'));
