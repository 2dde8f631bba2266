// What the worker process does for each kind of job.
import { dirname, relative } from 'node:path';
import { take } from '../base/collections';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { describeSurvey } from '../compute/machine';
import { readSource, type Source } from '../formats/open';
import { parseQuestion } from '../language/parse';
import { printModel } from '../language/print';
import type { JobInput, JobName, JobOutput, OpenFile } from '../protocol/jobs';
import { answerLine, answerText } from '../questions/ask';
import { galleryOf } from '../questions/classes/gallery';
import { QUESTIONS } from '../questions/questions';
import { resultModel, resultText } from '../questions/results/result-text';
import type { SearchResult } from '../search/report';
import { besideFile } from './files';
import type { Session } from './session';
import { refuseErrors } from './sources';

export type JobHandlers = { [Name in JobName]: (input: JobInput<Name>, control: Control) => Promise<JobOutput<Name>> };

const LONGEST_ANSWER = 200_000;

function sourceOf({ path, text }: OpenFile): Source {
  return readSource(path, text, QUESTIONS);
}

export function jobHandlers(session: Session): JobHandlers {
  const kept = (id: string): SearchResult => {
    const search = session.searches.find(id);
    if (!search)
      throw new Fault('worker-ended', 'The tests behind this run are no longer at hand. Run the search again.');
    return search.result;
  };
  const contextOf = (file: OpenFile, result: string | undefined, control: Control): ReturnType<Session['context']> => {
    const source = sourceOf(file);
    refuseErrors(source, source.problems);
    return session.context(source, control, result === undefined ? undefined : kept(result));
  };
  return {
    async summarize({ path, options }, control) {
      return session.tables.summary(path, options, control, true).finally(() => session.tables.forget());
    },
    async search({ file, index, overrides, defaults }, control) {
      const { id, result } = await session.search(sourceOf(file), overrides, control, { index, defaults });
      return { id, report: result.report };
    },
    async ask({ file, question, result }, control) {
      const { line, problems } = parseQuestion(question, QUESTIONS);
      const { answer, problem } = line
        ? await answerLine(line, contextOf(file, result, control))
        : { answer: undefined, problem: problems[0] };
      const text = answer ? answerText(answer) : '';
      const shown =
        text.length > LONGEST_ANSWER
          ? `${text.slice(0, LONGEST_ANSWER)}\n… The command line prints the whole answer.`
          : text;
      return {
        summary: answer?.summary ?? '',
        text: shown,
        highlight: answer?.highlight,
        problem,
        problems: answer?.problems ?? [],
      };
    },
    async gallery({ file, result, draws, seed, repair }, control) {
      return galleryOf(await contextOf(file, result, control).subjectNamed(undefined), draws, seed, repair);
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
    async resultText({ file, report, path }) {
      if (path === undefined) return printModel(resultModel(report));
      const { data, knowledge } = sourceOf(file).model;
      const moved = data && {
        ...data,
        path: relative(dirname(path), besideFile(file.path, data.path)).replaceAll('\\', '/'),
      };
      return resultText(report, { data: moved, knowledge });
    },
    async forget({ path }) {
      session.searches.forget(path);
      return null;
    },
    devices: async (_, control) => describeSurvey(await session.machine.survey(control)),
  };
}
