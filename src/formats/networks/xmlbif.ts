import { spell } from '../../base/names';
import type { Model } from '../../model/model';
import { escapeName, unescapeName } from '../escapes';
import type { Format, Lose, Reading } from '../format';
import { NETWORK_FEATURES, Unreadable } from '../format';
import type { ForeignNet } from './foreign-net';
import { foreignNode, presentParents, propertiesOf, readProperty } from './foreign-net';
import type { NetRules } from './from-model';
import { foreignNetOf } from './from-model';
import { adoptNet } from './to-model';
import { parseXml, XML_HEAD, xml } from './xml';

const PLAIN_TEXT = /^[^\s\p{C}]+( [^\s\p{C}]+)*$/u;
const RULES: NetRules = { name: PLAIN_TEXT, state: PLAIN_TEXT, decisions: true };

function read(reading: Reading): void {
  const network = parseXml(reading.text, 'bif').required('network');
  const net: ForeignNet = {
    title: unescapeName(network.first('name')?.text.trim() ?? ''),
    fields: new Map(),
    nodes: [],
  };
  for (const { text } of network.all('property')) readProperty(text, net);
  net.nodes = network.all('variable').map((element) => {
    const type = element.attribute('type')?.toLowerCase();
    const node = foreignNode(
      element.required('name').text.trim(),
      element.span,
      type === 'decision' || type === 'utility' ? type : undefined,
    );
    for (const { text } of element.all('property')) readProperty(text, node);
    return { ...node, states: element.all('outcome', 'value').map(({ text }) => text.trim()) };
  });
  for (const element of network.all('definition', 'probability')) {
    const name = element.required('for').text.trim();
    const node = net.nodes.find((candidate) => candidate.name === name);
    const table = {
      parents: presentParents(element.all('given').map(({ text }) => text.trim())),
      values: element.first('table')?.numbers,
    };
    const differs = node?.tables.some(
      ({ parents, values }) => JSON.stringify({ parents, values }) !== JSON.stringify(table),
    );
    if (!node || differs)
      throw new Unreadable(
        element.span,
        `${spell(name)} ${node ? 'has two definitions that differ' : 'is no variable of the file'}.`,
      );
    node.tables = [{ ...table, span: element.span }];
  }
  adoptNet(reading, net);
}

function write(model: Model, lose: Lose): string {
  const { title = '', fields, nodes } = foreignNetOf(model, RULES, lose);
  const each = (tag: string, texts: readonly string[]): string[] => texts.map((text) => xml(tag, {}, text));
  const variables = nodes.map((node) =>
    xml('VARIABLE', { TYPE: node.kind ?? 'nature' }, [
      xml('NAME', {}, node.name),
      ...each('OUTCOME', node.states ?? ['0']),
      ...each('PROPERTY', propertiesOf(node)),
    ]),
  );
  const definitions = nodes.map(({ name, tables: [{ parents, values }] }) =>
    xml('DEFINITION', {}, [
      xml('FOR', {}, name),
      ...each(
        'GIVEN',
        parents.map((parent) => parent.name),
      ),
      values && xml('TABLE', {}, Array.from(values).join(' ')),
    ]),
  );
  return `${XML_HEAD}${xml('BIF', { VERSION: '0.3' }, [xml('NETWORK', {}, [xml('NAME', {}, escapeName(title, /^\s|\s$/)), ...each('PROPERTY', propertiesOf({ fields })), ...variables, ...definitions])])}\n`;
}

export const xmlbif: Format = {
  name: 'xmlbif',
  title: 'XMLBIF',
  extensions: ['.xmlbif', '.bifxml', '.xml'],
  holds: NETWORK_FEATURES,
  recognizes: (head) => /^\s*</.test(head) && /<BIF[\s>]/i.test(head),
  read,
  write,
};
