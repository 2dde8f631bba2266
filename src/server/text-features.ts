// The standard requests of the protocol.

import { pathToFileURL } from 'node:url';
import {
  CodeActionKind,
  CompletionItemKind,
  type Connection,
  LSPErrorCodes,
  type Position,
  ResponseError,
  SemanticTokensBuilder,
  type ServerCapabilities,
  SymbolKind,
} from 'vscode-languageserver';
import { Fault } from '../base/fault';
import { inert } from '../base/wording';
import { complete } from '../language/features/completion';
import { type Document, mentionAt } from '../language/features/document';
import { format } from '../language/features/format';
import { hover } from '../language/features/hover';
import { definition, references } from '../language/features/navigation';
import { quickFixes } from '../language/features/quick-fixes';
import { signatureAt } from '../language/features/signature';
import { COLOUR_KINDS, colours, folds, outline } from '../language/features/structure';
import { rename } from '../language/renaming/rename';
import { besideFile } from '../session/files';
import type { Analysis } from './analysis';
import { diagnosticOf, editsOf, offsetOf, rangeOf } from './conversions';
import type { Workspace } from './workspace';

export const TEXT_CAPABILITIES: ServerCapabilities = {
  completionProvider: { triggerCharacters: ['"', '/', '(', '{'] },
  hoverProvider: true,
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentLinkProvider: {},
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  documentFormattingProvider: true,
  semanticTokensProvider: { legend: { tokenTypes: [...COLOUR_KINDS], tokenModifiers: [] }, full: true },
};

const ITEM_KINDS = {
  keyword: CompletionItemKind.Keyword,
  variable: CompletionItemKind.Variable,
  column: CompletionItemKind.Field,
  option: CompletionItemKind.Property,
  value: CompletionItemKind.Value,
  file: CompletionItemKind.File,
  folder: CompletionItemKind.Folder,
  function: CompletionItemKind.Function,
  state: CompletionItemKind.EnumMember,
};
const SYMBOL_KINDS = { variable: SymbolKind.Variable, statement: SymbolKind.Module, question: SymbolKind.Function };

export type Current = (uri: string) => Analysis | undefined;

interface Request {
  textDocument: { uri: string };
  position?: Position;
}

interface Here {
  analysis: Analysis;
  document: Document;
  offset: number;
  uri: string;
}

