import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Control } from '../base/control';
import { Fault } from '../base/fault';
import { DataFault } from '../data/notice';
import type { DataOptions } from '../data/options';
import { type DataSource, GUESSED_ENCODING, readDataset, sourceOfBytes, withNotices } from '../data/read/dataset';
import type { ReadingOptions } from '../data/read/row-meaning';
import { type DataSummary, summarize } from '../data/summary';
import type { Dataset } from '../data/table';
import { casesText, isCaseFile, readCases } from '../formats/netica/cases';
import type { Files } from './files';

export interface LoadedTable {
  dataset: Dataset;
  path: string;
  /** The file's stamp when it was read. */
  stamp: string;
  /** Equal for equal content and options. */
  key: string;
}

function casesAsCsv(text: string): DataSource {
  const cases = readCases(text);
  // With empty cells, a case that has no value at all would be taken for a blank line.
  const marked = { ...cases, cell: (row: number, column: number) => cases.cell(row, column) ?? '*' };
  return sourceOfBytes(Buffer.from([...casesText(marked, false)].join('')));
}

/** Reads data files, and keeps the last one for as long as it is unchanged. */
export class Tables {
  private last?: LoadedTable;

  private kernel?: WebAssembly.Module;

  constructor(
    private readonly files: Files,
    private readonly assets: string,
  ) {}

  async load(path: string, options: ReadingOptions, control: Control): Promise<LoadedTable> {
    const stamp = await this.files.stamp(path);
    const key = JSON.stringify([path, stamp, options]);
    if (this.last?.key === key) return this.last;
    this.last = undefined;
    const cases = isCaseFile(path) ? await this.files.decoded(path) : undefined;
    const { size, chunks } = cases ? casesAsCsv(cases.text) : await this.files.open(path);
    async function* watched(): AsyncGenerator<Uint8Array> {
      let read = 0;
      for await (const chunk of chunks) {
        read += chunk.length;
        control.throwIfCancelled();
        control.report({ message: 'Reading the data', fraction: read / size });
        yield chunk;
      }
    }
    this.kernel ??= new WebAssembly.Module(readFileSync(join(this.assets, 'rows.wasm')));
    const outcome = await readDataset({ size, chunks: watched() }, options, this.kernel).catch((error: Error) => error);
    if ((await this.files.stamp(path)) !== stamp)
      throw new Fault('data-changed', `${path} changed while it was being read. Run again once it is saved.`);
    if (outcome instanceof Error) throw outcome;
    const dataset = cases?.guessedLine === undefined ? outcome : withNotices(outcome, [GUESSED_ENCODING]);
    this.last = { dataset, path, stamp, key };
    return this.last;
  }

  /** Each row of the file once, with any counts as a column. */
  async loadAsWritten(path: string, options: DataOptions, control: Control): Promise<LoadedTable> {
    const table = await this.load(path, options, control);
    return table.dataset.counts ? this.load(path, { ...options, asWritten: true }, control) : table;
  }

  /** A file that cannot be read gives a summary with the reason. */
  async summary(path: string, options: DataOptions, control: Control, detailed: boolean): Promise<DataSummary> {
    try {
      return summarize((await this.load(path, options, control)).dataset, detailed);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return {
        rows: 0,
        notices: [
          {
            code: error.code,
            severity: 'error',
            message: error.message,
            fixes: error instanceof DataFault ? error.fixes : [],
          },
        ],
      };
    }
  }

  forget(): void {
    this.last = undefined;
  }
}
