// The package's API. Its types are in causal.d.ts, which this file is checked against.
// All that it hands out is a copy, so that a program may sort or change it without changing later answers.

import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Fault } from '../base/fault';
import { messagesOf, type Notice } from '../base/notice';
import { pick, valuesOf } from '../base/options';
import { LineIndex } from '../base/text';
import { VERSION } from '../base/version';
import { describeSurvey } from '../compute/survey';
import type { Source } from '../formats/open';
import { readSource } from '../formats/open';
import { check } from '../language/check';
import { requireQuestion } from '../language/parse';
import { drawnOf } from '../model/drawn';
import { NOWHERE, warning } from '../model/problem';
import { answerLine } from '../questions/ask';
import { QUESTIONS } from '../questions/questions';
import { resultText } from '../questions/results/result-text';
import { SIMULATE_OPTIONS } from '../questions/simulation';
import { COMMON_OPTIONS } from '../search/options';
import { SEARCH_OPTIONS } from '../search/settings';
import { APPEND_OPTIONS, appendCase } from '../session/append';
import { converted, requireTarget } from '../session/conversion';
import { surveyDevices } from '../session/devices';
import { writeAtomically } from '../session/files';
import { checkedOptions } from '../session/given-options';
import type { Remarks } from '../session/remarks';
import { requestedSearch, withDataOptions } from '../session/requests';
import { simulatedTable } from '../session/simulations';
import type * as Api from './causal';
import { type LatestSearch, resultOfLatest } from './latest-search';
import { askOptionsOf, assignmentsOf, convertOptionsOf, searchRequestOf, withFoundPaths } from './options';
import { Turns } from './turns';

export { CausalError } from './turns';

export const version: typeof Api.version = VERSION;

interface Held {
  source: Source;
  latest?: LatestSearch;
}

const turns = new Turns(dirname(fileURLToPath(import.meta.url)));
const models = new WeakMap<Api.Model, Held>();

function modelOf(source: Source): Api.Model {
  const lines = new LineIndex(source.text);
  const diagnostics = check(source).map(({ severity, code, message, span }) => {
    const { line, character } = lines.position(span.start);
    return { line: line + 1, column: character + 1, severity, code, message };
  });
  const model = { path: source.path, graph: structuredClone(drawnOf(source.model).graph.toJSON()), diagnostics };
  models.set(model, { source });
  return model;
}

function textSource(path: string, text: string): Source {
  const source = readSource(path, text, QUESTIONS);
  if (source.text === text) return source;
  const message =
    'The text is in no format of a model, so it is ignored, and the path is taken as that of a data file.';
  return { ...source, problems: [warning('left-out', NOWHERE, message)] };
}

function heldFor(model: Api.Model): Held {
  const held = models.get(model);
  if (!held) throw new TypeError('Expected a model from readModel or parseModel.');
  return held;
}

function saidBy(remarks: Remarks, own: readonly Notice[]): { notices: Api.Notice[]; warnings: string[] } {
  const notices = [...remarks.notices, ...own];
  return { notices, warnings: messagesOf(notices) };
}

export const readModel: typeof Api.readModel = (path) =>
  turns.take(undefined, () => {
    const wholePath = resolve(path);
    return async ({ sources }) => modelOf(await sources.open(wholePath));
  });

export const parseModel: typeof Api.parseModel = (text, path = 'model.causal') =>
  turns.take(undefined, () => {
    const wholePath = resolve(path);
    return async () => modelOf(textSource(wholePath, text));
  });

export const search: typeof Api.search = (model, { signal, ...options } = {}) =>
  turns.take(signal, () => {
    const held = heldFor(model);
    const given = searchRequestOf(options);
    const places = { model: held.source.path, folder: process.cwd() };
    return async (session, control) => {
      const source = withDataOptions(session, held.source, given.data);
      const remarks = session.remarksOn(source);
      const request = { ...given, overrides: withFoundPaths(given.overrides, SEARCH_OPTIONS, places, remarks) };
      const { id, table, printed } = await requestedSearch(session, source, request, control);
      held.latest = { request, id, graph: printed.graph, stamp: table?.stamp };
      const report = structuredClone(printed);
      const settings = { ...report.settings };
      return { ...report, settings, ...saidBy(remarks, report.notices), text: resultText(report) };
    };
  });

