import { basename } from 'node:path';
import * as vscode from 'vscode';
import { Cancelled } from '../base/control';
import { Fault, messageOf } from '../base/fault';
import { Pending } from '../base/pending';
import type { GpuReply } from '../compute/gpu/commands';
import type { CallName, FromPanel, PanelCalls, Snapshot, ToPanel } from '../protocol/panel';
import type { Engine } from './engine';
import { PinStore } from './kept-pins';
import { latestOnly } from './latest-only';
import { panelPage } from './panel-page';
import type { Runs } from './runs';
import { trialsOn } from './trials';

export type CallHandlers = {
  [Name in CallName]: (
    input: Parameters<PanelCalls[Name]>[0],
    document: vscode.TextDocument,
  ) => Promise<ReturnType<PanelCalls[Name]>>;
};

interface Open {
  view: vscode.WebviewPanel;
  ready: Promise<void>;
  gpuReplies: Pending<GpuReply>;
  snapshots: Pending<Snapshot | undefined>;
}

const PANEL_TYPE = 'causal.panel';
const TYPING_MS = 60;

function isModel({ languageId, uri }: vscode.TextDocument): boolean {
  return (
    languageId === 'causal' ||
    (uri.scheme === 'file' && /\.(dagitty|dot|gv|gml|dne|bif|xmlbif|xdsl|net|graph\.txt)$/i.test(uri.path))
  );
}

