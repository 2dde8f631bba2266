import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

export function panelPage(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = randomBytes(18).toString('base64');
  const source = webview.cspSource;
  const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  // Monaco places its lines with style attributes; everything else needs the nonce.
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`,
    `style-src ${source} 'nonce-${nonce}'`,
    "style-src-attr 'unsafe-inline'",
    `font-src ${source}`,
    `img-src ${source} data: blob:`,
    `connect-src ${source}`,
    'worker-src blob:',
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta property="csp-nonce" content="${nonce}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Causal graph</title>
<link rel="stylesheet" href="${asset('panel.css')}">
</head>
<body><script nonce="${nonce}" src="${asset('panel.js')}"></script></body>
</html>`;
}
