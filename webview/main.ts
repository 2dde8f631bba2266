import '@vscode/codicons/dist/codicon.css';
import './panel.css';
import './widgets.css';
import './picture.css';
import './plots.css';
import './data.css';
import './effect.css';
import { batch } from '@preact/signals';
import { h, render } from 'preact';
import { GpuHost } from '../src/compute/gpu/host';
import type { ToPanel } from '../src/protocol/panel';
import type { ModelView } from '../src/protocol/server';
import { App } from './app';
import { addAnswer, entries } from './console/log';
import { isInTextField } from './controls';
import { call, listen, save, send } from './host';
import {
  attempt,
  checking,
  chosenRun,
  file,
  forgetFile,
  highlight,
  keptPins,
  leadToTab,
  progress,
  runs,
  selection,
  showTab,
  view,
} from './store';
import { estimating } from './tabs/effect/state';
import { wantsBars } from './view/picture';
import { copyImage, snapshot } from './view/snapshot';

const gpu = new GpuHost(navigator.gpu);

/** Every line is broken while it is typed, so that is said only once the typing pauses. */
const PAUSE_MS = 900;
let breaking: ReturnType<typeof setTimeout> | undefined;

/** While the text is broken, the last good picture stays. */
function showView(now: ModelView): void {
  const last = view.value;
  clearTimeout(breaking);
  if (now.broken === undefined || !last || last.diagram.nodes.length === 0) {
    view.value = now;
    return;
  }
  const show = (): void => {
    view.value = { ...now, diagram: last.diagram, bias: last.bias };
  };
  if (last.broken === undefined) breaking = setTimeout(show, PAUSE_MS);
  else show();
}

function openFile({ uri, name, locked, pins }: ToPanel & { type: 'file' }): void {
  if (file.value && file.value.uri !== uri) {
    clearTimeout(breaking);
    forgetFile();
    entries.value = [];
    wantsBars.value = false;
  }
  save({ uri, locked });
  file.value = { uri, name, locked };
  keptPins.value = pins;
}

function receive(message: Exclude<ToPanel, { type: 'reply' }>): void {
  switch (message.type) {
    case 'file':
      openFile(message);
      break;
    case 'view':
      leadToTab(message.view);
      showView(message.view);
      break;
    case 'runs':
      if (message.runs[0]?.id !== runs.value[0]?.id) chosenRun.value = undefined;
      runs.value = message.runs;
      break;
    case 'progress':
      progress.value = message.progress;
      break;
    case 'checking':
      checking.value = message.checking;
      break;
    case 'estimating':
      estimating.value = message.progress;
      break;
    case 'highlight':
      // The user has turned to the text, unless it was an edit from the panel that moved the cursor.
      if (!document.hasFocus()) selection.value = undefined;
      highlight.value = message.highlight;
      break;
    case 'tab':
      showTab(message.tab);
      break;
    case 'answer':
      addAnswer(message.question, message.answer);
      break;
    case 'snapshot':
      void snapshot()
        .catch(() => undefined)
        .then((taken) => send({ type: 'snapshot', id: message.id, snapshot: taken }));
      break;
    case 'copyImage':
      attempt(copyImage());
      break;
    case 'gpu':
      void gpu.handle(message.request).then((reply) => send({ type: 'gpu', id: message.id, reply }));
  }
}

document.addEventListener('keydown', (event) => {
  const { target } = event;
  const key = event.key.toLowerCase();
  const isTyping = isInTextField(target) || (target instanceof Element && target.closest('.console') !== null);
  if (!(event.ctrlKey || event.metaKey) || isTyping || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  event.stopPropagation();
  attempt(call('history', { step: key === 'y' || event.shiftKey ? 'redo' : 'undo' }));
});

render(h(App, null), document.body.appendChild(Object.assign(document.createElement('div'), { className: 'app' })));
listen((message) => batch(() => receive(message)));
