// Tells a data file's format by its first bytes, and says how to convert those that are not read.
import { DataFault } from '../notice';

export type BinaryFormat = 'Stata' | 'SPSS' | 'Parquet';

export const SIGNATURE_BYTES = 2 ** 16;

/** Patterns match text that has a character for each byte. */
const READ: readonly [BinaryFormat, RegExp][] = [
  // Before its tags: a release from 102 to 115, the byte order, and 1.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a signature is bytes
  ['Stata', /^(<stata_dta>|[f-ilnoqrs][\x00-\x02]\x01)/],
  ['SPSS', /^\$FL[23]/],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a signature is bytes
  ['Parquet', /^PAR1([\x00-\x08\x0e-\x1f]|$)/],
];

const ZIP = 'PK\x03\x04';
const WORKBOOK_PART = /\[Content_Types\]\.xml|_rels\/\.rels|docProps\/|xl\/(work|styles|shared|theme|_rels|draw|media)/;

const inR = (table: string): string => `write.csv(${table}, "data.csv", row.names = FALSE)`;
const inPython = (table: string): string => `In Python: ${table}.to_csv("data.csv", index=False)`;
const FROM_RDS = inR('readRDS("FILE")');
const FROM_RDATA = inR('get(load("FILE")[1])');
const UNPACK_OR_R = `Unpack it. If it is an R file, in R: ${FROM_RDS} for .rds, or ${FROM_RDATA} for .RData`;
const SAVE_AS = 'Save it as CSV or XLSX.';

interface Unread {
  is: string;
  shows(head: string): boolean;
  remedy: string;
}

const starts =
  (...signatures: string[]) =>
  (head: string): boolean =>
    signatures.some((signature) => head.startsWith(signature));
const matches =
  (pattern: RegExp) =>
  (head: string): boolean =>
    pattern.test(head);
const zipOf =
  (part: string) =>
  (head: string): boolean =>
    head.startsWith(ZIP) && head.includes(part);

