// Runs inside VS Code's extension host, with a copy of the examples as the workspace.
const assert = require('node:assert/strict');
const Mocha = require('mocha');
const vscode = require('vscode');

const { executeCommand } = vscode.commands;
const inWorkspace = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
const textOf = async (uri) => Buffer.from(await vscode.workspace.fs.readFile(uri)).toString();

async function until(find) {
  for (;;) {
    const found = await find();
    if (found) return found;
    await new Promise((resume) => setTimeout(resume, 100));
  }
}

async function show(name, text) {
  const uri = inWorkspace(name);
  if (text !== undefined) await vscode.workspace.fs.writeFile(uri, Buffer.from(text));
  await vscode.window.showTextDocument(uri);
  return uri;
}

const TESTS = {
  async 'stays unloaded until a model is opened'() {
    const extension = vscode.extensions.getExtension('causal-graphs.causal-graphs');
    assert.equal(extension.isActive, false);
    await show('cohort.causal');
    await until(() => extension.isActive);
    const registered = await vscode.commands.getCommands();
    assert.deepEqual(
      extension.packageJSON.contributes.commands.filter(({ command }) => !registered.includes(command)),
      [],
    );
  },

  async 'reports a cycle on each of its edges'() {
    const uri = await show('loop.causal', 'A -> B\nB -> A\n');
    await until(() => vscode.languages.getDiagnostics(uri).length > 0);
    assert.deepEqual(
      vscode.languages.getDiagnostics(uri).map(({ code }) => code),
      ['cycle', 'cycle'],
    );
  },

  async 'searches, counts and saves the result'() {
    const uri = await show('cohort.causal');
    const { graph } = await executeCommand('causal.runSearch', uri);
    assert.ok(graph.edges.some((edge) => edge.join(' ') === 'smoking -> tar'));
    assert.match(await executeCommand('causal.countDags', uri), /^\d+ DAGs?$/);
    assert.match(
      await textOf(await executeCommand('causal.saveResult', uri, inWorkspace('found.causal'))),
      /^smoking -> tar$/m,
    );
  },

  async 'writes a starter file for a table'() {
    await vscode.workspace.fs.writeFile(
      inWorkspace('own data.csv'),
      await vscode.workspace.fs.readFile(inWorkspace('cohort.csv')),
    );
    assert.ok((await executeCommand('causal.runSearch', inWorkspace('own data.csv'))).graph.edges.length > 0);
    assert.match(await textOf(inWorkspace('own data.causal')), /^data "own data.csv"/);
  },

  async 'answers a slow question at the end of its line'() {
    const uri = await show('slow.causal', 'data "cohort.csv"\nask test smoking _||_ tar\n');
    await executeCommand('causal.answer', uri, 'ask test smoking _||_ tar');
    const [hint] = await executeCommand('vscode.executeInlayHintProvider', uri, new vscode.Range(0, 0, 2, 0));
    assert.match(hint.label, /dependent/);
  },

  async 'says which devices were tried'() {
    assert.match((await executeCommand('causal.showDevices')).join('\n'), /WebAssembly SIMD[\s\S]*Dawn/);
  },
};

exports.run = () =>
  new Promise((resolve, reject) => {
    const mocha = new Mocha({ timeout: 60_000, color: false });
    for (const [title, test] of Object.entries(TESTS)) mocha.suite.addTest(new Mocha.Test(title, test));
    mocha.run((failures) => (failures > 0 ? reject(new Error(`${failures} failed`)) : resolve()));
  });
