// The Bayesian Interchange Format, as bnlearn, pgmpy and JavaBayes write it.

import { range } from '../../base/collections';
import { spell, spellList } from '../../base/names';
import { counted } from '../../base/wording';
import { indexOfStates } from '../../bayes/factor';
import type { Model } from '../../model/model';
import type { Format, Lose, Reading } from '../format';
import { NETWORK_FEATURES, Unreadable, withoutLeadingComments } from '../format';
import type { Dialect } from '../scanner';
import { C_COMMENT, Scanner } from '../scanner';
import type { ForeignNet, ForeignNode, ForeignTable } from './foreign-net';
import { foreignNode, presentParents, propertiesOf, readProperty, requireTableSize, rowsOfTable } from './foreign-net';
import type { NetRules } from './from-model';
import { foreignNetOf, rowLabels } from './from-model';
import { adoptNet } from './to-model';

const DIALECT: Dialect = { comment: C_COMMENT, word: /[^\s{}()[\],;|"]+/y };
const RULES: NetRules = {
  name: /^(?!(network|variable|probability|property|type|discrete|table|default)$)[A-Za-z][\w-]*$/,
  state: /^[A-Za-z\d][\w.-]*$/,
};

function listUntil<Item>(scanner: Scanner, closer: string, item: () => Item): Item[] {
  const items: Item[] = [];
  scanner.until(closer, () => {
    items.push(item());
    scanner.accept(',');
  });
  return items;
}

function readProperties(scanner: Scanner, text: string, owner: Pick<ForeignNode, 'fields' | 'position'>): void {
  const first = scanner.next;
  const parts = listUntil(scanner, ';', () => scanner.take());
  readProperty(parts.length === 1 ? first.text : text.slice(first.start, parts.at(-1)?.end ?? first.start), owner);
}

function readVariable(scanner: Scanner, text: string): ForeignNode {
  const name = scanner.name();
  const node = foreignNode(name.text, name);
  scanner.expect('{');
  scanner.until('}', () => {
    if (scanner.accept('property')) return readProperties(scanner, text, node);
    for (const word of ['type', 'discrete', '[']) scanner.expect(word);
    const count = scanner.number();
    scanner.expect(']');
    const opening = scanner.expect('{');
    node.states = listUntil(scanner, '}', () => scanner.name('a state').text);
    if (node.states.length !== count)
      throw new Unreadable(
        opening,
        `${spell(node.name)} is said to have ${count} states, and ${node.states.length} are listed.`,
      );
    scanner.accept(';');
  });
  return node;
}

function readProbability(scanner: Scanner, text: string, nodes: ReadonlyMap<string, ForeignNode>): void {
  const span = scanner.expect('(');
  const [node, ...parents] = listUntil(scanner, ')', () => {
    const name = scanner.name();
    scanner.accept('|');
    const found = nodes.get(name.text);
    if (!found) throw new Unreadable(name, `${spell(name.text)} is not declared as a variable above.`);
    return found;
  });
  if (!node || node.tables.length > 0)
    throw new Unreadable(span, node ? `${spell(node.name)} has two tables.` : 'Expected a variable here.');
  const [width, ...sizes] = [node, ...parents].map(({ states = [] }) => states.length);
  const rows = sizes.reduce((product, size) => product * size, 1);
  requireTableSize(rows * width, node.name, span);
  const table: ForeignTable = {
    parents: presentParents(parents.map(({ name }) => name)),
    span: { start: span.start, end: span.end },
  };
  const values = new Float64Array(rows * width).fill(NaN);
  const numbers = (count: number): number[] => {
    const place = scanner.next;
    const found = listUntil(scanner, ';', () => scanner.number());
    if (found.length !== count)
      throw new Unreadable(place, `Expected ${counted(count, 'number')} for ${spell(node.name)}, not ${found.length}.`);
    table.values = values;
    return found;
  };
  scanner.expect('{');
  scanner.until('}', () => {
    if (scanner.accept('property')) readProperties(scanner, text, node);
    // In a whole table the node's own state changes slowest.
    else if (scanner.accept('table'))
      for (const [index, value] of numbers(rows * width).entries())
        values[(index % rows) * width + Math.floor(index / rows)] = value;
    else if (scanner.accept('default')) {
      const fallback = numbers(width);
      for (let row = 0; row < rows; row++) if (Number.isNaN(values[row * width])) values.set(fallback, row * width);
    } else {
      const place = scanner.expect('(');
      const states = listUntil(scanner, ')', () => scanner.name('a state').text).map(
        (state, axis) => parents[axis]?.states?.indexOf(state) ?? -1,
      );
      if (states.length !== sizes.length || states.includes(-1))
        throw new Unreadable(place, `Expected a state of each of ${spellList(parents.map(({ name }) => name))}.`);
      values.set(numbers(width), indexOfStates(range(sizes.length), sizes, states) * width);
    }
  });
  node.tables.push(table);
}

function read(reading: Reading): void {
  const scanner = new Scanner(reading.text, DIALECT);
  const net: ForeignNet = { fields: new Map(), nodes: [] };
  const nodes = new Map<string, ForeignNode>();
  do {
    if (scanner.accept('network')) {
      const name = listUntil(scanner, '{', () => scanner.name().text).join(' ');
      scanner.until('}', () => scanner.expect('property') && readProperties(scanner, reading.text, net));
      net.title = String(net.fields.get('title') ?? (name === 'unknown' ? '' : name));
      net.fields.delete('title');
    } else if (scanner.accept('variable')) {
      const node = readVariable(scanner, reading.text);
      nodes.set(node.name, node);
      net.nodes.push(node);
    } else if (scanner.accept('probability')) readProbability(scanner, reading.text, nodes);
    else scanner.fail('network, variable or probability');
  } while (!scanner.atEnd);
  adoptNet(reading, net);
}

function write(model: Model, lose: Lose): string {
  const net = foreignNetOf(model, RULES, lose);
  const block = (head: string, lines: readonly string[]): string =>
    `${head} {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
  const properties = (owner: Pick<ForeignNode, 'fields' | 'position'>): string[] =>
    propertiesOf(owner).map((property) => `property "${property}"`);
  const variables = net.nodes.map((node) =>
    block(`variable ${node.name}`, [
      `type discrete [ ${node.states?.length} ] { ${node.states?.join(', ')} }`,
      ...properties(node),
    ]),
  );
  const tables = net.nodes.map(({ name, states = [], tables: [table] }) => {
    const [parents, labelsOf] = [table.parents.map((parent) => parent.name), rowLabels(net, table)];
    const rows = rowsOfTable(table, states.length).map(
      (row, index) => `${parents.length > 0 ? `(${labelsOf(index).join(', ')})` : 'table'} ${row.join(', ')}`,
    );
    return block(`probability ( ${name}${parents.length > 0 ? ` | ${parents.join(', ')}` : ''} )`, rows);
  });
  return [
    block(
      'network unknown',
      properties({ fields: new Map([...(net.title ? [['title', net.title] as const] : []), ...net.fields]) }),
    ),
    ...variables,
    ...tables,
  ].join('');
}

export const bif: Format = {
  name: 'bif',
  title: 'BIF',
  extensions: ['.bif'],
  holds: [...NETWORK_FEATURES, 'policies'],
  recognizes: (head) => /^network\s[^{}\r\n]*\s*\{/.test(withoutLeadingComments(head)),
  read,
  write,
};
