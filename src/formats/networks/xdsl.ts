// GeNIe's .xdsl.

import { ascending, range } from '../../base/collections';
import { spell } from '../../base/names';
import { summedTo } from '../../bayes/factor';
import type { Attributes, Model } from '../../model/model';
import { denseValues } from '../../model/network';
import { NOWHERE } from '../../model/problem';
import type { Point } from '../../picture/diagram';
import { layOut } from '../../picture/layout';
import { diagramOf } from '../../picture/model-diagram';
import type { Format, Lose, Reading } from '../format';
import { NETWORK_FEATURES, Unreadable } from '../format';
import type { ForeignNet, ForeignNode, ForeignTable } from './foreign-net';
import { foreignNode, presentParents } from './foreign-net';
import type { NetRules } from './from-model';
import { foreignNetOf, uniformValues } from './from-model';
import { adoptNet } from './to-model';
import type { XmlElement } from './xml';
import { parseXml, XML_HEAD, xml } from './xml';

const WORD = /^[A-Za-z]\w*$/;
const RULES: NetRules = { name: WORD, state: WORD, decisions: true, functions: true, lags: true };
const READ_IN_FULL = ['cpt', 'deterministic', 'decision', 'utility'];

function fieldsOf(element: XmlElement): Attributes {
  return new Map(element.all('property').map((property) => [property.attribute('id') ?? 'property', property.text]));
}

function tableIn(element: XmlElement, node: ForeignNode, parents: ForeignTable['parents']): ForeignTable {
  const chosen = element.first('resultingstates');
  const states = chosen?.words.map((word) => node.states?.indexOf(word) ?? -1);
  if (chosen && states?.includes(-1)) throw new Unreadable(chosen.span, `Expected states of ${spell(node.name)}.`);
  return {
    parents,
    values: states ?? (element.first('probabilities') ?? element.first('utilities'))?.numbers,
    isFunction: chosen !== undefined,
    span: element.span,
  };
}

function readNode(element: XmlElement, reading: Reading): ForeignNode {
  const { tag, span } = element;
  const node = foreignNode(
    element.attribute('id') ?? '',
    span,
    tag === 'decision' || tag === 'utility' ? tag : undefined,
  );
  const equation = element.first('definition')?.text;
  node.states = element.all('state').map((state) => state.attribute('id') ?? '');
  node.fields = fieldsOf(element);
  if (equation) node.fields.set('equation', equation);
  if (!READ_IN_FULL.includes(tag))
    reading.lose(
      span,
      `A node of the kind <${tag}> is read with its links${equation ? ' and its equation as a field' : ''}, but without a table.`,
    );
  node.tables = [tableIn(element, node, presentParents(element.first('parents')?.words ?? []))];
  return node;
}

/** The table of each order has the present's parents, and then those of that order and the lower ones. */
function readDynamic(dynamic: XmlElement, nodes: readonly ForeignNode[]): void {
  const lagOf = (element: XmlElement): number => Number(element.attribute('order'));
  for (const element of dynamic.all().sort((a, b) => lagOf(a) - lagOf(b))) {
    const node = nodes.find(({ name }) => name === element.attribute('id'));
    if (!node || !(lagOf(element) > 0))
      throw new Unreadable(element.span, 'A temporal table needs the id of a node, and an order from 1.');
    const added = (element.first('parents')?.words ?? []).map((name) => ({ name, lag: lagOf(element) }));
    node.tables[1] = tableIn(element, node, [...(node.tables.at(-1)?.parents ?? []), ...added]);
  }
}

function readLooks(genie: XmlElement, nodes: readonly ForeignNode[], reading: Reading): void {
  const elements = genie.all();
  for (const element of elements) {
    if (element.tag === 'submodel') elements.push(...element.all());
    if (element.tag === 'submodel' || element.tag === 'textbox')
      reading.lose(element.span, "GeNIe's submodels and text boxes are not kept.");
    const node = element.tag === 'node' ? nodes.find(({ name }) => name === element.attribute('id')) : undefined;
    if (!node) continue;
    const [title, comment] = [element.first('name')?.text, element.first('comment')?.text];
    if (title && title !== node.name) node.fields.set('title', title);
    if (comment) node.fields.set('comment', comment.replaceAll('\\n', '\n'));
    const [left, top, right, bottom] = element.first('position')?.numbers ?? [];
    node.position = { x: (left + right) / 2, y: (top + bottom) / 2 };
  }
}

function read(reading: Reading): void {
  const smile = parseXml(reading.text, 'smile');
  const genie = smile.first('extensions')?.first('genie');
  const nodes = smile
    .required('nodes')
    .all()
    .map((element) => readNode(element, reading));
  const fields = fieldsOf(smile.first('properties') ?? smile);
  for (const dynamic of smile.all('dynamic')) readDynamic(dynamic, nodes);
  if (genie) readLooks(genie, nodes, reading);
  fields.set('comment', genie?.first('comment')?.text.replaceAll('\\n', '\n') ?? '');
  adoptNet(reading, { title: genie?.attribute('name'), fields, nodes });
}

class XdslWriter {
  constructor(
    private readonly net: ForeignNet,
    private readonly lose: Lose,
  ) {}

