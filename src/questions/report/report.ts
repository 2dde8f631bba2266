import { getOrAdd } from '../../base/collections';
import { Fault } from '../../base/fault';
import type { Notice } from '../../base/notice';
import { counted, rounded } from '../../base/wording';
import { infer } from '../../bayes/inference';
import { isAncestral, keyOf } from '../../graph/meanings';
import { blockLine, dataLine, searchLine, spellRule } from '../../language/print';
import { equationLines } from '../../language/print-equations';
import { tableCells, tableHead } from '../../language/print-network';
import { drawnOf } from '../../model/drawn';
import { readingOf } from '../../model/edge-words';
import type { Attributes } from '../../model/model';
import { isNetwork } from '../../model/network';
import type { AskLine } from '../../model/question-call';
import { spellFinding, stateNames } from '../../model/states';
import { figureOf } from '../../picture/figure';
import { svgOf } from '../../picture/svg';
import { answerLine, answerText, type Outcome } from '../ask';
import type { Context } from '../context';
import { statelessNotices } from '../network/assumptions';
import { policyCells, solutionNotices, solve } from '../network/decide';
import { chanceSetting, settingOf, spellBelief, spellLogProbability } from '../network/setting';
import { fullDiagram } from '../picture';
import type { Markup } from './markup';
import { methodsSection } from './methods';

const MOST_TABLE_ROWS = 500;

/** `outcomeOf` answers a line once, however many sections tell of it. */
type Section = (
  context: Context,
  markup: Markup,
  outcomeOf: (line: AskLine) => Promise<Outcome>,
) => Promise<string[]> | string[];

function titled(title: string, section: Section): Section {
  return async (context, markup, outcomeOf) => {
    // A part that cannot be worked out says why, and the rest of the report stands.
    const parts = await (async () => section(context, markup, outcomeOf))().catch((thrown: unknown) => {
      if (thrown instanceof Fault) return [markup.paragraph(thrown.message)];
      throw thrown;
    });
    return parts.length > 0 ? [markup.heading(title, 2), ...parts] : [];
  };
}

function fieldsText(attributes: Attributes): string {
  return [...attributes]
    .filter(([key]) => key !== 'title')
    .map(([key, value]) => (key === 'comment' ? value : `${key}: ${value}`))
    .join('; ');
}

function noteParagraphs(notices: readonly Notice[], markup: Markup): string[] {
  return notices.map(({ message }) => markup.paragraph(`Note: ${message}`));
}

const WHOLE_NETWORK = { first: [], options: {} };