/** The first that fits holds. */
const UNREAD: readonly Unread[] = [
  {
    is: 'an R file (.rds)',
    shows: (head) =>
      starts('X\n\0\0\0', 'B\n\x02\0', 'B\n\x03\0')(head) || /^A\r?\n[23](\r?\n\d{6}){2}\r?\n/.test(head),
    remedy: `In R: ${FROM_RDS}`,
  },
  { is: 'an R workspace (.RData)', shows: matches(/^RD([XAB])[23]\r?\n\1\r?\n/), remedy: `In R: ${FROM_RDATA}` },
  { is: 'compressed with bzip2', shows: matches(/^BZh[1-9]1AY&SY/), remedy: UNPACK_OR_R },
  { is: 'compressed with xz', shows: starts('\xfd7zXZ\0'), remedy: UNPACK_OR_R },
  { is: 'compressed with Zstandard', shows: starts('\x28\xb5\x2f\xfd'), remedy: UNPACK_OR_R },
  {
    is: 'a SAS data set (.sas7bdat)',
    shows: (head) => head.startsWith('\xc2\xea\x81\x60', 12),
    remedy: `In R: ${inR('haven::read_sas("FILE")')}`,
  },
  {
    is: 'a SAS transport file (.xpt)',
    shows: starts('HEADER RECORD*******LIB'),
    remedy: `In R: ${inR('haven::read_xpt("FILE")')}`,
  },
  {
    is: 'an SPSS portable file (.por)',
    shows: matches(/^.{0,170} SPSS PORT FILE/s),
    remedy: 'In R: haven::write_sav(haven::read_por("FILE"), "data.sav")',
  },
  {
    is: 'an SPSS file with a password',
    shows: (head) => head.startsWith('ENCRYPTEDSAV', 8),
    remedy: 'Save it without one.',
  },
  { is: 'an encrypted Parquet file', shows: starts('PARE\x15'), remedy: 'Save it without encryption.' },
  {
    is: 'an old Excel workbook (.xls), one with a password, or another Office file',
    shows: starts('\xd0\xcf\x11\xe0'),
    remedy: SAVE_AS,
  },
  { is: 'a binary Excel workbook (.xlsb)', shows: zipOf('xl/workbook.bin'), remedy: SAVE_AS },
  { is: 'an OpenDocument file (.ods)', shows: zipOf('mimetypeapplication/vnd.oasis.opendocument'), remedy: SAVE_AS },
  { is: 'a Numbers spreadsheet', shows: zipOf('Index/Document.iwa'), remedy: 'Export it as CSV.' },
  {
    is: 'a zip archive',
    shows: (head) => head.startsWith(ZIP) && /^.{30}[^\0]/s.test(head) && !WORKBOOK_PART.test(head),
    remedy: 'Unpack it, and give the table inside. If a program such as jamovi or JASP saved it, export CSV there.',
  },
  { is: 'a 7z or RAR archive', shows: starts('7z\xbc\xaf', 'Rar!\x1a'), remedy: 'Unpack it.' },
  {
    is: 'a tar archive',
    shows: (head) => head.startsWith('\0ustar', 256),
    remedy: 'Unpack it, and give the table inside.',
  },
  {
    is: 'a Feather or Arrow file',
    shows: starts('ARROW1\0', 'FEA1\0'),
    remedy: 'In Python: pandas.read_feather("FILE").to_parquet("data.parquet")',
  },
  {
    is: 'a MATLAB file (.mat)',
    shows: matches(/^MATLAB \d\.\d MAT-file/),
    remedy: 'In MATLAB, load it, and for a table T: writetable(T, "data.csv")',
  },
  {
    is: 'an HDF5 file',
    shows: starts('\x89HDF\r\n'),
    remedy: `Export one table of it as CSV. If pandas wrote it: pandas.read_hdf("FILE").to_csv("data.csv", index=False)`,
  },
  {
    is: 'a Python pickle',
    shows: starts('\x80\x02', '\x80\x03', '\x80\x04', '\x80\x05'),
    remedy: `Open it only if you trust its maker. ${inPython('pandas.read_pickle("FILE")')}`,
  },
  { is: 'a NumPy array (.npy)', shows: starts('\x93NUMPY'), remedy: inPython('pandas.DataFrame(numpy.load("FILE"))') },
  {
    is: 'an SQLite database',
    shows: starts('SQLite format 3\0'),
    remedy: 'In a terminal: sqlite3 -header -csv FILE "select * from NAME" > data.csv',
  },
  { is: 'an Access database', shows: matches(/^.{4}Standard (Jet|ACE) DB/s), remedy: 'Export a table as CSV or XLSX.' },
  { is: 'a JMP table', shows: starts('\xff\xff\0\0\x07\0\0\0'), remedy: SAVE_AS },
  { is: 'a PDF document', shows: starts('%PDF-'), remedy: 'Copy its table into a spreadsheet, and save that as CSV.' },
  {
    is: 'JSON',
    shows: matches(/^(\xef\xbb\xbf)?\s*((\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*\[[^\]]*\]\s*,\s*\[)/),
    remedy: `${inPython('pandas.read_json("FILE")')}, with lines=True if each line is a record.`,
  },
  {
    is: 'a web page',
    shows: matches(/^(\xef\xbb\xbf)?\s*<(!doctype html|html)[\s>]/i),
    remedy: 'If it was downloaded, fetch the raw file and not the page that shows it.',
  },
  {
    is: 'a pointer to data in Git LFS',
    shows: starts('version https://git-lfs'),
    remedy: 'Fetch the data with git lfs pull.',
  },
];

function textOf(head: Uint8Array): string {
  return Buffer.from(head.subarray(0, SIGNATURE_BYTES)).toString('latin1');
}

export function binaryFormatOf(head: Uint8Array): BinaryFormat | undefined {
  const text = textOf(head.subarray(0, 16));
  return READ.find(([, signature]) => signature.test(text))?.[0];
}

export function refuseUnreadFormat(head: Uint8Array): void {
  const text = textOf(head);
  const format = UNREAD.find(({ shows }) => shows(text));
  if (format) throw new DataFault('not-text', `The file is ${format.is}, which is not read. ${format.remedy}`);
}
