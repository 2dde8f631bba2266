// The console: questions about the graph on show.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { IconButton } from '../controls';
import { call, saved } from '../host';
import { attempt, edit, view } from '../store';
import type { ConsoleInput } from './input';
import { loadInput } from './loader';
import { ask, askLine, consoleState, type Entry, entries, lightUp } from './log';

function Answer({ entry }: { entry: Entry }): VNode {
  const { text, problem, insert, model } = entry.answer;
  const editable = view.value?.editable;
  const hasLines = text.includes('\n');
  return (
    <div class="entry">
      <div class="row">
        <button type="button" class="question" onClick={() => lightUp(entry)}>
          {entry.question}
        </button>
        {text !== '' && editable && (
          <IconButton
            icon="pin"
            label="Keep as ask line"
            onClick={() => edit({ type: 'addLine', text: askLine(entry) })}
          />
        )}
        {insert && editable && (
          <IconButton icon="edit" label="Write into the file" onClick={() => edit({ type: 'merge', text: insert })} />
        )}
        {model !== undefined && (
          <IconButton
            icon="new-file"
            label="Open as a new file"
            onClick={() => attempt(call('openText', { text: model }))}
          />
        )}
      </div>
      {text !== '' && (
        <pre class={hasLines ? 'lines' : undefined} tabIndex={hasLines ? 0 : undefined}>
          {text}
        </pre>
      )}
      {problem && <pre class="problem">{problem.message}</pre>}
    </div>
  );
}

export function Drawer(): VNode {
  const [state, answers] = [consoleState.value, entries.value];
  const log = useRef<HTMLDivElement>(null);
  const field = useRef<HTMLDivElement>(null);
  const input = useRef<Promise<ConsoleInput> | undefined>(undefined);
  useLayoutEffect(() => {
    if (state === 'closed' || !field.current) return;
    input.current ??= loadInput(field.current, {
      history: () => saved.history ?? [],
      assist: (question, offset) => call('assist', { question, offset }),
      submit: ask,
    });
    attempt(input.current.then((editor) => state === 'focused' && editor.focus()));
  }, [state]);
  useLayoutEffect(() => {
    const newest = log.current?.lastElementChild;
    if (log.current && newest instanceof HTMLElement) log.current.scrollTop = newest.offsetTop - log.current.offsetTop;
  }, [answers]);
  return (
    <section class="console" aria-label="Console" hidden={state === 'closed'}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard */}
      <div ref={log} class="log" role="log" aria-label="Answers" tabIndex={0}>
        {answers.map((entry) => (
          <Answer key={entry.serial} entry={entry} />
        ))}
      </div>
      <div ref={field} class="field" />
    </section>
  );
}
