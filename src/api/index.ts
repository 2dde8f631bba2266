// The package's API. Its types are in causal.d.ts, which this file is checked against.

import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Cancelled, Control } from '../base/control';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import { LineIndex } from '../base/text';
import { VERSION } from '../base/version';
import { closest, didYouMean } from '../base/wording';
import type { Source } from '../formats/open';
import { readSource } from '../formats/open';
import { check } from '../language/check';
import { requireQuestion } from '../language/parse';
import { drawnOf } from '../model/drawn';
import type { OptionSpecs, OptionValue } from '../model/options';
import { checkValue } from '../model/options';
import { SEARCH_OPTIONS } from '../model/statement-options';
import { spellState, stateNames } from '../model/states';
import { answerLine } from '../questions/ask';
import { QUESTIONS } from '../questions/questions';
import { resultText } from '../questions/results/result-text';
import { SIMULATE_OPTIONS } from '../questions/simulation';
import { Session } from '../worker/session';
import { simulatedTable } from '../worker/simulations';
import { refuseErrors } from '../worker/sources';
import type * as Api from './causal';

export const version: typeof Api.version = VERSION;

export class CausalError extends Error implements Api.CausalError {
  override readonly name = 'CausalError';

  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

let shared: Session | undefined;
let queue: Promise<unknown> = Promise.resolve();
const sources = new WeakMap<Api.Model, Source>();

/** Jobs share the threads and the loaded table, so they take turns. */
function inTurn<Result>(
  signal: AbortSignal | undefined,
  work: (session: Session, control: Control) => Promise<Result>,
): Promise<Result> {
  const done = queue
    .then(() => {
      signal?.throwIfAborted();
      shared ??= Session.at(dirname(fileURLToPath(import.meta.url)));
      return work(shared, new Control(signal));
    })
    .catch((thrown: unknown) => {
      throw thrown instanceof Fault
        ? new CausalError(thrown.code, thrown.message)
        : thrown instanceof Cancelled
          ? signal?.reason
          : thrown;
    });
  queue = done.catch(() => {});
  return done;
}

function modelOf(source: Source): Api.Model {
  const lines = new LineIndex(source.text);
  const diagnostics = check(source).map(({ severity, code, message, span }) => {
    const { line, character } = lines.position(span.start);
    return { line: line + 1, column: character + 1, severity, code, message };
  });
  const model = { path: source.path, graph: drawnOf(source.model).graph.toJSON(), diagnostics };
  sources.set(model, source);
  return model;
}

function sourceOfModel(model: Api.Model): Source {
  const source = sources.get(model);
  if (!source) throw new TypeError('Expected a model from readModel or parseModel.');
  return source;
}

function checkedOptions(given: Record<string, unknown>, specs: OptionSpecs): Record<string, OptionValue> {
  return Object.fromEntries(
    Object.entries(given)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => {
        const checked = Object.hasOwn(specs, key)
          ? checkValue(key, specs[key], String(value))
          : { complaint: `There is no option ${key}.${didYouMean(closest(key, Object.keys(specs)))}` };
        if ('complaint' in checked) throw new Fault('bad-option', checked.complaint);
        return [key, checked.value];
      }),
  );
}

export const readModel: typeof Api.readModel = (path) =>
  inTurn(undefined, async ({ sources: files }) => modelOf(await files.open(resolve(path))));

export const parseModel: typeof Api.parseModel = (text, path = 'model.causal') =>
  inTurn(undefined, async () => modelOf(readSource(resolve(path), text, QUESTIONS)));

export const search: typeof Api.search = (model, { signal, ...options } = {}) =>
  inTurn(signal, async (session, control) => {
    const { report } = (await session.search(sourceOfModel(model), checkedOptions(options, SEARCH_OPTIONS), control))
      .result;
    return { ...report, text: resultText(report) };
  });

export const ask: typeof Api.ask = (model, question, { signal } = {}) =>
  inTurn(signal, async (session, control) => {
    const source = sourceOfModel(model);
    refuseErrors(source, check(source));
    const { answer, problem } = await answerLine(
      requireQuestion(question, QUESTIONS),
      session.context(source, control),
    );
    if (!answer) throw new Fault(problem?.code ?? 'bad-question', problem?.message ?? '');
    return { ...answer.json, summary: answer.summary };
  });

export const simulate: typeof Api.simulate = (
  model,
  { signal, do: interventions = {}, param = {}, error = {}, ...options } = {},
) =>
  inTurn(signal, async (session, control) => {
    const source = sourceOfModel(model);
    const assignments = (values: Record<string, string | number>): string[] =>
      Object.entries(values).map(
        ([name, value]) =>
          `${spell(name)} = ${stateNames(source.model, name).includes(String(value)) ? spellState(String(value)) : value}`,
      );
    const settings = {
      ...checkedOptions(options, SIMULATE_OPTIONS),
      do: assignments(interventions),
      param: assignments(param),
      error: assignments(error),
    };
    const { table, warnings } = await simulatedTable(session, source, settings, control);
    const columns = table.columns.map((column) => [
      column.name,
      column.type === 'continuous' ? column.values : Array.from(column.codes, (code) => column.levels[code]),
    ]);
    return { rows: table.rows, columns: Object.fromEntries(columns), warnings };
  });

export const close: typeof Api.close = () =>
  inTurn(undefined, async (session) => {
    shared = undefined;
    await session.close();
  });
