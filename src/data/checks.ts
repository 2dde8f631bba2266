// What would spoil a search, found when the table is read.
import type { Code } from '../base/codes';
import { getOrAdd, present } from '../base/collections';
import { LIMITS } from '../base/limits';
import { byName, spell, spellList } from '../base/names';
import { Cholesky, SINGULAR } from '../numeric/matrix';
import { dot, standardize } from './moments';
import { type DataNotice, inNotices } from './notice';
import type { DataOptions } from './options';
import { type Column, completeRows, MISSING_CODE, numbersOf, pickRows, type Table } from './table';

/** Finding exact linear relations takes cubic time; in a wider table the search names those that it meets. */
const WIDEST_FACTORED = 300;

export const MATRIX_NOTICE: DataNotice = {
  code: 'looks-like-matrix',
  severity: 'error',
  message:
    'The table is square and symmetric, like a matrix. Add kind = correlation or covariance with rows = N; or kind = table if these are cases.',
  fixes: ['correlation', 'covariance', 'table'].map((value) => ({ key: 'kind', value })),
};

export function isConstant(column: Column): boolean {
  if (column.type === 'discrete') return column.levels.length < 2;
  const first = column.values.find((value) => !Number.isNaN(value));
  return !column.values.some((value) => value !== first && !Number.isNaN(value));
}

/** The codes as they would be if the levels were numbered in the order in which they first occur. */
function relabelled(codes: Uint8Array): Uint8Array {
  const places = new Uint8Array(MISSING_CODE + 1).fill(MISSING_CODE);
  const result = new Uint8Array(codes.length);
  let seen = 0;
  for (let row = 0; row < codes.length; row++) {
    if (places[codes[row]] === MISSING_CODE && codes[row] !== MISSING_CODE) places[codes[row]] = seen++;
    result[row] = places[codes[row]];
  }
  return result;
}

/** What a test sees of a column, whatever its levels are called. */
function contentOf(column: Column): Buffer {
  const cells = column.type === 'discrete' ? relabelled(column.codes) : column.values;
  return Buffer.from(cells.buffer, cells.byteOffset, cells.byteLength);
}

/** It goes by where the level changes, which no relabelling moves. */
function fingerprintOfCodes(codes: Uint8Array): number {
  const stride = Math.ceil(codes.length / 128);
  let hash = 0;
  for (let row = stride; row < codes.length; row += stride)
    hash = (Math.imul(hash, 31) + (codes[row] === codes[row - stride] ? 0 : 1)) | 0;
  return hash;
}

function fingerprintOfValues(values: Float64Array): number {
  const stride = Math.ceil(values.length / 32);
  let sum = 0;
  for (let row = 0; row < values.length; row += stride) sum = 0.9 * sum + (values[row] || 0);
  return sum;
}

/** Equal for copies, and seldom for others. */
function fingerprintOf(column: Column): number {
  return column.type === 'discrete' ? fingerprintOfCodes(column.codes) : fingerprintOfValues(column.values);
}

/** Each column that repeats an earlier one, with that one. */
function duplicates(columns: readonly Column[]): [copy: Column, original: Column][] {
  const alike = new Map<number, { column: Column; content?: Buffer }[]>();
  return columns.flatMap((column): [Column, Column][] => {
    const candidates = getOrAdd(alike, fingerprintOf(column), () => []);
    const content = candidates.length > 0 ? contentOf(column) : undefined;
    const original = candidates.find((each) => content?.equals(each.content ?? contentOf(each.column)));
    if (!original) candidates.push({ column, content });
    return original ? [[column, original.column]] : [];
  });
}

function isRelabelling(copy: Column, original: Column): boolean {
  if (copy.type !== 'discrete' || original.type !== 'discrete') return false;
  return copy.codes.some((code, row) => copy.levels[code] !== original.levels[original.codes[row]]);
}

