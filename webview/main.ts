import { rasterized } from './figures';
import '@vscode/codicons/dist/codicon.css';
import './panel.css';
import './picture.css';
import './plots.css';
import { GpuHost } from '../src/compute/gpu/host';
import type { TabId } from '../src/protocol/panel';
import type { ModelView } from '../src/protocol/server';
import { Drawer } from './console/drawer';
import { call, listen, save, saved, send } from './host';
import { PanelPage } from './page';
import { attempt, onUpdate, state, update } from './store';

const drawer = new Drawer();
const page = new PanelPage(drawer);
const gpu = new GpuHost(navigator.gpu);

/** While the text is broken, the last good picture stays. */
function withLastGood(view: ModelView): ModelView {
  const last = state.view;
  return view.broken === undefined || !last || last.diagram.nodes.length === 0
    ? view
    : { ...view, diagram: last.diagram, verdict: last.verdict };
}

onUpdate(() => page.redraw());
update({ tab: (saved.tab as TabId | undefined) ?? 'model' });

document.addEventListener('keydown', (event) => {
  const key = event.key.toLowerCase();
  const isTyping = (event.target as Element).closest('.console, vscode-text-field') !== null;
  if (!(event.ctrlKey || event.metaKey) || isTyping || (key !== 'z' && key !== 'y')) return;
  event.preventDefault();
  event.stopPropagation();
  attempt(call('history', { step: key === 'y' || event.shiftKey ? 'redo' : 'undo' }));
});

listen((message) => {
  switch (message.type) {
    case 'file': {
      const isAnother = state.file !== undefined && state.file.uri !== message.uri;
      if (isAnother)
        update({
          view: undefined,
          runs: [],
          selection: undefined,
          highlight: {},
          failure: undefined,
          answerPlots: undefined,
          tab: 'model',
        });
      if (isAnother) drawer.clear();
      save({ uri: message.uri, locked: message.locked });
      return update({ file: message });
    }
    case 'view':
      return update({ view: withLastGood(message.view) });
    case 'runs':
      return update({
        runs: message.runs,
        chosenRun: message.runs[0]?.id === state.runs[0]?.id ? state.chosenRun : undefined,
      });
    case 'progress': {
      const startsOrEnds = !state.progress || !message.progress;
      state.progress = message.progress;
      return startsOrEnds ? update() : page.showProgress();
    }
    case 'highlight':
      return update({ highlight: message.highlight });
    case 'tab':
      return update({ tab: message.tab, selection: undefined, highlight: {} });
    case 'answer':
      return drawer.add(message.question, message.answer);
    case 'rasterize':
      return void rasterized(message.svg)
        .catch(() => '')
        .then((png) => send({ type: 'png', id: message.id, png }));
    case 'gpu':
      return void gpu.handle(message.request).then((reply) => send({ type: 'gpu', id: message.id, reply }));
  }
});
