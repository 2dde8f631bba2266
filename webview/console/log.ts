// The questions that were asked in the console, and their answers.
import { batch, signal } from '@preact/signals';
import type { AnswerMessage } from '../../src/protocol/jobs';
import { call, save, saved } from '../host';
import { answerPlots, attempt, highlight, selection, shownRun, showTab, tab } from '../store';

export interface Entry {
  serial: number;
  question: string;
  answer: AnswerMessage;
  /** The search that it was asked of. */
  on?: string;
}

const MOST_REMEMBERED = 50;

export const entries = signal<readonly Entry[]>([]);
export const consoleState = signal<'closed' | 'open' | 'focused'>('closed');

export function lightUp({ question, answer }: Entry): void {
  batch(() => {
    selection.value = undefined;
    highlight.value = { ...answer.highlight, meaning: question };
  });
}

export function addAnswer(question: string, answer: AnswerMessage, on?: string): void {
  const entry = { serial: (entries.value.at(-1)?.serial ?? 0) + 1, question, answer, on };
  batch(() => {
    entries.value = [...entries.value, entry].slice(-MOST_REMEMBERED);
    if (consoleState.value === 'closed') consoleState.value = 'open';
    if (answer.plots) {
      answerPlots.value = { question, plots: answer.plots };
      showTab('plots');
    }
    lightUp(entry);
  });
}

export function ask(question: string): void {
  const earlier = (saved.history ?? []).filter((other) => other !== question);
  save({ history: [...earlier, question].slice(-MOST_REMEMBERED) });
  const run = tab.value === 'model' ? undefined : shownRun.value;
  const on = run && (run.report.settings.name ?? 'result');
  attempt(call('ask', { question, run: run?.id }).then((answer) => addAnswer(question, answer, on)));
}

/** The line that asks the same of the same graph. */
export function askLine({ question, on }: Entry): string {
  const line = /^(ask|assert)\s/.test(question) ? question : `ask ${question}`;
  if (on === undefined || /[(,]\s*on\s*=/.test(line)) return line;
  const option = `on = ${on === 'result' ? on : JSON.stringify(on)}`;
  return / \([^()]*\)$/.test(line) ? `${line.slice(0, -1)}, ${option})` : `${line} (${option})`;
}
