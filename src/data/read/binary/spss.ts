// SPSS .sav and .zsav files. See "System File Format" in the PSPP Developers' Guide.
import { counted, grouped } from '../../../base/wording';
import type { DataNotice } from '../../notice';
import { Cursor } from './cursor';
import { readDictionary, SLOT_BYTES, type SpssVariable, unpadded } from './spss-dictionary';
import { expanded, inflated, SYSTEM_MISSING } from './spss-rows';
import { dateText, requireThat, type StoredColumn, type StoredTable } from './stored-table';

const EPOCH = Date.UTC(1582, 9, 14);
/** DATE, DATETIME, ADATE, JDATE, QYR, MOYR, WKYR, EDATE, SDATE and YMDHMS. Durations stay seconds. */
const DATE_FORMATS = new Set([20, 22, 23, 24, 28, 29, 30, 38, 39, 41]);
const COMPRESSION = { none: 0, codes: 1, zlib: 2 };
const UNKNOWN_COUNT = -1;

/** A very long string has a byte of padding after each 255. */
function textAt({ bytes }: Cursor, start: number, width: number): string {
  let text = '';
  for (let done = 0, at = start; done < width; done += 255, at += 256)
    text += bytes.toString('latin1', at, at + Math.min(255, width - done));
  return unpadded(text);
}

function columnOf(variable: SpssVariable, data: Cursor, stride: number): StoredColumn {
  const { name, width, slot, labels, isOrdinal, formatType, missingValues } = variable;
  const [low, high] = variable.missingRange ?? [Infinity, -Infinity];
  const start = slot * SLOT_BYTES;
  function number(row: number): number | undefined {
    const value = data.view.getFloat64(start + row * stride, data.isLittleEndian);
    const isDeclared = missingValues.includes(value) || (value >= low && value <= high);
    return isDeclared || value === SYSTEM_MISSING || Number.isNaN(value) ? undefined : value;
  }
  function text(row: number): string | undefined {
    const value = textAt(data, start + row * stride, width);
    return value === '' || missingValues.includes(value) ? undefined : value;
  }
  return {
    name,
    cell: width === 0 ? number : text,
    holdsText: width > 0,
    labels,
    // Old versions call every string ordinal, and its letters give no order.
    isOrdinal: isOrdinal && width === 0,
    dateText: DATE_FORMATS.has(formatType) ? (seconds) => dateText(EPOCH + 1000 * seconds) : undefined,
  };
}

function surplusNotice(rows: number): DataNotice {
  return {
    code: 'bad-file',
    severity: 'warning',
    message: `The SPSS file says that it has ${counted(rows, 'row')}, and what follows them is not read. If it should have more, it is damaged: copy or save it again.`,
  };
}

export function readSpss(bytes: Uint8Array): StoredTable {
  const file = new Cursor(bytes);
  file.skip(64);
  // The layout code is a small number, and so shows the byte order.
  file.isLittleEndian = file.int32() < 2 ** 16;
  const [, compression, weightSlot, claimed] = file.list(4, 4, () => file.int32());
  requireThat(Object.values(COMPRESSION).includes(compression), 'it names no known compression');
  const bias = file.double();
  file.skip(84);
  const { variables, slots, encoding } = readDictionary(file);
  const stored = compression === COMPRESSION.zlib ? inflated(file) : file.part(file.left);
  const data = compression === COMPRESSION.none ? stored : expanded(stored, bias);

  const stride = slots * SLOT_BYTES;
  const found = data.left / stride;
  const rows = claimed === UNKNOWN_COUNT ? Math.ceil(found) : claimed;
  requireThat(rows >= 0 && rows <= found, `it has ${counted(Math.floor(found), 'whole row')} of ${grouped(rows)}`);
  const weight = variables.findIndex(({ slot }) => slot === weightSlot - 1);
  return {
    rows,
    columns: variables.map((variable) => columnOf(variable, data, stride)),
    undecoded: { declared: encoding },
    weight: weight < 0 ? undefined : weight,
    notices: found >= rows + 1 ? [surplusNotice(rows)] : [],
  };
}
