import { present } from '../base/collections';
import { Fault } from '../base/fault';
import { linkEquations } from '../model/link';
import { emptyModel } from '../model/model';
import { error, type Problem, replacing, spanning } from '../model/problem';
import type { AskLine, QuestionSyntax } from '../model/question-call';
import type { Definition } from '../sem/expression';
import { Cursor } from './cursor';
import type { Parsed, Parsing } from './parsed';
import { findPastedGraphs, type PastedGraph } from './pasted-graphs';
import { type Mending, remedyFor } from './slips/remedy';
import { unindentedRows } from './slips/unindented-rows';
import { expressionTokens, holdsExpression, type Statement, splitStatements } from './split';
import type { StatementDefinition } from './statements/definition';
import { EQUATION_STATEMENTS, readEquation } from './statements/equation';
import { GRAPH_STATEMENTS, readChain } from './statements/graph';
import { KNOWLEDGE_STATEMENTS } from './statements/knowledge';
import { NETWORK_STATEMENTS } from './statements/network';
import { QUESTION_STATEMENTS, readQuestion } from './statements/question';
import { resolveTables } from './tables';
import { type Token, tokenLines } from './tokens';

export const STATEMENTS: ReadonlyMap<string, StatementDefinition> = new Map(
  Object.entries({
    ...GRAPH_STATEMENTS,
    ...KNOWLEDGE_STATEMENTS,
    ...EQUATION_STATEMENTS,
    ...NETWORK_STATEMENTS,
    ...QUESTION_STATEMENTS,
  }),
);

/** Looking for a remedy costs many times as much as reading a line, and is done at each keystroke. */
const MOST_REMEDIES = 50;

function startParsing(text: string, questions: readonly QuestionSyntax[]): Parsing {
  return {
    text,
    model: emptyModel(),
    problems: [],
    questions,
    paths: [],
    wildcards: [],
    attempted: new Set(),
    typedTables: [],
  };
}

function refuseKeyword(keyword: string, tokens: readonly Token[]): Problem {
  const word = spanning(tokens[0], tokens[0]);
  const message = `${keyword} starts no statement. Follow it with an arrow, or declare it with node.`;
  return error('syntax', word, message, ...(tokens.length === 1 ? [replacing(word, `node ${keyword}`)] : []));
}

function refusePasted({ notation, start, end, isClosed }: PastedGraph): Problem {
  const message = `This is ${notation} text, not the language of a .causal file.`;
  const span = { start, end };
  return error('pasted-graph', span, isClosed ? message : `${message} Close it, and a quick fix will convert it.`);
}

function readStatement(parsing: Parsing, statement: Statement): void {
  const isExpression = holdsExpression(statement);
  const cursor = new Cursor(parsing, isExpression ? expressionTokens(parsing.text, statement) : statement.tokens);
  const definition = STATEMENTS.get(statement.keyword ?? '');
  if (definition) cursor.take();
  cursor.attempt(() => {
    if (definition) definition.read(cursor);
    else if (isExpression) readEquation(cursor);
    else readChain(cursor);
  });
}

/** Gives the statement's first syntax error, if it has one. */
function attemptStatement(parsing: Parsing, statement: Statement): Problem | undefined {
  const { problems } = parsing;
  const { pasted, keyword, tokens } = statement;
  const before = problems.length;
  if (pasted) problems.push(refusePasted(pasted));
  else if (keyword !== undefined && !STATEMENTS.has(keyword)) problems.push(refuseKeyword(keyword, tokens));
  else readStatement(parsing, statement);
  return problems.length > before ? problems.slice(before).find(({ code }) => code === 'syntax') : undefined;
}

/** A wrong option is let pass, as it has a remedy of its own. */
function isReadable(text: string, questions: readonly QuestionSyntax[]): boolean {
  const parsing = startParsing(text, questions);
  for (const statement of splitStatements(text).statements) attemptStatement(parsing, statement);
  return parsing.problems.every(({ severity, code }) => severity !== 'error' || code === 'bad-option');
}

/** Puts the likely remedy in place of each statement's syntax error, where one is found. */
function suggestRemedies(parsing: Parsing, unread: ReadonlyMap<Problem, Statement>): void {
  const { text, model, questions } = parsing;
  const mending: Mending = {
    keywords: [...STATEMENTS.keys()],
    questions: questions.map(({ name }) => name),
    isVariable: (name) => model.variables.has(name),
    isReadable: (guess) => isReadable(guess, questions),
  };
  for (const [problem, statement] of unread)
    Object.assign(problem, unindentedRows(text, statement) ?? remedyFor(text, statement, mending));
}

/** Never fails: a statement that cannot be read gives a problem, and the next is read as usual. */
export function parse(text: string, questions: readonly QuestionSyntax[]): Parsed {
  const parsed = { ...startParsing(text, questions), ...splitStatements(text, findPastedGraphs(text)) };
  const unread = new Map<Problem, Statement>();
  for (const statement of parsed.statements) {
    const problem = attemptStatement(parsed, statement);
    if (problem && unread.size < MOST_REMEDIES) unread.set(problem, statement);
  }
  suggestRemedies(parsed, unread);
  linkEquations(parsed.model);
  resolveTables(parsed);
  return parsed;
}

/** A question by itself, with or without `ask` or `assert` before it. */
export function parseQuestion(
  text: string,
  questions: readonly QuestionSyntax[],
): { line?: AskLine; problems: Problem[] } {
  const parsing = startParsing(text, questions);
  const tokens = [...tokenLines(text)].flatMap((line) => line.tokens);
  if (tokens.length === 0)
    return {
      problems: [{ code: 'syntax', severity: 'error', span: { start: 0, end: 0 }, message: 'Expected a question.' }],
    };
  const cursor = new Cursor(parsing, tokens);
  let line: AskLine | undefined;
  cursor.attempt(() => {
    const keyword =
      tokens[1]?.kind === 'symbol' && tokens[1].value !== '{'
        ? undefined
        : ['ask', 'assert'].find((word) => cursor.atWord(word));
    if (keyword) cursor.take();
    line = readQuestion(cursor, keyword === 'assert');
  });
  return {
    line: parsing.problems.some(({ severity }) => severity === 'error') ? undefined : line,
    problems: parsing.problems,
  };
}

/** `X = 1` or `X ~ Normal(0, 1)`, as a flag gives it. Throws a `Fault` if it is neither. */
export function parseDefinition(text: string): Definition {
  const parsing = startParsing(text, []);
  const tokens = expressionTokens(text, { start: 0, end: text.length });
  const cursor = new Cursor(parsing, tokens);
  if (tokens.length > 0) cursor.attempt(() => readEquation(cursor));
  const [definition] = parsing.model.equations.values();
  const flaw = parsing.problems.find(({ severity }) => severity === 'error');
  if (flaw || !definition)
    throw new Fault('bad-option', `"${text}" is not of the form X = 1. ${flaw?.message ?? ''}`.trim());
  return definition;
}

/** Throws a `Fault` if the text is no question. */
export function requireQuestion(text: string, questions: readonly QuestionSyntax[]): AskLine {
  const { line, problems } = parseQuestion(text, questions);
  if (line) return line;
  const { code, message } = present(problems.find(({ severity }) => severity === 'error'));
  throw new Fault(code, message);
}
