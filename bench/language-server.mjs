import { spawn } from 'node:child_process';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { CLI } from './measure.mjs';

/** Its `open` gives a keystroke in a new document, which is over when the diagnostics come back. */
export async function languageServer() {
  // As the extension starts it.
  const heapFlags = ['--min-semi-space-size=32', '--max-semi-space-size=32'];
  const child = spawn(process.execPath, [...heapFlags, CLI, 'lsp', '--stdio']);
  const server = createProtocolConnection(child.stdout, child.stdin);
  const diagnosed = (method, message) =>
    new Promise((done) => {
      server.onNotification('textDocument/publishDiagnostics', done);
      server.sendNotification(method, message);
    });
  server.listen();
  await server.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  let documents = 0;
  async function open(lines) {
    const textDocument = { uri: `untitled:${documents++}`, languageId: 'causal', version: 0 };
    const text = ['A -> B', ...lines].join('\n');
    await diagnosed('textDocument/didOpen', { textDocument: { ...textDocument, text } });
    const at = { line: 0, character: 1 };
    return () => {
      textDocument.version++;
      return diagnosed('textDocument/didChange', {
        textDocument,
        contentChanges: [{ range: { start: at, end: at }, text: 'a' }],
      });
    };
  }
  return { open, close: () => child.kill() };
}
