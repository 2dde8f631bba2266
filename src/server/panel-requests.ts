import { Fault } from '../base/fault';
import { splitLag } from '../base/names';
import { editsFor } from '../language/actions';
import { complete } from '../language/features/completion';
import { hover } from '../language/features/hover';
import { spanOf, thingsAt } from '../language/features/linking';
import { parse, parseQuestion } from '../language/parse';
import { rename } from '../language/renaming/rename';
import { covers } from '../model/problem';
import type { ServerMethod, ServerRequests } from '../protocol/server';
import { biasPicture } from '../questions/graph/bias-picture';
import { QUESTIONS } from '../questions/questions';
import { viewOf } from './view';
import type { Workspace } from './workspace';

export type PanelHandlers = {
  [Method in ServerMethod]: (
    request: Parameters<ServerRequests[Method]>[0],
  ) => Promise<ReturnType<ServerRequests[Method]>>;
};

export function panelHandlers(workspace: Workspace, onAnswered: (uri: string) => void): PanelHandlers {
  return {
    'causal/view'({ uri, text, ...wanted }) {
      const stamps = workspace.stampsOf(workspace.analyze(uri, text));
      return viewOf(workspace.analyze(uri, text), wanted, stamps);
    },
    'causal/overview': ({ uri, text, index }) => workspace.overview(workspace.analyze(uri, text), index),
    async 'causal/preview'({ uri, text, adjusted }) {
      return biasPicture(await workspace.analyze(uri, text).context.subjectNamed(undefined), adjusted) ?? null;
    },
    'causal/locate': async ({ uri, text, target }) => spanOf(workspace.analyze(uri, text).source.model, target) ?? null,
    async 'causal/thingsAt'({ uri, text, offset, names }) {
      const analysis = workspace.analyze(uri, text);
      const { lines, source } = analysis;
      const onQuestion = source.model.questions.some(({ span }) => covers(span, offset));
      const answer = onQuestion
        ? (await analysis.answers().catch(() => [])).find(({ line }) => covers(line.span, offset))
        : undefined;
      if (answer?.highlight) return { ...answer.highlight, meaning: answer.line.text };
      const { line } = lines.position(offset);
      const { start } = lines.lineSpan(line);
      return thingsAt(source.model, offset, { start, end: start + lines.lineText(line).length }, names);
    },
    async 'causal/edit'({ uri, text, action }) {
      const analysis = workspace.analyze(uri, text);
      const { document } = analysis;
      const refusal = await workspace.editRefusal(analysis);
      if (refusal) return { refusal };
      if (!document)
        return {
          refusal: 'Only a .causal file can be edited from the picture. Run "Causal: Import as .causal" first.',
        };
      try {
        return action.type === 'rename'
          ? rename(document, splitLag(action.name).base, action.to)
          : { edits: editsFor(document, action) };
      } catch (error) {
        if (error instanceof Fault) return { refusal: error.message };
        throw error;
      }
    },
    async 'causal/assist'({ uri, text, question, offset }) {
      const analysis = workspace.analyze(uri, text);
      // The question is treated as an `ask` line of the file, so that it gets just what one would.
      const prefix = /^\s*(ask|assert)\s/.test(question) ? '' : 'ask ';
      const typed = parse(prefix + question, QUESTIONS);
      const model = { ...analysis.source.model, data: undefined, mentions: typed.model.mentions };
      const document = { parsed: { ...typed, model }, summary: analysis.summary };
      const { span, items } = await complete(document, prefix.length + offset, workspace.lister(analysis));
      return {
        completions: { span: { start: span.start - prefix.length, end: span.end - prefix.length }, items },
        problems: question.trim() === '' ? [] : parseQuestion(question, QUESTIONS).problems,
        hover: hover(document, prefix.length + offset)?.markdown,
      };
    },
    async 'causal/answered'({ uri, text, question, answer }) {
      await workspace.analyze(uri, text).adopt(question, answer);
      onAnswered(uri);
      return null;
    },
  };
}
