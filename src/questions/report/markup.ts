// The pieces of a report, in Markdown and in HTML. Users' text stays text in both.

import { escapeXml } from '../../base/wording';

export interface Markup {
  text(text: string): string;
  heading(text: string, level: number): string;
  paragraph(text: string): string;
  /** The first row is the head. */
  table(rows: readonly (readonly string[])[]): string;
  code(text: string): string;
  template: string;
}

const SECTIONS = [
  'documentation',
  'picture',
  'marks',
  'data',
  'nodes',
  'findings',
  'beliefs',
  'policies',
  'methods',
  'answers',
  'equations',
  'tables',
].map((name) => `{{${name}}}`);

function inMarkdown(text: string): string {
  return text
    .replace(/\s*[\r\n]\s*/g, ' ')
    .replace(/[\\`*_[\]|~$]|^\s*[#+=-](?!\d)/g, (sign) => sign.replace(/.$/, '\\$&'))
    .replace(/[&<>]/g, (sign) => escapeXml(sign));
}

export const MARKDOWN: Markup = {
  text: inMarkdown,
  heading: (text, level) => `${'#'.repeat(level)} ${inMarkdown(text)}\n`,
  paragraph: (text) => `${inMarkdown(text)}\n`,
  table: ([head, ...body]) =>
    [head.map(inMarkdown), head.map(() => '---'), ...body.map((row) => row.map(inMarkdown))]
      .map((cells) => `| ${cells.join(' | ')} |\n`)
      .join(''),
  code(text) {
    const fence = '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
    return `${fence}\n${text}\n${fence}\n`;
  },
  template: `# {{title}}\n\n${SECTIONS.join('\n')}`,
};

const STYLE =
  'body{font:15px/1.5 sans-serif;max-width:60rem;margin:2rem auto;padding:0 1rem}svg{max-width:100%;height:auto}table{border-collapse:collapse;margin:.5rem 0}td,th{border:1px solid #d0d7de;padding:2px 10px;text-align:left}pre{background:#f3f4f6;padding:8px;overflow:auto}';

export const HTML: Markup = {
  text: escapeXml,
  heading: (text, level) => `<h${level}>${escapeXml(text)}</h${level}>`,
  paragraph: (text) => `<p>${escapeXml(text)}</p>`,
  table: (rows) =>
    `<table>\n${rows.map((row, index) => `<tr>${row.map((cell) => (index === 0 ? `<th>${escapeXml(cell)}</th>` : `<td>${escapeXml(cell)}</td>`)).join('')}</tr>\n`).join('')}</table>`,
  code: (text) => `<pre>${text.split('\n').map(escapeXml).join('\n')}</pre>`,
  template: [
    '<!DOCTYPE html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    '<title>{{title}}</title>',
    `<style>${STYLE}</style>`,
    '<h1>{{title}}</h1>',
    ...SECTIONS,
    '</html>',
    '',
  ].join('\n'),
};
