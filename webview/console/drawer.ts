// The console: questions about the graph on show, and their answers. Its editor is loaded when it is first opened.
import type { AnswerMessage } from '../../src/protocol/jobs';
import { iconButton } from '../controls';
import { h } from '../dom';
import { assetUrl, call, nonce, save, saved, workerUrl } from '../host';
import { attempt, edit, shownRun, state, update } from '../store';
import type { ConsoleInput, InputHooks } from './input';

const MOST_REMEMBERED = 50;

function load(element: HTMLElement): Promise<unknown> {
  return new Promise((resolve, reject) => {
    element.addEventListener('load', resolve);
    element.addEventListener('error', () => reject(new Error('The console could not be loaded.')));
    document.head.append(element);
  });
}

export class Drawer {
  private readonly log = h('div', { class: 'log', role: 'log', 'aria-label': 'Answers', tabindex: 0 });
  private readonly field = h('div', { class: 'field' });
  readonly element = h('section', { class: 'console', 'aria-label': 'Console', hidden: true }, this.log, this.field);
  private input?: Promise<ConsoleInput>;

  get isOpen(): boolean {
    return !this.element.hidden;
  }

  toggle(open = !this.isOpen, focus = open): void {
    this.element.hidden = !open;
    if (open) this.input ??= this.loadInput();
    if (focus && this.input) attempt(this.input.then((input) => input.focus()));
    update();
  }

  clear(): void {
    this.log.replaceChildren();
  }

  private async loadInput(): Promise<ConsoleInput> {
    // Monaco adds style elements, which the page's policy lets in only with the nonce.
    const create = Document.prototype.createElement;
    Document.prototype.createElement = function (this: Document, tag: string, options?: ElementCreationOptions) {
      const element = create.call(this, tag, options);
      if (tag === 'style') element.nonce = nonce;
      return element;
    } as typeof create;
    const script = Object.assign(h<HTMLScriptElement>('script', { src: assetUrl('console.js') }), { nonce });
    const [worker] = await Promise.all([
      workerUrl('console-worker.js'),
      load(h('link', { rel: 'stylesheet', href: assetUrl('console.css') })),
      load(script),
    ]);
    const hooks: InputHooks = {
      worker,
      history: () => saved.history ?? [],
      assist: (question, offset) => call('assist', { question, offset }),
      submit: (question) => this.ask(question),
    };
    return window.createConsoleInput(this.field, hooks);
  }

  private ask(question: string): void {
    save({
      history: [...(saved.history ?? []).filter((earlier) => earlier !== question), question].slice(-MOST_REMEMBERED),
    });
    const run = state.tab === 'model' ? undefined : shownRun();
    attempt(
      call('ask', { question, run: run?.id }).then((answer) =>
        this.add(question, answer, run && (run.report.settings.name ?? 'result')),
      ),
    );
  }

  /** `on` names the search that it was asked of. */
  add(question: string, { text, highlight = {}, problem, insert, model, plots }: AnswerMessage, on?: string): void {
    const line = /^(ask|assert)\s/.test(question) ? question : `ask ${question}`;
    const option = `on = ${on === 'result' ? on : JSON.stringify(on)}`;
    const aimed =
      on === undefined || /[(,]\s*on\s*=/.test(line)
        ? line
        : / \([^()]*\)$/.test(line)
          ? line.replace(/\)$/, `, ${option})`)
          : `${line} (${option})`;
    const keep =
      text !== '' &&
      state.view?.editable &&
      iconButton('pin', 'Keep as ask line', () => edit({ type: 'addLine', text: aimed }));
    const heading = h(
      'div',
      { class: 'row' },
      h('button', { class: 'link question', click: () => update({ highlight }) }, question),
      keep,
      !!insert &&
        state.view?.editable &&
        iconButton('edit', 'Write into the file', () => edit({ type: 'merge', text: insert })),
      model !== undefined &&
        iconButton('new-file', 'Open as a new file', () => attempt(call('openText', { text: model }))),
    );
    const entry = h(
      'div',
      { class: 'entry' },
      heading,
      text !== '' && h('pre', text.includes('\n') ? { class: 'lines', tabindex: 0 } : {}, text),
      problem && h('pre', { class: 'problem' }, problem.message),
    );
    this.toggle(true, false);
    this.log.append(entry);
    if (this.log.children.length > MOST_REMEMBERED) this.log.firstElementChild?.remove();
    this.log.scrollTop = entry.offsetTop - this.log.offsetTop;
    update({ highlight, ...(plots && { tab: 'plots', answerPlots: { question, plots } }) });
  }
}
