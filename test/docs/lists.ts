// The manual's lists, written from the definitions.

import { readFileSync } from 'node:fs';
import { CODES } from '../../src/base/codes';
import { getOrAdd } from '../../src/base/collections';
import { LIMITS } from '../../src/base/limits';
import { describeType } from '../../src/base/options';
import { grouped, megabytes } from '../../src/base/wording';
import { program } from '../../src/cli/program';
import { FORMATS } from '../../src/formats/formats';
import { STATEMENTS } from '../../src/language/parse';
import { DATA_OPTIONS, ROW_OPTIONS } from '../../src/model/statement-options';
import { QUESTION_GROUPS } from '../../src/questions/questions';
import { REPORT_SECTIONS } from '../../src/questions/report/report';
import { SIMULATE_OPTIONS } from '../../src/questions/simulation';
import { ALGORITHMS } from '../../src/search/algorithms/algorithms';
import { bestFor } from '../../src/search/method';
import { SCORES } from '../../src/search/scores/scores';
import { optionGroups } from '../../src/search/settings';
import { RANK } from '../../src/search/tests/block-setup';
import { TESTS } from '../../src/search/tests/tests';
import { DISTRIBUTIONS } from '../../src/sem/distributions';
import { FUNCTIONS } from '../../src/sem/functions';
import { TARGETS } from '../../src/session/conversion';
import { session } from '../support/engine';

const { contributes } = JSON.parse(readFileSync('package.json', 'utf8'));
const code = (text) => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);

