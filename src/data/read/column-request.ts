import { getOrAdd } from '../../base/collections';
import type { DataNotice } from '../notice';
import type { Column } from '../table';
import type { DecimalMark } from './cells';

/** Whole numbers with at most this many values are taken as category codes. */
export const MOST_CODES = 10;

type Wording = (names: readonly string[]) => DataNotice;

/** What the options say of one column, and the ways to tell the user about it. */
export interface ColumnRequest {
  name: string;
  declared: Column['type'] | undefined;
  /** Whether the user asked for this column by name. */
  wanted: boolean;
  missingNumbers: readonly number[];
  decimal: DecimalMark | undefined;
  /** Whether the scales option puts all these words on one scale. */
  isOnScale(words: readonly string[]): boolean;
  /** Says where a row is in the file. */
  place(row: number): string;
  report(notice: DataNotice): void;
  /** The columns that report one topic share a notice, in the wording of the first. */
  reportOnce(topic: string, wording: Wording): void;
}

export class SharedNotices {
  private readonly topics = new Map<string, { names: string[]; wording: Wording }>();

  add(topic: string, name: string, wording: Wording): void {
    getOrAdd(this.topics, topic, () => ({ names: [], wording })).names.push(name);
  }

  get all(): DataNotice[] {
    return [...this.topics.values()].map(({ names, wording }) => wording(names));
  }
}
