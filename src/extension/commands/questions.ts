import * as vscode from 'vscode';
import { Fault } from '../../base/fault';
import { inert } from '../../base/wording';
import type { AnswerMessage } from '../../protocol/jobs';
import type { TabId } from '../../protocol/panel';
import { fileOf } from '../engine';
import { documentOf, type Parts, type Resource } from '../parts';

/** Answers a question in the worker, and shows it at the end of its line and in the panel's console. */
export async function answer(parts: Parts, resource: Resource, given?: unknown): Promise<AnswerMessage | undefined> {
  const { engine, panel } = parts;
  const document = await documentOf(parts, resource);
  const question = typeof given === 'string' ? given : await pickQuestion(parts, document);
  if (!question) return undefined;
  const { version } = document;
  const [message] = await Promise.all([
    engine.track('ask', { file: fileOf(document), question }, { title: 'Answering' }),
    panel.show(document),
  ]);
  if (document.version === version)
    await engine.server.request('causal/answered', document, { question, answer: message });
  panel.post({ type: 'answer', question, answer: message });
  return message;
}

async function pickQuestion({ engine }: Parts, document: vscode.TextDocument): Promise<string | undefined> {
  const { completions } = await engine.server.request('causal/assist', document, { question: '', offset: 0 });
  const questions = completions.items
    .filter(({ kind }) => kind === 'function')
    .map(({ label, detail = label, help }) => ({ label: detail, detail: help, name: label }));
  const picked = await vscode.window.showQuickPick(
    [{ label: 'X _||_ Y | A, B', detail: 'Whether the graph separates X and Y.', name: '' }, ...questions],
    { title: 'Ask a question', matchOnDetail: true },
  );
  return (
    picked &&
    vscode.window.showInputBox({
      title: picked.label,
      prompt: picked.detail,
      value: picked.label,
      valueSelection: [picked.name.length + 1, picked.label.length],
    })
  );
}

/** Of the latest result if there is one, else of the drawn graph. */
export async function countDags(parts: Parts, resource: Resource): Promise<string> {
  const document = await documentOf(parts, resource);
  const [run] = parts.runs.of(document.uri.toString());
  const { summary, text, problem } = await parts.engine.track(
    'ask',
    { file: fileOf(document), question: 'count', result: run?.id },
    { title: 'Counting DAGs' },
  );
  if (problem) throw new Fault(problem.code, problem.message);
  parts.engine.log.info(text);
  void vscode.window.showInformationMessage(
    inert(`The class of ${run ? 'the latest result' : 'the drawn graph'} holds ${summary}.`),
  );
  return text;
}

export async function openTab(parts: Parts, resource: Resource, tab: TabId): Promise<void> {
  await parts.panel.show(await documentOf(parts, resource));
  parts.panel.post({ type: 'tab', tab });
}