export function serveTextFeatures(connection: Connection, workspace: Workspace, current: Current): void {
  const handle =
    <Parameters extends Request, Result>(feature: (here: Here, parameters: Parameters) => Result) =>
    (parameters: Parameters): Result | null => {
      const { uri } = parameters.textDocument;
      const analysis = current(uri);
      if (!analysis?.document) return null;
      return feature(
        {
          analysis,
          document: analysis.document,
          offset: parameters.position ? offsetOf(analysis.lines, parameters.position) : 0,
          uri,
        },
        parameters,
      );
    };

  const requireEditable = async (analysis: Analysis): Promise<void> => {
    const refusal = await workspace.editRefusal(analysis);
    if (refusal) throw new ResponseError(LSPErrorCodes.RequestFailed, refusal);
  };

  connection.onCompletion(
    handle(async ({ analysis, document, offset }) => {
      const { span, items } = await complete(document, offset, workspace.lister(analysis));
      const range = rangeOf(analysis.lines, span);
      const isQuoted = document.parsed.text[span.start] === '"';
      return items.map(({ label, kind, detail, help, insert = label }) => {
        const filterText = label.startsWith('"') === isQuoted ? label : isQuoted ? `"${label}"` : label.slice(1, -1);
        return {
          label,
          kind: ITEM_KINDS[kind],
          detail,
          documentation: help,
          filterText,
          textEdit: { range, newText: insert },
        };
      });
    }),
  );
  connection.onHover(
    handle(({ analysis, document, offset }) => {
      const found = hover(document, offset);
      return (
        found && {
          range: rangeOf(analysis.lines, found.span),
          contents: { kind: 'markdown' as const, value: found.markdown },
        }
      );
    }),
  );
  connection.onSignatureHelp(
    handle(({ document, offset }) => {
      const found = signatureAt(document, offset);
      return (
        found && {
          activeSignature: 0,
          activeParameter: found.active,
          signatures: [
            { label: found.usage, documentation: found.help, parameters: found.parameters.map((label) => ({ label })) },
          ],
        }
      );
    }),
  );
  connection.onDefinition(
    handle(({ analysis, document, offset, uri }) => {
      const span = definition(document, offset);
      return span && { uri, range: rangeOf(analysis.lines, span) };
    }),
  );
  const uses = handle(({ analysis, document, offset, uri }) =>
    references(document, offset).map((span) => ({ uri, range: rangeOf(analysis.lines, span) })),
  );
  connection.onReferences(uses);
  connection.onDocumentHighlight(uses);
  connection.onPrepareRename(
    handle(({ analysis, document, offset }) => {
      const mention = mentionAt(document, offset);
      return mention && { range: rangeOf(analysis.lines, mention.span), placeholder: mention.name };
    }),
  );
  connection.onRenameRequest(
    handle(async ({ analysis, document, offset, uri }, { newName }) => {
      await requireEditable(analysis);
      try {
        const { edits, warning } = rename(document, mentionAt(document, offset)?.name ?? '', newName);
        if (warning) void connection.window.showWarningMessage(inert(warning));
        return { changes: { [uri]: editsOf(analysis.lines, edits) } };
      } catch (error) {
        throw error instanceof Fault ? new ResponseError(LSPErrorCodes.RequestFailed, inert(error.message)) : error;
      }
    }),
  );
  connection.onDocumentSymbol(
    handle(({ analysis, document }) =>
      outline(document.parsed).map(({ name, kind, detail, span }) => {
        const range = rangeOf(analysis.lines, span);
        return { name, detail, kind: SYMBOL_KINDS[kind], range, selectionRange: range };
      }),
    ),
  );
  connection.onFoldingRanges(
    handle(({ document }) =>
      folds(document.parsed).map(({ first, last, isComment }) => ({
        startLine: first,
        endLine: last,
        kind: isComment ? 'comment' : undefined,
      })),
    ),
  );
  connection.onDocumentLinks(
    handle(({ analysis, document }) =>
      document.parsed.paths.map(({ name, span }) => ({
        range: rangeOf(analysis.lines, { start: span.start + 1, end: span.end - 1 }),
        target: pathToFileURL(besideFile(analysis.source.path, name)).href,
      })),
    ),
  );
  connection.onCodeAction(
    handle(async ({ analysis, uri }, { range }) => {
      const { lines } = analysis;
      const selection = { start: offsetOf(lines, range.start), end: offsetOf(lines, range.end) };
      const problems = await analysis.allProblems().catch(() => []);
      return quickFixes(problems, selection).map(({ title, edits, problem }) => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnosticOf(lines, problem)],
        edit: { changes: { [uri]: editsOf(lines, edits) } },
      }));
    }),
  );
  connection.onDocumentFormatting(
    handle(async ({ analysis, document: { parsed } }) => {
      await requireEditable(analysis);
      const text = format(parsed);
      return text === parsed.text
        ? []
        : editsOf(analysis.lines, [{ span: { start: 0, end: parsed.text.length }, text }]);
    }),
  );
  connection.languages.semanticTokens.on(({ textDocument }) => {
    const builder = new SemanticTokensBuilder();
    const analysis = current(textDocument.uri);
    for (const { span, kind } of analysis?.document ? colours(analysis.document.parsed) : []) {
      const { line = 0, character = 0 } = analysis?.lines.position(span.start) ?? {};
      builder.push(line, character, span.end - span.start, COLOUR_KINDS.indexOf(kind), 0);
    }
    return builder.build();
  });
}
