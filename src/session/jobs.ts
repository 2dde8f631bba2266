// What the worker process does for each kind of job.

import { present, take } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { messagesOf, type Notice } from '../base/notice';
import { pick } from '../base/options';
import { describeSurvey } from '../compute/survey';
import { isCaseFile } from '../formats/netica/cases';
import { readSource, type Source } from '../formats/open';
import { parseQuestion, requireQuestion } from '../language/parse';
import { printModel } from '../language/print';
import { withTrials } from '../model/findings';
import type { JobInput, JobName, JobOutput, OpenFile } from '../protocol/jobs';
import { answerHint, answerLine, answerText } from '../questions/ask';
import { galleryOf } from '../questions/classes/gallery';
import { effectView } from '../questions/effect-view/effect-view';
import { beliefPicture } from '../questions/network/belief-picture';
import { QUESTIONS } from '../questions/questions';
import { resultModel } from '../questions/results/result-text';
import { ALGORITHMS } from '../search/algorithms/algorithms';
import type { SearchResult } from '../search/report';
import { optionsOfAlgorithm } from '../search/settings';
import { APPEND_OPTIONS, appendCase } from './append';
import { clusteredCopy } from './clusters';
import {
  converted,
  refuseOverwritingAnyInput,
  reportFor,
  requireTarget,
  resultFileText,
  TARGETS,
  targetFor,
} from './conversion';
import { surveyDevices } from './devices';
import { unaskedDepth } from './effects';
import { figureContent, requireFigureFormat } from './figures';
import { besideFile, writeAtomically } from './files';
import { checkedOptions } from './given-options';
import { overviewOf } from './overview';
import { refuseOverwriting } from './overwriting';
import { plotsOf } from './plots';
import type { Session } from './session';
import { streamSimulation } from './simulations';

export type JobHandlers = { [Name in JobName]: (input: JobInput<Name>, control: Control) => Promise<JobOutput<Name>> };

const LONGEST_ANSWER = 200_000;
const TABLE_KEPT_MS = 10_000;

function sourceOf({ path, text, trials }: OpenFile): Source {
  const source = readSource(path, text, QUESTIONS);
  return { ...source, model: withTrials(source.model, trials) };
}

