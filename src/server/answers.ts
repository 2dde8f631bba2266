// Answers at the ends of `ask` lines, and the lenses that run what is too slow for that.
import type { CodeLens, Connection, InlayHint } from 'vscode-languageserver';
import type { Analysis, LineAnswer } from './analysis';
import { rangeOf } from './conversions';
import type { Current } from './text-features';

const LONGEST_HINT = 140;
const LONGEST_TOOLTIP = 4000;

function hintOf({ lines }: Analysis, { line, summary, details, problems }: LineAnswer): InlayHint[] {
  if (summary === undefined) return [];
  const sign = !line.assertion ? '⇒' : problems.some(({ code }) => code === 'assert-failed') ? '✗' : '✓';
  const label = `${sign} ${summary.length > LONGEST_HINT ? `${summary.slice(0, LONGEST_HINT)}…` : summary}`;
  return [
    {
      position: lines.position(line.span.end),
      label,
      paddingLeft: true,
      tooltip: details?.().slice(0, LONGEST_TOOLTIP),
    },
  ];
}

export function serveAnswers(connection: Connection, current: Current, hasLenses: boolean): void {
  // An analysis that was abandoned has no answers; the client asks again for the newer text.
  const answersOf = (analysis: Analysis): Promise<LineAnswer[]> => analysis.answers().catch(() => []);

  connection.languages.inlayHint.on(async ({ textDocument, range }) => {
    const analysis = current(textDocument.uri);
    const hints = analysis ? (await answersOf(analysis)).flatMap((answer) => hintOf(analysis, answer)) : [];
    return hints.filter(({ position }) => position.line >= range.start.line && position.line <= range.end.line);
  });

  connection.onCodeLens(async ({ textDocument: { uri } }): Promise<CodeLens[]> => {
    const analysis = current(uri);
    if (!analysis || !hasLenses) return [];
    const { lines, source } = analysis;
    const searches = source.model.searches.map(({ span }, index) => ({
      span,
      command: { title: 'Run Search', command: 'causal.runSearch', arguments: [uri, index] },
    }));
    const { data } = source.model;
    if (data && searches.length === 0)
      searches.push({
        span: data.span,
        command: { title: 'Run Search…', command: 'causal.runSearch', arguments: [uri] },
      });
    const showData = { title: 'Show Data', command: 'causal.openGraph', arguments: [uri, 'data'] };
    const ofData = data ? [{ span: data.span, command: showData }] : [];
    const slow = (await answersOf(analysis))
      .filter((answer) => answer.slow)
      .map(({ line }) => ({
        span: line.span,
        command: { title: line.assertion ? 'Check' : 'Answer', command: 'causal.answer', arguments: [uri, line.text] },
      }));
    return [...searches, ...ofData, ...slow].map(({ span, command }) => ({ range: rangeOf(lines, span), command }));
  });
}