export const REPORT_SECTIONS: Readonly<Record<string, Section>> = {
  documentation: ({ model }, markup) =>
    [...model.attributes].map((field) => markup.paragraph(fieldsText(new Map([field])))),
  picture: async (context) =>
    context.model.variables.size > 0
      ? [`<div>\n${svgOf(await figureOf(await fullDiagram(context), context.model.title))}\n</div>\n`]
      : [],
  marks: titled('What the edges mean', ({ model }, markup) => {
    const { kind } = readingOf(model);
    const key = isAncestral(kind) ? keyOf(drawnOf(model).graph.edges, kind) : [];
    return key.length > 0
      ? [markup.table([['edge', 'meaning'], ...key.map(({ edge, meaning }) => [edge, meaning])])]
      : [];
  }),
  data: titled('Data', ({ model: { data, knowledge, blocks, searches } }, markup) => {
    if (!data) return [];
    const lines = [dataLine(data), ...knowledge.map(spellRule), ...blocks.map(blockLine), ...searches.map(searchLine)];
    return [markup.code(lines.join('\n'))];
  }),
  nodes: titled('Nodes', ({ model }, markup) => {
    const rows = [
      ['node', 'title', 'kind', 'states', 'notes'],
      ...[...model.variables.values()].map(({ name, attributes, kind, roles, states = [] }) => [
        name,
        String(attributes.get('title') ?? ''),
        [kind ?? [], ...roles].flat().join(', '),
        states.map((state) => state.name + (state.title ? ` (${state.title})` : '')).join(', '),
        fieldsText(attributes),
      ]),
    ];
    const isUsed = rows[0].map((_, column) => rows.slice(1).some((row) => row[column] !== ''));
    return isUsed.slice(1).includes(true)
      ? [markup.table(rows.map((row) => row.filter((_, column) => isUsed[column])))]
      : [];
  }),
  findings: titled('Findings', ({ model }, markup) =>
    model.findings.map((finding) => markup.paragraph(spellFinding(finding))),
  ),
  beliefs: titled('Beliefs', (context, markup) => {
    if (!isNetwork(context.model)) return [];
    const { network, evidence, budget, notices } = chanceSetting(WHOLE_NETWORK, context);
    const nodes = network.ofKind('chance', 'decision');
    const inference = infer(network, evidence, nodes, budget);
    const rows = inference
      .marginals(nodes)
      .flatMap((values, index) =>
        network.nodes[nodes[index]].states.map((state, position) => [
          position === 0 ? network.nodes[nodes[index]].name : '',
          state,
          spellBelief(values[position]),
        ]),
      );
    return [
      markup.table([['node', 'state', 'belief'], ...rows]),
      ...(evidence.length > 0 ? [markup.paragraph(`P(findings) = ${spellLogProbability(inference.logEvidence)}`)] : []),
      ...noteParagraphs([...notices, ...statelessNotices(context.model)], markup),
    ];
  }),
  policies: titled('Policies', (context, markup) => {
    if (![...context.model.variables.values()].some(({ kind }) => kind === 'utility')) return [];
    const setting = settingOf(WHOLE_NETWORK, context);
    const solution = solve(setting);
    const { meu, policies } = solution;
    return [
      markup.paragraph(`The best policy has an expected utility of ${rounded(meu, 6)}.`),
      ...policies.map((policy) => markup.table(policyCells(setting.network, policy))),
      ...noteParagraphs([...setting.notices, ...solutionNotices(setting, solution)], markup),
    ];
  }),
  methods: titled('Methods', methodsSection),
  answers: titled('Questions', async (context, markup, outcomeOf) => {
    const parts: string[] = [];
    for (const line of context.model.questions) {
      const { answer, problem } = await outcomeOf(line);
      parts.push(
        markup.heading(line.text, 3),
        markup.code([answer ? answerText(answer) : [], problem?.message ?? []].flat().join('\n')),
      );
    }
    return parts;
  }),
  equations: titled('Equations', ({ model }, markup) =>
    equationLines(model).length > 0 ? [markup.code(equationLines(model).join('\n'))] : [],
  ),
  tables: titled('Tables', ({ model }, markup) =>
    model.tables.flatMap((table) => {
      const rows = tableCells(model, table);
      const head = [...table.parents, ...(table.kind === 'P' ? stateNames(model, table.node) : [table.node])];
      const more =
        rows.length > MOST_TABLE_ROWS
          ? [markup.paragraph(`${counted(rows.length - MOST_TABLE_ROWS, 'more row is', 'more rows are')} not shown.`)]
          : [];
      return [
        markup.heading(tableHead(table), 3),
        markup.table([head, ...rows.slice(0, MOST_TABLE_ROWS).map(({ when, entry }) => [...when, ...entry])]),
        ...more,
      ];
    }),
  ),
};

/** A template is any text with `{{title}}` and the names of sections in double braces. */
export async function reportText(
  context: Context,
  markup: Markup,
  fallbackTitle: string,
  template = markup.template,
): Promise<string> {
  const pieces = template.split(/\{\{\s*([\w-]+)\s*\}\}/);
  const known = ['title', ...Object.keys(REPORT_SECTIONS)];
  const stranger = pieces.find((piece, index) => index % 2 === 1 && !known.includes(piece));
  if (stranger) throw new Fault('bad-file', `The template has {{${stranger}}}. Its places are ${known.join(', ')}.`);
  const outcomes = new Map<AskLine, Promise<Outcome>>();
  const outcomeOf = (line: AskLine): Promise<Outcome> => getOrAdd(outcomes, line, () => answerLine(line, context));
  let text = '';
  for (const [index, piece] of pieces.entries()) {
    if (index % 2 === 0) text += text.endsWith('\n\n') ? piece.replace(/^\n/, '') : piece;
    else
      text +=
        piece === 'title'
          ? markup.text(context.model.title ?? fallbackTitle)
          : (await REPORT_SECTIONS[piece](context, markup, outcomeOf)).join('\n');
  }
  return text;
}