/** Sets of columns of which one is an exact linear function of the others. */
export function collinearSets(columns: readonly Column[], rowCount: number): string[][] {
  const rows = columns.some((column) => column.missing > 0) ? completeRows(columns, rowCount) : undefined;
  const count = rows?.length ?? rowCount;
  if (count < columns.length + 3) return [];
  // A few rows find the candidates; all rows then confirm them.
  const sampled = Math.min(count, columns.length + 100);
  const sample = Array.from({ length: sampled }, (_, index) => Math.floor((index * count) / sampled)).map(
    (row) => rows?.[row] ?? row,
  );
  const unitOf = (column: Column, some?: number[]): Float64Array =>
    standardize(present(numbersOf(some ? pickRows(column, some) : column))).unit;
  const relations = (some: readonly Column[], chosenRows?: number[]): Column[][] => {
    const factor = new Cholesky();
    const basis: { column: Column; unit: Float64Array }[] = [];
    return some.flatMap((column) => {
      const unit = unitOf(column, chosenRows);
      const correlations = basis.map((other) => dot(other.unit, unit));
      if (factor.add(correlations) > SINGULAR) {
        basis.push({ column, unit });
        return [];
      }
      const weights = factor.solve(correlations);
      return [[...basis.filter((_, index) => Math.abs(weights[index]) > 1e-6).map((other) => other.column), column]];
    });
  };
  return relations(columns, sample)
    .slice(0, 20)
    .flatMap((candidate) => relations(candidate, rows))
    .map((members) => members.map((column) => column.name));
}

function isSymmetricSquare({ rows, columns }: Table): boolean {
  if (rows !== columns.length || rows < 3) return false;
  const entry = (row: number, index: number): number | undefined => {
    const column = columns[index];
    return column.type === 'continuous' ? column.values[row] : column.numbers?.[column.codes[row]];
  };
  return columns.every((_, a) => (entry(a, a) ?? 0) > 0 && columns.every((_, b) => entry(a, b) === entry(b, a)));
}

export function checkTable(
  table: Table,
  options: DataOptions,
): { notices: DataNotice[]; unsearchable: Map<string, string> } {
  const notices: DataNotice[] = [];
  const unsearchable = new Map<string, string>();
  const ignoring = (names: readonly string[]): DataNotice['fixes'] => [
    { key: 'ignore', value: names.map(spell).join(', ') },
  ];
  const setAside = (code: Code, names: readonly string[], reason: string): void => {
    for (const name of names) unsearchable.set(name, reason);
    notices.push({
      code,
      severity: 'warning',
      message: `A search leaves out ${spellList(names)}: ${names.length > 1 ? reason.replace(/^it/, 'each') : reason}.`,
      fixes: ignoring(names),
    });
  };
  if (!options.kind && isSymmetricSquare(table)) return { notices: [MATRIX_NOTICE], unsearchable };
  const columns = table.columns.toSorted((a, b) => byName(a.name, b.name));
  for (const names of inNotices(columns.filter(isConstant).map(({ name }) => name)))
    setAside('constant-column', names, 'it has the same value in every row');
  const asked = new Set([...(options.discrete ?? []), ...(options.ordinal ?? [])]);
  for (const column of columns) {
    if (column.type === 'continuous' || column.levels.length <= LIMITS.levels || asked.has(column.name)) continue;
    setAside(
      'too-many-levels',
      [column.name],
      `it has ${column.levels.length} labels, and a test takes at most ${LIMITS.levels}`,
    );
  }
  const usable = (column: Column): boolean => !unsearchable.has(column.name);
  for (const [copy, original] of duplicates(columns.filter(usable)))
    setAside(
      'repeated-column',
      [copy.name],
      `it repeats ${spell(original.name)}${isRelabelling(copy, original) ? ' under other labels' : ''}`,
    );
  const numeric = columns.filter((column) => usable(column) && (column.type === 'continuous' || column.numbers));
  for (const members of numeric.length <= WIDEST_FACTORED ? collinearSets(numeric, table.rows) : []) {
    const message = `${spellList(members)} are exactly collinear: each follows from the others. Tests that need all of them cannot be computed; ignore one.`;
    notices.push({
      code: 'collinear-columns',
      severity: 'warning',
      message,
      fixes: ignoring(members.slice(-1)),
    });
  }
  return { notices, unsearchable };
}