export function jobHandlers(session: Session): JobHandlers {
  const kept = (id: string): SearchResult => {
    const search = session.searches.find(id);
    if (!search)
      throw new Fault('worker-ended', 'The tests behind this run are no longer at hand. Run the search again.');
    return search.result;
  };
  const contextOf = (source: Source, result: string | undefined, control: Control): ReturnType<Session['context']> => {
    session.accept(source, source.problems);
    return session.context(source, control, result === undefined ? undefined : kept(result));
  };
  // The problems of a .causal file are underlined in it. Those of an import, or of another file, need saying.
  const unseenIn = (source: Source): Notice[] =>
    session.remarksOn(source).all.filter(({ isInFile }) => !isInFile || !source.parsed);
  const warningsOf = (source: Source): string[] =>
    session
      .remarksOn(source)
      .all.filter(({ severity }) => severity === 'warning')
      .map(({ message }) => message);
  // A summary and an overview mostly follow each other, and then share one reading of the table.
  let forgetting: NodeJS.Timeout | undefined;
  const brieflyKeepingTable = <Output>(work: Promise<Output>): Promise<Output> => {
    clearTimeout(forgetting);
    return work.finally(() => {
      forgetting = setTimeout(() => session.tables.forget(), TABLE_KEPT_MS).unref();
    });
  };
  return {
    summarize: ({ path, options }, control) =>
      brieflyKeepingTable(session.tables.summary(path, options, control, true)),
    overview: ({ file, index }, control) => brieflyKeepingTable(overviewOf(session, sourceOf(file), index, control)),
    async search({ file, index, overrides, defaults, simulated }, control) {
      const source = sourceOf(file);
      const { id, result } = await session.search(source, overrides, control, { index, defaults, simulated });
      const notices = [...unseenIn(source), ...result.report.notices];
      return { id, report: { ...result.report, notices, warnings: messagesOf(notices) } };
    },
    async ask({ file, question, result }, control) {
      const { line, problems } = parseQuestion(question, QUESTIONS);
      const source = sourceOf(file);
      const { answer: bare, problem } = line
        ? await answerLine(line, contextOf(source, result, control))
        : { answer: undefined, problem: problems[0] };
      const answer = bare && { ...bare, notices: [...(bare.notices ?? []), ...unseenIn(source)] };
      const text = answer ? answerText(answer) : '';
      const shown =
        text.length > LONGEST_ANSWER
          ? `${text.slice(0, LONGEST_ANSWER)}\n… The command line prints the whole answer.`
          : text;
      return {
        summary: answer ? answerHint(answer) : '',
        text: shown,
        highlight: answer?.highlight,
        problem,
        problems: answer?.problems ?? [],
        notes: answer?.notices.map(({ message }) => message),
        insert: answer?.insert,
        model: answer?.model,
        plots: answer?.plots?.(),
      };
    },
    async gallery({ file, result, draws, seed, repair }, control) {
      return galleryOf(await contextOf(sourceOf(file), result, control).subjectNamed(undefined), draws, seed, repair);
    },
    async trust({ file, result }, control) {
      const line = requireQuestion('trust', QUESTIONS);
      const { answer, problem } = await answerLine(line, contextOf(sourceOf(file), result, control));
      if (problem) throw new Fault(problem.code, problem.message);
      return present(answer?.trust);
    },
    why: async ({ result, a, b }) => kept(result).why(a, b),
    async separations({ result, filter, offset, limit }) {
      const wanted = filter.trim().toLowerCase();
      const { items, more } = take(
        kept(result).separations((name) => name.toLowerCase().includes(wanted), offset),
        limit,
      );
      return { rows: items, more };
    },
    async resultText({ file, report, path, pins }) {
      if (path === undefined) return printModel(resultModel(report));
      return resultFileText(sourceOf(file), report, path, pins);
    },
    beliefs: async ({ file }, control) =>
      beliefPicture(contextOf(sourceOf(file), undefined, control)) ?? { nodes: [], note: '' },
    plots: ({ file, ...request }, control) => plotsOf(session, sourceOf(file), request, control),
    async effect({ file, depth, line }, control) {
      const source = sourceOf(file);
      const context = contextOf(source, undefined, control);
      const view = await effectView(context, depth ?? (await unaskedDepth(session, source, control)), line);
      return { ...view, notes: messagesOf(unseenIn(source)) };
    },
    algorithms: async () =>
      ALGORITHMS.map((algorithm) => {
        const { name, help, advice = help, isRecommended = false, asks = [] } = algorithm;
        return { name, advice, isRecommended, asks: pick(optionsOfAlgorithm(algorithm), ...asks) };
      }),
    targets: async () => TARGETS,
    async simulate({ file, options, path }, control) {
      const source = sourceOf(file);
      session.accept(source);
      await refuseOverwriting(path, source.path, 'the model');
      const write = (text: AsyncIterable<string>): Promise<void> => writeAtomically(path, text);
      const warnings = await streamSimulation(session, source, options, isCaseFile(path), write, control);
      return [...warningsOf(source), ...warnings];
    },
    async convert({ file, path, target, other }, control) {
      const source =
        file.text === undefined ? await session.sources.open(file.path) : sourceOf({ ...file, text: file.text });
      const chosen = requireTarget(target, path, source, other && 'result');
      await writeAtomically(path, await converted(session, source, { target: chosen, out: path, other }, control));
      return warningsOf(source);
    },
    async figure({ figure, file, path, target }) {
      const source = sourceOf(file);
      const format = requireFigureFormat(target ?? targetFor(path, source), path);
      await refuseOverwritingAnyInput(source, path);
      await writeAtomically(path, await figureContent(session, source, figure, format));
      return warningsOf(source);
    },
    async report({ file, path, template }, control) {
      const source = sourceOf(file);
      const templatePath = template && besideFile(file.path, template);
      await writeAtomically(path, await reportFor(session, source, path, templatePath, control));
      return warningsOf(source);
    },
    async saveClusters({ file, question, path }, control) {
      const source = sourceOf(file);
      const line = requireQuestion(question, QUESTIONS);
      await writeAtomically(path, await clusteredCopy(session, source, line, path, control));
      return warningsOf(source);
    },
    async appendCase({ file, path, labels = {} }) {
      const source = sourceOf(file);
      const appended = await appendCase(session, source, path, checkedOptions({ ...labels }, APPEND_OPTIONS));
      return { ...appended, warnings: warningsOf(source) };
    },
    devices: async (request, control) =>
      describeSurvey(await surveyDevices(session.machine, request, control), request.bench),
  };
}
