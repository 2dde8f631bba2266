// One line of Monaco for typing a question. Completion, hover and errors come from the language server.
import * as monaco from 'monaco-editor/editor/editor.api.js';
import 'monaco-editor/editor/contrib/suggest/browser/suggestController.js';
import 'monaco-editor/features/codicon/register.js';
import 'monaco-editor/features/hover/register.js';
import type { Span } from '../../src/base/text';
import type { PanelCalls } from '../../src/protocol/panel';

export interface InputHooks {
  worker: string;
  history(): readonly string[];
  assist(question: string, offset: number): Promise<ReturnType<PanelCalls['assist']>>;
  submit(question: string): void;
}

export interface ConsoleInput {
  focus(): void;
}

declare global {
  interface Window {
    createConsoleInput(container: HTMLElement, hooks: InputHooks): ConsoleInput;
  }
}

const LANGUAGE = 'causal-question';
const { CompletionItemKind } = monaco.languages;
const KINDS: Record<string, monaco.languages.CompletionItemKind> = {
  function: CompletionItemKind.Function,
  option: CompletionItemKind.Property,
  value: CompletionItemKind.Value,
  column: CompletionItemKind.Field,
};

function rangeOf({ start, end }: Span): monaco.Range {
  return new monaco.Range(1, start + 1, 1, end + 1);
}

function followTheme(): void {
  const has = (name: string): boolean => document.body.classList.contains(`vscode-${name}`);
  monaco.editor.setTheme(
    has('high-contrast-light') ? 'hc-light' : has('high-contrast') ? 'hc-black' : has('dark') ? 'vs-dark' : 'vs',
  );
}

function registerLanguage({ assist }: InputHooks): void {
  monaco.languages.register({ id: LANGUAGE });
  monaco.languages.setMonarchTokensProvider(LANGUAGE, {
    tokenizer: {
      root: [
        [/^\s*((ask|assert|not)\s+)*[a-zP][a-z-]*(?=\s+[^\s_,]|\s*$|\()/, 'keyword'],
        [/"(\\.|[^"\\])*"?/, 'string'],
        [/#.*/, 'comment'],
        [/_\|\|_|->|\|/, 'keyword'],
        [/[A-Za-z_][\w.]*/, 'identifier'],
        [/\d+\.?\d*|\.\d+/, 'number'],
      ],
    },
  });
  monaco.languages.registerCompletionItemProvider(LANGUAGE, {
    triggerCharacters: ['(', '{'],
    async provideCompletionItems(model, { column }) {
      const { span, items } = (await assist(model.getValue(), column - 1)).completions;
      return {
        suggestions: items.map(({ label, kind, detail, help, insert = label }) => ({
          label,
          kind: KINDS[kind] ?? CompletionItemKind.Variable,
          detail,
          documentation: help,
          insertText: insert,
          range: rangeOf(span),
        })),
      };
    },
  });
  monaco.languages.registerHoverProvider(LANGUAGE, {
    async provideHover(model, { column }) {
      const { hover } = await assist(model.getValue(), column - 1);
      return hover === undefined ? undefined : { contents: [{ value: hover }] };
    },
  });
}

window.createConsoleInput = (container, hooks) => {
  self.MonacoEnvironment = { getWorker: () => new Worker(hooks.worker) };
  registerLanguage(hooks);
  const editor = monaco.editor.create(container, {
    language: LANGUAGE,
    ariaLabel: 'A question. Enter asks it; Up and Down go through the history.',
    automaticLayout: true,
    // With the EditContext API, desktop VS Code's paste does not reach the editor.
    editContext: false,
    fixedOverflowWidgets: true,
    tabFocusMode: true,
    acceptSuggestionOnEnter: 'off',
    wordBasedSuggestions: 'off',
    fontFamily: getComputedStyle(container).getPropertyValue('--vscode-editor-font-family'),
    fontSize: 13,
    lineHeight: 24,
    lineNumbers: 'off',
    lineDecorationsWidth: 6,
    folding: false,
    minimap: { enabled: false },
    overviewRulerLanes: 0,
    renderLineHighlight: 'none',
    scrollbar: { vertical: 'hidden', horizontal: 'hidden' },
    scrollBeyondLastLine: false,
  });
  followTheme();
  new MutationObserver(followTheme).observe(document.body, { attributeFilter: ['class'] });
  const model = editor.getModel() as monaco.editor.ITextModel;
  const put = (text: string): void => {
    editor.setValue(text);
    editor.setPosition({ lineNumber: 1, column: text.length + 1 });
  };
  let back = 0;
  const recall = (steps: number) => (): void => {
    back = Math.max(0, Math.min(hooks.history().length, back + steps));
    put(back === 0 ? '' : (hooks.history().at(-back) ?? ''));
  };
  editor.addCommand(monaco.KeyCode.UpArrow, recall(1), '!suggestWidgetVisible');
  editor.addCommand(monaco.KeyCode.DownArrow, recall(-1), '!suggestWidgetVisible');
  editor.addCommand(monaco.KeyCode.Enter, () => {
    if (model.getValue().trim() !== '') hooks.submit(model.getValue().trim());
    back = 0;
    put('');
  });
  model.onDidChangeContent(async () => {
    const text = model.getValue();
    if (model.getLineCount() > 1) return put(text.replace(/\s*\n\s*/g, ' '));
    const { problems } = await hooks.assist(text, 0);
    const markers = problems.map(({ span, message }) => ({
      ...rangeOf(span),
      message,
      severity: monaco.MarkerSeverity.Error,
    }));
    if (model.getValue() === text) monaco.editor.setModelMarkers(model, LANGUAGE, markers);
  });
  return editor;
};
