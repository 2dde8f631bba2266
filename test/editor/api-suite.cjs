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

  async 'searches by a score, and simulated rows'() {
    const uri = await show('cohort.causal');
    assert.equal((await executeCommand('causal.runGes', uri)).settings.algorithm, 'ges');

    assert.equal((await executeCommand('causal.clusterRows', uri, 3)).problem, undefined);
    const { graph } = await executeCommand('causal.simulateAndSearch', await show('survey.causal'), 2000);
    assert.deepEqual(graph.edges.map((edge) => edge.join(' ')).sort(), ['Mood -- Sleep', 'Sleep -- Stress']);
  },
  async 'writes answers into the text'() {
    for (const [command, name, text, given, written] of [
      ['writeEquations', 'plain.causal', 'A -> B\n', undefined, /^B = .*A/m],
      ['writeParameters', 'dose.causal', undefined, 1, /^param half = /m],
      ['fitEquations', 'fit.causal', 'data "cohort.csv"\nsmoking -> tar\n', undefined, /^tar = .*smoking/m],
      ['writePolicies', 'orchard.causal', undefined, undefined, /^function Heaters\(/m],
      [
        'writeTables',
        'levels.causal',
        'node A: low, high (levels = {-inf, 0, inf})\nA ~ Normal(0, 1)\n',
        undefined,
        /^P\(A\) = /m,
      ],
      ['insertBlocks', 'blocks.causal', 'data "cohort.csv"\n', 3, /^block /m],
    ]) {
      await executeCommand(`causal.${command}`, await show(name, text), given);
      assert.match(vscode.window.activeTextEditor.document.getText(), written);
      await executeCommand('workbench.action.files.revert');
    }
  },
  async 'writes data, cases, pictures, reports and other formats, and imports them'() {
    const uri = await show('laptop.causal');
    for (const [command, name, written] of [
      ['simulateData', 'rows.csv', /^Charger,.*\n(works|broken),/],
      ['appendCase', 'seen.cas', /Screen[\s\S]*blank/],
      ['export', 'picture.png', /^.PNG/],
      ['export', 'picture.svg', /<svg/],
      ['export', 'net.dne', /^bnet /m],
      ['exportReport', 'report.html', /<svg[\s\S]*Charger/],
    ])
      assert.match(await textOf(await executeCommand(`causal.${command}`, uri, inWorkspace(name))), written);
    assert.match(
      await textOf(await executeCommand('causal.import', inWorkspace('net.dne'))),
      /^P\(Charger\) = 0.93, 0.07/m,
    );
    const cases = await show('cases.causal', 'data "rows.csv"\nnode Screen: picture, blank\nP(Screen) = 0.5, 0.5\n');
    assert.ok((await executeCommand('causal.searchInstance', cases, 17)).population.edges.length > 0);
    assert.match(await executeCommand('causal.loadCase', cases, 1), /observe Screen = blank/);
    await executeCommand('workbench.action.files.revert');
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