const askAny = (model: Api.Model, question: string, { signal, ...options }: Api.AskOptions = {}): Promise<Api.Answer> =>
  turns.take(signal, () => {
    const held = heldFor(model);
    const { data, others } = askOptionsOf(options);
    const line = requireQuestion(question, QUESTIONS);
    return async (session, control) => {
      const { latest } = held;
      // A result is judged on the data as its search read it.
      const inherited = line.call.options.on === 'result' && held.source.model.data ? latest?.request.data : {};
      const source = withDataOptions(session, held.source, { ...inherited, ...data });
      session.accept(source);
      const remarks = session.remarksOn(source);
      for (const key of others)
        remarks.say('bad-option', `The option ${key} is ignored, as ask takes only data options and signal.`);
      const result = latest && (() => resultOfLatest(session, held.source, latest, { data, remarks, control }));
      const { answer, problem } = await answerLine(line, session.context(source, control, undefined, result));
      if (!answer) throw new Fault(problem?.code ?? 'bad-question', problem?.message ?? '');
      const notices = [...(answer.notices ?? []), ...remarks.notices];
      return structuredClone({ ...answer.json, summary: answer.summary, notices });
    };
  });

// The question's name decides the answer's keys, which the compiler cannot follow.
export const ask = askAny as typeof Api.ask;

export const simulate: typeof Api.simulate = (
  model,
  { signal, do: interventions = {}, param = {}, error = {}, ...options } = {},
) =>
  turns.take(signal, () => {
    const source = { ...heldFor(model).source };
    const given = {
      ...checkedOptions(options, SIMULATE_OPTIONS),
      do: assignmentsOf(source.model, interventions),
      param: assignmentsOf(source.model, param),
      error: assignmentsOf(source.model, error),
    };
    const places = { model: source.path, folder: process.cwd() };
    return async (session, control) => {
      session.accept(source);
      const remarks = session.remarksOn(source);
      const settings = withFoundPaths(given, SIMULATE_OPTIONS, places, remarks);
      const { table, notices } = await simulatedTable(session, source, settings, control);
      const columns = table.columns.map((column) => [
        column.name,
        column.type === 'continuous' ? column.values : Array.from(column.codes, (code) => column.levels[code]),
      ]);
      return {
        rows: table.rows,
        columns: Object.fromEntries(columns),
        ...saidBy(remarks, notices),
      };
    };
  });

export const append: typeof Api.append = (model, path, { signal, ...options } = {}) =>
  turns.take(signal, () => {
    const source = { ...heldFor(model).source };
    const labels = checkedOptions(options, APPEND_OPTIONS);
    const wholePath = resolve(path);
    return async (session) => {
      const appended = await appendCase(session, source, wholePath, labels);
      return { ...appended, notices: session.remarksOn(source).notices };
    };
  });

export const convert: typeof Api.convert = (model, path, { signal, ...options } = {}) =>
  turns.take(signal, () => {
    const held = heldFor(model);
    const { data, to, on, figure } = convertOptionsOf(options);
    const out = resolve(path);
    const target = requireTarget(to, out, held.source, on);
    return async (session, control) => {
      const { latest: search } = held;
      const inherited = on === 'result' && held.source.model.data ? search?.request.data : {};
      const source = withDataOptions(session, held.source, { ...inherited, ...data });
      const remarks = session.remarksOn(source);
      const latest = search && (() => resultOfLatest(session, held.source, search, { data, remarks, control }));
      await writeAtomically(out, await converted(session, source, { target, out, on, latest, figure }, control));
      return { notices: remarks.notices };
    };
  });

export const devices: typeof Api.devices = ({ signal, bench, ...options } = {}) =>
  turns.take(signal, () => {
    const specs = pick(COMMON_OPTIONS, 'threads');
    const { threads } = valuesOf(specs, checkedOptions(options, specs));
    return async (session, control) => {
      const survey = await surveyDevices(session.machine, { bench, threads }, control);
      return structuredClone({ ...survey, text: describeSurvey(survey, bench).join('\n') });
    };
  });

export const close: typeof Api.close = () => turns.close();
