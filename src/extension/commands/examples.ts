import * as vscode from 'vscode';
import { showDocument } from '../editing';
import { exists, type Parts } from '../parts';

async function readExamples(folder: vscode.Uri): Promise<{ label: string; description: string; files: string[] }[]> {
  const names = (await vscode.workspace.fs.readDirectory(folder))
    .map(([name]) => name)
    .filter((name) => name.endsWith('.causal'));
  return Promise.all(
    names.sort().map(async (name) => {
      const text = new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, name)));
      return {
        label: /^title "(.*?)"/m.exec(text)?.[1] ?? name,
        description: name,
        files: [name, ...(/^data "(.*?)"/m.exec(text)?.slice(1) ?? [])],
      };
    }),
  );
}

/** Copies an example, with its data, into a folder of its own. Nothing that is there is replaced. */
export async function newFromExample(parts: Parts, wanted?: unknown): Promise<vscode.Uri | undefined> {
  const source = vscode.Uri.joinPath(parts.context.extensionUri, 'examples');
  const examples = await readExamples(source);
  const example =
    examples.find(({ description }) => description === wanted) ??
    (await vscode.window.showQuickPick(examples, { title: 'New from Example' }));
  if (!example) return undefined;
  const parent =
    vscode.workspace.workspaceFolders?.[0].uri ??
    (
      await vscode.window.showOpenDialog({
        canSelectFolders: true,
        canSelectFiles: false,
        openLabel: 'Put the example here',
      })
    )?.[0];
  if (!parent) return undefined;
  const folder = vscode.Uri.joinPath(parent, 'causal-examples');
  await vscode.workspace.fs.createDirectory(folder);
  for (const name of example.files) {
    const target = vscode.Uri.joinPath(folder, name);
    if (!(await exists(target)))
      await vscode.workspace.fs.writeFile(
        target,
        await vscode.workspace.fs.readFile(vscode.Uri.joinPath(source, name)),
      );
  }
  const document = await vscode.workspace.openTextDocument(vscode.Uri.joinPath(folder, example.description));
  await showDocument(document, { preview: false });
  await parts.panel.show(document);
  return document.uri;
}