function table(head, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

function optionRows(specs) {
  return Object.entries(specs).map(([key, spec]) => [code(key), describeType(spec), spec.default ?? '', spec.help]);
}

const OPTION_HEAD = ['option', 'takes', 'default', 'meaning'];
const options = (specs) => table(OPTION_HEAD, optionRows(specs));
const usages = (what, all) =>
  table(
    [what, 'meaning'],
    [...all].map(({ usage, help }) => [code(usage), help]),
  );

function methods(kind, all) {
  const autoFor = (method) => ['continuous', 'discrete', 'mixed'].filter((mix) => bestFor(mix, all) === method);
  return table(
    [kind, 'is', 'takes', '`auto` takes it for', 'source'],
    all.map((method) => [
      code(method.name),
      method.help,
      (method.takes === 'both' ? 'numbers and categories' : method.takes) + (method.takesMatrix ? ', or a matrix' : ''),
      autoFor(method)
        .map((mix) => `${mix} tables`)
        .join(', '),
      method.citation,
    ]),
  );
}

/** An option that several questions of a group share is listed once. */
function questionGroup([title, questions]) {
  const takers = new Map();
  for (const { name, options: specs } of questions)
    for (const row of optionRows(specs).filter(([key]) => key !== '`on`'))
      getOrAdd(takers, JSON.stringify(row), () => []).push(code(name));
  const rows = [...takers].map(([row, names]) => [names.join(', '), ...JSON.parse(row)]);
  const optionTable = rows.length > 0 ? [table(['of', ...OPTION_HEAD], rows)] : [];
  return [`## ${title}`, usages('question', questions), ...optionTable].join('\n\n');
}

const LIMITED = {
  modelBytes: 'a model file',
  dataBytes: 'a data file',
  matrixBytes: 'a matrix or case file',
  workbookBytes: 'an XLSX file',
  binaryBytes: 'a Stata, SPSS or Parquet file, as stored and unpacked',
  columns: 'variables in a table',
  cells: 'rows times columns of a table',
  levels: 'levels of a variable in a discrete test',
  edges: 'edges, with groups expanded',
  lags: 'lags',
  triples: 'unshielded triples for PC to judge',
  possibleDSep: 'members of all the Possible-D-SEP sets of one FCI search',
  quickTests: "tests that FCI may need past the neighbours, without a `timeout`: with Fisher's z",
  slowTests: 'the same, with most other tests',
  costlyTests: 'the same, with the nonlinear test',
  listed: 'DAGs or orders that are listed or sampled',
  listedEdges: 'nodes and edges of all those DAGs together',
  tableCells: 'filled cells of a `table` answer',
  constrainedSteps: 'steps in counting a class under `require` and `forbid`',
  separatorSteps: 'steps in finding a `sepset` under a limit on length',
  identifiedNodes: 'ancestors of the outcomes in `identify`, where there is no adjustment set or front door',
  formulaLength: 'probabilities in a formula that `identify` writes out',
  formulaCells: 'cells of all the tables that `method = formula` or `front-door` may need',
  nesting: 'nesting of expressions and brackets',
  states: 'states of a node',
  tableEntries: 'entries of one probability table',
  networkEntries: 'entries of all tables together',
  treeEntries: 'entries of a junction tree',
  unrolledNodes: 'nodes of an unrolled network',
  modelColumns: 'coefficients of a model in `effect`',
  modelWork: 'rows times the square of the terms of such a model',
};

function limitRow([key, most]) {
  if (!LIMITED[key]) throw new Error(`Say what ${key} limits.`);
  return [LIMITED[key], key.endsWith('Bytes') ? megabytes(most) : grouped(most)];
}

function formatRows() {
  const readable = new Set([
    'causal',
    'tetrad-covariance',
    'cas',
    'table',
    ...FORMATS.filter(({ read }) => read).map(({ name }) => name),
  ]);
  return TARGETS.map(({ name, title, extensions }) => [
    title,
    code(name),
    extensions.map(code).join(' '),
    readable.has(name) ? 'both' : 'write',
  ]);
}

export const LISTS = {
  statements: () => usages('statement', STATEMENTS.values()),
  'statement-options': () => {
    const own = [...STATEMENTS].filter(
      ([keyword, { options: specs }]) => specs && !['data', 'search'].includes(keyword),
    );
    const all = [...own, ['a table row', { options: ROW_OPTIONS }]];
    return table(
      ['of', ...OPTION_HEAD],
      all.flatMap(([of, { options: specs }]) => optionRows(specs).map((row) => [of, ...row])),
    );
  },
  functions: () => usages('function', FUNCTIONS.values()),
  distributions: () => usages('distribution', DISTRIBUTIONS.values()),
  questions: () => Object.entries(QUESTION_GROUPS).map(questionGroup).join('\n\n'),
  commands: () =>
    table(
      ['command', 'does'],
      program(session).commands.map((command) => [
        code(`causal ${command.name()} ${command.usage().replace(/\[options\] ?/, '')}`.trim()),
        command.description(),
      ]),
    ),
  algorithms: () =>
    table(
      ['algorithm', 'does', 'goes by', 'takes', 'source'],
      ALGORITHMS.map(({ name, help, needs, supports, citation }) => [
        code(name),
        help,
        `a ${needs.kind}`,
        supports.join(', '),
        citation,
      ]),
    ),
  tests: () => methods('test', [...TESTS, RANK]),
  scores: () => methods('score', SCORES),
  'search-options': () =>
    optionGroups()
      .map((group) => `For ${group.users}:\n\n${options(group.options)}`)
      .join('\n\n'),
  'data-options': () => options(DATA_OPTIONS),
  'simulate-options': () => options(SIMULATE_OPTIONS),
  'report-places': () => ['title', ...Object.keys(REPORT_SECTIONS)].map((place) => code(`{{${place}}}`)).join(', '),
  formats: () => table(['format', 'name', 'extensions', 'read and write'], formatRows()),
  codes: () =>
    table(
      ['code', 'meaning'],
      Object.entries(CODES).map(([name, meaning]) => [code(name), meaning]),
    ),
  limits: () => table(['what', 'at most'], Object.entries(LIMITS).map(limitRow)),
  'editor-commands': () =>
    table(
      ['command', 'id'],
      contributes.commands.map(({ title, command }) => [title, code(command)]),
    ),
  settings: () =>
    table(
      ['setting', 'default', 'meaning'],
      Object.entries(contributes.configuration.properties).map(([key, setting]) => [
        code(key),
        code(JSON.stringify(setting.default)),
        setting.description,
      ]),
    ),
};