/** The one panel. It follows the active model file unless it is locked. */
export class Panel implements vscode.WebviewPanelSerializer {
  private open?: Open;
  private uri?: vscode.Uri;
  private locked = false;
  private viewTimer?: NodeJS.Timeout;
  private cursorTimer?: NodeJS.Timeout;
  private viewSerial = 0;
  private drawnNames: readonly string[] = [];
  // Progress comes faster than a busy window takes it in.
  private readonly postProgress = latestOnly((message: ToPanel) => this.open?.view.webview.postMessage(message));
  private readonly postChecking = latestOnly((message: ToPanel) => this.open?.view.webview.postMessage(message));
  readonly postEstimating = latestOnly((message: ToPanel) => this.open?.view.webview.postMessage(message));
  readonly pins: PinStore;
  handlers?: CallHandlers;
  /** What the last click in the picture selected in the text. */
  revealed?: vscode.Range;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly engine: Engine,
    private readonly runs: Runs,
  ) {
    this.pins = new PinStore(context.workspaceState);
    engine.askPanelGpu = async (request) => {
      const { open } = this;
      await open?.ready;
      return open
        ? open.gpuReplies.open((id) => this.post({ type: 'gpu', id, request }))
        : { error: 'the panel is not open' };
    };
    context.subscriptions.push(
      vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, this),
      vscode.window.onDidChangeActiveTextEditor(
        (editor) => editor && isModel(editor.document) && !this.locked && this.follow(editor.document.uri),
      ),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.shows(document.uri) && this.scheduleView()),
      vscode.window.onDidChangeTextEditorSelection(
        (event) => this.shows(event.textEditor.document.uri) && this.scheduleCursor(event),
      ),
      vscode.workspace.onDidRenameFiles(({ files }) => {
        for (const { oldUri, newUri } of files) this.renamed(oldUri, newUri);
      }),
      engine.server.onInputsChanged((uri) => (uri === undefined || this.shows(uri)) && this.scheduleView()),
      runs.checks.onChange(() => this.postChecking({ type: 'checking', checking: runs.checks.current })),
      runs.onChange(({ uri, ended }) => this.shows(uri) && this.sendRuns(ended)),
    );
  }

  get file(): vscode.Uri | undefined {
    return this.open && this.uri;
  }

  /** Opens the panel beside the text, or brings it forward, and waits until it listens. */
  async show(document: vscode.TextDocument): Promise<void> {
    if (!this.open) {
      const options = { retainContextWhenHidden: true };
      this.attach(
        vscode.window.createWebviewPanel(
          PANEL_TYPE,
          'Graph',
          { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
          options,
        ),
      );
    } else if (!this.open.view.visible) this.open.view.reveal(undefined, true);
    this.follow(document.uri);
    await this.open?.ready;
  }

  async deserializeWebviewPanel(
    view: vscode.WebviewPanel,
    state: { uri?: string; locked?: boolean } | undefined,
  ): Promise<void> {
    // A command can open the panel before the window restores the old one, and what it asked for must stay on show.
    if (this.open) {
      view.dispose();
      this.open.view.reveal(undefined, true);
      return;
    }
    this.attach(view);
    this.locked = state?.locked ?? false;
    if (state?.uri) this.follow(vscode.Uri.parse(state.uri));
  }

  /** Nothing if there is no graph to show. */
  async snapshot(): Promise<Snapshot | undefined> {
    await this.open?.ready;
    // The text may have changed a moment ago.
    await this.sendView();
    return this.open?.snapshots.open((id) => this.post({ type: 'snapshot', id }));
  }

  focus(): void {
    this.open?.view.reveal();
  }

  lock(locked: boolean): void {
    this.locked = locked;
    this.sendFile();
  }

  post(message: ToPanel): void {
    void this.open?.view.webview.postMessage(message);
  }

  private shows(uri: vscode.Uri | string): boolean {
    return this.open !== undefined && this.uri?.toString() === uri.toString();
  }

  private renamed(from: vscode.Uri, to: vscode.Uri): void {
    this.runs.moved(from.toString(), to.toString());
    const pins = this.pins.of(from);
    if (Object.keys(pins).length > 0) void this.pins.keep(to, pins);
    if (this.shows(from)) this.follow(to);
  }

  private follow(uri: vscode.Uri): void {
    if (!this.open || this.shows(uri)) return;
    this.uri = uri;
    this.sendAll();
  }

  private attach(view: vscode.WebviewPanel): void {
    const assets = vscode.Uri.joinPath(this.context.extensionUri, 'dist', 'webview');
    let listens = (): void => {};
    const open: Open = {
      view,
      ready: new Promise((resolve) => (listens = resolve)),
      gpuReplies: new Pending(),
      snapshots: new Pending(),
    };
    this.open = open;
    this.uri = undefined;
    view.iconPath = vscode.Uri.joinPath(this.context.extensionUri, 'media', 'file.svg');
    view.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    view.webview.html = panelPage(view.webview, assets);
    view.webview.onDidReceiveMessage((message: FromPanel) => {
      if (message.type === 'gpu') open.gpuReplies.resolve(message.id, message.reply);
      else if (message.type === 'snapshot') open.snapshots.resolve(message.id, message.snapshot);
      else if (message.type === 'call') void this.answer(message);
      else {
        // The page loads anew when the panel is moved to another window, and its GPU work is then gone.
        open.gpuReplies.close(new Error('the panel was reloaded'));
        open.gpuReplies = new Pending();
        open.snapshots.close(new Fault('unsupported', 'The panel was reloaded. Export again.'));
        open.snapshots = new Pending();
        this.sendAll();
        listens();
      }
    });
    view.onDidDispose(() => {
      open.gpuReplies.close(new Error('the panel was closed'));
      open.snapshots.close(new Cancelled());
      listens();
      if (this.open === open) [this.open, this.locked] = [undefined, false];
    });
  }

  private async answer({ id, name, input }: FromPanel & { type: 'call' }): Promise<void> {
    try {
      if (!this.uri || !this.handlers || !Object.hasOwn(this.handlers, name))
        throw new Fault('unsupported', 'Open a .causal file first.');
      this.post({
        type: 'reply',
        id,
        // The panel is typed against the same calls.
        output: await this.handlers[name](input as never, await vscode.workspace.openTextDocument(this.uri)),
      });
    } catch (error) {
      if (!(error instanceof Fault || error instanceof Cancelled)) this.engine.complain(error);
      this.post({ type: 'reply', id, error: error instanceof Cancelled ? '' : messageOf(error) });
    }
  }

  private sendFile(): void {
    if (!this.open || !this.uri) return;
    this.open.view.title = `Graph: ${basename(this.uri.path)}`;
    this.post({
      type: 'file',
      uri: this.uri.toString(),
      name: basename(this.uri.path),
      locked: this.locked,
      pins: this.pins.of(this.uri),
    });
  }

  private sendAll(): void {
    this.sendFile();
    this.sendRuns(true);
  }

  private sendRuns(withResults: boolean): void {
    const uri = this.uri?.toString() ?? '';
    this.postProgress({ type: 'progress', progress: this.runs.progressOf(uri) });
    if (!withResults) return;
    this.post({ type: 'runs', runs: this.runs.of(uri) });
    this.scheduleView(0);
  }

  private resultNames(): string[] {
    return [...new Set(this.runs.of(this.uri?.toString() ?? '').flatMap(({ report }) => report.graph.nodes))];
  }

  private scheduleView(delay = TYPING_MS): void {
    clearTimeout(this.viewTimer);
    this.viewTimer = setTimeout(
      () => this.sendView().catch((error: unknown) => this.engine.log.warn(messageOf(error))),
      delay,
    );
  }

  async sendView(): Promise<void> {
    const { uri } = this;
    if (!uri || !this.open) return;
    const serial = ++this.viewSerial;
    const view = await this.engine.server.request('causal/view', await vscode.workspace.openTextDocument(uri), {
      names: this.resultNames(),
      trials: trialsOn(uri),
    });
    if (serial !== this.viewSerial || !this.shows(uri)) return;
    this.drawnNames = view.diagram.nodes.map(({ name }) => name);
    this.post({ type: 'view', view });
  }

  private scheduleCursor(event: vscode.TextEditorSelectionChangeEvent): void {
    clearTimeout(this.cursorTimer);
    // A click in the picture moves the cursor too, and has lit up what it should already.
    if (this.revealed?.isEqual(event.selections[0])) return;
    this.revealed = undefined;
    this.cursorTimer = setTimeout(() => this.followCursor(event).catch(() => {}), TYPING_MS);
  }

  private async followCursor({
    textEditor: { document },
    selections: [selection],
  }: vscode.TextEditorSelectionChangeEvent): Promise<void> {
    const names = [...new Set([...this.drawnNames, ...this.resultNames()])];
    this.post({
      type: 'highlight',
      highlight: await this.engine.server.request('causal/thingsAt', document, {
        offset: document.offsetAt(selection.active),
        names,
      }),
    });
  }
}
