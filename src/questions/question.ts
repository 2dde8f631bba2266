import type { Notice } from '../base/notice';
import type { OptionSpec, OptionSpecs, Values } from '../base/options';
import type { Edge } from '../graph/marks';
import type { Problem } from '../model/problem';
import type { QuestionCall, QuestionSyntax } from '../model/question-call';
import type { Plots } from '../picture/plots';
import type { TrustReport } from '../search/trust/trust-report';
import type { Context } from './context';

/** What to light up in the picture. */
export interface Highlight {
  nodes?: readonly string[];
  /** A second group, drawn as conditioned on. */
  given?: readonly string[];
  edges?: readonly Edge[];
}

export interface Answer {
  /** What `--json` prints. */
  json: object;
  /** One short line, for the end of an `ask` line. */
  summary: string;
  /** The whole answer, where there is more to say. It is only worked out if it is shown. */
  details?(): readonly string[];
  /** Whether the details are `.causal` text, in which notices must stand as comments. */
  isSource?: boolean;
  /** Every face shows these after the answer, and the JSON gains them as `notices`. */
  notices?: readonly Notice[];
  /** What `assert` looks at. */
  value?: boolean | number | bigint;
  highlight?: Highlight;
  /** What the answer has found wrong with other lines of the file. */
  problems?: Problem[];
  /** Definitions that can be written into the file, each in place of the one that it has for that name. */
  insert?: string;
  /** The text of a new model. */
  model?: string;
  plots?(): Plots;
  /** The verdicts on a search's edges, for its picture. */
  trust?: TrustReport;
}

/** A call whose options have been checked, and given their defaults. */
export type Call<Specs extends OptionSpecs> = Omit<QuestionCall, 'options'> & { options: Values<Specs> };

/** A question is defined once; the parser, the editor, the command line and the manual all work from this. */
export interface Question<Specs extends OptionSpecs = OptionSpecs> extends QuestionSyntax {
  options: Specs;
  run(call: Call<Specs>, context: Context): Promise<Answer>;
}

export function defineQuestion<const Specs extends OptionSpecs>(question: Question<Specs>): Question<Specs> {
  return question;
}

type LimitOption = { limit: OptionSpec & { type: 'integer'; default: number } };

export function limitOption(fallback: number, most: number): LimitOption {
  return { limit: { type: 'integer', least: 1, most, default: fallback, help: 'The most to list.' } };
}

/** Items on one line, cut short when they would not fit at the end of one. */
export function brief(items: readonly string[], separator = ', ', more = false): string {
  let [length, count] = [0, 0];
  while (count < items.length && (count === 0 || length + items[count].length < 70))
    length += items[count++].length + separator.length;
  return items.slice(0, count).join(separator) + (count < items.length || more ? `${separator}…` : '');
}

/** Cells in columns: text to the left, numbers to the right. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  const isNumeric = (column: number): boolean =>
    rows.slice(1).every((row) => /^[-\d.,e+%<> ]*$/.test(row[column] ?? ''));
  const numeric = widths.map((_, column) => column > 0 && isNumeric(column));
  return rows.map((row) =>
    row
      .map((cell, column) => (numeric[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
      .join('  ')
      .trimEnd(),
  );
}

/** An answer that is some lines of the language. */
export function linesAnswer(lines: readonly string[], summary: string, notes: readonly string[] = []): Answer {
  const text = lines.map((line) => `${line}\n`).join('');
  const comments = [summary, ...notes].map((note) => `# ${note.replace(/\s+/g, ' ')}`);
  return { json: { text }, summary, details: () => [...comments, ...lines], isSource: true, insert: text };
}
