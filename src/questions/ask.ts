// Answers an `ask` or `assert` line, and turns what goes wrong into a problem on that line.
import { present } from '../base/collections';
import { Fault } from '../base/fault';
import { spell } from '../base/names';
import type { Notice } from '../base/notice';
import { defaultsOf } from '../base/options';
import { counted } from '../base/wording';
import { error, type Problem, replacing, warning } from '../model/problem';
import type { AskLine, Assertion } from '../model/question-call';
import type { Context } from './context';
import type { Answer } from './question';
import { QUESTIONS } from './questions';

/** A failed assertion has both an answer and a problem. */
export interface Outcome {
  answer?: Answer;
  problem?: Problem;
}

function holds({ negated, comparison }: Assertion, seen: Answer['value']): boolean {
  if (!comparison) return (seen === true) !== negated;
  const { operator, number } = comparison;
  const bound = typeof seen === 'bigint' && /^[+-]?\d+$/.test(number) ? BigInt(number) : Number(number);
  if (seen === undefined || typeof seen === 'boolean') return false;
  // Probabilities are sums and products of rounded numbers, so equality allows for their last bits.
  const equal =
    typeof seen === 'number'
      ? Math.abs(seen - Number(bound)) <= 1e-9 * Math.abs(seen)
      : !(seen < bound) && !(seen > bound);
  const results = {
    '=': equal,
    '==': equal,
    '!=': !equal,
    '<': !equal && seen < bound,
    '>': !equal && seen > bound,
    '<=': equal || seen < bound,
    '>=': equal || seen > bound,
  };
  return results[operator] !== negated;
}

function problemOf(fault: Fault, { call }: AskLine): Problem {
  const culprit =
    fault.code === 'unknown-name'
      ? [
          ...call.first,
          ...call.second,
          ...call.given,
          ...[...(call.event ?? []), ...(call.findings ?? [])].map(({ node }) => node),
        ].find(({ name }) => name === fault.nodes[0])
      : undefined;
  const fixes = culprit && fault.meant ? [replacing(culprit.span, spell(fault.meant))] : [];
  return error(fault.code, culprit?.span ?? call.span, fault.message, ...fixes);
}

/** Most notices qualify an answer. This kind says that it is likely to be wrong. */
function isWarning({ code }: Notice): boolean {
  return code === 'time-order';
}

function withNotices(found: Answer, { span }: AskLine): Answer {
  const { notices = [], problems = [] } = found;
  if (notices.length === 0) return found;
  const warnings = notices.filter(isWarning).map(({ code, message }) => warning(code, span, message));
  const marked = warnings.length > 0 && { problems: [...problems, ...warnings] };
  return { ...found, ...marked, json: { ...found.json, notices } };
}

export async function answerLine(line: AskLine, context: Context): Promise<Outcome> {
  const { call, assertion } = line;
  const question = present(QUESTIONS.find(({ name }) => name === call.name));
  try {
    const found = await question.run(
      { ...call, options: { ...defaultsOf(question.options), ...call.options } },
      context,
    );
    const answer = withNotices(found, line);
    if (!assertion) return { answer };
    const held = holds(assertion, answer.value);
    const problem = held ? undefined : error('assert-failed', line.span, `The assertion is false: ${answer.summary}.`);
    return { answer: { ...answer, json: { ...answer.json, holds: held } }, problem };
  } catch (thrown) {
    if (thrown instanceof Fault) return { problem: problemOf(thrown, line) };
    throw thrown;
  }
}

export function answerText({ details, summary, notices = [], isSource }: Answer): string {
  const notes = notices.map(
    (notice) =>
      `${isSource ? '# ' : ''}${isWarning(notice) ? 'Warning' : 'Note'}: ${notice.message.replace(/\s+/g, ' ')}`,
  );
  return [...(details?.() ?? [summary]), ...notes].join('\n');
}

/** For the end of an `ask` line, where the notices have no room but must not go unseen. */
export function answerHint({ summary, notices = [] }: Answer): string {
  return notices.length > 0 ? `${summary} (${counted(notices.length, 'note')})` : summary;
}
