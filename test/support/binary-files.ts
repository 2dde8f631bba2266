// Writes small Stata and SPSS files, in the releases and byte orders that today's programs no longer write.

function packer(isLittleEndian) {
  const number = (method, width) => (value) => {
    const view = new DataView(new ArrayBuffer(width));
    view[method](0, value, isLittleEndian);
    return Buffer.from(view.buffer);
  };
  return {
    byte: number('setInt8', 1),
    int: number('setInt16', 2),
    long: number('setInt32', 4),
    float: number('setFloat32', 4),
    double: number('setFloat64', 8),
  };
}

/** Text has a character for each byte. */
function padded(text, width, fill = '\0') {
  return Buffer.from(text.padEnd(width, fill), 'latin1');
}

const joined = (...parts) => Buffer.concat(parts.flat(Infinity));
const STATA_TYPES = ['byte', 'int', 'long', 'float', 'double'];
const TEXT_WIDTH = 24;

/** A release from 104 to 115. Each column is `{ type, values, labels, format }`, with null for a missing value. */
export function stataFile(columns, release = 114, isLittleEndian = true) {
  const pack = packer(isLittleEndian);
  const entries = Object.entries(columns).map(([name, column]) => ({ name, type: 'double', ...column }));
  const rows = entries[0].values.length;
  const [nameWidth, titleWidth] = [release >= 110 ? 33 : 9, release >= 108 ? 81 : 32];
  const codes = release >= 113 ? 27 : 1;
  const missing = {
    byte: 2 ** 7 - codes,
    int: 2 ** 15 - codes,
    long: 2 ** 31 - codes,
    float: 2 ** 127,
    double: release <= 105 ? 2 ** 333 : 2 ** 1023,
  };
  const typeCode = ({ type }) => {
    if (type === 'str') return TEXT_WIDTH + (release >= 111 ? 0 : 127);
    return release >= 111 ? 251 + STATA_TYPES.indexOf(type) : type.charCodeAt(0);
  };
  const cell = ({ type, values }, row) =>
    type === 'str' ? padded(values[row] ?? '', TEXT_WIDTH) : pack[type](values[row] ?? missing[type]);
  function labelTable({ name, labels }) {
    const [values, words] = [Object.keys(labels).map(Number), Object.values(labels)];
    if (release < 108)
      return [pack.int(values.length), padded(name, 10), values.map(pack.int), words.map((word) => padded(word, 8))];
    const text = words.map((word) => `${word}\0`);
    const starts = text.map((_, index) => text.slice(0, index).join('').length);
    const numbers = [values.length, text.join('').length, ...starts, ...values];
    const table = joined(numbers.map(pack.long), padded(text.join(''), 0));
    return [pack.long(table.length), padded(name, nameWidth + 3), table];
  }
  return joined(
    Buffer.of(release, isLittleEndian ? 2 : 1, 1, 0),
    [pack.int(entries.length), pack.long(rows), Buffer.alloc(titleWidth + (release >= 105 ? 18 : 0))],
    Buffer.from(entries.map(typeCode)),
    entries.map(({ name }) => padded(name, nameWidth)),
    Buffer.alloc(2 * entries.length + 2),
    entries.map(({ format = '%9.0g' }) => padded(format, release >= 114 ? 49 : release >= 105 ? 12 : 7)),
    entries.map(({ name, labels }) => padded(labels ? name : '', nameWidth)),
    Buffer.alloc(entries.length * titleWidth + (release >= 110 ? 5 : release >= 105 ? 3 : 0)),
    Array.from({ length: rows }, (_, row) => entries.map((entry) => cell(entry, row))),
    entries.filter(({ labels }) => labels).map(labelTable),
  );
}

/** Numbers only, not compressed. Each column is `{ values, labels, isOrdinal, isWeight }`. */
export function spssFile(columns, isLittleEndian = true) {
  const { long, double } = packer(isLittleEndian);
  const longs = (...values) => values.map(long);
  const entries = Object.entries(columns).map(([name, column]) => ({ name, ...column }));
  const rows = entries[0].values.length;
  const label = ([value, word]) => [
    double(Number(value)),
    padded(String.fromCharCode(word.length) + word, 8 * Math.ceil((word.length + 1) / 8), ' '),
  ];
  return joined(
    padded('$FL2@(#) SPSS DATA FILE', 64, ' '),
    longs(2, entries.length, 0, entries.findIndex(({ isWeight }) => isWeight) + 1, rows),
    [double(100), padded('01 Jan 2000:00:00', 84, ' ')],
    entries.map(({ name }) => [longs(2, 0, 0, 0, 0x050802, 0x050802), padded(name, 8, ' ')]),
    entries.map(({ labels }, index) =>
      labels ? [longs(3, Object.keys(labels).length), Object.entries(labels).map(label), longs(4, 1, index + 1)] : [],
    ),
    longs(7, 11, 4, 3 * entries.length),
    entries.map(({ isOrdinal }) => longs(isOrdinal ? 2 : 1, 8, 1)),
    longs(999, 0),
    Array.from({ length: rows }, (_, row) => entries.map(({ values }) => double(values[row] ?? -Number.MAX_VALUE))),
  );
}
