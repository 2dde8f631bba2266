import type { Code } from '../base/codes';
import { Fault } from '../base/fault';
import type { Notice } from '../base/notice';
import type { DataOptions } from './options';

export type Severity = 'error' | 'warning' | 'info';

/** An option of the `data` line that settles a notice. */
export interface OptionFix {
  key: keyof DataOptions;
  /** As it is typed. For a list option, one item to add. */
  value: string;
}

/** Something to tell the user about their data. */
export interface DataNotice extends Notice {
  severity: Severity;
  fixes?: OptionFix[];
}

/** A file that cannot be read at all. */
export class DataFault extends Fault {
  constructor(
    code: Code,
    message: string,
    readonly fixes: OptionFix[] = [],
  ) {
    super(code, message);
  }
}

const MOST_APART = 2;

/** A few columns with one flaw get a notice each, and more share one. */
export function inNotices(names: readonly string[]): (readonly string[])[] {
  return names.length > MOST_APART ? [names] : names.map((name) => [name]);
}

const MOST_OF_A_KIND = 10;

/** A table with thousands of columns may have one flaw in each; the first few say it all. */
export function abridged(notices: readonly DataNotice[]): DataNotice[] {
  const counts = new Map<string, number>();
  for (const { code } of notices) counts.set(code, (counts.get(code) ?? 0) + 1);
  const shown = new Map<string, number>();
  return notices.flatMap((notice) => {
    const rank = (shown.get(notice.code) ?? 0) + 1;
    const more = (counts.get(notice.code) ?? 0) - rank;
    shown.set(notice.code, rank);
    if (rank > MOST_OF_A_KIND) return [];
    return rank === MOST_OF_A_KIND && more > 0
      ? { ...notice, message: `${notice.message} (${more} more like this.)` }
      : notice;
  });
}