  /** The node's table with its parents up to a lag: its own if it has one, else the last averaged over the rest. */
  private upTo(node: ForeignNode, lag: number): ForeignTable {
    const last = node.tables[node.tables.length - 1];
    const parents = last.parents.filter((parent) => parent.lag <= lag);
    const own = node.tables.find((table) => table.parents.length === parents.length);
    if (own || !last.values) return own ?? { ...last, parents };
    const width = node.states?.length ?? 1;
    const values = denseValues(
      { kind: last.isFunction ? 'function' : 'utility', values: Float64Array.from(last.values) },
      width,
    );
    const sizes = [
      ...last.parents.map(({ name }) => this.net.nodes.find((other) => other.name === name)?.states?.length ?? 1),
      width,
    ];
    const kept = [...range(last.parents.length).filter((axis) => last.parents[axis].lag <= lag), last.parents.length];
    const sums = summedTo({ variables: range(sizes.length), values }, kept, sizes).values;
    return { parents, values: sums.map((sum) => (sum * sums.length) / values.length), span: NOWHERE };
  }

  element(node: ForeignNode, lag: number, dynamic?: string): string {
    const table = this.upTo(node, lag);
    const isLasting = node.tables.every(({ parents }) => parents.every((parent) => parent.lag === 0));
    const tag = node.kind ?? (table.isFunction && isLasting ? 'deterministic' : 'cpt');
    const parents = table.parents.filter((parent) => parent.lag === lag).map(({ name }) => name);
    const given =
      table.isFunction && !isLasting && table.values
        ? denseValues({ kind: 'function', values: Float64Array.from(table.values) }, node.states?.length ?? 1)
        : table.values;
    const values = tag === 'decision' ? [] : Array.from(given ?? uniformValues(this.net, node, table, this.lose));
    const body = { cpt: 'probabilities', utility: 'utilities', deterministic: 'resultingstates', decision: undefined }[
      tag
    ];
    return xml(tag, lag === 0 ? { id: node.name, dynamic } : { id: node.name, order: String(lag) }, [
      ...(lag === 0 ? (node.states ?? []).map((id) => xml('state', { id })) : []),
      parents.length > 0 && xml('parents', {}, parents.join(' ')),
      body && xml(body, {}, values.map((value) => (tag === 'deterministic' ? node.states?.[value] : value)).join(' ')),
      ...(lag === 0 ? propertyElements(node.fields, 'title', 'comment') : []),
    ]);
  }
}

function propertyElements(fields: Attributes, ...except: string[]): string[] {
  return [...fields]
    .filter(([key]) => !except.includes(key))
    .map(([id, value]) => xml('property', { id }, String(value)));
}

/** GeNIe's sheet starts at the origin, and its nodes are wider than our narrowest. */
function placesOnSheet(model: Model): Map<string, Point> {
  const places = layOut(diagramOf(model));
  if (model.layout.size > 0) return places;
  const left = [...places.values()].reduce((least, { x }) => Math.min(least, x), Infinity);
  return new Map([...places].map(([name, { x, y }]) => [name, { x: 60 + 1.5 * (x - left), y: 30 + y }]));
}

function write(model: Model, lose: Lose): string {
  const net = foreignNetOf(model, RULES, lose);
  const writer = new XdslWriter(net, lose);
  const lagsOf = ({ tables }: ForeignNode): number[] =>
    [...new Set(tables.flatMap(({ parents }) => parents.map(({ lag }) => lag)))].filter(Boolean).sort(ascending);
  const temporal = net.nodes.flatMap((node) => lagsOf(node).map((lag) => writer.element(node, lag)));
  const commentOf = (fields: Attributes): string | false =>
    fields.has('comment') && xml('comment', {}, String(fields.get('comment')).replaceAll('\n', '\\n'));
  // GeNIe needs a place for every node.
  const places = net.nodes.some(({ position }) => !position) ? placesOnSheet(model) : undefined;
  const originals = new Map([...net.names].map(([name, written]) => [written, name]));
  const looks = net.nodes.map(({ name, fields, position }) => {
    const { x, y } = position ?? places?.get(originals.get(name) ?? name) ?? { x: 0, y: 0 };
    return xml('node', { id: name }, [
      xml('name', {}, String(fields.get('title') ?? name)),
      xml('interior', { color: 'e5f6f7' }),
      xml('outline', { color: '000080' }),
      xml('font', { color: '000000', name: 'Arial', size: '8' }),
      xml('position', {}, [x - 40, y - 18, x + 40, y + 18].map(Math.round).join(' ')),
      commentOf(fields),
    ]);
  });
  const properties = propertyElements(net.fields, 'comment');
  return `${XML_HEAD}${xml('smile', { version: '1.0', id: 'Network', numsamples: '10000' }, [
    properties.length > 0 && xml('properties', {}, properties),
    xml(
      'nodes',
      {},
      net.nodes.map((node) => writer.element(node, 0, temporal.length > 0 ? 'plate' : undefined)),
    ),
    temporal.length > 0 && xml('dynamic', { numslices: '10' }, temporal),
    xml('extensions', {}, [xml('genie', { version: '1.0', name: net.title ?? '' }, [commentOf(net.fields), ...looks])]),
  ])}\n`;
}

export const xdsl: Format = {
  name: 'xdsl',
  title: 'GeNIe .xdsl',
  extensions: ['.xdsl'],
  holds: NETWORK_FEATURES,
  recognizes: (head) => /^\s*</.test(head) && /<smile[\s>]/.test(head),
  read,
  write,
};
