// What a row stands for: how many cases, of which unit, and at what time.
import { spell } from '../../base/names';
import { closest, didYouMean } from '../../base/wording';
import type { DataNotice } from '../notice';
import { type DataOptions, ROW_KEYS } from '../options';
import type { Dataset, Table } from '../table';
import { countColumnOf, countHints, expansionOf, rowLabelsOf } from './counts';
import { type FileCells, pickedCells } from './file-cells';

export interface ReadingOptions extends DataOptions {
  /** Gives each row of the file once, with its count as a column. No user sets it. */
  asWritten?: boolean;
}

function optionNotices(names: readonly string[], options: DataOptions): DataNotice[] {
  return ROW_KEYS.flatMap((key): DataNotice[] => {
    const name = options[key];
    if (name === undefined) return [];
    if (!names.includes(name)) {
      const meant = closest(name, names);
      const message = `The ${key} option names ${spell(name)}, which is no column.${didYouMean(meant && spell(meant))}`;
      return [{ code: 'unknown-column', severity: 'error', message }];
    }
    const first = ROW_KEYS.find((other) => options[other] === name);
    const message = `${spell(name)} cannot be both the ${first} and the ${key}. Take out one of these options.`;
    return first === key ? [] : [{ code: 'bad-option', severity: 'error', message }];
  });
}

/** It is made before the columns have types, so that counted rows get the types of the expanded table. */
export class RowMeaning {
  /** Each row as often as it occurs. */
  readonly cells: FileCells;
  private readonly counts: Dataset['counts'];
  private readonly leftOut = new Map<string, string>();
  private readonly notices: DataNotice[];

  constructor(
    written: FileCells,
    private readonly options: ReadingOptions,
  ) {
    this.cells = written;
    this.notices = optionNotices(written.names, options);
    const column = countColumnOf(written.names, options);
    if (column === undefined) return;
    this.counts = { column };
    if (options.asWritten) return;
    const { origins, notices } = expansionOf(written, column, options);
    this.notices.push(...notices);
    for (const label of rowLabelsOf(written, options)) this.leftOut.set(label, 'it labels the rows of the file');
    this.leftOut.set(column, 'it says how often each row occurs');
    this.counts = { column, origins };
    if (origins) this.cells = pickedCells(written, origins);
  }

  /** Whether the column describes the rows, and so is not to be typed as a variable. */
  takes(name: string): boolean {
    return this.leftOut.has(name);
  }

  /** `typed` holds the other columns of `cells`. */
  addTo(typed: Dataset & { data: Table }): Dataset {
    const { counts, options } = this;
    const hints = counts ? [] : countHints(typed.data, options);
    return {
      ...typed,
      ...(counts && { counts }),
      leftOut: new Map([...typed.leftOut, ...this.leftOut]),
      notices: [...this.notices, ...typed.notices, ...hints],
    };
  }
}
