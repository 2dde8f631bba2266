import * as vscode from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import {
  INPUTS_CHANGED,
  type ServerMethod,
  type ServerRequests,
  type ServerSetup,
  type Shown,
} from '../protocol/server';

type Input<Method extends ServerMethod> = Omit<Parameters<ServerRequests[Method]>[0], keyof Shown>;

/** Each keystroke parses the file anew. With room for that, its objects die young and cost the collector little. */
const HEAP_FLAGS = ['--min-semi-space-size=32', '--max-semi-space-size=32'];

/** The language server's process. The client library starts it again if it dies. */
export class LanguageServer implements vscode.Disposable {
  private readonly client: LanguageClient;
  private readonly changes = new vscode.EventEmitter<string | undefined>();
  /** Gives the document whose inputs have changed, or nothing when the server has started anew. */
  readonly onInputsChanged = this.changes.event;

  constructor(module: string, roots: () => string[] | undefined, log: vscode.LogOutputChannel) {
    const initializationOptions = (): ServerSetup => ({ roots: roots(), lenses: true });
    const options = {
      documentSelector: [
        { language: 'causal', scheme: 'file' },
        { language: 'causal', scheme: 'untitled' },
      ],
      initializationOptions,
      outputChannel: log,
    };
    this.client = new LanguageClient(
      'causal',
      'Causal Graphs',
      { module, transport: TransportKind.ipc, options: { execArgv: HEAP_FLAGS } },
      options,
    );
    this.client.onNotification(INPUTS_CHANGED, ({ uri }: { uri: string }) => this.changes.fire(uri));
    this.client.onDidChangeState(({ newState }) => newState === State.Running && this.changes.fire(undefined));
    this.client.start().catch((error: Error) => log.error(error));
  }

  async request<Method extends ServerMethod>(
    method: Method,
    document: vscode.TextDocument,
    input: Input<Method>,
  ): Promise<ReturnType<ServerRequests[Method]>> {
    await this.client.start();
    return this.client.sendRequest(method, { uri: document.uri.toString(), text: document.getText(), ...input });
  }

  restart(): Promise<void> {
    return this.client.restart();
  }

  dispose(): Promise<void> {
    return this.client.stop().catch(() => {});
  }
}
